import { once } from "node:events";
import { unwatchFile, watchFile } from "node:fs";
import { resolve } from "node:path";
import type { Answer, Job } from "../../background/job.ts";
import { BackgroundThread } from "../../background/thread.ts";
import { check } from "../../../index.ts";
import { diagnoseMissionChoice } from "../../mission-choice.ts";
import { Preview } from "../../preview/server.ts";
import { loadPlugins } from "../plugins.ts";
import { exitStatusOf, problemOf, problemsOf, UsageError } from "../problem.ts";
import type { Outcome } from "../session.ts";
import { checkCuts, conditionsOf, type SimFlags } from "../sim-flags.ts";
import { renderProblems } from "../terminal/problems.ts";
import { styleOf } from "../terminal/style.ts";

/** Milliseconds. Files are polled, which also sees an editor that saves by renaming, and a file that appears. */
const PERIOD = 200;

/** Runs until it is interrupted. It speaks on standard error, which leaves standard output to `--json`. */
export async function watch(file: string, flags: SimFlags): Promise<Outcome> {
  if (flags.runs !== undefined || flags.output !== undefined) {
    const message = `\`--watch\` does not go with \`${flags.runs === undefined ? "--output" : "--runs"}\``;
    throw new UsageError("bad-usage", message, "it shows one flight, and writes no files");
  }
  const { set, seed, mission, plugin: pluginFiles = [], run = 1 } = flags;
  const conditions = conditionsOf(flags);
  const checked = check(file, { set, mission, plugins: await loadPlugins(pluginFiles) });
  const isUnclear = mission === undefined && checked.names.length > 1;
  if (isUnclear) checked.diagnostics.push(diagnoseMissionChoice(file, checked.names));
  const problems = problemsOf(file, checked);
  if (exitStatusOf(problems) === 2) return { problems };
  if (checked.mission) checkCuts(conditions, checked.mission);

  const job: Job = {
    path: file,
    missions: [mission],
    set,
    seed,
    pluginFiles,
    replay: { conditions, run },
  };
  const [preview, thread, watched] = [new Preview(file), new BackgroundThread(), new Set<string>()];
  const hear = (answer: Answer): void => {
    preview.hear(answer);
    if (answer.kind !== "read") return report(file, answer);
    if (!watched.has(answer.path)) watchFile(answer.path, { interval: PERIOD }, redo);
    watched.add(answer.path);
  };
  const redo = (): void => {
    preview.expect();
    thread.start(job, hear);
  };
  hear({ kind: "read", path: resolve(file) });
  const address = await preview.listen();
  process.stderr.write(`Watch the replay: ${address}\nIt follows each save. Ctrl-C stops.\n\n`);
  redo();

  await Promise.race(["SIGINT", "SIGTERM"].map((signal) => once(process, signal)));
  thread.cancel();
  preview.close();
  for (const path of watched) unwatchFile(path);
  return { problems: [], data: { address } };
}

function report(file: string, answer: Answer): void {
  if (answer.kind !== "replay" && answer.kind !== "failure") return;
  const problems =
    answer.kind === "replay" ? problemsOf(file, answer) : [problemOf(answer.message)];
  const style = styleOf(process.stderr);
  const verdict =
    exitStatusOf(problems) === 0
      ? `${style.colours.green("✓")} simulated`
      : `${style.colours.red("✗")} not safe to fly`;
  const found = problems.length > 0 ? `${renderProblems(problems, style)}\n\n` : "";
  process.stderr.write(`${found}${verdict}, at ${new Date().toTimeString().slice(0, 8)}\n\n`);
}
