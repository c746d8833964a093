import assert from "node:assert/strict";
import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import * as path from "node:path";
import { after, test } from "node:test";
import { locateServer, type Surroundings } from "../src/locate";

const root = mkdtempSync(path.join(tmpdir(), "fadsl-locate-"));
after(() => rmSync(root, { recursive: true }));

function program(folder: string, mode = 0o755): string {
  const file = path.join(root, folder, "fadsl-lsp");
  mkdirSync(path.dirname(file), { recursive: true });
  writeFileSync(file, "", { mode });
  return file;
}

const inWorkspace = program("work/.venv/bin");
const onPath = program("usr/bin");
const fromPipx = program("home/.local/bin");
const workspace = path.join(root, "work");

function locate(changes: Partial<Surroundings>): string | undefined {
  const env = { PATH: path.dirname(onPath) };
  return locateServer({
    setting: "",
    folders: [workspace],
    trusted: true,
    home: path.join(root, "home"),
    env,
    ...changes,
  });
}

test("the workspace's environment comes before PATH, and PATH before pipx's folder", () => {
  assert.equal(locate({}), inWorkspace);
  assert.equal(locate({ folders: [] }), onPath);
  assert.equal(locate({ folders: [], env: {} }), fromPipx);
});

test("the setting may be absolute, under home, under the workspace, or a name on PATH", () => {
  assert.equal(locate({ setting: onPath }), onPath);
  assert.equal(locate({ setting: "~/.local/bin/fadsl-lsp" }), fromPipx);
  assert.equal(locate({ setting: ".venv/bin/fadsl-lsp" }), inWorkspace);
  assert.equal(locate({ setting: "fadsl-lsp" }), onPath);
});

test("a wrong setting is not papered over with another program", () => {
  assert.equal(locate({ setting: path.join(root, "missing") }), undefined);
  assert.equal(locate({ setting: program("plain", 0o644) }), undefined);
  assert.equal(locate({ setting: root }), undefined);
});

test("nothing in an untrusted workspace is run, by any route", () => {
  const link = path.join(root, "link");
  symlinkSync(path.dirname(inWorkspace), link);
  assert.equal(locate({ trusted: false }), onPath);
  assert.equal(locate({ trusted: false, setting: inWorkspace }), undefined);
  assert.equal(locate({ trusted: false, setting: ".venv/bin/fadsl-lsp" }), undefined);
  assert.equal(locate({ trusted: false, env: { VIRTUAL_ENV: path.join(workspace, ".venv") } }), fromPipx);
  assert.equal(locate({ trusted: false, env: { PATH: link } }), fromPipx);
});

test("a relative entry of PATH is ignored", () => {
  assert.equal(locate({ folders: [], env: { PATH: path.relative(".", path.dirname(onPath)) } }), fromPipx);
});
