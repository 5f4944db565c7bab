// An editor that speaks the real protocol to the built command. In a text, ‸ marks the cursor and «» a range.
import { spawn } from "node:child_process";
import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { pathToFileURL } from "node:url";
import { afterAll, afterEach, beforeAll, vi } from "vitest";
import { TextDocument } from "vscode-languageserver-textdocument";
import {
  createProtocolConnection,
  StreamMessageReader,
  StreamMessageWriter,
} from "vscode-languageserver/node";
import { SKEIN } from "../cli/skein.ts";

export const WORLD = `map room { bounds: box((-3, -3, 0) m, (3, 3, 2) m) }
swarm drones { vehicle: crazyflie, start: [(0, 0), (1, 0)] m }
swarm carts { vehicle: eyebot, start: [(0, -2), (1, -2)] m }
`;
/** Its body begins on line 4, counting from 0. */
export const missionOf = (body) => `${WORLD}mission test on room {\n  ${body}\n}\n`;

export const eventually = (check) => vi.waitFor(check, { timeout: 60_000, interval: 10 });

class Buffer {
  constructor(editor, name, marked) {
    [this.editor, this.uri] = [editor, editor.uriOf(name)];
    this.take(marked, 1);
  }

  take(marked, version) {
    this.text = marked.replace(/[‸«»]/g, "");
    this.document = TextDocument.create(this.uri, "skein", version, this.text);
    const positionAt = (at) =>
      this.document.positionAt(marked.slice(0, at).replace(/[‸«»]/g, "").length);
    this.position = positionAt(Math.max(0, marked.indexOf("‸")));
    this.ranges = [...marked.matchAll(/«[^»]*»/g)].map(({ index, 0: { length } }) => ({
      start: positionAt(index),
      end: positionAt(index + length),
    }));
  }

  /** Sent as an editor would: only what lies between the first change and the last. */
  change(marked) {
    const { text: old, document } = this;
    this.take(marked, document.version + 1);
    let [head, tail] = [0, 0];
    const [before, after] = [old, this.text].map((text) => text.split(/(?<=\n)/));
    const most = Math.min(before.length, after.length);
    while (head < most && before[head] === after[head]) head++;
    while (head + tail < most && before.at(-1 - tail) === after.at(-1 - tail)) tail++;
    const [start, end] = [head, before.length - tail].map((count) =>
      document.positionAt(before.slice(0, count).join("").length),
    );
    const contentChanges = [
      { range: { start, end }, text: after.slice(head, after.length - tail).join("") },
    ];
    this.editor.published.delete(this.uri);
    void this.editor.tell("textDocument/didChange", {
      textDocument: { uri: this.uri, version: this.document.version },
      contentChanges,
    });
    return this;
  }

  ask(feature, more = {}) {
    const method = feature.startsWith("skein/") ? feature : `textDocument/${feature}`;
    return this.editor.connection.sendRequest(method, {
      textDocument: { uri: this.uri },
      position: this.position,
      ...more,
    });
  }

  /** The latest that have been published for this text. */
  get diagnostics() {
    return this.editor.published.get(this.uri);
  }

  edited(edits) {
    return TextDocument.applyEdits(this.document, edits);
  }

  close() {
    return this.editor.tell("textDocument/didClose", { textDocument: { uri: this.uri } });
  }
}

export class Editor {
  published = new Map();
  /** Every list of diagnostics, in order. */
  history = [];
  refreshes = 0;
  buffers = [];
  folder = realpathSync(mkdtempSync(join(tmpdir(), "skein é ")));

  constructor(command = SKEIN) {
    this.command = command;
  }

  async start(...flags) {
    this.server = spawn(process.execPath, [this.command, "lsp", "--stdio", ...flags], {
      cwd: this.folder,
    });
    const { stdout, stdin } = this.server;
    const connection = (this.connection = createProtocolConnection(
      new StreamMessageReader(stdout),
      new StreamMessageWriter(stdin),
    ));
    connection.onNotification(
      "textDocument/publishDiagnostics",
      ({ uri, version, diagnostics }) => {
        const latest = this.buffers.findLast((buffer) => buffer.uri === uri)?.document.version;
        this.history.push(diagnostics);
        if (version === latest) this.published.set(uri, diagnostics);
      },
    );
    connection.onRequest("workspace/inlayHint/refresh", () => {
      this.refreshes++;
    });
    connection.onClose(() => connection.dispose());
    connection.listen();
    const capabilities = { workspace: { inlayHint: { refreshSupport: true } } };
    const rootUri = this.uriOf("");
    this.offer = (
      await connection.sendRequest("initialize", { processId: null, rootUri, capabilities })
    ).capabilities;
    await this.tell("initialized", {});
  }

  stop() {
    this.connection.dispose();
    this.server.kill();
    rmSync(this.folder, { recursive: true, force: true });
  }

  tell = (method, params) => this.connection.sendNotification(method, params);
  uriOf = (name) => (name.includes(":") ? name : pathToFileURL(join(this.folder, name)).href);

  save(name, text) {
    mkdirSync(dirname(join(this.folder, name)), { recursive: true });
    writeFileSync(join(this.folder, name), text);
  }

  open(marked, name = "main.mission") {
    const buffer = new Buffer(this, name, marked);
    this.buffers.push(buffer);
    this.published.delete(buffer.uri);
    void this.tell("textDocument/didOpen", {
      textDocument: { uri: buffer.uri, languageId: "skein", version: 1, text: buffer.text },
    });
    return buffer;
  }
}

/** One server for a file's tests. Each test's buffers are closed after it. */
export function useEditor() {
  const editor = new Editor();
  beforeAll(() => editor.start());
  afterEach(() => Promise.all(editor.buffers.splice(0).map((buffer) => buffer.close())));
  afterAll(() => editor.stop());
  return editor;
}

/** A text as it is, and as Windows would save it with an emoji early on each line. */
export const SPELLINGS = [
  ["plain text", (text) => text],
  ["CRLF and emoji", (text) => `// 🛸\n${text.replaceAll('"#', '"🛸🛸')}`.replaceAll("\n", "\r\n")],
];
