import type { Diagnostic } from "../../compiler/ir/diagnostic.ts";
import { counted, formatLength, formatLengths, formatTime } from "../../compiler/ir/format.ts";
import { vehicleOf } from "../../compiler/ir/mission.ts";
import type { Plan } from "../../compiler/ir/plan.ts";
import { indented } from "../cli/terminal/conditions.ts";
import type { Style } from "../cli/terminal/style.ts";
import { printable } from "../cli/terminal/text.ts";
import { caveatsOf } from "../viewer/caveats.ts";
import type { FlightReport } from "./flight-report.ts";

const MOST_LISTED = 10;

/** What a log says of its flight, for the terminal. */
export function summariseLog(
  plan: Plan,
  report: FlightReport,
  diagnostics: readonly Diagnostic[],
  style: Style,
): string {
  const { bold, green, red } = style.colours;
  const { ok, mission, robots, completed, cutShort, duration, collisions } = report;
  const ending = completed
    ? "completed in"
    : cutShort
      ? "logged for"
      : "not completed, ended after";
  const hits =
    collisions.length === 0 ? "no collision seen" : counted(collisions.length, "collision");
  const facts = `${counted(robots.length, "robot")}, ${ending} ${formatTime(duration)}, ${hits}`;
  const approaches = (["separation", "clearance"] as const).flatMap((name) => {
    const [flown, planned] = [report.measured[name], report.proof[name]];
    const beside = planned ? `, planned ${formatLength(planned.value)}` : "";
    return flown ? `least ${name} ${formatLength(flown.value)}${beside}` : [];
  });
  const troubles = new Set([
    ...diagnostics.map(({ message }) => message),
    ...report.notes.filter(({ level }) => level === "error").map(({ text }) => text),
  ]);
  const lines = [
    ...approaches,
    trackingOf(plan, report),
    ...[...troubles].slice(0, MOST_LISTED),
    ...caveatsOf(report),
  ];
  return [
    `${ok ? green("✓") : red("✗")} ${bold(printable(mission))}: ${facts}`,
    ...lines.flatMap((line) => indented(printable(line), style)),
  ].join("\n");
}

function trackingOf({ mission }: Plan, { robots }: FlightReport): string {
  const { name, max, declared } = robots
    .map(({ name, trackingError: { max } }, robot) => {
      return { name, max, declared: vehicleOf(mission, robot).trackingError };
    })
    .reduce((worst, each) =>
      each.max - each.declared > worst.max - worst.declared ? each : worst,
    );
  const [worst, allowed] = formatLengths(max, declared);
  return `tracking error ${worst} for ${name}, ${max > declared ? "BEYOND" : "within"} the declared ${allowed}`;
}
