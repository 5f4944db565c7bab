import { join } from "node:path";
import { pathToFileURL } from "node:url";
import type { Diagnostic } from "../../../compiler/ir/diagnostic.ts";
import type { Simulation } from "../../../index.ts";
import { flyRun } from "../../campaign/run.ts";
import { renderReplay } from "../../viewer/page.ts";
import { jsonContent } from "../files/json.ts";
import {
  digestOf,
  FLIGHT_FILES,
  warnOfOtherCampaign,
  warnOfOtherPlan,
} from "../files/older-files.ts";
import { traceContent } from "../files/trace-csv.ts";
import { type Content, writeFiles } from "../files/write-files.ts";
import { findingsOf } from "../flight-findings.ts";
import { problemsOf } from "../problem.ts";
import type { Context, Outcome } from "../session.ts";
import { checkCuts, conditionsOf, type SimFlags } from "../sim-flags.ts";
import { summariseFlight } from "../terminal/flight.ts";
import type { Style } from "../terminal/style.ts";
import { summariseFiles, summarisePlan } from "../terminal/summary.ts";
import { describePlan, type Job, withPlan } from "./compile-to-files.ts";

/** A flight that fails is written too, since its replay shows what went wrong. */
export function simulateToFiles(file: string, flags: SimFlags, context: Context): Promise<Outcome> {
  const { progress } = context;
  const conditions = conditionsOf(flags);
  return withPlan(file, flags, context, FLIGHT_FILES, async (job) => {
    const { plan, plugins, sources, folder } = job;
    checkCuts(conditions, plan);
    const trial = { plan, conditions, path: file, plugins };
    const { flight, diagnostics } = await flyRun(trial, flags.run ?? 1, { onProgress: progress });
    const problems = problemsOf(file, { diagnostics, sources });
    if (!flight) return problems;

    const digest = digestOf(jsonContent(plan));
    const files = writeFiles(folder, flightContents(job, flight, diagnostics, digest, progress));
    const findings = findingsOf(plan, flight.report);
    return {
      problems: [
        ...problems,
        ...warnOfOtherPlan(folder, digest),
        ...warnOfOtherCampaign(folder, digest),
      ],
      summary: (style) =>
        [
          summarisePlan(plan, sources, style),
          summariseFlight(findings, style),
          summariseFiles(files, style),
          summariseReplay(folder, "the replay", style),
        ].join("\n\n"),
      data: { ...describePlan(plan, files), ...findings },
    };
  });
}

/** The trace, the report and the replay of a flight, by their files' names. */
export function flightContents(
  { plan, warnings, sources }: Job,
  { report, trace }: NonNullable<Simulation["flight"]>,
  diagnostics: readonly Diagnostic[],
  planSha256: string,
  progress: Context["progress"],
): Record<string, Content> {
  const { format, version, ...findings } = report;
  const names = plan.robots.map(({ name }) => name);
  return {
    "trace.csv": traceContent(trace, names, (done, total) => {
      progress({ message: "writing the trace", done, total });
    }),
    "report.json": jsonContent({ format, version, planSha256, ...findings }),
    "replay.html": (write) => {
      progress({ message: "writing the replay", done: 1, total: 1 });
      const all = [...warnings, ...diagnostics];
      write(renderReplay({ plan, report, trace, sources, diagnostics: all }));
    },
  };
}

export function summariseReplay(folder: string, what: string, { colours }: Style): string {
  return `Watch ${what}: ${colours.cyan(pathToFileURL(join(folder, "replay.html")).href)}`;
}
