// The entry of the VS Code extension. The server that it starts is the command's own.
import { commands, type ExtensionContext, window, workspace } from "vscode";
import { LanguageClient, type NodeModule, TransportKind } from "vscode-languageclient/node";
import { Panes } from "./panes.ts";

export async function activate(context: ExtensionContext): Promise<void> {
  const server: NodeModule = {
    module: context.asAbsolutePath("server/dist/skein.js"),
    transport: TransportKind.stdio,
    get args() {
      const settings = workspace.getConfiguration("skein");
      const plugins = settings.get<string[]>("plugins", []).map((path) => `--plugin=${path}`);
      return ["lsp", `--seed=${settings.get("seed", 0)}`, ...plugins];
    },
  };
  const client = new LanguageClient("skein", "Skein", server, {
    documentSelector: [{ language: "skein" }],
  });
  const panes = new Panes(client);
  const restart = (): Promise<void> => client.restart().then(() => panes.reload());
  context.subscriptions.push(
    client,
    commands.registerCommand("skein.preview", () => panes.open(window.activeTextEditor)),
    window.onDidChangeTextEditorSelection(({ textEditor }) => panes.follow(textEditor)),
    workspace.onDidCloseTextDocument((document) => panes.close(document)),
    workspace.onDidChangeConfiguration(
      (change) => change.affectsConfiguration("skein") && restart(),
    ),
  );
  await client.start();
}
