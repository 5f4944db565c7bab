import { format } from "prettier/standalone";
import plugin from "../grammar/format/plugin.ts";

/** Keeps the kind of line ending. Rejects with a `SyntaxError` if the text has one. */
export function formatText(text: string): Promise<string> {
  return format(text, { parser: "skein", plugins: [plugin], endOfLine: "auto" });
}
