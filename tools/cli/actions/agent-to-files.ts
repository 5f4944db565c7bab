import { existsSync } from "node:fs";
import { join } from "node:path";
import { agentFiles } from "../../../runtime/drivers/eyebot/export/sources.ts";
import { type Content, writeFiles } from "../files/write-files.ts";
import { UsageError } from "../problem.ts";
import type { Outcome } from "../session.ts";
import { summariseFiles } from "../terminal/summary.ts";

export function writeAgent(folder: string): Outcome {
  if (existsSync(join(folder, "Makefile")) && !existsSync(join(folder, "agent.c"))) {
    const message = `\`${folder}\` has a Makefile that is not the agent's`;
    throw new UsageError("unwritable-output", message, "choose a folder of its own with `-o`");
  }
  const contents = Object.entries(agentFiles()).map(([name, text]): [string, Content] => [
    name,
    (write) => write(text),
  ]);
  const files = writeFiles(folder, Object.fromEntries(contents));
  return {
    problems: [],
    summary: (style) => summariseFiles(files, style),
    data: { files: files.map(({ path }) => path) },
  };
}
