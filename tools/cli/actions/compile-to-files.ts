import type { Diagnostic } from "../../../compiler/ir/diagnostic.ts";
import { compile, type Compiled, type Plan, type Plugin, type TargetName } from "../../../index.ts";
import { summariseLeg } from "../../../runtime/drivers/sim/report.ts";
import { byFolder, writeWithExports } from "../files/export-files.ts";
import { jsonContent } from "../files/json.ts";
import { PLAN_FILES, warnAfterRefusal, warnOfOtherResults } from "../files/older-files.ts";
import { checkWritable, type WrittenFile } from "../files/write-files.ts";
import { type OutputFlags, outputFolderOf } from "../flags.ts";
import { loadPlugins } from "../plugins.ts";
import { type Problem, problemOf, problemsOf } from "../problem.ts";
import type { Context, Outcome } from "../session.ts";
import { summariseFiles, summarisePlan } from "../terminal/summary.ts";

/** A proven plan on its way to a folder. */
export interface Job {
  plan: Plan;
  /** The compiler's. */
  warnings: readonly Diagnostic[];
  sources: ReadonlyMap<string, string>;
  plugins: readonly Plugin[];
  folder: string;
  exports: Compiled["exports"];
}

export interface CompileFlags extends OutputFlags {
  target?: TargetName[];
  unsynchronised?: boolean;
}

export function compileToFiles(
  file: string,
  flags: CompileFlags,
  context: Context,
): Promise<Outcome> {
  return withPlan(file, flags, context, PLAN_FILES, ({ plan, sources, folder, exports = {} }) => {
    context.progress({ message: "writing the plan", done: 1, total: 1 });
    const contents = { "ir.json": jsonContent(plan.mission), "plan.json": jsonContent(plan) };
    const { files, problems } = writeWithExports(folder, contents, exports);
    return {
      problems: [...warnOfOtherResults(folder), ...problems],
      summary: (style) =>
        `${summarisePlan(plan, sources, style)}\n\n${summariseFiles(byFolder(folder, files), style)}`,
      data: describePlan(plan, files),
    };
  });
}

/**
 * Compiles a mission and hands its plan to `deliver`, which writes the files with these `names`.
 * If that gives only problems, or anything fails, the outcome warns of what the folder still holds.
 */
export async function withPlan(
  file: string,
  flags: OutputFlags,
  { progress }: Context,
  names: readonly string[],
  deliver: (job: Job) => Promise<Outcome | Problem[]> | Outcome,
): Promise<Outcome> {
  const folder = outputFolderOf(file, flags);
  checkWritable(folder, names);
  let problems: Problem[] = [];
  try {
    const plugins = await loadPlugins(flags.plugin);
    const compiled = await compile(file, { ...flags, plugins, onProgress: progress });
    const { plan, sources, exports } = compiled;
    problems = problemsOf(file, compiled);
    const result = plan
      ? await deliver({ plan, warnings: compiled.diagnostics, sources, plugins, folder, exports })
      : [];
    if (!Array.isArray(result)) return { ...result, problems: [...problems, ...result.problems] };
    problems.push(...result);
  } catch (error) {
    problems.push(problemOf(error));
  }
  return { problems: [...problems, ...warnAfterRefusal(folder)], data: { files: [] } };
}

/** What `--json` says of a plan. */
export function describePlan(plan: Plan, files: readonly WrittenFile[]): object {
  return {
    mission: plan.mission.name,
    seed: plan.seed,
    robots: plan.robots.length,
    duration: plan.duration,
    legs: plan.legs.map((leg) => ({
      ...summariseLeg(leg),
      baked: /\bbaked$/.test(leg.method ?? ""),
      figures: leg.figures,
    })),
    proof: plan.proof,
    files: files.map(({ path }) => path),
  };
}
