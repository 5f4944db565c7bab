// A plan's legs, one to a row, with notes on how they were planned.
import {
  counted,
  formatLength,
  formatNumber,
  formatShare,
  formatTime,
} from "../../../compiler/ir/format.ts";
import type { Leg, Plan } from "../../../compiler/ir/plan.ts";
import { summariseLeg } from "../../../runtime/drivers/sim/report.ts";
import { isStanding } from "../../../runtime/trajectory/pieces.ts";
import type { Style } from "./style.ts";
import { table } from "./table.ts";
import { clip, linesOf, printable } from "./text.ts";

/** Of more legs than fit, the first and the last few are shown. */
const [FIRST_LEGS, LAST_LEGS] = [10, 4];
const WIDEST_STEP = 44;
/** The columns that a leg's row takes besides its step and its method. */
const LEG_COLUMNS = 38;
const NARROWEST_STEP = 10;
const NOTE_INDENT = " ".repeat(8);
/** A leg's figures are in SI units, and only their names say of what. */
const LENGTHS = /\b(?:radius|distance|length)$/;
/** Seconds. A shorter wait is no surprise. */
const NOTABLE_WAIT = 3;

export function legTable(plan: Plan, sources: ReadonlyMap<string, string>, style: Style): string {
  const { legs } = plan;
  if (legs.length === 0) return "";
  const { dim, green, yellow } = style.colours;
  const methods = legs.reduce((most, { method = "" }) => Math.max(most, method.length), 6);
  const room = style.width - LEG_COLUMNS - methods;
  const width = Math.max(NARROWEST_STEP, Math.min(WIDEST_STEP, room));
  const rowsOf = (leg: Leg): (string[] | string)[] => [
    [
      String(leg.line),
      clip(withRobot(plan, leg, wordingOf(leg, sources)), width),
      `${leg.start.toFixed(1)} s`,
      `${leg.end.toFixed(1)} s`,
      leg.method ?? "",
      leg.status === "proven" ? green(leg.status) : yellow(leg.status),
    ],
    ...[...waitIn(plan, leg), ...notesOn(leg)].map((note) => dim(`${NOTE_INDENT}${note}`)),
  ];
  // A show's lights would crowd out its formations.
  const fits = (some: readonly Leg[]): boolean => some.length <= FIRST_LEGS + LAST_LEGS + 1;
  const lasting = legs.filter(({ start, end }) => end > start);
  const chosen = fits(legs) || lasting.length === 0 ? legs : lasting;
  const [first, last] = fits(chosen)
    ? [chosen, []]
    : [chosen.slice(0, FIRST_LEGS), chosen.slice(-LAST_LEGS)];
  const cut = legs.length - first.length - last.length;
  const gap = cut > 0 ? [["", dim(`… ${counted(cut, "more leg")}, which --json lists`)]] : [];
  const rows = [...first.flatMap(rowsOf), ...gap, ...last.flatMap(rowsOf)];
  const header = ["line", "step", "from", "to", "method", "status"].map((title) => dim(title));
  return table([header, ...rows], "rlrrll");
}

function notesOn(leg: Leg): string[] {
  const { coverage, coordination } = summariseLeg(leg);
  const notes: string[] = [];
  if (coverage !== undefined)
    notes.push(`covers ${formatShare(coverage)} of the area within reach`);
  if (coordination) {
    const { pruned, combinations } = coordination;
    const all =
      combinations < 1e15
        ? counted(combinations, "route combination")
        : `${combinations.toPrecision(3)} route combinations`;
    notes.push(`pruned ${formatShare(pruned)} of ${all}`);
  }
  for (const [name, value] of Object.entries(leg.figures ?? {})) {
    const words = printable(name).replaceAll(
      /(?<=[a-z])[A-Z]/g,
      (first) => ` ${first.toLowerCase()}`,
    );
    notes.push(`${words} ${LENGTHS.test(words) ? formatLength(value) : formatNumber(value)}`);
  }
  return notes;
}

/** The step as its author wrote it, on one line. */
function wordingOf({ span, step }: Leg, sources: ReadonlyMap<string, string>): string {
  const line = linesOf(sources.get(span.file) ?? "").at(span.line - 1);
  if (!line) return step;
  if (span.endLine === span.line) return line.slice(span.column - 1, span.endColumn - 1);
  return `${line.slice(span.column - 1).trimEnd()}…`;
}

/** In a loop, the subject as it was written does not say which robot a leg is for. */
function withRobot({ legs, robots }: Plan, leg: Leg, wording: string): string {
  const isOfAnother = (other: Leg): boolean =>
    other.span.line === leg.span.line &&
    other.span.column === leg.span.column &&
    other.robots[0] !== leg.robots[0];
  const verb = wording.search(new RegExp(`\\s${leg.step}\\b`));
  if (leg.robots.length > 1 || verb < 0 || !legs.some(isOfAnother)) return wording;
  return robots[leg.robots[0]].name + wording.slice(verb);
}

/** A note, if all the robots of a leg that goes somewhere stand for a while first. */
function waitIn({ robots }: Plan, leg: Leg): string[] {
  const departures = leg.robots.map((robot) => {
    let time = 0;
    for (const piece of robots[robot].pieces) {
      if (time + piece.duration > leg.start + 1e-6 && !isStanding(piece)) break;
      time += piece.duration;
    }
    return time;
  });
  const departure = departures.reduce((soonest, time) => Math.min(soonest, time), Infinity);
  const isNotable = departure - leg.start >= NOTABLE_WAIT && departure < leg.end - 1e-6;
  return isNotable ? [`waits ${formatTime(departure - leg.start)} for its way to clear`] : [];
}
