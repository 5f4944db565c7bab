import { join, parse } from "node:path";
import { FormatError } from "../../compiler/formats/file.ts";
import { formatTime } from "../../compiler/ir/format.ts";
import { summariseReplay } from "../cli/actions/simulate-to-files.ts";
import { jsonContent } from "../cli/files/json.ts";
import { FLIGHT_FILES } from "../cli/files/older-files.ts";
import { traceContent } from "../cli/files/trace-csv.ts";
import { checkWritable, writeFiles } from "../cli/files/write-files.ts";
import { type Problem, UsageError } from "../cli/problem.ts";
import type { Context, Outcome } from "../cli/session.ts";
import { summariseFiles } from "../cli/terminal/summary.ts";
import { spanIn } from "../verify/verdict.ts";
import { renderReplay } from "../viewer/page.ts";
import { estimatesOf, withGaps } from "./estimates.ts";
import { reportFlight } from "./flight-report.ts";
import { type LoggedFlight, readLog } from "./read-log.ts";
import { repairedContent } from "./repair.ts";
import { Damage } from "./records.ts";
import { summariseLog } from "./summary.ts";

export interface ReplayFlags {
  output?: string;
  repair?: boolean;
}

const REPAIRED_FILE = "repaired.mcap";

/** What went wrong in the flight is in the summary and the report, and is no fault of the command's. */
export function replayToFiles(path: string, flags: ReplayFlags, { progress }: Context): Outcome {
  const folder = flags.output ?? join("out", parse(path).name);
  checkWritable(folder, FLIGHT_FILES);
  progress({ message: "reading the log", done: 0, total: 1 });
  const log = readFlight(path);
  const { plan, planSha256, sources } = log;
  const estimates = estimatesOf(log);
  const { report, diagnostics } = reportFlight(log, estimates);
  const { format, version, ...findings } = report;
  const names = plan.robots.map(({ name }) => name);
  progress({ message: "writing the replay", done: 1, total: 1 });
  const files = writeFiles(folder, {
    "trace.csv": traceContent(withGaps(estimates), names),
    "report.json": jsonContent({ format, version, planSha256, ...findings }),
    "replay.html": (write) =>
      write(renderReplay({ plan, report, ...estimates, sources, diagnostics })),
    ...(flags.repair && { [REPAIRED_FILE]: repairedContent(path) }),
  });
  const { ok, mission, startedAt, cutShort, completed, duration, measured, collisions } = report;
  return {
    problems: warnIfPartial(path, log, flags),
    summary: (style) =>
      [
        summariseLog(plan, report, diagnostics, style),
        summariseFiles(files, style),
        summariseReplay(folder, "the replay", style),
      ].join("\n\n"),
    data: {
      mission,
      startedAt,
      cutShort,
      completed,
      flown: { ok, duration, legs: report.legs },
      measured,
      collisions,
      files: files.map((file) => file.path),
    },
  };
}

function readFlight(path: string): LoggedFlight {
  const place = { span: spanIn(path) };
  let log: LoggedFlight;
  try {
    log = readLog(path);
    if (log.damage && log.times.length === 0) throw new Damage(log.damage);
  } catch (error) {
    if (!(error instanceof FormatError)) throw error;
    throw new UsageError(error.code, error.message, error.hint, place);
  }
  if (log.times.length > 0) return log;
  const last = log.notes.findLast(({ level }) => level === "error") ?? log.notes.at(-1);
  const message = "the log ends before the flight began, so there is nothing to replay";
  throw new UsageError("no-flight", message, last && `it notes: ${last.text}`, place);
}

function warnIfPartial(path: string, log: LoggedFlight, { repair }: ReplayFlags): Problem[] {
  const { end, isIndexed, unread, damage } = log;
  if (end && isIndexed) return [];
  const time = log.times.at(-1)!;
  const hint =
    isIndexed || repair
      ? undefined
      : `\`--repair\` also writes ${REPAIRED_FILE}, with the index that other tools may need`;
  const details = { time, unreadBytes: unread };
  const warning = { severity: "warning", span: spanIn(path), hint, details } as const;
  if (damage) {
    const extent = end
      ? "the flight was read to its end"
      : `the flight was read as far as ${formatTime(time)}, and the rest is not known`;
    return [
      { ...warning, code: "log-damaged", message: `the log is damaged (${damage}): ${extent}` },
    ];
  }
  const message = end
    ? "the log holds the whole flight, but does not end with its index"
    : `the log was cut short at ${formatTime(time)}, and what the robots did after that is not known`;
  return [{ ...warning, code: "log-cut-short", message }];
}
