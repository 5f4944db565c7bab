// Reading what a plugin gives and throws, which may be anything.
import { pathToFileURL } from "node:url";
import { inspect, types } from "node:util";
import type { Span } from "../../compiler/ir/diagnostic.ts";
import type { Vector } from "./api.ts";

const LONGEST_QUOTE = 200;
/** No place or speed comes near this, and sums of larger figures may overflow. */
const LARGEST = 1e12;

/** A value as a message quotes it. */
export function show(value: unknown): string {
  if (types.isPromise(value)) {
    // Nobody will wait for it, and its rejection would end the process.
    value.catch(() => {});
    return "a promise";
  }
  const options = { depth: 1, maxArrayLength: 4, breakLength: Infinity, customInspect: false };
  return `\`${shorten(inspect(value, { ...options, compact: true }))}\``;
}

export function describeThrown(thrown: unknown): string {
  if (!types.isNativeError(thrown)) return show(thrown);
  const { name, message } = thrown;
  return shorten(name === "Error" && message ? String(message) : `${name}: ${message}`);
}

function shorten(text: string): string {
  const [line] = text.split("\n", 1);
  return line.length > LONGEST_QUOTE ? `${line.slice(0, LONGEST_QUOTE)}…` : line;
}

/** A copy of two or three finite numbers, with `z` for a missing third. */
export function vectorOf(value: unknown, z: number): Vector | undefined {
  if (!Array.isArray(value) && !types.isTypedArray(value)) return undefined;
  const { length } = value;
  if (length !== 2 && length !== 3) return undefined;
  const parts: unknown[] = [value[0], value[1], length === 3 ? value[2] : z];
  const sound = parts.every((part) => typeof part === "number" && Math.abs(part) <= LARGEST);
  return sound ? (parts as Vector) : undefined;
}

/** The innermost place in the module at `path` that an error came through, in a span of `file`. */
export function placeOfThrown(thrown: unknown, path: string, file: string): Span | undefined {
  const stack = types.isNativeError(thrown) ? String(thrown.stack) : "";
  const [, after = ""] = stack.split(`${pathToFileURL(path).href}:`, 2);
  const [, line, column] = (/^(\d+):(\d+)/.exec(after) ?? []).map(Number);
  return line ? { file, line, column, endLine: line, endColumn: column + 1 } : undefined;
}
