/** Real VS Code with the packaged extension: code-server on a fresh folder, driven through Chromium. */

import { type ChildProcess, execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { cpSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import * as path from "node:path";
import { type Browser, chromium, type FrameLocator, type Page } from "playwright-core";

const FOLDER = "automata";
const SETTINGS = {
  "workbench.colorTheme": "Default Dark Modern",
  "workbench.startupEditor": "none",
  "workbench.tips.enabled": false,
  "editor.minimap.enabled": false,
  "editor.lightbulb.enabled": "off",
  "editor.quickSuggestions": { other: "off" },
  "editor.suggestOnTriggerCharacters": false,
  "breadcrumbs.enabled": false,
  "chat.commandCenter.enabled": false,
  "git.enabled": false,
  "telemetry.telemetryLevel": "off",
};

export class Workbench {
  readonly preview: FrameLocator;

  private constructor(
    readonly page: Page,
    private readonly browser: Browser,
    private readonly server: ChildProcess,
    readonly root: string,
  ) {
    this.preview = page.frameLocator("iframe.webview").frameLocator("#active-frame");
  }

  static async launch(files: Record<string, string>): Promise<Workbench> {
    const root = mkdtempSync(path.join(tmpdir(), "fadsl-ui-"));
    const folder = path.join(root, FOLDER);
    write(path.join(root, "data/User/settings.json"), JSON.stringify(SETTINGS));
    for (const [name, text] of Object.entries(files)) {
      write(path.join(folder, name), text);
    }
    const server = startCodeServer(root);
    try {
      const address = await addressOf(server);
      const browser = await chromium.launch({ executablePath: process.env.CHROMIUM ?? "/usr/bin/chromium" });
      const page = await browser.newPage({ viewport: { width: 1360, height: 780 } });
      page.setDefaultTimeout(45_000);
      await page.goto(`${address}?folder=${folder}`);
      return new Workbench(page, browser, server, root);
    } catch (error) {
      server.kill();
      throw error;
    }
  }

  async open(name: string): Promise<void> {
    await this.page.locator(".explorer-folders-view").getByText(name, { exact: true }).dblclick();
    await this.page.locator(".view-line").first().waitFor();
  }

  async command(title: string): Promise<void> {
    await this.page.keyboard.press("F1");
    await this.page.locator(".quick-input-box input").fill(`>${title}`);
    await this.choose(title);
  }

  async choose(label: string): Promise<void> {
    await this.page.locator(".quick-input-list .monaco-list-row", { hasText: label }).first().click();
  }

  pathOf(name: string): string {
    return path.join(this.root, FOLDER, name);
  }

  /** Answers a dialog that opens or saves a file. */
  async chooseFile(name: string): Promise<void> {
    const dialog = this.page.locator(".quick-input-widget");
    await dialog.locator(".monaco-list-row", { hasText: ".." }).waitFor();
    await dialog.locator(".quick-input-box input").fill(this.pathOf(name));
    await this.page.keyboard.press("Enter");
  }

  /** Puts the cursor at the end of the first line that holds the text. */
  async goToLine(text: string): Promise<void> {
    await this.line(text).click({ position: { x: 2, y: 4 } });
    await this.page.keyboard.press("End");
  }

  line(text: string) {
    return this.page.locator(".view-line", { hasText: text }).first();
  }

  async useTheme(name: string, bodyClass: string): Promise<void> {
    await this.command("Preferences: Color Theme");
    await this.page.getByPlaceholder("Select Color Theme").fill(name);
    await this.choose(name);
    await this.preview.locator(`body.${bodyClass}`).waitFor();
  }

  async screenshot(name: string): Promise<void> {
    // Lets tooltips close, and the colours of the picture finish changing.
    await this.page.mouse.move(0, 0);
    await this.page.waitForTimeout(400);
    await this.page.screenshot({ path: `screenshots/${name}.png` });
  }

  /** Keeps what explains a failure: the screen, and the logs with the server's output. */
  async keepEvidence(): Promise<void> {
    await this.screenshot("failure");
    cpSync(path.join(this.root, "data/logs"), "screenshots/logs", { recursive: true });
  }

  async close(): Promise<void> {
    await this.browser.close();
    // code-server runs VS Code in child processes, which are all in its own process group.
    if (this.server.pid && this.server.exitCode === null) {
      process.kill(-this.server.pid);
      await once(this.server, "exit");
    }
    rmSync(this.root, { recursive: true, maxRetries: 5 });
  }
}

function write(file: string, text: string): void {
  mkdirSync(path.dirname(file), { recursive: true });
  writeFileSync(file, text);
}

function startCodeServer(root: string): ChildProcess {
  const entry = process.env.CODE_SERVER;
  if (!entry) {
    throw new Error("Set CODE_SERVER to code-server's entry.js, or run .ci/vscode.");
  }
  // Without VSCODE_CLI, extensions would get the PATH of a login shell instead of ours.
  const env = {
    ...process.env,
    VSCODE_CLI: "1",
    EXTENSIONS_GALLERY: "{}",
    XDG_CONFIG_HOME: root,
    XDG_DATA_HOME: root,
  };
  const common = [entry, `--user-data-dir=${root}/data`, `--extensions-dir=${root}/extensions`];
  execFileSync(process.execPath, [...common, "--install-extension", path.resolve("fadsl.vsix")], { env });
  const disabled = ["telemetry", "update-check", "workspace-trust", "proxy"].map(
    (name) => `--disable-${name}`,
  );
  return spawn(process.execPath, [...common, "--bind-addr=127.0.0.1:0", "--auth=none", ...disabled], {
    env,
    detached: true,
    stdio: ["ignore", "pipe", "ignore"],
  });
}

function addressOf(server: ChildProcess): Promise<string> {
  return new Promise((resolve, reject) => {
    let output = "";
    server.once("exit", () => reject(new Error(`code-server stopped:\n${output}`)));
    server.stdout?.on("data", (chunk) => {
      output += chunk;
      const address = /http:\/\/127\.0\.0\.1:\d+\//.exec(output);
      if (address) {
        resolve(address[0]);
      }
    });
  });
}
