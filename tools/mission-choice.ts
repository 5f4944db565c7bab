import { basename } from "node:path";
import type { Diagnostic } from "../compiler/ir/diagnostic.ts";
import { formatList } from "../compiler/ir/format.ts";

/** Why a sound file, with these missions in it, gives none to compile. */
export function diagnoseMissionChoice(path: string, names: readonly string[]): Diagnostic {
  const span = { file: basename(path), line: 1, column: 1, endLine: 1, endColumn: 1 };
  if (names.length === 0) {
    return {
      code: "no-mission",
      severity: "error",
      message: "the file has no mission",
      span,
      hint: "add `mission NAME on MAP { … }`, or compile the file that imports this one",
    };
  }
  const quoted = names.map((name) => `\`${name}\``);
  return {
    code: "several-missions",
    severity: "error",
    message: `the file has ${names.length} missions: ${formatList(quoted, 8)}`,
    span,
    hint: `choose one, as in \`--mission ${names[0]}\``,
    details: { missions: [...names] },
  };
}
