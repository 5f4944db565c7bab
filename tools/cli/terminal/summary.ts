import { stripVTControlCharacters } from "node:util";
import {
  counted,
  formatLength,
  formatList,
  formatNumber,
  formatTime,
} from "../../../compiler/ir/format.ts";
import { vehicleOf } from "../../../compiler/ir/mission.ts";
import type { Extreme, Plan } from "../../../compiler/ir/plan.ts";
import { type Outline, outlineOf } from "../../campaign/outline.ts";
import type { WrittenFile } from "../files/write-files.ts";
import { legTable } from "./leg-table.ts";
import type { Style } from "./style.ts";
import { table } from "./table.ts";
import { printable, widthOf, wrap } from "./text.ts";

const DEGREES = 180 / Math.PI;

const RATES = [
  { name: "speed", peak: "speed", limit: "maxSpeed", unit: "m/s", scale: 1 },
  { name: "climb", peak: "climb", limit: "maxClimb", unit: "m/s", scale: 1 },
  { name: "descent", peak: "descent", limit: "maxDescent", unit: "m/s", scale: 1 },
  { name: "acceleration", peak: "acceleration", limit: "maxAcceleration", unit: "m/s^2", scale: 1 },
  { name: "turn rate", peak: "turnRate", limit: "maxTurnRate", unit: "deg/s", scale: DEGREES },
] as const;

/** The verdict on a plan, its legs, and its figures against their limits. */
export function summarisePlan(
  plan: Plan,
  sources: ReadonlyMap<string, string>,
  style: Style,
): string {
  const heading = summariseProof(outlineOf(plan), style);
  const sections = [heading, legTable(plan, sources, style), summariseFigures(plan, style)];
  return sections.filter((section) => section !== "").join("\n\n");
}

export function summariseProof(outline: Outline, { colours: { bold, green } }: Style): string {
  const { mission, robots, plannedDuration, rehearsedLegs } = outline;
  const but = rehearsedLegs === 0 ? "" : ` but for ${counted(rehearsedLegs, "rehearsed leg")}`;
  const size = `${counted(robots, "robot")}, ${formatTime(plannedDuration)}`;
  return `${green("✓")} ${bold(`${printable(mission)} is proven${but}`)}: ${size}`;
}

export function summariseFiles(files: readonly WrittenFile[], { colours }: Style): string {
  const rows = files.map(({ path, bytes }, index) => [
    index === 0 ? colours.dim("wrote") : "",
    printable(path),
    colours.dim(formatBytes(bytes)),
  ]);
  return table(rows, "llr");
}

/** A plan's figures against their limits, or nothing if it has none. */
export function summariseFigures(plan: Plan, { colours: { dim }, width }: Style): string {
  const where = ({ robots, time }: Extreme): string =>
    dim(`${printable(formatList(robots))} at ${time.toFixed(1)} s`);
  const approaches = (["separation", "clearance"] as const).flatMap((name) => {
    const approach = plan.proof[name];
    if (!approach) return [];
    const [value, limit, worst] = [approach.value, approach.limit, approach.worstCase].map(
      (length) => formatLength(length),
    );
    return [[name, value, `≥ ${limit}`, worst, where(approach)]];
  });
  const rates = RATES.flatMap(({ name, peak, limit, unit, scale }) => {
    const extreme = plan.proof[peak];
    const robot = plan.robots.findIndex((robot) => robot.name === extreme.robots[0]);
    // A rate that stays at zero, as a rover's climb does, says nothing.
    if (robot < 0 || extreme.value < 1e-6) return [];
    const format = (rate: number): string => `${formatNumber(rate * scale)} ${unit}`;
    const most = vehicleOf(plan.mission, robot)[limit];
    return [[name, format(extreme.value), `≤ ${format(most)}`, "", where(extreme)]];
  });
  if (approaches.length + rates.length === 0) return "";

  const worst = approaches.length > 0 ? dim("worst case") : "";
  const header = ["", dim("planned"), dim("limit"), worst, dim("reached by")];
  const note = "The worst case has each robot off its path by its whole tracking error.";
  const notes = worst ? wrap(note, width - 2).map((line) => dim(line)) : [];
  const rows = [...approaches, ...rates];
  const wide = table([header, ...rows, ...notes], "lllll");
  if (wide.split("\n").every((line) => widthOf(stripVTControlCharacters(line)) <= width))
    return wide;
  const stacked = rows.flatMap((row) => [row.slice(0, -1), `  ${row.at(-1)}`]);
  return table([header.slice(0, -1), ...stacked, ...notes], "llll");
}

function formatBytes(bytes: number): string {
  const units = ["B", "kB", "MB", "GB"];
  let power = 0;
  while (power < units.length - 1 && bytes >= 999.5 * 1000 ** power) power++;
  return `${formatNumber(bytes / 1000 ** power)} ${units[power]}`;
}
