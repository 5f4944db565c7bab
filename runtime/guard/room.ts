import { distance, dot, norm, type Position } from "../geometry/vector.ts";
import type { Brakes } from "./brakes.ts";

/** Metres by which a fence may be passed through rounding. */
export const SLACK = 1e-10;

export type Holder = "standing" | "coming";

/** A robot may come to rest no further than `gap` along `normal` from its pivot. */
export interface Fence {
  normal: Position;
  gap: number;
  /** Of a fence that keeps off another robot, unless that one is getting out of the way. */
  holder: Holder | undefined;
}

/** The convex space in which a robot must be able to stop, as it is at one tick. */
export class Room {
  readonly pivot: Position;
  readonly brakes: Brakes;
  /** Nothing further from the pivot matters. It is no less than the way in which the robot stops. */
  readonly reach: number;
  readonly fences: Fence[] = [];
  /** The directions that lead out of the true margins that the robot is in. */
  readonly exits: Position[] = [];
  /** The way out from under a robot that is about to land by itself. Nothing comes before that. */
  escape: Position | undefined;
  /** The ball in which its sensors have shown all there is. */
  sight: { centre: Position; radius: number } | undefined;
  /** The pivot itself may be in another robot's way, so all that is left is to brake. */
  isShut = false;

  constructor(pivot: Position, brakes: Brakes, reach: number) {
    this.pivot = pivot;
    this.brakes = brakes;
    this.reach = reach;
  }

  /** A robot that is past a fence may go along it or back, but no further. */
  fence(normal: Position, gap: number, holder?: Holder): void {
    if (gap < this.reach) this.fences.push({ normal, gap: Math.max(0, gap), holder });
  }

  /** Whether the robot can end the tick at this velocity, and then stop within the room. */
  admits(velocity: Position): boolean {
    const speed = norm(velocity);
    if (speed === 0) return true;
    if (this.isShut) return false;
    const time = this.brakes.timeAt(speed);
    for (const { normal, gap } of this.fences) {
      if (!(time * dot(normal, velocity) <= gap + SLACK)) return false;
    }
    if (!this.sight) return true;
    const { centre, radius } = this.sight;
    return distance(this.brakes.stopFrom(this.pivot, velocity), centre) <= radius;
  }
}
