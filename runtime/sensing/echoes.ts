// Range finders. A ray tells of one point, so a hidden obstacle is known only by its echoes.
import { argumentOf } from "../../compiler/ir/value.ts";
import type { Vehicle } from "../../compiler/ir/vehicle.ts";
import type { Bounds, Obstacle } from "../../compiler/ir/world.ts";
import type { Chart } from "../executor/chart.ts";
import { positionOf } from "../executor/driver.ts";
import { headingOf } from "../executor/model.ts";
import { advance, dot, type Position } from "../geometry/vector.ts";
import { normal, type Random } from "../planners/random.ts";
import { Marks } from "./marks.ts";

/** A ray this near a surface has hit it. */
const TOUCH = 1e-4;
const MOST_STRIDES = 200;

export interface Ray {
  /** Anticlockwise from straight ahead. */
  bearing: number;
  range: number;
}

/** In the order of their readings. */
export function raysOf({ sensors }: Vehicle): Ray[] {
  return sensors
    .filter(({ name }) => name === "range_finder")
    .map(({ arguments: given }) => ({
      bearing: argumentOf(given, "bearing", "quantity")!,
      range: argumentOf(given, "range", "quantity")!,
    }));
}

/** One robot's range finders, and the marks that their echoes off hidden obstacles have left. */
export class Echoes {
  readonly marks = new Marks();
  private readonly rays: readonly Ray[];
  private readonly world: Chart;
  private readonly bounds: Bounds;
  private readonly noise: number;
  private readonly random: Random;

  constructor(vehicle: Vehicle, world: Chart, bounds: Bounds, noise: number, random: Random) {
    this.rays = raysOf(vehicle);
    this.world = world;
    this.bounds = bounds;
    this.noise = noise;
    this.random = random;
  }

  measure(pose: Float64Array, time: number): number[] {
    const from = positionOf({ pose });
    return this.rays.map(({ bearing, range }) => {
      const direction = headingOf(pose[3] + bearing);
      const { length, obstacle } = this.cast(from, direction, range, time);
      this.marks.forget(from, direction, Math.min(length, range), this.noise);
      if (length > range) return Infinity;
      const reading = Math.max(0, length + this.noise * normal(this.random));
      if (obstacle?.hidden) this.marks.remember(advance(from, direction, reading), obstacle.span);
      return reading;
    });
  }

  /** Sphere tracing: no stride is longer than the distance to the nearest solid. */
  private cast(
    from: Position,
    direction: Position,
    range: number,
    time: number,
  ): { length: number; obstacle?: Obstacle } {
    const { min, max } = this.bounds;
    const toWall = (axis: number): number =>
      Math.abs(((direction[axis] > 0 ? max : min)[axis] - from[axis]) / direction[axis]);
    const wall = Math.min(toWall(0), toWall(1));
    const end = Math.min(range, wall);
    let length = 0;
    for (let strides = 0; strides < MOST_STRIDES && length <= end; strides++) {
      // Each part is convex, so the ray cannot meet it before it meets its tangent plane.
      let stride = Infinity;
      for (const part of this.world.near(advance(from, direction, length), end - length, time)) {
        if (part.distance <= TOUCH) return { length, obstacle: part.obstacle };
        const closing = -dot(part.away, direction);
        if (closing > 0) stride = Math.min(stride, part.distance / closing);
      }
      length += stride;
    }
    return { length: wall };
  }
}
