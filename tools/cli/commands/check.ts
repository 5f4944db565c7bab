import { formatList } from "../../../compiler/ir/format.ts";
import { check, type CheckOptions } from "../../../index.ts";
import { type MissionFlags, withMissionFlags } from "../flags.ts";
import { loadPlugins } from "../plugins.ts";
import { exitStatusOf, type Problem, problemsOf } from "../problem.ts";
import type { AddCommand, Context, Outcome } from "../session.ts";
import type { Style } from "../terminal/style.ts";
import { printable } from "../terminal/text.ts";

const EXAMPLES = `
Examples:
  skein check missions/*.mission
  skein check passage.mission --set gap=30cm --json`;

interface CheckedFile {
  file: string;
  ok: boolean;
  missions: string[];
}

export const addCheck: AddCommand = (program, context) => {
  withMissionFlags(program.command("check"))
    .summary("check names, types, units and what the vehicles can do")
    .description(
      "Check names, types, units and what the vehicles can do. Nothing is planned, so a mission that passes may still be refused by `skein compile`.",
    )
    .argument("<file...>", "mission files")
    .addHelpText("after", EXAMPLES)
    .action(async (files: string[], flags: MissionFlags) => {
      const plugins = await loadPlugins(flags.plugin);
      context.conclude(checkAll(files, { ...flags, plugins }, context));
    });
};

function checkAll(paths: string[], options: CheckOptions, { progress }: Context): Outcome {
  // A mistake in a file that several others import is still one mistake.
  const problems = new Map<string, Problem>();
  const files = [...new Set(paths)].map((file, done): CheckedFile => {
    progress({ message: `checking ${file}`, done, total: paths.length });
    const checked = check(file, options);
    const own = problemsOf(file, checked);
    for (const problem of own) {
      problems.set(JSON.stringify([problem.code, problem.message, problem.span]), problem);
    }
    return { file, ok: exitStatusOf(own) === 0, missions: checked.names };
  });
  return {
    problems: [...problems.values()],
    summary: (style) => summarise(files, style),
    data: { checked: files },
  };
}

function summarise(files: CheckedFile[], { colours }: Style): string {
  if (files.length === 1 && !files[0].ok) return "";
  const lines = files.map(({ file, ok, missions }) => {
    const path = colours.bold(printable(file));
    if (!ok) return `${colours.red("✗")} ${path}`;
    const names = printable(formatList(missions));
    const found = missions.length === 0 ? "no mission" : `${names} checked, not yet planned`;
    return `${colours.green("✓")} ${path}: ${found}`;
  });
  return lines.join("\n");
}
