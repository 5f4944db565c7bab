import type { Plan } from "../../compiler/ir/plan.ts";
import type { Vector2 } from "../../compiler/ir/world.ts";
import { TICK_RATE } from "../../runtime/executor/clock.ts";
import { POSE_SIZE, type Trace } from "../../runtime/executor/trace.ts";
import { Trajectory } from "../../runtime/trajectory/trajectory.ts";
import { packTracks } from "./pack-tracks.ts";
import type { PackedTracks } from "./replay.ts";

/** The planned paths are only lines, and get less of the page than the flight does. */
const [MOST_POSES, MOST_KEYS] = [500_000, 60_000];
/** Metres off the plan that cannot be seen. */
const UNSEEN = 0.002;

/** The plan's paths, unless the flight lies on them. */
export function packPlan(plan: Plan, trace: Trace, offset: Vector2): PackedTracks | undefined {
  const robots = plan.robots.length;
  const trajectories = plan.robots.map(({ pieces }) => new Trajectory(pieces));
  const steps = Math.ceil(Math.min(plan.duration * TICK_RATE, MOST_POSES / robots));
  if (steps === 0 || keepsTo(trajectories, trace)) return undefined;
  const times = Float64Array.from({ length: steps + 1 }, (_, at) => (plan.duration * at) / steps);
  const poses = new Float64Array(times.length * robots * POSE_SIZE);
  const pose = new Float64Array(POSE_SIZE);
  trajectories.forEach((trajectory, robot) => {
    times.forEach((time, tick) => {
      trajectory.sample(time, pose);
      // A path has no heading, and turns would only cost keys.
      poses.set(pose.fill(0, 3), (tick * robots + robot) * POSE_SIZE);
    });
  });
  return packTracks({ robots, times, poses }, offset, MOST_KEYS);
}

function keepsTo(trajectories: Trajectory[], { robots, times, poses }: Trace): boolean {
  if (times.at(-1)! < trajectories[0].duration - 1 / TICK_RATE) return false;
  const pose = new Float64Array(POSE_SIZE);
  const stride = Math.ceil((times.length * robots) / MOST_POSES);
  return trajectories.every((trajectory, robot) => {
    for (let tick = 0; tick < times.length; tick += stride) {
      trajectory.sample(times[tick], pose);
      const at = (tick * robots + robot) * POSE_SIZE;
      for (let axis = 0; axis < 3; axis++) {
        if (Math.abs(pose[axis] - poses[at + axis]) > UNSEEN) return false;
      }
    }
    return true;
  });
}
