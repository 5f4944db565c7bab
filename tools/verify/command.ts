import { existsSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { counted, formatTime } from "../../compiler/ir/format.ts";
import type { Plan } from "../../compiler/ir/plan.ts";
import { checkWritable, type WrittenFile, writeFiles } from "../cli/files/write-files.ts";
import { type Problem, problemOf } from "../cli/problem.ts";
import type { Context, Outcome } from "../cli/session.ts";
import type { Style } from "../cli/terminal/style.ts";
import { summariseFigures, summariseFiles } from "../cli/terminal/summary.ts";
import { table } from "../cli/terminal/table.ts";
import { printable, wrap } from "../cli/terminal/text.ts";
import { type Verified, verify, type VerifyOptions } from "./verify.ts";

export interface VerifyFlags extends Omit<VerifyOptions, "offsets"> {
  offset?: string[];
  output?: string;
}

const REPLAY = "replay.html";
/** The columns that a note's label takes. */
const LABEL_COLUMNS = 16;

/** What `skein verify` does once its flags are parsed. */
export async function verifyToFiles(
  paths: string[],
  { offset, output, ...options }: VerifyFlags,
  { progress }: Context,
): Promise<Outcome> {
  if (output !== undefined) checkWritable(output, [REPLAY]);
  const verified = verify(paths, { ...options, offsets: offset, onProgress: progress });
  const { kind, plan, sources, checked, unchecked } = verified;
  const problems: Problem[] = verified.diagnostics.map((found) => ({
    ...found,
    sources,
    usage: !kind,
  }));
  if (!plan) return { problems: [...problems, ...warnOfOlderReplay(output)], data: { files: [] } };

  let files: WrittenFile[] = [];
  try {
    if (output !== undefined) files = await writeReplay(plan, verified, output, progress, problems);
  } catch (error) {
    problems.push(problemOf(error));
  }
  if (files.length === 0) problems.push(...warnOfOlderReplay(output));
  return {
    problems,
    summary: (style) => summarise(plan, verified, files, style),
    data: {
      kind,
      robots: plan.robots.length,
      duration: plan.duration,
      proof: plan.proof,
      checked,
      unchecked,
      files: files.map(({ path }) => path),
    },
  };
}

function warnOfOlderReplay(folder: string | undefined): Problem[] {
  if (folder === undefined || !existsSync(join(folder, REPLAY))) return [];
  const message = `\`${join(folder, REPLAY)}\` is from an earlier run, and does not show these files`;
  return [{ code: "stale-output", severity: "warning", message }];
}

/** Adds a warning to `problems` if the flight is too long to replay. */
async function writeReplay(
  plan: Plan,
  { diagnostics }: Verified,
  folder: string,
  progress: Context["progress"],
  problems: Problem[],
): Promise<WrittenFile[]> {
  const { simulatePlan } = await import("../../runtime/drivers/sim/simulate-plan.ts");
  const { summariseFlownLeg } = await import("../../runtime/drivers/sim/report.ts");
  const { renderReplay } = await import("../viewer/page.ts");
  // It is the pieces that were verified, so those of a rehearsed leg are played too.
  const played = { ...plan, legs: plan.legs.map((leg) => ({ ...leg, status: "proven" as const })) };
  const { flight, diagnostics: refusals } = await simulatePlan(played, {
    model: "kinematic",
    onProgress: progress,
  });
  if (!flight) {
    const [{ code, message }] = refusals;
    problems.push({ code, severity: "warning", message, hint: "no replay was written" });
    return [];
  }
  // The prover has named every true collision, and the simulator would add a floor that may be none.
  const legs = plan.legs.map((leg) => summariseFlownLeg(plan, leg));
  const report = { ...flight.report, legs, collisions: [] };
  const page = renderReplay({ plan, report, trace: flight.trace, sources: new Map(), diagnostics });
  return writeFiles(folder, { [REPLAY]: (write) => write(page) });
}

function summarise(
  plan: Plan,
  { ok, checked = [], unchecked = [] }: Verified,
  files: readonly WrittenFile[],
  style: Style,
): string {
  const { bold, cyan, dim, green, red } = style.colours;
  const { mission } = plan;
  const vehicles = printable([...new Set(mission.vehicles.map(({ name }) => name))].join(", "));
  const size = `${counted(plan.robots.length, "robot")} (${vehicles}), ${formatTime(plan.duration)}`;
  const rehearsed = plan.legs.filter(({ status }) => status === "rehearsed").length;
  const proven = rehearsed === 0 ? "proven" : `proven, but for ${counted(rehearsed, "leg")},`;
  const verdict = bold(`${printable(mission.name)}: ${ok ? proven : "not proven"}`);
  const note = (label: string, items: string[]): string[][] =>
    items
      .flatMap((item) => wrap(printable(item), style.width - LABEL_COLUMNS))
      .map((line, index) => [index === 0 ? dim(label) : "", line]);
  return [
    `${ok ? green("✓") : red("✗")} ${verdict} for ${size}`,
    summariseFigures(plan, style),
    table([...note("checked", [checked.join(", ")]), ...note("not checked", unchecked)], "ll"),
    ...files.flatMap((file) => [
      summariseFiles([file], style),
      `Watch the replay: ${cyan(pathToFileURL(file.path).href)}`,
    ]),
  ]
    .filter((section) => section !== "")
    .join("\n\n");
}
