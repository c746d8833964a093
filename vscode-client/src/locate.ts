/** Finds the `fadsl-lsp` program. Nothing inside an untrusted workspace is ever chosen. */

import { accessSync, constants, realpathSync, statSync } from "node:fs";
import * as path from "node:path";

export interface Surroundings {
  setting: string;
  folders: string[];
  trusted: boolean;
  home: string;
  env: Record<string, string | undefined>;
}

const IS_WINDOWS = process.platform === "win32";
const PROGRAM = "fadsl-lsp";
const ENVIRONMENT_FOLDERS = [".venv", "venv", "env"];

export function locateServer(around: Surroundings): string | undefined {
  const forbidden = around.trusted ? [] : around.folders;
  return candidates(around)
    .filter((file) => path.isAbsolute(file))
    .map((file) => (IS_WINDOWS && !path.extname(file) ? `${file}.exe` : file))
    .find((file) => isProgram(file) && !forbidden.some((folder) => holds(folder, file)));
}

function candidates({ setting, folders, home, env }: Surroundings): string[] {
  const onPath = (name: string) => (env.PATH ?? "").split(path.delimiter).map((dir) => path.join(dir, name));
  if (setting) {
    const file = setting.replace(/^~(?=[\\/])/, () => home).replace(/^\$\{workspaceFolder\}/, ".");
    if (file === path.basename(file)) {
      return onPath(file);
    }
    return [file, ...folders.map((folder) => path.resolve(folder, file))];
  }
  const environments = folders.flatMap((folder) =>
    ENVIRONMENT_FOLDERS.map((name) => path.join(folder, name)),
  );
  return [
    ...[...environments, env.VIRTUAL_ENV ?? ""].map((dir) =>
      path.join(dir, IS_WINDOWS ? "Scripts" : "bin", PROGRAM),
    ),
    ...onPath(PROGRAM),
    // Where pipx puts it. An editor started from the desktop often lacks this on its PATH.
    path.join(home, ".local", "bin", PROGRAM),
  ];
}

function isProgram(file: string): boolean {
  try {
    accessSync(file, constants.X_OK);
    return statSync(file).isFile();
  } catch {
    return false;
  }
}

/** Whether the file, a link to it, or what it links to lies in the folder. */
function holds(folder: string, file: string): boolean {
  const roots = [folder, resolved(folder)];
  const files = [file, path.join(resolved(path.dirname(file)), path.basename(file)), resolved(file)];
  return roots.some((root) => files.some((one) => isBelow(path.relative(root, one))));
}

function isBelow(relative: string): boolean {
  return relative.split(path.sep)[0] !== ".." && !path.isAbsolute(relative);
}

function resolved(file: string): string {
  try {
    return realpathSync(file);
  } catch {
    return file;
  }
}
