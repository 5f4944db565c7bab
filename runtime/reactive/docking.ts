// Strategies only come near a goal. These courses end exactly on it, at rest, so that what was
// planned from there can still be flown.
import { positionOf, type RobotState, velocityOf } from "../executor/driver.ts";
import {
  type Body,
  clamp,
  EFFORT,
  headingOf,
  integrate,
  shorten,
  TICK,
} from "../executor/model.ts";
import type { Course } from "../executor/pilot.ts";
import {
  add,
  advance,
  distance,
  dot,
  norm,
  type Position,
  scale,
  subtract,
  wrapAngle,
} from "../geometry/vector.ts";

/** A place to come to rest. With no yaw, any will do. */
export interface Berth {
  position: Position;
  yaw?: number;
}

/** The share of its acceleration with which a robot means to stop. The rest mends any error. */
const GENTLE = 0.6;
/** An offset or a rate this small is rounding. */
const NOTHING = 1e-9;
const STILL: Position = [0, 0, 0];

export function isAtRest({ velocity }: RobotState): boolean {
  return velocity.every((part) => Math.abs(part) <= NOTHING);
}

/** Stops as soon as it can. */
export class Braking implements Course {
  readonly body: Body;
  readonly vertical: boolean;

  constructor(body: Body, vertical = false) {
    this.body = body;
    this.vertical = vertical;
  }

  propose(next: RobotState): void {
    accelerate(next, STILL, 0, this.body);
  }
}

/** Goes straight to a berth. A unicycle stops, turns to it, drives there and turns again. */
export class Docking implements Course {
  readonly body: Body;
  readonly berth: Berth;
  readonly vertical: boolean;

  constructor(body: Body, berth: Berth, vertical = false) {
    this.body = body;
    this.berth = berth;
    this.vertical = vertical;
  }

  isDocked(state: RobotState): boolean {
    const offset = distance(positionOf(state), this.berth.position);
    return offset === 0 && Math.abs(this.turnLeft(state)) <= NOTHING && isAtRest(state);
  }

  propose(next: RobotState): void {
    const { body, berth } = this;
    const offset = subtract(berth.position, positionOf(next));
    const isThere = norm(offset) <= NOTHING && norm(velocityOf(next)) <= NOTHING;
    if (isThere) {
      next.pose.set(berth.position);
      next.velocity.fill(0, 0, 3);
      return accelerate(next, STILL, this.turnLeft(next), body);
    }
    if (body.vehicle.model !== "unicycle") {
      return accelerate(next, approach(offset, next, body), this.turnLeft(next), body);
    }

    const [yaw, ahead] = [next.pose[3], headingOf(next.pose[3])];
    const along = dot(offset, ahead);
    if (norm(advance(offset, ahead, -along)) <= NOTHING / 2) {
      return accelerate(next, approach(scale(ahead, along), next, body), 0, body);
    }
    if (norm(velocityOf(next)) > NOTHING) return accelerate(next, STILL, 0, body);
    // Backing up a little is quicker than turning round.
    const backs = along < 0 && norm(offset) < body.vehicle.radius;
    const bearing = Math.atan2(offset[1], offset[0]) + (backs ? Math.PI : 0);
    accelerate(next, STILL, wrapAngle(bearing - yaw), body);
  }

  private turnLeft({ pose }: RobotState): number {
    return this.berth.yaw === undefined ? 0 : wrapAngle(this.berth.yaw - pose[3]);
  }
}

/** The velocity for the next tick from which equal steps down to rest cover exactly the offset. */
function approach(offset: Position, state: RobotState, { limits }: Body): Position {
  const left = advance(offset, state.velocity, -TICK / 2);
  const length = norm(left);
  if (length === 0) return STILL;
  const step = GENTLE * limits.acceleration * TICK;
  const ticks = Math.max(1, Math.ceil((Math.sqrt(1 + (8 * length) / (TICK * step)) - 1) / 2));
  const speed = length / (TICK * ticks) + (step * (ticks - 1)) / 2;
  const upright = (left[2] > 0 ? limits.climb : limits.descent) * (length / Math.abs(left[2]));
  return scale(left, Math.min(speed, EFFORT * Math.min(limits.speed, upright)) / length);
}

/** Comes as near to a velocity, and turns as much of an angle, as one tick allows. */
function accelerate(state: RobotState, wanted: Position, turn: number, { limits }: Body): void {
  const now = velocityOf(state);
  const change = shorten(subtract(wanted, now), EFFORT * limits.acceleration * TICK);
  const turnRate = Math.abs(turn) <= NOTHING ? 0 : clamp(turn / TICK, EFFORT * limits.turnRate);
  integrate(state, add(now, change), turnRate);
}
