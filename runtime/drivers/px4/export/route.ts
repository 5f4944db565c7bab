// One robot's planned motion as straight lines between waypoints, each clear of the obstacles.
import type { Leg, Plan } from "../../../../compiler/ir/plan.ts";
import { positionOf } from "../../../executor/driver.ts";
import type { FreeSpace } from "../../../geometry/free-space.ts";
import { nearestOn } from "../../../geometry/segments.ts";
import { distance, norm, type Position } from "../../../geometry/vector.ts";
import { Refusal } from "../../../planning/refusal.ts";
import { LANDED } from "../../../reactive/settle.ts";
import { isStanding } from "../../../trajectory/pieces.ts";
import { Trajectory } from "../../../trajectory/trajectory.ts";

export interface Waypoint {
  position: Position;
  yaw: number;
  /** The step that brings the robot here. The start has none. */
  leg?: Leg;
  /** Across the ground: the most in that step. */
  speed: number;
  /** Seconds for which it stands here. */
  hold: number;
  photographs: number;
}

interface Sample extends Waypoint {
  time: number;
  /** The robot is at rest, so the route must have it. */
  isKept: boolean;
}

/** Metres, metres a second and seconds that are rounding. */
const NOTHING = 1e-6;
/** Samples in the time in which a robot at its top speed goes as far as a line may stray. */
const FINENESS = 2;

/**
 * It begins at the start, and goes straight up and down where the plan does. No line strays from the
 * plan by more than `tolerance`. Throws a refusal.
 */
export function routeOf(
  plan: Plan,
  robot: number,
  space: FreeSpace,
  tolerance: number,
): Waypoint[] {
  const samples = sample(plan, robot, tolerance / plan.proof.speed.value / FINENESS);
  const { name } = plan.robots[robot];
  const isLow = ({ position }: Sample): boolean => position[2] <= LANDED;
  const landing = samples.findIndex((each, at) => at > 0 && each.isKept && isLow(each));
  const again = landing < 0 ? undefined : samples.slice(landing).find((each) => !isLow(each));
  if (again) {
    throw refusal(again, {
      message: `${name} takes off again, and PX4 ends a waypoint mission at its first landing`,
      hint: "make a mission of each flight, or use `skein fly`",
    });
  }
  for (const run of landing < 0 ? [samples] : [samples, samples.toReversed()]) {
    const isOver = ({ position: [x, y] }: Sample): boolean =>
      Math.hypot(x - run[0].position[0], y - run[0].position[1]) <= NOTHING;
    const away = run.findIndex((each) => !isOver(each));
    if (away > 0) run[away - 1].isKept = true;
  }

  const route = [samples[0]];
  const ends = [...samples.keys()].filter((at) => at > 0 && samples[at].isKept).reverse();
  for (let from = 0; ends.length > 0;) {
    const to = ends.at(-1)!;
    const line = [samples[from].position, samples[to].position] as const;
    const [worst, offset] = furthestFrom(line, samples, from, to);
    const isClear = space.blockerOn(...line) === undefined;
    if (isClear && offset <= tolerance) route.push(samples[(from = ends.pop()!)]);
    else if (to > from + 1) ends.push(worst);
    else {
      throw refusal(samples[to], {
        message: `${name} bends so close round an obstacle that no straight lines between waypoints keep clear of it`,
        hint: "give it more room here, or use `skein fly`",
      });
    }
  }
  return route;
}

function refusal({ leg }: Sample, words: { message: string; hint: string }): Refusal {
  return new Refusal([{ code: "not-exportable", severity: "error", span: leg!.span, ...words }]);
}

function furthestFrom(
  line: readonly [Position, Position],
  samples: readonly Sample[],
  from: number,
  to: number,
): [at: number, offset: number] {
  let worst: [number, number] = [(from + to) >> 1, NOTHING];
  for (let at = from + 1; at < to; at++) {
    const { position } = samples[at];
    const offset = distance(position, nearestOn(line, position));
    if (offset > worst[1]) worst = [at, offset];
  }
  return worst;
}

function sample({ robots, legs, actions }: Plan, robot: number, period: number): Sample[] {
  const { pieces } = robots[robot];
  const trajectory = new Trajectory(pieces);
  const own = legs.filter((leg) => leg.robots.includes(robot) && leg.end > leg.start);
  const [pose, velocity] = [new Float64Array(4), new Float64Array(4)];
  const sampleAt = (time: number): Sample => {
    trajectory.sample(time, pose);
    trajectory.sample(time, velocity, 1);
    return {
      time,
      position: positionOf({ pose }),
      yaw: pose[3],
      leg: own.findLast(({ start }) => start < time - NOTHING),
      speed: Math.hypot(velocity[0], velocity[1]),
      hold: 0,
      photographs: 0,
      isKept: false,
    };
  };

  const photographs = actions
    .filter(({ action, robots: named }) => action === "photograph" && named.includes(robot))
    .map(({ time }) => time);

  const samples = [sampleAt(0)];
  let start = 0;
  for (const piece of pieces) {
    const { duration } = piece;
    if (isStanding({ ...piece, yaw: [0] })) {
      const [last, after] = [samples.at(-1)!, sampleAt(start + duration)];
      const isTaken = photographs.some(
        (time) => last.time - NOTHING <= time && time <= start + NOTHING,
      );
      const turns = Math.abs(after.yaw - last.yaw) > NOTHING && last.position[2] > LANDED;
      // A waypoint has one heading, and a photograph needs the one that it was taken with.
      if (isTaken && turns) samples.push({ ...after, hold: duration, isKept: true });
      else Object.assign(last, { hold: last.hold + duration, yaw: after.yaw });
    } else {
      const count = Math.ceil(duration / period);
      for (let at = 1; at <= count; at++) samples.push(sampleAt(start + (duration * at) / count));
      samples.at(-1)!.isKept = norm(positionOf({ pose: velocity })) <= NOTHING;
    }
    start += duration;
  }
  samples.at(-1)!.isKept = true;
  for (const time of photographs) {
    const place = samples.findLast((each) => each.time <= time + NOTHING)!;
    Object.assign(place, { isKept: true, photographs: place.photographs + 1 });
  }
  const speeds = new Map<Leg | undefined, number>();
  for (const { leg, speed } of samples) speeds.set(leg, Math.max(speed, speeds.get(leg) ?? 0));
  return samples.map((each) => ({ ...each, speed: speeds.get(each.leg)! }));
}
