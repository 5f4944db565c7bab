// The half-spaces that keep a robot from the bounds and from obstacles, which take no share.
import { flies } from "../../../compiler/ir/vehicle.ts";
import type { Bounds, Shape, Vector2 } from "../../../compiler/ir/world.ts";
import type { Brief } from "../../executor/brief.ts";
import type { Nearby } from "../../executor/chart.ts";
import { RESPONSE } from "../../executor/pursuit.ts";
import type { Perception } from "../../executor/steering.ts";
import { moves } from "../../geometry/solids.ts";
import { boxAround, dot, norm, type Position } from "../../geometry/vector.ts";
import { Encounter } from "./encounter.ts";
import type { Programme } from "../../geometry/linear-programme.ts";

/** A moving obstacle is heeded from as far as it comes at this many times the robot's top speed. */
const FASTEST = 2;
/** With more of its direction upright than this, an obstacle is above or below, and not beside. */
const OVERHEAD = 0.7;

const encounter = new Encounter();

export class Surroundings {
  private readonly region: Bounds;
  private readonly clearance: number;
  private readonly speed: number;
  private readonly flies: boolean;
  private readonly horizon: number;
  /** Seconds in which a robot may close its gap to what stands. It can always brake for that. */
  private readonly approach: number;
  private parts: Nearby[] = [];

  constructor({ fleet, robot, body: { limits, vehicle } }: Brief, horizon: number) {
    this.region = fleet.regionOf(robot);
    this.clearance = fleet.clearanceOf(robot);
    this.speed = limits.speed;
    this.flies = flies(vehicle);
    this.horizon = horizon;
    this.approach = 4 * RESPONSE + Math.max(0, limits.speed / limits.acceleration - 2 * RESPONSE);
  }

  /** Adds the rows of the bounds and of standing obstacles. All permit standing still. */
  addStanding(programme: Programme, { self, chart, now }: Perception, room: number): void {
    const { region, clearance, speed } = this;
    const { pose } = self;
    for (let axis = 0; axis < (this.flies ? 3 : 2); axis++) {
      const x = Number(axis === 0);
      const y = Number(axis === 1);
      const z = Number(axis === 2);
      this.addWall(programme, x, y, z, pose[axis] - region.min[axis] - room);
      this.addWall(programme, -x, -y, -z, region.max[axis] - pose[axis] - room);
    }
    const reach = Math.max(this.approach, (1 + FASTEST) * this.horizon) * speed;
    this.parts = chart.near(pose, clearance + room + reach, now);
    for (const { obstacle, distance, away } of this.parts) {
      if (!moves(obstacle)) this.addWall(programme, ...away, distance - clearance - room);
    }
  }

  /** Adds the rows of the moving obstacles that `addStanding` came across. */
  addMoving(programme: Programme, { self, now }: Perception, room: number): void {
    for (const { obstacle, distance, away, velocity } of this.parts) {
      if (!moves(obstacle)) continue;
      const gap = distance - this.clearance - room;
      if (gap > this.horizon * (this.speed + norm(velocity))) continue;
      // Its tangent plane alone would drive the robot before it. A disc can be gone round.
      const disc = Math.abs(away[2]) < OVERHEAD ? discAround(obstacle.shape) : undefined;
      if (disc) {
        const { offset, closing } = encounter;
        for (let axis = 0; axis < 2; axis++) {
          offset[axis] = disc.centre[axis] + now * velocity[axis] - self.pose[axis];
          closing[axis] = self.velocity[axis] - velocity[axis];
        }
        encounter.radius = disc.radius + this.clearance + room;
        if (norm(offset) > encounter.radius) {
          encounter.constrain(programme, self.velocity, this.horizon, this.approach);
          continue;
        }
      }
      const least = dot(away, velocity) - gap / this.approach;
      programme.add(away[0], away[1], this.flies ? away[2] : 0, least);
    }
  }

  /** Whether a velocity leads into a standing obstacle that the robot's route did not allow for. */
  surprises(velocity: Position, room: number): boolean {
    return this.parts.some(
      ({ obstacle, distance, away }) =>
        obstacle.hidden && -dot(away, velocity) * this.approach > distance - this.clearance - room,
    );
  }

  private addWall(programme: Programme, x: number, y: number, z: number, gap: number): void {
    const closing = Math.max(0, gap) / this.approach;
    if (closing < this.speed) programme.add(x, y, this.flies ? z : 0, -closing);
  }
}

/** A disc that holds a shape's footprint. */
function discAround(shape: Shape): { centre: ArrayLike<number>; radius: number } | undefined {
  if (shape.kind === "grid") return undefined;
  if (shape.kind === "cylinder" || shape.kind === "sphere") return shape;
  const corners: Vector2[] = shape.kind === "box" ? [shape.min, shape.max] : shape.outline;
  const { min, max } = boxAround(corners.map(([x, y]) => [x, y, 0]));
  return {
    centre: [(min[0] + max[0]) / 2, (min[1] + max[1]) / 2],
    radius: Math.hypot(max[0] - min[0], max[1] - min[1]) / 2,
  };
}
