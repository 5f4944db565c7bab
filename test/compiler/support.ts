import { expect } from "vitest";
import { checkFile } from "../../compiler/check.ts";
import { FormatError } from "../../compiler/formats/file.ts";
import { validateMission } from "../../compiler/ir/validate.ts";
import { LineMap } from "../../grammar/line-map.ts";

export const LAB = `map lab { bounds: box((-50, -50, 0) m, (50, 50, 30) m) }
swarm scouts { vehicle: crazyflie, count: 4, start: line(spacing: 1 m) at (0, 0) m }
`;

/** Reads from texts or bytes, by path. */
export function readerOf(files) {
  return (path) => {
    if (!Object.hasOwn(files, path)) {
      throw new FormatError("unreadable-file", `cannot read \`${path}\`: there is no such file`);
    }
    return typeof files[path] === "string" ? new TextEncoder().encode(files[path]) : files[path];
  };
}

export function check(text, { files = {}, ...options } = {}) {
  const read = readerOf({ "main.mission": text, ...files });
  return checkFile("main.mission", { read, ...options });
}

export function codesOf(text, options) {
  return check(text, options).diagnostics.map(({ code }) => code);
}

/** The IR of a file that has no error, as it is read back from JSON. */
export function lower(text, options) {
  const { diagnostics, mission } = check(text, options);
  expect(diagnostics.filter(({ severity }) => severity === "error")).toEqual([]);
  return validateMission(JSON.parse(JSON.stringify(mission)));
}

/** A mission in which four drones take off, do these steps, and land. */
export function flying(steps, declarations = "") {
  return `${LAB}${declarations}\nmission demo on lab {\n  scouts takeoff to 1 m\n${steps}\n  scouts land\n}\n`;
}

export function applyFix(text, { edits }) {
  const lines = new LineMap(text);
  return edits
    .map(({ span, text: better }) => ({
      start: lines.offsetOf(span.line, span.column),
      end: lines.offsetOf(span.endLine, span.endColumn),
      better,
    }))
    .toSorted((first, second) => second.start - first.start)
    .reduce(
      (result, { start, end, better }) => result.slice(0, start) + better + result.slice(end),
      text,
    );
}
