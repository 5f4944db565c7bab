// The compiler's places as the protocol's. Both count columns in UTF-16 code units.
import { resolve } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import type { Range as EditorRange } from "vscode-languageserver";
import type { Span } from "../../compiler/ir/diagnostic.ts";
import type { Module } from "../../compiler/source/module.ts";
import type { Range } from "../../grammar/tree.ts";

export function rangeOfSpan({ line, column, endLine, endColumn }: Span): EditorRange {
  return {
    start: { line: line - 1, character: column - 1 },
    end: { line: endLine - 1, character: endColumn - 1 },
  };
}

export function rangeIn({ source }: Module, range: Range): EditorRange {
  return rangeOfSpan(source.spanOf(range));
}

/** A buffer that is no file, such as an untitled one, is taken to be in the working directory. */
export function pathOfUri(uri: string): string {
  try {
    return resolve(fileURLToPath(uri));
  } catch {
    return resolve(encodeURIComponent(uri));
  }
}

export function uriOfPath(path: string): string {
  return pathToFileURL(path).href;
}
