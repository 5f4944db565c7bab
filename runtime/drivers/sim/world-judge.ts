import { type Mission, vehicleOf } from "../../../compiler/ir/mission.ts";
import type { Extreme } from "../../../compiler/ir/plan.ts";
import { POSE_SIZE } from "../../executor/trace.ts";
import { Solids } from "../../geometry/solids.ts";
import { type Collision, GRAZE, LOOKS, type Sweep, type Truth } from "./truth.ts";

/** The shortest stride along a sweep, in metres. It bounds the work beside a wall. */
const FINEST_STRIDE = 1e-3;
/**
 * The stride where the closest approach may be beaten, as a share of the distance from the robot's
 * centre to the obstacle. Passing a corner, it finds that distance to within 0.2 %.
 */
const RECORD_STRIDE = 1 / 8;
/** How far past what matters to look, in metres, so that the next look can be put off. */
const LOOK_AHEAD = 1;

/** Judges robots against the bounds and every obstacle, hidden and moving ones too. */
export class WorldJudge {
  /** Body to obstacle. Absent with no obstacles. */
  closest: Extreme | undefined;
  /** Each robot's first with an obstacle, and its first with the bounds. */
  readonly collisions: Collision[] = [];
  private readonly mission: Mission;
  private readonly truth: Truth;
  private readonly solids: Solids;
  private readonly radii: Float64Array;
  /** The speed of the fastest obstacle. */
  private readonly drift: number;
  /** For each robot, the least that the gap from its body to any obstacle can now be. */
  private readonly gaps: Float64Array;
  private readonly crashed = new Set<number>();
  private readonly strayed = new Set<number>();
  private readonly pose = new Float64Array(POSE_SIZE);

  constructor(mission: Mission, truth: Truth) {
    const { robots, world } = mission;
    this.mission = mission;
    this.truth = truth;
    this.solids = new Solids(world.obstacles);
    this.radii = Float64Array.from(robots, (_, robot) => vehicleOf(mission, robot).radius);
    this.drift = world.obstacles.reduce(
      (most, { velocity = [] }) => Math.max(most, Math.hypot(...velocity)),
      0,
    );
    this.gaps = new Float64Array(robots.length).fill(-Infinity);
  }

  judge(sweep: Sweep): void {
    const hasObstacles = this.mission.world.obstacles.length > 0;
    for (let robot = 0; robot < this.radii.length; robot++) {
      this.judgeBounds(robot, sweep);
      if (hasObstacles) this.judgeObstacles(robot, sweep);
    }
  }

  private judgeBounds(robot: number, { from, to, start, end, bow }: Sweep): void {
    if (this.strayed.has(robot)) return;
    const offset = robot * POSE_SIZE;
    const room = Math.min(this.roomAt(from, offset), this.roomAt(to, offset)) - this.radii[robot];
    if (room >= bow && to[offset + 2] >= -GRAZE) return;
    for (let look = 1; look <= LOOKS; look++) {
      const time = start + (look / LOOKS) * (end - start);
      this.truth.locate(robot, time, this.pose);
      if (Math.min(this.roomAt(this.pose, 0) - this.radii[robot], this.pose[2]) >= -GRAZE) continue;
      this.strayed.add(robot);
      this.collisions.push({ kind: "bounds", time, robots: [this.mission.robots[robot].name] });
      return;
    }
  }

  /** From a centre to the walls and the ceiling. */
  private roomAt(poses: Float64Array, offset: number): number {
    const { min, max } = this.mission.world.bounds;
    const x = poses[offset];
    const y = poses[offset + 1];
    return Math.min(x - min[0], max[0] - x, y - min[1], max[1] - y, max[2] - poses[offset + 2]);
  }

  /** Conservative advancement: no stride is longer than the last gap, so nothing is stepped over. */
  private judgeObstacles(robot: number, { start, end, travel, bow }: Sweep): void {
    // A path that bows is longer than its chord.
    const closing = (travel[robot] && travel[robot] + 4 * bow) + this.drift * (end - start);
    if (this.gaps[robot] === -Infinity) this.gaps[robot] = this.measure(robot, start);
    if (closing === 0) return;
    let gap = this.gaps[robot];
    if (gap - closing >= Math.max(0, this.closest?.value ?? Infinity)) {
      this.gaps[robot] = gap - closing;
      return;
    }
    for (let share = 0; share < 1;) {
      share = Math.min(1, share + this.strideOf(robot, gap) / closing);
      gap = this.measure(robot, start + share * (end - start));
    }
    this.gaps[robot] = gap;
  }

  private strideOf(robot: number, gap: number): number {
    if (this.crashed.has(robot)) return Infinity;
    const toRecord = gap - (this.closest?.value ?? gap);
    const fine = (gap + this.radii[robot]) * RECORD_STRIDE;
    return Math.max(FINEST_STRIDE, Math.min(gap, Math.max(toRecord, fine)));
  }

  private measure(robot: number, time: number): number {
    const { pose } = this;
    const radius = this.radii[robot];
    const least = this.closest?.value ?? Infinity;
    this.truth.locate(robot, time, pose);
    const reach = radius + Math.max(0, least) + LOOK_AHEAD;
    const gap = this.solids.distance(pose[0], pose[1], pose[2], time, reach) - radius;
    const { name } = this.mission.robots[robot];
    if (gap < least) this.closest = { value: gap, time, robots: [name] };
    if (gap < -GRAZE && !this.crashed.has(robot)) {
      this.crashed.add(robot);
      const obstacle = this.obstacleTouching(radius, time);
      this.collisions.push({ kind: "obstacle", time, robots: [name], obstacle });
    }
    return gap;
  }

  private obstacleTouching(radius: number, time: number): number | undefined {
    const { solids } = this;
    const [x, y, z] = this.pose;
    const normal = new Float64Array(3);
    const near = solids.near(x - radius, y - radius, x + radius, y + radius);
    const touched = [...near, ...solids.moving].find((solid) => {
      const [vx, vy, vz] = solids.velocityOf(solid);
      return solids.measure(solid, x - vx * time, y - vy * time, z - vz * time, normal) < radius;
    });
    return touched === undefined ? undefined : solids.owners[touched];
  }
}
