import type { Diagnostic, Span } from "../../compiler/ir/diagnostic.ts";
import { formatTime } from "../../compiler/ir/format.ts";
import { stepsOf } from "../../compiler/ir/mission.ts";
import type { Piece } from "../../compiler/ir/piece.ts";
import type { Plan } from "../../compiler/ir/plan.ts";
import { holeProblem, ringProblem } from "../../compiler/ir/ring.ts";
import type { Obstacle } from "../../compiler/ir/world.ts";
import { durationOf } from "../trajectory/pieces.ts";
import { EXACT, MAX_MAGNITUDE, TIME_ROUNDING } from "./tolerance.ts";
import { isSound } from "./track.ts";

export type Flight = Pick<Plan, "duration" | "robots" | "legs" | "mission"> &
  Partial<Pick<Plan, "actions">>;

/** Metres. A smaller body would be lost in the tolerance. */
const LEAST_RADIUS = 1e-6;

export function malformed(problem: string, span: Span, time = 0): Diagnostic {
  return {
    code: "malformed-plan",
    severity: "error",
    message: `the plan cannot be proven: ${problem}`,
    span,
    hint: "if the plan was edited, compile the mission again; if not, the planner is at fault",
    details: { time },
  };
}

/** The index of the first piece that takes no time or cannot be bounded, or -1. */
export function findUnsound(pieces: readonly Piece[]): number {
  return pieces.findIndex((piece) => !(piece.duration > 0 && isSound(piece)));
}

/** The first thing in a flight that would make bounds on it meaningless. */
export function findMalformation({
  duration,
  robots,
  legs,
  mission,
}: Flight): Diagnostic | undefined {
  const refuse = (problem: string, time?: number): Diagnostic =>
    malformed(problem, mission.span, time);
  if (robots.length !== mission.robots.length) {
    return refuse(`it has ${robots.length} robots, and the mission ${mission.robots.length}`);
  }
  const { world, vehicles, requirements, handlers } = mission;
  const given = [
    duration,
    world.bounds,
    vehicles,
    requirements,
    handlers.map(({ event }) => event),
  ];
  if (!allWithin(given, Number.MAX_VALUE))
    return refuse("one of its limits is not a finite number");
  if (duration > MAX_MAGNITUDE) return refuse("it lasts too long for its clock to be exact");
  if (world.bounds.min[2] > 0) return refuse("its map's bounds do not reach the floor");
  for (const { name, radius, downwash = [] } of vehicles) {
    if ([radius, ...downwash].every((size) => size >= LEAST_RADIUS && size <= MAX_MAGNITUDE))
      continue;
    return refuse(`the radius or the downwash of \`${name}\` is too small or too large to measure`);
  }
  for (const obstacle of world.obstacles) {
    const problem = obstacleProblem(obstacle);
    if (problem) return malformed(`an obstacle cannot be measured, as ${problem}`, obstacle.span);
  }

  for (const [robot, { pieces }] of robots.entries()) {
    const { name, start, heading } = mission.robots[robot];
    if (!allWithin([start, heading], MAX_MAGNITUDE))
      return refuse(`the start of ${name} is out of range`);
    const unsound = findUnsound(pieces);
    if (unsound >= 0) {
      const time = durationOf(pieces.slice(0, unsound));
      return refuse(
        `at ${formatTime(time)}, ${name} has a piece with no duration, a degree above 7 or numbers out of range`,
        time,
      );
    }
    const total = durationOf(pieces);
    if (!(Math.abs(total - duration) <= TIME_ROUNDING)) {
      const problem = `the pieces of ${name} last ${total} s, and the plan ${duration} s`;
      return refuse(problem, Math.min(total, duration));
    }
  }

  const steps = stepsOf(mission.body);
  for (const { index, start, end } of legs) {
    if (!steps[index]) return refuse(`a leg is for step ${index}, which the mission does not have`);
    if (!(
      start >= -TIME_ROUNDING &&
      end >= start - TIME_ROUNDING &&
      end <= duration + TIME_ROUNDING
    )) {
      const problem = `the leg of this step runs from ${start} s to ${end} s, in a plan of ${duration} s`;
      return malformed(problem, steps[index].span);
    }
  }
  return undefined;
}

/** A whole plan takes its robots from the floor. */
export function findAirborneStart({ mission }: Flight): Diagnostic | undefined {
  const robot = mission.robots.find(({ start }) => start[2] > EXACT.position);
  return robot && malformed(`${robot.name} starts in the air`, mission.swarms[robot.swarm].span);
}

/** The parts of a polygon that have no area, such as a spike, would be lost among its triangles. */
function obstacleProblem({ shape, velocity }: Obstacle): string | undefined {
  if (!allWithin([shape, velocity], MAX_MAGNITUDE)) return "it is too large, too far or too fast";
  if (shape.kind !== "prism") return undefined;
  const { outline, holes = [] } = shape;
  return [outline, ...holes].map(ringProblem).find(Boolean) ?? holeProblem(outline, holes);
}

/** Whether no number anywhere in some data is NaN or larger than `most`, signs aside. */
function allWithin(data: unknown, most: number): boolean {
  if (typeof data === "number") return Math.abs(data) <= most;
  if (typeof data !== "object" || data === null) return true;
  return (Array.isArray(data) ? data : Object.values(data)).every((part) => allWithin(part, most));
}
