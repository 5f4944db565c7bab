import { availableParallelism } from "node:os";
import { isDeepStrictEqual } from "node:util";
import { version } from "../../../package.json";
import { resolveConditions } from "../../../runtime/drivers/sim/conditions.ts";
import {
  assemble,
  type Campaign,
  type Conditions,
  runsOf,
  type Setup,
  WHOLE,
} from "../../campaign/campaign.ts";
import { outlineOf } from "../../campaign/outline.ts";
import { flyRuns, WorkerFailure } from "../../campaign/pool.ts";
import { flyRun, gravestOf, rowOf, type Trial } from "../../campaign/run.ts";
import { readFromDisk } from "../../read-from-disk.ts";
import { campaignFileOf } from "../files/campaign-files.ts";
import { jsonContent } from "../files/json.ts";
import { digestOf, FLIGHT_FILES, warnOfOtherPlan } from "../files/older-files.ts";
import { type Content, writeFiles } from "../files/write-files.ts";
import { type Problem, problemOf, problemsOf } from "../problem.ts";
import type { Context, Outcome } from "../session.ts";
import { argumentsOf, checkCuts, conditionsOf, type SimFlags } from "../sim-flags.ts";
import { summariseCampaign } from "../terminal/campaign.ts";
import { summariseFiles, summarisePlan } from "../terminal/summary.ts";
import { describeCampaign, problemsOfCampaign } from "./campaign-outcome.ts";
import { describePlan, type Job, withPlan } from "./compile-to-files.ts";
import { flightContents, summariseReplay } from "./simulate-to-files.ts";

type CampaignFlags = SimFlags & { runs: number };

/** Compiles once, and flies the plan many times. A shard writes only its own file. */
export function campaignToFiles(
  file: string,
  flags: CampaignFlags,
  context: Context,
): Promise<Outcome> {
  const { shard, jobs = availableParallelism() } = flags;
  const conditions = conditionsOf(flags);
  const name = campaignFileOf(shard);
  return withPlan(file, flags, context, shard ? [name] : [name, ...FLIGHT_FILES], async (job) => {
    const { plan, plugins, sources, folder } = job;
    checkCuts(conditions, plan);
    const trial: Trial = { plan, conditions, path: file, plugins };
    const setup = setupOf(job, flags.runs, conditions, argumentsOf(file, flags));
    const runs = runsOf(flags.runs, shard ?? WHOLE);
    const show = (done: number): void => {
      context.progress({ message: "flying the campaign", done, total: runs.length });
    };
    show(0);
    const results = await flyRuns(trial, runs, jobs, show).catch(asFailure);
    if (results instanceof WorkerFailure) return [problemOfWorker(results, trial)];
    const refused = results.find((result) => "refusal" in result);
    if (refused) return problemsOf(file, { diagnostics: refused.refusal, sources });

    const rows = results.flatMap((result) => ("row" in result ? result.row : []));
    const campaign = assemble(setup, shard ?? WHOLE, rows);
    const worst = shard
      ? { contents: {}, problems: problemsOfCampaign(campaign) }
      : await replayWorst(campaign, trial, job, context);
    const files = writeFiles(folder, { [name]: jsonContent(campaign), ...worst.contents });
    return {
      problems: [...worst.problems, ...warnOfOtherPlan(folder, setup.planSha256)],
      summary: (style) =>
        [
          summarisePlan(plan, sources, style),
          summariseCampaign(campaign, style),
          summariseFiles(files, style),
          ...(shard ? [] : [summariseReplay(folder, "the worst run", style)]),
        ].join("\n\n"),
      data: { ...describePlan(plan, files), ...describeCampaign(campaign) },
    };
  });
}

function setupOf(
  { plan, plugins }: Job,
  runs: number,
  asked: Partial<Conditions>,
  words: string[],
): Setup {
  const { seed, ...conditions } = resolveConditions(plan, asked);
  return {
    planSha256: digestOf(jsonContent(plan)),
    pluginSha256: plugins.map(({ file }) => digestOf((write) => write(readFromDisk(file!)))),
    skein: version,
    ...outlineOf(plan),
    seed,
    runs,
    conditions,
    arguments: words,
  };
}

/** Flies the worst run again, to keep its trace. That also shows whether runs can be repeated. */
async function replayWorst(
  campaign: Campaign,
  trial: Trial,
  job: Job,
  { progress }: Context,
): Promise<{ contents: Record<string, Content>; problems: Problem[] }> {
  const { worst } = campaign.summary;
  const { flight, diagnostics } = await flyRun(trial, worst.run, { onProgress: progress });
  const gravest = gravestOf(diagnostics);
  const [place] = gravest ? problemsOf(trial.path, { ...job, diagnostics: [gravest] }) : [];
  const problems = problemsOfCampaign(campaign, place);
  if (!isDeepStrictEqual(rowOf(trial.plan, worst.run, flight!.report, diagnostics), worst)) {
    const message = `run ${worst.run} came out differently when it was flown again`;
    const hint = "a plugin must keep nothing from run to run, and use no clock or `Math.random`";
    problems.push(blame(trial, new Error(message), hint));
  }
  const contents = flightContents(job, flight!, diagnostics, campaign.planSha256, progress);
  return { contents, problems };
}

function asFailure(error: unknown): WorkerFailure {
  if (error instanceof WorkerFailure) return error;
  throw error;
}

function problemOfWorker({ run, message, cause }: WorkerFailure, trial: Trial): Problem {
  const error = new Error(`the thread that flew run ${run} ended: ${message}`);
  if (cause instanceof Error) error.stack = cause.stack;
  return blame(trial, error, `\`--run ${run}\`, in place of \`--runs\`, flies that run alone`);
}

/** Skein's own code neither exits nor keeps state, so with a plugin loaded the fault is laid there. */
function blame({ plugins }: Trial, error: Error, hint: string): Problem {
  if (plugins.length === 0) return problemOf(error);
  return { code: "bad-plugin", severity: "error", message: error.message, hint, usage: true };
}
