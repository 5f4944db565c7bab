import type { TextEdit } from "vscode-languageserver";
import type { TextDocument } from "vscode-languageserver-textdocument";

/** One edit, of only the lines from the first change to the last. A syntax error gives none. */
export async function formatDocument(document: TextDocument): Promise<TextEdit[]> {
  const text = document.getText();
  const { formatText } = await import("../format.ts");
  const formatted = await formatText(text).catch((error: unknown) => {
    if (error instanceof SyntaxError) return text;
    throw error;
  });
  // An edit that came meanwhile would be undone.
  if (formatted === text || document.getText() !== text) return [];
  const [before, after] = [text, formatted].map((each) => each.split(/(?<=\n)/));
  const most = Math.min(before.length, after.length);
  let [head, tail] = [0, 0];
  while (head < most && before[head] === after[head]) head++;
  while (head + tail < most && before.at(-1 - tail) === after.at(-1 - tail)) tail++;
  const [start, end] = [head, before.length - tail].map((count) =>
    document.positionAt(before.slice(0, count).join("").length),
  );
  return [{ range: { start, end }, newText: after.slice(head, after.length - tail).join("") }];
}
