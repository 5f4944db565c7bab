import type { Mission } from "../../../compiler/ir/mission.ts";
import type { Extreme } from "../../../compiler/ir/plan.ts";
import { POSE_SIZE } from "../../executor/trace.ts";
import { PairJudge } from "../sim/pair-judge.ts";
import { type Collision, distanceBetween, type Sweep, type Truth } from "../sim/truth.ts";
import { WorldJudge } from "../sim/world-judge.ts";
import type { StandIn } from "./stand-in.ts";

type Body = StandIn["body"];

/** Puts the robots' true motion before the simulator's judges. */
export class Judge implements Truth {
  readonly agility: number;
  private readonly bodies: readonly Body[];
  private readonly pairs: PairJudge;
  private readonly world: WorldJudge;
  private readonly sweep: Sweep;

  /** The mission's robots are those that have the bodies, and no others. */
  constructor(mission: Mission, bodies: readonly Body[]) {
    this.bodies = bodies;
    this.agility = bodies.reduce((most, { agility }) => Math.max(most, agility), 0);
    this.pairs = new PairJudge(mission, this);
    this.world = new WorldJudge(mission, this);
    const to = Float64Array.from(bodies.flatMap(({ pose }) => [...pose]));
    const travel = new Float64Array(bodies.length);
    this.sweep = { start: 0, end: 0, from: to.slice(), to, travel, bow: 0 };
  }

  get closest(): Extreme | undefined {
    return this.pairs.closest;
  }

  get clearance(): Extreme | undefined {
    return this.world.closest;
  }

  /** The collisions since the last call. `time` is the flight's, by which obstacles move. */
  judge(time: number): Collision[] {
    const { sweep, pairs, world } = this;
    const { to: from, from: to } = sweep;
    Object.assign(sweep, { start: sweep.end, end: time, from, to });
    this.bodies.forEach(({ pose }, robot) => {
      to.set(pose, robot * POSE_SIZE);
      sweep.travel[robot] = distanceBetween(from, robot * POSE_SIZE, pose, 0);
    });
    pairs.judge(sweep);
    world.judge(sweep);
    return [...pairs.collisions.splice(0), ...world.collisions.splice(0)];
  }

  /** A step is so short that a path bows by a fraction of a millimetre in it. */
  locate(robot: number, now: number, pose: Float64Array): void {
    const { from, to, start, end } = this.sweep;
    const share = (now - start) / (end - start);
    for (let axis = 0, at = robot * POSE_SIZE; axis < POSE_SIZE; axis++, at++) {
      pose[axis] = from[at] + share * (to[at] - from[at]);
    }
  }
}
