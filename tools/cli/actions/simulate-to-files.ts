import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { simulate } from "../../../index.ts";
import { renderReplay } from "../../viewer/page.ts";
import { jsonContent } from "../files/json.ts";
import { digestOf, FLIGHT_FILES, warnOfOtherPlan } from "../files/older-files.ts";
import { traceContent } from "../files/trace-csv.ts";
import { writeFiles } from "../files/write-files.ts";
import type { OutputFlags } from "../flags.ts";
import { problemsOf } from "../problem.ts";
import type { Context, Outcome } from "../session.ts";
import { summariseFiles, summariseFlight, summarisePlan } from "../terminal/summary.ts";
import { describePlan, withPlan } from "./compile-to-files.ts";

/** A flight that collides is written too, since its replay shows what went wrong. */
export function simulateToFiles(
  file: string,
  flags: OutputFlags,
  context: Context,
): Promise<Outcome> {
  const { progress } = context;
  return withPlan(
    file,
    flags,
    context,
    FLIGHT_FILES,
    async ({ plan, warnings, sources, folder }) => {
      const { flight, diagnostics } = await simulate(plan, { onProgress: progress });
      const problems = problemsOf(file, { diagnostics, sources });
      if (!flight) return problems;

      const { report, trace } = flight;
      const { format, version, ...findings } = report;
      const planSha256 = digestOf(jsonContent(plan));
      const names = plan.robots.map(({ name }) => name);
      const files = writeFiles(folder, {
        "trace.csv": traceContent(trace, names, (done, total) => {
          progress({ message: "writing the trace", done, total });
        }),
        "report.json": jsonContent({ format, version, planSha256, ...findings }),
        "replay.html": (write) => {
          progress({ message: "writing the replay", done: 1, total: 1 });
          write(
            renderReplay({
              plan,
              report,
              trace,
              sources,
              diagnostics: [...warnings, ...diagnostics],
            }),
          );
        },
      });
      const replay = pathToFileURL(join(folder, "replay.html")).href;
      return {
        problems: [...problems, ...warnOfOtherPlan(folder, planSha256)],
        summary: (style) =>
          [
            summarisePlan(plan, sources, style),
            summariseFlight(report, style),
            summariseFiles(files, style),
            `Watch the replay: ${style.colours.cyan(replay)}`,
          ].join("\n\n"),
        data: {
          ...describePlan(plan, files),
          measured: report.measured,
          collisions: report.collisions,
        },
      };
    },
  );
}
