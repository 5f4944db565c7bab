import { chmodSync, existsSync, realpathSync, statSync } from "node:fs";
import { basename, dirname } from "node:path";
import { hasErrors } from "../../../compiler/ir/diagnostic.ts";
import { counted } from "../../../compiler/ir/format.ts";
import { readAlone } from "../../../compiler/source/alone.ts";
import { findMissions } from "../../find-missions.ts";
import { formatText } from "../../format.ts";
import { readFromDisk } from "../../read-from-disk.ts";
import { writeFiles } from "../files/write-files.ts";
import { type Problem, problemOf, problemsOf } from "../problem.ts";
import type { Outcome } from "../session.ts";
import { printable } from "../terminal/text.ts";

export async function formatFiles(paths: readonly string[], onlyChecks: boolean): Promise<Outcome> {
  const isFolder = (path: string): boolean => existsSync(path) && statSync(path).isDirectory();
  const files = [...new Set(paths.flatMap((path) => (isFolder(path) ? findMissions(path) : path)))];
  const [problems, changed] = [[] as Problem[], [] as string[]];
  for (const file of files) {
    const found = readAlone(file, readFromDisk);
    problems.push(...problemsOf(file, found));
    if (hasErrors(found.diagnostics)) continue;
    const [[name, text]] = found.sources;
    const formatted = await formatText(text);
    if (formatted === text) continue;
    try {
      if (onlyChecks)
        problems.push(
          ...problemsOf(file, { ...found, diagnostics: [unformatted(name, text, formatted)] }),
        );
      else replace(file, formatted);
      changed.push(file);
    } catch (error) {
      problems.push(problemOf(error));
    }
  }
  const lines = changed.map((file) => `formatted ${printable(file)}\n`).join("");
  const summary = `${onlyChecks ? "" : lines}${counted(files.length, "file")}, ${changed.length} ${onlyChecks ? "to format" : "changed"}`;
  return { problems, summary: () => summary, data: { files, changed } };
}

/** At the first line that would change. */
function unformatted(
  file: string,
  text: string,
  formatted: string,
): Problem & Required<Pick<Problem, "span">> {
  const [before, after] = [text, formatted].map((each) => each.split(/\r\n?|\n/));
  const differs = before.findIndex((row, at) => row !== after[at]);
  const line = differs < 0 ? before.length : differs + 1;
  const span = { file, line, column: 1, endLine: line, endColumn: before[line - 1].length + 1 };
  return {
    code: "unformatted",
    severity: "error",
    message: "the file is not formatted",
    span,
    hint: "run `skein fmt`",
  };
}

/** A link stays a link, and the file keeps its permissions. */
function replace(file: string, text: string): void {
  const path = realpathSync(file);
  const { mode } = statSync(path);
  writeFiles(dirname(path), { [basename(path)]: (write) => write(text) });
  chmodSync(path, mode);
}
