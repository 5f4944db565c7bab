// Has the simulator's judges look at a real flight, with the robots' estimates for the truth.
import type { Mission } from "../../compiler/ir/mission.ts";
import type { Extreme } from "../../compiler/ir/plan.ts";
import { PairJudge } from "../../runtime/drivers/sim/pair-judge.ts";
import type { Report } from "../../runtime/drivers/sim/report.ts";
import { distanceBetween, type Sweep, type Truth } from "../../runtime/drivers/sim/truth.ts";
import { WorldJudge } from "../../runtime/drivers/sim/world-judge.ts";
import { POSE_SIZE } from "../../runtime/executor/trace.ts";
import { countUpTo } from "../../runtime/metrics/sampling.ts";
import type { Estimates } from "./estimates.ts";

/** Metres between the places where robots that are not heard are put, out of everyone's way. */
const AWAY = 1e9;

/** A robot that is not heard is near nothing and touches nothing, since nobody knows where it is. */
export function judgeFlight(
  mission: Mission,
  { trace, heard }: Estimates,
): Pick<Report, "measured" | "collisions"> {
  const { robots, times } = trace;
  const size = robots * POSE_SIZE;
  // An estimate may be a little under the floor on which the robot stands.
  const poses = Float64Array.from(trace.poses, (part, at) =>
    at % POSE_SIZE === 2 ? Math.max(0, part) : part,
  );
  let [tick, sweep] = [0, sweepTo(0)];

  function sweepTo(last: number): Sweep {
    const first = Math.max(0, last - 1);
    const [from, to] = [first, last].map((each) => poses.subarray(each * size, (each + 1) * size));
    const travel = Float64Array.from({ length: robots }, (_, robot) =>
      distanceBetween(from, robot * POSE_SIZE, to, robot * POSE_SIZE),
    );
    return { start: times[first], end: times[last], from, to, travel, bow: 0 };
  }

  const isHeard = (robot: number, at: number): boolean => heard[at * robots + robot] === 1;
  const locate: Truth["locate"] = (robot, now, pose) => {
    const { start, end, from, to } = sweep;
    // One that is heard again did not fly from where it was last heard within a tick.
    const glides = end > start && isHeard(robot, tick - 1);
    const share = glides ? (now - start) / (end - start) : 1;
    for (let axis = 0, at = robot * POSE_SIZE; axis < POSE_SIZE; axis++, at++) {
      pose[axis] = from[at] + share * (to[at] - from[at]);
    }
  };
  const world = new WorldJudge(mission, { agility: 0, locate });
  const pairs = new PairJudge(mission, {
    agility: 0,
    locate(robot, now, pose) {
      if (isHeard(robot, tick)) locate(robot, now, pose);
      else pose.fill(AWAY * (robot + 1));
    },
  });
  for (; tick < times.length; tick++) {
    sweep = sweepTo(tick);
    pairs.judge(sweep);
    world.judge(sweep);
  }

  const indices = new Map(mission.robots.map(({ name }, robot) => [name, robot]));
  const wasSeen = ({ robots: names, time }: Pick<Extreme, "robots" | "time">): boolean => {
    const before = countUpTo(times, time) - 1;
    const about = [before, before + 1];
    return names.every((name) => about.some((at) => isHeard(indices.get(name)!, at)));
  };
  const [separation, clearance] = [pairs.closest, world.closest].map((closest) =>
    closest && closest.value < AWAY / 2 && wasSeen(closest) ? closest : undefined,
  );
  const collisions = [...pairs.collisions, ...world.collisions.filter(wasSeen)];
  return {
    measured: { separation, clearance },
    collisions: collisions.sort((a, b) => a.time - b.time),
  };
}
