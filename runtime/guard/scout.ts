// A ray that points ahead misses a post that the robot's side would hit. So a robot that has only
// range finders drives on ground that they have swept, and where that ends it stops and looks round.
import { flies, type Vehicle } from "../../compiler/ir/vehicle.ts";
import type { Bounds } from "../../compiler/ir/world.ts";
import { positionOf, type RobotState, velocityOf } from "../executor/driver.ts";
import { EFFORT, headingOf, TICK } from "../executor/model.ts";
import type { Perception } from "../executor/steering.ts";
import { moves } from "../geometry/solids.ts";
import {
  distance,
  dot,
  mix,
  norm,
  type Position,
  subtract,
  wrapAngle,
} from "../geometry/vector.ts";
import { type Ray, raysOf } from "../sensing/echoes.ts";
import { reachOf } from "../sensing/senses.ts";
import type { Post } from "./contract.ts";
import { paddingOf } from "./padding.ts";
import { SeenGround } from "./seen-ground.ts";

/** In radii: the widest gap between two readings of a ray that is taken to be empty. */
export const THINNEST = 0.5;
/** In clearances: the side of a square of ground, the least use that a ray is, and how far a look sees. */
const CELL = 1 / 6;
const SHORTEST = 1.5;
const FAR = 5;
/** The squares by which a look lets a robot go on, whatever its rays have grazed. */
const STEP = 2;
const DEGREE = Math.PI / 180;
const CIRCLE = 2 * Math.PI;

/** A turn on the spot, anticlockwise. */
interface Look {
  /** The way that the robot meant to go. */
  bearing: number;
  /** Radians still to turn. */
  left: number;
  place: Position;
  /** When it last turned. */
  time: number;
}

/** Whether a vehicle looks before it goes. Level rays say nothing of what is over or under a flier. */
export function scouts(vehicle: Vehicle, clearance: number): boolean {
  const isBlinkered = !flies(vehicle) && reachOf(vehicle) <= clearance;
  return isBlinkered && usefulRays(vehicle, clearance).length > 0;
}

/** The most seconds for which such a vehicle stands to look. */
export function lookingTimeOf(vehicle: Vehicle, clearance: number): number {
  const rays = usefulRays(vehicle, clearance);
  const turn = vehicle.model === "unicycle" ? turnToSee(rays, 0) : CIRCLE;
  return (2 * turn) / rateOf(vehicle, clearance);
}

export class Scout {
  private readonly vehicle: Vehicle;
  private readonly clearance: number;
  private readonly rays: readonly Ray[];
  private readonly bounds: Bounds;
  private readonly ground: SeenGround;
  /** Of the disc that must have been seen about each place of the robot. */
  private readonly radius: number;
  private reading: { time: number; place: Position; yaw: number; ranges: number[] } | undefined;
  private look: Look | undefined;

  constructor({ robot, fleet, starts, allowances }: Post) {
    this.vehicle = fleet.vehicleOf(robot);
    this.clearance = fleet.clearanceOf(robot);
    this.rays = raysOf(this.vehicle);
    this.bounds = fleet.bounds;
    this.ground = new SeenGround(CELL * this.clearance);
    this.radius = this.clearance + this.ground.cell / 2 + paddingOf(allowances);
    this.ground.covers(starts[robot], this.radius, () => true);
  }

  /**
   * `stop` is where the next state would let the robot come to rest. Gives nothing if it may take
   * that state. Otherwise it must brake, and this is its rate of turn.
   */
  review(pivot: Position, stop: Position, perception: Perception): number | undefined {
    const { self, now } = perception;
    this.read(perception);
    if (this.look && this.look.left > 0) return this.turn(this.look, self, now);
    if (this.hasSeen(pivot, stop, perception)) return undefined;
    // What the last look saw is still on its way.
    if (this.look) return 0;
    const [east, north] = subtract(stop, pivot);
    const bearing = Math.atan2(north, east);
    const left = turnToSee(usefulRays(this.vehicle, this.clearance), bearing - self.pose[3]);
    this.look = { bearing, left, place: pivot, time: now };
    return 0;
  }

  private turn(look: Look, self: RobotState, now: number): number {
    if (norm(velocityOf(self)) > 0) return 0;
    const rate = rateOf(this.vehicle, this.clearance);
    Object.assign(look, { left: look.left - rate * TICK, place: positionOf(self), time: now });
    return rate;
  }

  private read({ measured, ranges }: Perception): void {
    const { reading: last, look, ground, rays, vehicle } = this;
    const [time, place, yaw] = [measured.measured, positionOf(measured), measured.pose[3]];
    if (ranges.length < rays.length || (last && time <= last.time)) return;
    const lengths = rays.map(({ range }, ray) => Math.min(range, ranges[ray]));
    this.reading = { time, place, yaw, ranges: lengths };
    if (!last) return;

    // The fixes are noisy, so how far it has come is judged by its speed.
    const spare = THINNEST * vehicle.radius - norm(velocityOf(measured)) * (time - last.time);
    const turn = wrapAngle(yaw - last.yaw);
    rays.forEach(({ bearing }, ray) => {
      const length = spare > 0 ? Math.min(lengths[ray], spare / Math.abs(turn)) : 0;
      ground.sweep(
        { from: last.place, bearing: yaw - turn + bearing, length: last.ranges[ray] },
        { from: place, bearing: yaw + bearing, length },
      );
    });
    if (!look || look.left > 0 || time <= look.time) return;
    // Whatever is this near has left echoes close together, and they keep the robot off it.
    const ahead = headingOf(look.bearing);
    const isAhead = (square: Position): boolean => dot(subtract(square, look.place), ahead) >= 0;
    ground.covers(look.place, this.radius + STEP * ground.cell, isAhead);
    this.look = undefined;
  }

  private hasSeen(pivot: Position, stop: Position, { chart, now }: Perception): boolean {
    const { ground, radius, bounds } = this;
    const isCharted = (square: Position): boolean =>
      [0, 1].some(
        (axis) =>
          Math.min(square[axis] - bounds.min[axis], bounds.max[axis] - square[axis]) < ground.cell,
      ) ||
      chart
        .near(square, ground.cell, now)
        .some(({ obstacle }) => !obstacle.hidden && !moves(obstacle));
    const count = Math.ceil((2 * distance(pivot, stop)) / radius);
    for (let part = count; part > 0; part--) {
      if (!ground.covers(mix(pivot, stop, part / count), radius, isCharted)) return false;
    }
    return true;
  }
}

function usefulRays(vehicle: Vehicle, clearance: number): Ray[] {
  return raysOf(vehicle).filter(({ range }) => range >= SHORTEST * clearance);
}

/** Slow enough that nothing near slips between two readings. */
function rateOf({ maxTurnRate, radius }: Vehicle, clearance: number): number {
  return Math.min(EFFORT * maxTurnRate, (THINNEST * radius) / (FAR * clearance) / TICK);
}

/** The turn in which the rays pass over all within a right angle of a bearing from straight ahead. */
function turnToSee(rays: readonly Ray[], bearing: number): number {
  let most = 0;
  for (let degrees = -89.5; degrees < 90; degrees++) {
    const turns = rays.map((ray) => wrapAngle(bearing + degrees * DEGREE - ray.bearing - Math.PI));
    most = Math.max(most, Math.min(...turns) + Math.PI);
  }
  return most + DEGREE;
}
