// The short routines with which a team comes to rest.
import type { Step } from "../../compiler/ir/mission.ts";
import { marginOf } from "../../compiler/ir/vehicle.ts";
import { distance } from "../geometry/vector.ts";
import { bodyOf } from "./briefing.ts";
import type { Crew, Routine } from "./crew.ts";
import { type Berth, Braking, Docking, isAtRest } from "./docking.ts";
import { StallWatch } from "./stall-watch.ts";

/** Seconds, and so many latencies more, for which a robot tries for a berth that it is kept from. */
const PATIENCE = 1.5;
const ROUND_TRIPS = 6;
/** A robot that goes up or down cannot go round, so it waits this long for the way to clear. */
const UPRIGHT_PATIENCE = 10;
/** Metres that count as a move, and as the way that a radian's turn is worth. */
const STRIDE = 0.002;
const TURN = 0.1;
/** Seconds for which robots that are kept moving, as by a moving obstacle, are waited for. */
const LONGEST_HALT = 30;
/** Metres above the floor that are rounding. */
export const LANDED = 1e-6;

export function* halt(crew: Crew, robots: readonly number[]): Routine {
  for (const robot of robots) {
    crew.courses[robot] = new Braking(crew.courses[robot].body, crew.isLow(robot));
  }
  const isStill = (robot: number): boolean => isAtRest(crew.pilots[robot].state);
  const end = crew.working + LONGEST_HALT;
  while (!crew.steered(robots).every(isStill) && crew.working < end) yield;
}

/** Stops all the robots, and has each keep the place where it stops. */
export function* standBy(crew: Crew): Routine {
  const all = [...crew.pilots.keys()];
  yield* halt(crew, all);
  for (const robot of all) crew.courses[robot] = crew.station(robot);
}

/** Takes robots straight to their berths, or as near as the guard lets them, and leaves them at rest. */
export function* dock(
  crew: Crew,
  berths: ReadonlyMap<number, Berth>,
  step?: Step,
  vertical = false,
): Routine {
  const courses = new Map<number, Docking>();
  for (const [robot, berth] of berths) {
    courses.set(robot, new Docking(bodyOf(crew.stage.vehicleOf(robot), step), berth, vertical));
    crew.courses[robot] = courses.get(robot)!;
  }
  const wait = (vertical ? UPRIGHT_PATIENCE : PATIENCE) + ROUND_TRIPS * crew.allowances.latency;
  const watch = new StallWatch({ still: wait, astray: 4 * wait }, STRIDE, crew.working);
  const isDocked = (robot: number): boolean =>
    courses.get(robot)!.isDocked(crew.pilots[robot].state);
  for (;;) {
    const robots = crew.present(berths.keys());
    if (crew.steered(robots).every(isDocked)) return;
    const poses = robots.map((robot) => crew.poseOf(robot));
    const left = poses.reduce(
      (sum, { position }, at) => sum + distance(position, berths.get(robots[at])!.position),
      0,
    );
    const places = poses.flatMap(({ position, yaw }) => [position, [TURN * yaw, 0, 0] as const]);
    if (watch.isStalled(crew.working, places, left)) return yield* halt(crew, robots);
    yield;
  }
}

/** Takes robots straight up or down. Gives those that are kept from their heights. */
export function* goUpright(
  crew: Crew,
  heights: ReadonlyMap<number, number>,
  step?: Step,
): Routine<number[]> {
  const berths = new Map<number, Berth>();
  for (const [robot, z] of heights) {
    const [x, y] = crew.poseOf(robot).position;
    berths.set(robot, { position: [x, y, z] });
  }
  yield* dock(crew, berths, step, true);
  return crew.steered(heights.keys()).filter((robot) => {
    const height = heights.get(robot)!;
    const allowed = height === 0 ? LANDED : marginOf(crew.stage.vehicleOf(robot)) + crew.padding;
    return Math.abs(crew.poseOf(robot).position[2] - height) > allowed;
  });
}
