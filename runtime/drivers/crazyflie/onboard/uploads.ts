// What each Crazyflie is given before take-off, proven again from the very bytes.
import type { Diagnostic } from "../../../../compiler/ir/diagnostic.ts";
import { counted, formatList } from "../../../../compiler/ir/format.ts";
import { vehicleOf } from "../../../../compiler/ir/mission.ts";
import type { Piece } from "../../../../compiler/ir/piece.ts";
import type { Plan } from "../../../../compiler/ir/plan.ts";
import { Timetable } from "../../../proof/timetable.ts";
import { durationOf, isStanding, poseAfter, standing } from "../../../trajectory/pieces.ts";
import { pack, type Packed, sizeOf, unpack } from "./packing.ts";
import { MEMORY_SIZE } from "./plain.ts";
import { checkRadioLoad, type Overload } from "./radio-load.ts";
import { Reproof } from "./reprove.ts";
import type { Segment, Upload } from "./segment.ts";
import type { Flaw } from "./skew.ts";
import { isParked, piecesWithin, type Stretch, stretchesOf } from "./stretches.ts";

export { START_SKEW } from "./skew.ts";
export type { Segment, Upload };

export interface Uploads {
  /** For each of the robots. Its memory is empty if it has nothing to fly by itself. */
  uploads: Map<number, Upload>;
  diagnostics: Diagnostic[];
}

/** What one drone holds, by stretch. */
type Load = Map<Stretch, Packed & { from: number }>;

/** `robots` are the real Crazyflies. `hasTracker`, if it is known, says whether the radios carry poses too. */
export function planUploads(plan: Plan, robots: readonly number[], hasTracker?: boolean): Uploads {
  const stretches = stretchesOf(plan);
  const { loads, overflows } = loadAll(plan, robots, stretches);
  const warnings: Diagnostic[] = [];
  let uploads: Map<number, Upload>;
  // Each round streams at least one stretch more, so the rounds end.
  for (;;) {
    uploads = new Map([...loads].map(([robot, load]) => [robot, layOut(load)]));
    const aboard = stretches.filter((stretch) =>
      [...loads.values()].some((load) => load.has(stretch)),
    );
    const flaws = findFlaws(plan, uploads, aboard);
    if (flaws.size === 0) break;
    for (const [stretch, flaw] of flaws) {
      for (const load of loads.values()) load.delete(stretch);
      warnings.push(warnOfFlaw(plan, stretch, flaw));
    }
  }

  const radio = checkRadioLoad(plan, uploads, hasTracker);
  const memory = reportOverflow(plan, overflows, radio.overloaded);
  const isExplained = memory?.severity === "error";
  const distinct = new Map(warnings.toReversed().map((each) => [JSON.stringify(each.span), each]));
  const diagnostics = [
    ...[...distinct.values()].reverse(),
    ...(memory ? [memory] : []),
    ...(isExplained ? [] : radio.diagnostics),
  ];
  return { uploads, diagnostics };
}

/** A stretch for which a drone has no room left. */
interface Overflow {
  robot: number;
  stretch: Stretch;
  /** The bytes that all of the drone's stretches would take. */
  needed: number;
}

function loadAll(
  plan: Plan,
  robots: readonly number[],
  stretches: readonly Stretch[],
): { loads: Map<number, Load>; overflows: Overflow[] } {
  const proven = stretches.filter(({ isRehearsed }) => !isRehearsed);
  const timetable = new Timetable(plan);
  const loads = new Map<number, Load>();
  const overflows: Overflow[] = [];
  for (const robot of robots) {
    const [vehicle, slots] = [vehicleOf(plan.mission, robot), timetable.byRobot[robot]];
    const passages = piecesWithin(plan.robots[robot].pieces, proven).flatMap((all, at) => {
      if (all.every(isStanding)) return [];
      // A trajectory runs the motors, so it begins only when the drone leaves the floor.
      const first = all.findIndex((piece) => !isParked(piece));
      const start = proven[at].from + durationOf(all.slice(0, first));
      return [{ stretch: proven[at], start, pieces: all.slice(first), vehicle, slots }];
    });
    const packed = pack(passages);
    const needed = packed.reduce((sum, each) => sum + sizeOf(each), 0);
    const load: Load = new Map();
    let free = MEMORY_SIZE;
    passages.forEach(({ stretch, start }, at) => {
      if (sizeOf(packed[at]) > free) {
        overflows.push({ robot, stretch, needed });
        return;
      }
      load.set(stretch, { ...packed[at], from: start });
      free -= sizeOf(packed[at]);
    });
    loads.set(robot, load);
  }
  return { loads, overflows: overflows.sort((a, b) => a.stretch.from - b.stretch.from) };
}

function layOut(load: Load): Upload {
  const memory = new Uint8Array(MEMORY_SIZE);
  let size = 0;
  const segments = [...load].map(([{ to }, { from, ...packed }]) => {
    const offset = size;
    memory.set(packed.bytes, offset);
    size += sizeOf(packed);
    return { from, to, offset, pieces: packed.pieces, compressed: packed.compressed };
  });
  return { memory: memory.slice(0, size), segments };
}

/** A robot's whole flight: what its memory holds, and the plan's own pieces in between. */
function asFlown(plan: Plan, robot: number, { memory, segments }: Upload): Piece[] {
  const gaps = [...segments, { from: plan.duration }].map(({ from }, at) => {
    return { from: segments[at - 1]?.to ?? 0, to: from };
  });
  return piecesWithin(plan.robots[robot].pieces, gaps).flatMap((streamed, at) => {
    if (at === segments.length) return streamed;
    const pieces = unpack(memory, segments[at]);
    // Rounded durations add up to a little more or less, and the next start sets the clock right.
    const last = pieces.at(-1)!;
    const left = segments[at].to - segments[at].from - durationOf(pieces);
    if (left <= 0)
      return [...streamed, ...pieces.with(-1, { ...last, duration: last.duration + left })];
    const { position, yaw } = poseAfter(pieces);
    return [...streamed, ...pieces, standing(position, yaw, left)];
  });
}

/** The stretches that cannot stay on board, each with a reason. */
function findFlaws(
  plan: Plan,
  uploads: ReadonlyMap<number, Upload>,
  aboard: readonly Stretch[],
): Map<Stretch, Flaw> {
  const flaws = new Map<Stretch, Flaw>();
  if (aboard.length === 0) return flaws;
  const flown = plan.robots.map(({ pieces }, robot) => {
    const upload = uploads.get(robot);
    return upload ? asFlown(plan, robot, upload) : pieces;
  });
  const reproof = new Reproof(plan, flown);
  for (const flaw of reproof.findFlaws()) {
    const gapTo = ({ from, to }: Stretch): number => Math.max(from - flaw.time, flaw.time - to);
    const nearest = aboard.reduce((best, each) => (gapTo(each) < gapTo(best) ? each : best));
    if (!flaws.has(nearest)) flaws.set(nearest, flaw);
  }
  for (const stretch of aboard) {
    const flaw = flaws.get(stretch) ?? reproof.findSkewFlaw(stretch);
    if (flaw) flaws.set(stretch, flaw);
  }
  return flaws;
}

function warnOfFlaw({ robots }: Plan, { span }: Stretch, flaw: Flaw): Diagnostic {
  return {
    code: "streamed-step",
    severity: "warning",
    message: `this is streamed, not flown from the drones' memory: ${flaw.reason}`,
    span,
    hint: `a streamed step needs the link throughout; to put it on board, ${flaw.hint}`,
    details: { time: flaw.time, robots: flaw.robots.map((robot) => robots[robot].name) },
  };
}

/** At the first step that does not fit. It is an error if a radio cannot stream what is left over. */
function reportOverflow(
  plan: Plan,
  overflows: readonly Overflow[],
  overloaded: readonly Overload[],
): Diagnostic | undefined {
  if (overflows.length === 0) return undefined;
  const overload = overloaded.find(({ from, robots }) =>
    overflows.some(({ robot, stretch }) => stretch.from === from && robots.includes(robot)),
  );
  const [{ stretch }] = overflows;
  const first = overflows.filter((each) => each.stretch === stretch);
  const names = first.map(({ robot }) => plan.robots[robot].name);
  const needed = first.reduce((most, each) => Math.max(most, each.needed), 0);
  const full = `the trajectory memory of ${formatList(names)} is full at this step: the flight takes ${counted(needed, "byte")}, and a Crazyflie has ${MEMORY_SIZE.toLocaleString("en")}`;
  return {
    code: "trajectory-memory",
    severity: overload ? "error" : "warning",
    message: overload
      ? `${full}, and the radio cannot stream the rest`
      : `${full}, so what does not fit is streamed`,
    span: stretch.span,
    hint: overload
      ? `shorten the mission, or ${overload.remedy}`
      : "a streamed step needs the link throughout; to put it all on board, shorten the mission or give it fewer turns",
    details: { time: stretch.from, robots: names, found: needed, limit: MEMORY_SIZE },
  };
}
