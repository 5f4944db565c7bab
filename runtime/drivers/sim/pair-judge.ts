import { type Mission, vehicleOf } from "../../../compiler/ir/mission.ts";
import type { Extreme } from "../../../compiler/ir/plan.ts";
import { TICK } from "../../executor/model.ts";
import { POSE_SIZE } from "../../executor/trace.ts";
import { nearestSpacing, NearPairs } from "./near-pairs.ts";
import { type Collision, distanceBetween, GRAZE, LOOKS, type Sweep, type Truth } from "./truth.ts";

/** Judges robots against each other, between ticks as well as at them. */
export class PairJudge {
  /** Centre to centre. Absent with one robot. */
  closest: Extreme | undefined;
  readonly collisions: Collision[] = [];
  private readonly names: string[];
  private readonly radii: Float64Array;
  private readonly widest: number;
  /** Of two robots together, over the longest sweep. */
  private readonly mostBow: number;
  private readonly truth: Truth;
  private readonly near = new NearPairs();
  private readonly collided = new Set<number>();
  private readonly firstPose = new Float64Array(POSE_SIZE);
  private readonly secondPose = new Float64Array(POSE_SIZE);

  constructor(mission: Mission, truth: Truth) {
    this.names = mission.robots.map(({ name }) => name);
    this.radii = Float64Array.from(mission.robots, (_, robot) => vehicleOf(mission, robot).radius);
    this.widest = 2 * this.radii.reduce((most, radius) => Math.max(most, radius), 0);
    this.mostBow = (truth.agility * TICK * TICK) / 4;
    this.truth = truth;
  }

  judge(sweep: Sweep): void {
    if (this.names.length < 2) return;
    const { from, to, start, end, bow } = sweep;
    const reach = Math.max(
      this.widest + this.mostBow,
      this.closest?.value ?? nearestSpacing(from) + GRAZE,
    );
    const pairs = this.near.during(sweep, reach);
    for (let index = 0; index < pairs.length; index += 2) {
      const first = pairs[index];
      const second = pairs[index + 1];
      const a = first * POSE_SIZE;
      const b = second * POSE_SIZE;
      const x = from[a] - from[b];
      const y = from[a + 1] - from[b + 1];
      const z = from[a + 2] - from[b + 2];
      const dx = to[a] - to[b] - x;
      const dy = to[a + 1] - to[b + 1] - y;
      const dz = to[a + 2] - to[b + 2] - z;
      const along = -(x * dx + y * dy + z * dz) / (dx * dx + dy * dy + dz * dz || 1);
      const share = Math.min(1, Math.max(0, along));
      const squared = (x + share * dx) ** 2 + (y + share * dy) ** 2 + (z + share * dz) ** 2;
      const touching = this.radii[first] + this.radii[second] + 2 * bow;
      const notable = Math.max(touching, this.closest?.value ?? Infinity);
      if (squared >= notable * notable) continue;
      this.measure(first, second, start + share * (end - start));
      // A curved path may be nearer at the tick, and no row of the trace may beat the report.
      if (share < 1) this.measure(first, second, end);
      if (squared >= touching * touching || this.collided.has(first * this.names.length + second))
        continue;
      for (let look = 1; look < LOOKS; look++)
        this.measure(first, second, start + (look / LOOKS) * (end - start));
    }
  }

  /** Straight lines between ticks say when to look; the true motion says what is seen. */
  private measure(first: number, second: number, time: number): void {
    this.truth.locate(first, time, this.firstPose);
    this.truth.locate(second, time, this.secondPose);
    const value = distanceBetween(this.firstPose, 0, this.secondPose, 0);
    const robots = [this.names[first], this.names[second]];
    if (value < (this.closest?.value ?? Infinity)) this.closest = { value, time, robots };

    const pair = first * this.names.length + second;
    if (value >= this.radii[first] + this.radii[second] - GRAZE || this.collided.has(pair)) return;
    this.collided.add(pair);
    this.collisions.push({ kind: "robot", time, robots });
  }
}
