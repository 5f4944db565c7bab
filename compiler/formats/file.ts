import { LIMITS } from "./limits.ts";

/** The host's way to a file's bytes. It throws a `FormatError` with the code `unreadable-file`. */
export type ReadFile = (path: string) => Uint8Array;

/** Every code that a reader throws. */
export const FORMAT_CODES = [
  /** The file is missing or cannot be opened. */
  "unreadable-file",
  /** It breaks its format's rules, or uses a part of the format that has no meaning here. */
  "malformed-file",
  /** It can be read in two ways. */
  "ambiguous-file",
  /** It is beyond one of the limits. */
  "file-too-large",
  /** `cell`, `height`, `width` or `count` is missing, out of range, or at odds with the file. */
  "bad-load-option",
  /** A scenario does not fit its map. */
  "scenario-mismatch",
] as const;

/** Where in a file something stands. Lines and columns count from 1. */
export interface Place {
  line?: number;
  column?: number;
}

export interface FormatDetails extends Place {
  hint?: string;
  file?: string;
}

/** Why a file cannot be used. The message is in lower case, with no final stop. */
export class FormatError extends Error {
  override name = "FormatError";
  code: string;
  hint?: string;
  file?: string;
  line?: number;
  column?: number;

  constructor(code: string, message: string, details: FormatDetails = {}) {
    super(message);
    this.code = code;
    this.hint = details.hint;
    this.file = details.file;
    this.line = details.line;
    this.column = details.column;
  }
}

export function malformed(message: string, details?: FormatDetails): FormatError {
  return new FormatError("malformed-file", message, details);
}

export function ambiguous(message: string, details?: FormatDetails): FormatError {
  return new FormatError("ambiguous-file", message, details);
}

/** Refuses a coordinate that is not finite, or is too far from the origin to compute with. */
export function checkCoordinate(metres: number, place?: Place): number {
  // Adding zero turns -0 into 0.
  if (Math.abs(metres) <= LIMITS.distance) return metres + 0;
  const most = (LIMITS.distance / 1000).toLocaleString("en");
  throw malformed(`a coordinate of ${metres} m is not within ${most} km of the origin`, place);
}

/** Refuses more than `limit` of something. `what` is a plural, such as "cells in the map". */
export function checkLimit(count: number, limit: number, what: string, place?: Place): void {
  if (count <= limit) return;
  const message = `there are more than ${limit.toLocaleString("en")} ${what}`;
  throw new FormatError("file-too-large", message, {
    ...place,
    hint: "crop, simplify or split the file",
  });
}

/** Refuses an option that is given but is not a length within the limits. */
export function checkLength(name: string, metres: number | undefined): void {
  const most = LIMITS.distance;
  if (metres === undefined || (metres >= LIMITS.length && metres <= most)) return;
  const message = `\`${name}\` must be from ${LIMITS.length * 1000} mm to ${most / 1000} km, not ${metres} m`;
  throw new FormatError("bad-load-option", message);
}

/** Reads a file of at most `limit` bytes and parses it, naming the file in any error. */
export function parseFile<Result>(
  path: string,
  read: ReadFile,
  limit: number,
  parse: (bytes: Uint8Array) => Result,
): Result {
  try {
    const bytes = read(path);
    checkLimit(bytes.length, limit, "bytes in the file");
    return parse(bytes);
  } catch (error) {
    if (error instanceof FormatError) error.file ??= path;
    throw error;
  }
}

/** A network share, a drive or the root, at the start of a path. */
const ROOT = /^(?:\/\/(?!\/)|[a-z]:\/|\/)/i;

/** `path` as seen from the folder of `fromFile`, normalised and with forward slashes. */
export function resolvePath(fromFile: string, path: string): string {
  const [from, to] = [fromFile, path].map((text) => text.replaceAll("\\", "/"));
  const whole = ROOT.test(to) ? to : from.slice(0, from.lastIndexOf("/") + 1) + to;
  const root = ROOT.exec(whole)?.[0] ?? "";
  const parts: string[] = [];
  for (const part of whole.slice(root.length).split("/")) {
    if (part === "" || part === ".") continue;
    if (part !== "..") parts.push(part);
    else if (parts.length > 0 && parts.at(-1) !== "..") parts.pop();
    else if (root === "") parts.push(part);
  }
  return root + parts.join("/") || ".";
}
