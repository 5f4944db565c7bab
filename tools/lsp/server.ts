// The language server: which request goes to which feature.
import { TextDocument } from "vscode-languageserver-textdocument";
import * as protocol from "vscode-languageserver/node";
import { version } from "../../package.json";
import type { Plugin } from "../plugins/api.ts";
import type { Analysis } from "./analysis.ts";
import { completeAt } from "./completion/complete.ts";
import { Board } from "./diagnostics.ts";
import { foldsIn } from "./folding.ts";
import { formatDocument } from "./formatting.ts";
import { hoverAt } from "./hover.ts";
import { inlayHintsIn } from "./inlay-hints.ts";
import { Judge } from "./judge.ts";
import { pathOfUri } from "./places.ts";
import { Previews } from "./previews.ts";
import { definitionAt, highlightsAt, referencesAt } from "./references.ts";
import { prepareRename, rename } from "./rename.ts";
import { LEGEND, semanticTokensOf } from "./semantic-tokens.ts";
import { signatureAt } from "./signature-help.ts";
import { symbolsIn } from "./symbols.ts";
import { Workspace } from "./workspace.ts";

export interface Settings {
  seed: number;
  plugins: readonly Plugin[];
  pluginFiles: readonly string[];
}

const CAPABILITIES: protocol.ServerCapabilities = {
  textDocumentSync: {
    openClose: true,
    change: protocol.TextDocumentSyncKind.Incremental,
    save: true,
  },
  completionProvider: { triggerCharacters: [".", '"', "/"] },
  signatureHelpProvider: { triggerCharacters: ["(", ","], retriggerCharacters: [":"] },
  hoverProvider: true,
  definitionProvider: true,
  referencesProvider: true,
  documentHighlightProvider: true,
  renameProvider: { prepareProvider: true },
  documentSymbolProvider: true,
  foldingRangeProvider: true,
  semanticTokensProvider: { legend: LEGEND, full: true },
  codeActionProvider: { codeActionKinds: ["quickfix"] },
  documentFormattingProvider: true,
  inlayHintProvider: true,
};

/** Never resolves: the protocol's `exit`, or the end of the input, ends the process. */
export function serve({ plugins, ...settings }: Settings): Promise<never> {
  const connection = protocol.createConnection(process.stdin, process.stdout);
  const documents = new protocol.TextDocuments(TextDocument);
  const workspace = new Workspace(plugins);
  let client: protocol.WorkspaceClientCapabilities = {};
  const board = new Board(workspace, (uri, diagnostics) => {
    void connection.sendDiagnostics({ uri, version: documents.get(uri)?.version, diagnostics });
  });
  const judge = new Judge(workspace, board, settings, () => {
    if (client.inlayHint?.refreshSupport) connection.languages.inlayHint.refresh().catch(() => {});
  });

  connection.onInitialize(({ capabilities, workspaceFolders, rootUri }) => {
    client = capabilities.workspace ?? {};
    workspace.folders = (workspaceFolders?.map(({ uri }) => uri) ?? (rootUri ? [rootUri] : [])).map(
      pathOfUri,
    );
    return { capabilities: CAPABILITIES, serverInfo: { name: "skein", version } };
  });
  connection.onInitialized(() => {
    if (!client.didChangeWatchedFiles?.dynamicRegistration) return;
    const watchers = [{ globPattern: "**/*" }];
    connection.client
      .register(protocol.DidChangeWatchedFilesNotification.type, { watchers })
      .catch(() => {});
  });
  documents.onDidChangeContent(({ document }) =>
    judge.review(workspace.set(document.uri, document.getText())),
  );
  documents.onDidClose(({ document: { uri } }) =>
    judge.review([pathOfUri(uri), ...workspace.set(uri, undefined)]),
  );
  // An editor that watches no files has its maps and imports read again at each save.
  documents.onDidSave(({ document: { uri } }) => {
    if (!client.didChangeWatchedFiles?.dynamicRegistration)
      judge.review(workspace.touch(pathOfUri(uri)));
  });
  connection.onDidChangeWatchedFiles(({ changes }) => {
    const paths = changes
      .map(({ uri }) => pathOfUri(uri))
      .filter((path) => !workspace.buffers.has(path));
    judge.review(paths.flatMap((path) => workspace.touch(path)));
  });

  answerRequests(connection, documents, workspace, board, judge);
  documents.listen(connection);
  connection.listen();
  return new Promise(() => {});
}

function answerRequests(
  connection: protocol.Connection,
  documents: protocol.TextDocuments<TextDocument>,
  workspace: Workspace,
  board: Board,
  judge: Judge,
): void {
  type Asked = { textDocument: protocol.TextDocumentIdentifier; position?: protocol.Position };
  /** A file that is not open has no answer. What `isUrgent` is asked at each keystroke, and a draft serves. */
  const at =
    <Params extends Asked, Result>(
      answer: (analysis: Analysis, offset: number, params: Params) => Result | undefined,
      isUrgent = false,
    ) =>
    (params: Params): Result | null => {
      const document = documents.get(params.textDocument.uri);
      if (!document) return null;
      const offset = params.position ? document.offsetAt(params.position) : 0;
      const path = pathOfUri(document.uri);
      return (
        answer(
          isUrgent ? workspace.quickAnalysisOf(path) : workspace.analysisOf(path),
          offset,
          params,
        ) ?? null
      );
    };

  connection.onCompletion(
    at(
      (analysis, offset, { context }: protocol.CompletionParams) =>
        completeAt(analysis, offset, context?.triggerCharacter !== undefined),
      true,
    ),
  );
  connection.onSignatureHelp(at(signatureAt, true));
  connection.onHover(at(hoverAt));
  connection.onDefinition(at((analysis, offset) => definitionAt(workspace, analysis, offset)));
  connection.onReferences(
    at((analysis, offset, { context }: protocol.ReferenceParams) =>
      referencesAt(workspace, analysis, offset, context.includeDeclaration),
    ),
  );
  connection.onDocumentHighlight(at(highlightsAt));
  connection.onPrepareRename(at(prepareRename));
  connection.onRenameRequest(
    at((analysis, offset, { newName }: protocol.RenameParams) =>
      rename(workspace, analysis, offset, newName),
    ),
  );
  connection.onDocumentSymbol(at(({ module }) => module && symbolsIn(module)));
  connection.onFoldingRanges(at(({ module }) => module && foldsIn(module)));
  connection.languages.semanticTokens.on((params) => at(semanticTokensOf)(params) ?? { data: [] });
  connection.languages.inlayHint.on(
    at(
      ({ module, path }, _, { range }: protocol.InlayHintParams) =>
        module && inlayHintsIn(module, judge.steps.get(path) ?? [], range),
      true,
    ),
  );
  connection.onCodeAction(({ textDocument, range }) => {
    judge.check();
    return board.actionsAt(textDocument.uri, range);
  });
  connection.onDocumentFormatting(({ textDocument }) => {
    const document = documents.get(textDocument.uri);
    return document ? formatDocument(document) : null;
  });

  const previews = new Previews(workspace, judge);
  connection.onRequest(
    "skein/preview",
    at(({ path }) => previews.open(path)),
  );
  connection.onNotification("skein/closePreview", ({ textDocument }: Asked) => {
    judge.stopShowing(pathOfUri(textDocument.uri));
  });
  connection.onNotification("skein/cursor", ({ textDocument, position }: Required<Asked>) => {
    previews.follow(pathOfUri(textDocument.uri), position.line + 1);
  });
}
