/** The preview beside the editor. It follows the cursor, asks the server, and hands the answer to its page. */

import { randomUUID } from "node:crypto";
import * as vscode from "vscode";
import type { Place, Preview, Subject } from "./protocol";
import { LANGUAGE, messageOf, type Server, subjectAt } from "./server";
import { changesSubject, type FromPage, nextView, type ToPage, type View } from "./view";

const PAUSE_MS = 80;

export class PreviewPanel {
  private readonly panel: vscode.WebviewPanel;
  private view: View | undefined;
  private word = "";
  private pinned: string | undefined;
  private timer: NodeJS.Timeout | undefined;
  private pending = new vscode.CancellationTokenSource();

  constructor(
    private readonly server: Server,
    private readonly root: vscode.Uri,
    private editor: vscode.TextEditor,
    onClose: () => void,
  ) {
    this.panel = vscode.window.createWebviewPanel(
      "fadsl.preview",
      "Preview",
      { viewColumn: vscode.ViewColumn.Beside, preserveFocus: true },
      {
        enableScripts: true,
        retainContextWhenHidden: true,
        localResourceRoots: ["dist", "media"].map((folder) => vscode.Uri.joinPath(root, folder)),
      },
    );
    const listeners = vscode.Disposable.from(
      this.panel.webview.onDidReceiveMessage((message: FromPage) => this.receive(message)),
      this.panel.onDidChangeViewState(() => this.refresh()),
      vscode.window.onDidChangeActiveTextEditor((active) => this.follow(active)),
      vscode.window.onDidChangeTextEditorSelection((event) => this.follow(event.textEditor)),
      vscode.workspace.onDidChangeTextDocument((event) => this.refreshFor([event.document.uri])),
      vscode.languages.onDidChangeDiagnostics((event) => this.refreshFor(event.uris)),
      server.onDidRestart(() => this.refresh()),
    );
    this.panel.onDidDispose(() => {
      listeners.dispose();
      this.cancel();
      onClose();
    });
    void this.load();
  }

  get subject(): Subject {
    const place = subjectAt(this.editor.document, this.editor.selection.active);
    return { ...place, name: this.pinned, word: this.word || undefined };
  }

  show(editor: vscode.TextEditor, word?: string): void {
    this.pinned = undefined;
    this.panel.reveal(undefined, true);
    this.follow(editor);
    if (word !== undefined) {
      this.view = undefined;
      this.setWord(word);
    }
  }

  private setWord(word: string): void {
    this.word = word;
    this.post({ kind: "word", word });
  }

  private async load(): Promise<void> {
    const { webview } = this.panel;
    const address = (file: string) => webview.asWebviewUri(vscode.Uri.joinPath(this.root, file)).toString();
    const fields: Record<string, string> = {
      nonce: randomUUID(),
      origin: webview.cspSource,
      media: address("media"),
      script: address("dist/preview.js"),
    };
    const template = await vscode.workspace.fs.readFile(vscode.Uri.joinPath(this.root, "media/preview.html"));
    webview.html = Buffer.from(template)
      .toString()
      .replace(/%(\w+)%/g, (text, name) => fields[name] ?? text);
  }

  private follow(editor: vscode.TextEditor | undefined): void {
    if (editor?.document.languageId !== LANGUAGE) {
      return;
    }
    if (editor.document !== this.editor.document) {
      this.view = undefined;
      this.pinned = undefined;
      this.setWord("");
    }
    this.editor = editor;
    this.refresh();
  }

  private refreshFor(changed: readonly vscode.Uri[]): void {
    if (changed.some((uri) => uri.toString() === this.editor.document.uri.toString())) {
      this.refresh();
    }
  }

  private cancel(): void {
    clearTimeout(this.timer);
    this.pending.cancel();
  }

  private refresh(): void {
    this.cancel();
    if (this.panel.visible && !this.editor.document.isClosed) {
      this.pending = new vscode.CancellationTokenSource();
      this.timer = setTimeout(() => this.ask(this.pending.token), PAUSE_MS);
    }
  }

  private async ask(token: vscode.CancellationToken): Promise<void> {
    const answer = await this.server
      .request("fadsl/preview", this.subject, token)
      .catch((error): Preview => ({ title: "", message: messageOf(error) }));
    if (token.isCancellationRequested) {
      return;
    }
    if (this.word && changesSubject(this.view, answer)) {
      this.setWord("");
      return this.ask(token);
    }
    this.view = nextView(this.view, answer);
    this.panel.title = `Preview ${this.editor.document.uri.path.split("/").at(-1)}`;
    this.post({ kind: "show", view: this.view, pinned: this.pinned !== undefined });
  }

  private post(message: ToPage): void {
    void this.panel.webview.postMessage(message);
  }

  private async receive(message: FromPage): Promise<void> {
    switch (message.kind) {
      case "ready":
        this.setWord(this.word);
        return this.refresh();
      case "word":
        this.word = message.word.trim();
        return this.refresh();
      case "pin":
        this.pinned = this.pinned ? undefined : (this.view?.preview.name ?? undefined);
        return this.refresh();
      case "reveal":
        return this.reveal(message.place);
      case "export":
        return vscode.commands.executeCommand("fadsl.exportDiagram");
    }
  }

  private async reveal({ uri, range: { start, end } }: Place): Promise<void> {
    await vscode.window.showTextDocument(uri ? vscode.Uri.parse(uri) : this.editor.document.uri, {
      viewColumn: this.editor.viewColumn ?? vscode.ViewColumn.One,
      selection: new vscode.Range(start.line, start.character, end.line, end.character),
    });
  }
}
