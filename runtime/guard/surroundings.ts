import { flies } from "../../compiler/ir/vehicle.ts";
import type { Bounds } from "../../compiler/ir/world.ts";
import { positionOf } from "../executor/driver.ts";
import type { Perception } from "../executor/steering.ts";
import { moves } from "../geometry/solids.ts";
import { type Position, scale } from "../geometry/vector.ts";
import { reachOf } from "../sensing/senses.ts";
import type { Post } from "./contract.ts";
import { paddingOf } from "./padding.ts";
import type { Room } from "./room.ts";

const AXES: readonly Position[] = [
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
];
const REVERSED = AXES.map((axis) => scale(axis, -1));
/** Metres by which a robot must be within a margin for it to be eased out. */
const ROUNDING = 1e-6;
/** The standard deviations by which a fix may misplace the ball that a sensor has seen. */
const DEVIATIONS = 3;

/** What stands still about one robot: the bounds, the obstacles, and the edge of what it has seen. */
export class Surroundings {
  readonly region: Bounds;
  readonly clearance: number;
  readonly padding: number;
  private readonly flies: boolean;
  /** How far from a fix the robot may stop. A sensor that sees less than its margin is no use. */
  private readonly sight: number;

  constructor({ robot, fleet, allowances }: Post) {
    const vehicle = fleet.vehicleOf(robot);
    this.region = fleet.regionOf(robot);
    this.clearance = fleet.clearanceOf(robot);
    this.padding = paddingOf(allowances);
    this.flies = flies(vehicle);
    this.sight = reachOf(vehicle) - this.clearance - this.padding - DEVIATIONS * allowances.noise;
  }

  /** Whether a robot at this height flies, and is too near the floor to go sideways. */
  isLow(height: number): boolean {
    return this.flies && height < this.region.min[2] - ROUNDING;
  }

  /** `vertical` waives the margin to the floor. */
  confine(room: Room, { chart, now, measured }: Perception, vertical: boolean): void {
    const { pivot, reach, brakes } = room;
    const { min, max } = this.region;
    for (let axis = 0; axis < (this.flies ? 3 : 2); axis++) {
      this.keepOff(room, REVERSED[axis], max[axis] - pivot[axis], this.padding);
      if (axis < 2 || !vertical)
        this.keepOff(room, AXES[axis], pivot[axis] - min[axis], this.padding);
    }
    // A convex part lies wholly behind its tangent plane.
    const padding = this.padding + brakes.sag;
    for (const part of chart.near(pivot, reach + this.clearance + padding, now)) {
      if (!moves(part.obstacle))
        this.keepOff(room, part.away, part.distance - this.clearance, padding);
    }
    if (this.sight > 0) room.sight = { centre: positionOf(measured), radius: this.sight };
  }

  private keepOff(room: Room, away: Position, spare: number, padding: number): void {
    if (spare - padding >= room.reach) return;
    room.fence(scale(away, -1), spare - padding);
    if (spare < -ROUNDING) room.exits.push(away);
  }
}
