import { lstatSync } from "node:fs";
import { join } from "node:path";
import { Option } from "commander";
import { formatList } from "../../../compiler/ir/format.ts";
import { checkWritable, type Content, writeFiles } from "../files/write-files.ts";
import { parseFolder } from "../flags.ts";
import { UsageError } from "../problem.ts";
import type { AddCommand, Outcome } from "../session.ts";
import { pathWord, shellWord } from "../shell.ts";
import ground from "../templates/ground.mission";
import indoor from "../templates/indoor.mission";
import outdoor from "../templates/outdoor.mission";
import readme from "../templates/project.md";
import { printable } from "../terminal/text.ts";

const TEMPLATES = { indoor, outdoor, ground };
const MISSION_FILE = "main.mission";

const EPILOGUE = `
Templates:
  indoor   Crazyflies fly through a window and turn in a ring
  outdoor  PX4 drones photograph a mast and a field's edge
  ground   rovers trade places across the aisles of a store`;

type Template = keyof typeof TEMPLATES;

export const addNew: AddCommand = (program, context) => {
  program
    .command("new")
    .summary("start a project from a template")
    .description("Start a project with a mission that flies. No file is ever overwritten.")
    .argument("<dir>", "the project's folder, which is made if it is missing", parseFolder)
    .addOption(
      new Option("--template <name>", "the kind of mission")
        .choices(Object.keys(TEMPLATES))
        .default("indoor"),
    )
    .addHelpText("after", EPILOGUE)
    .action((folder: string, { template }: { template: Template }) => {
      context.conclude(startProject(folder, template));
    });
};

function startProject(folder: string, template: Template): Outcome {
  checkWritable(folder, []);
  const texts = {
    [MISSION_FILE]: TEMPLATES[template],
    "README.md": readme,
    ".gitignore": "out/\n",
  };
  const mission = join(folder, MISSION_FILE);
  const kept = Object.keys(texts).filter((name) =>
    lstatSync(join(folder, name), { throwIfNoEntry: false }),
  );
  if (kept.includes(MISSION_FILE)) {
    const hint = "choose another folder, or move that file away";
    throw new UsageError("project-exists", `\`${mission}\` is already there`, hint);
  }

  const contents = Object.entries(texts)
    .filter(([name]) => !kept.includes(name))
    .map(([name, text]): [string, Content] => [name, (write) => write(text)]);
  const files = writeFiles(folder, Object.fromEntries(contents)).map(({ path }) => path);
  return {
    problems: [],
    summary: ({ colours: { bold, cyan, dim, green } }) =>
      [
        `${green("✓")} ${bold(`started ${printable(folder)}`)} from the ${template} template\n`,
        ...files.map((path) => `  ${dim("wrote")}  ${printable(path)}`),
        ...(kept.length > 0 ? [`  ${dim("kept")}   your own ${formatList(kept)}`] : []),
        `\nFly it: ${cyan(`skein sim ${printable(shellWord(pathWord(mission)))}`)}`,
      ].join("\n"),
    data: { template, files },
  };
}
