// The preview panes. Each frames the page that the server serves for one file.
import { basename } from "node:path";
import {
  env,
  type TextDocument,
  type TextEditor,
  Uri,
  ViewColumn,
  type WebviewPanel,
  window,
} from "vscode";
import type { LanguageClient } from "vscode-languageclient/node";

export class Panes {
  private readonly client: LanguageClient;
  private readonly panels = new Map<TextDocument, WebviewPanel>();

  constructor(client: LanguageClient) {
    this.client = client;
  }

  async open(editor: TextEditor | undefined): Promise<void> {
    if (editor?.document.languageId !== "skein") return;
    const { document } = editor;
    const shown = this.panels.get(document);
    if (shown) return shown.reveal(undefined, true);
    const place = { viewColumn: ViewColumn.Beside, preserveFocus: true };
    const options = { enableScripts: true, retainContextWhenHidden: true };
    const panel = window.createWebviewPanel(
      "skein.preview",
      `Replay of ${basename(document.fileName)}`,
      place,
      options,
    );
    this.panels.set(document, panel);
    panel.onDidDispose(() => {
      this.panels.delete(document);
      void this.client.sendNotification("skein/closePreview", {
        textDocument: { uri: document.uri.toString() },
      });
    });
    await this.load(document, panel);
    this.follow(editor);
  }

  follow({ document, selection }: TextEditor): void {
    if (!this.panels.has(document)) return;
    const place = this.client.code2ProtocolConverter.asTextDocumentPositionParams(
      document,
      selection.active,
    );
    void this.client.sendNotification("skein/cursor", place);
  }

  close(document: TextDocument): void {
    this.panels.get(document)?.dispose();
  }

  /** A new server has new addresses. */
  async reload(): Promise<void> {
    for (const [document, panel] of this.panels) await this.load(document, panel);
  }

  private async load(document: TextDocument, { webview }: WebviewPanel): Promise<void> {
    const served = await this.client.sendRequest<string | null>("skein/preview", {
      textDocument: { uri: document.uri.toString() },
    });
    if (served === null) return;
    // Over SSH or in a browser the editor forwards the port, perhaps under a path of its own.
    const local = new URL(served);
    const root = (await env.asExternalUri(Uri.parse(local.origin))).toString(true);
    const { origin, href } = new URL(root.replace(/\/$/, "") + local.pathname);
    webview.html = `<!doctype html>
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; frame-src ${origin}; style-src 'unsafe-inline'">
<iframe title="Preview" src="${href}" style="position: fixed; inset: 0; width: 100%; height: 100%; border: 0"></iframe>`;
  }
}
