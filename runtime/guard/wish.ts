// What a robot is trying to do, and how the guard bends that where it would lead nowhere.
import { flies } from "../../compiler/ir/vehicle.ts";
import { type RobotState, velocityOf } from "../executor/driver.ts";
import { type Body, clamp, headingOf, shorten, TICK } from "../executor/model.ts";
import { RESPONSE } from "../executor/pursuit.ts";
import { advance, dot, norm, type Position, scale, subtract } from "../geometry/vector.ts";
import { slide } from "./correction.ts";
import type { Room } from "./room.ts";
import { turned } from "./siting.ts";

/** The share of its top speed at which a robot leaves a margin. */
const EASE = 0.1;
/** A robot that can keep less than this share of its wish is blocked. */
const BLOCKED = 0.3;
/** A wish below this share of the top speed is a robot's settling, and is not turned. */
const SETTLING = 0.15;
/** Radians: the most that a wish is turned to the right, and how fast that comes and goes. */
const [MOST_SWERVE, SWERVE_RATE, RECOVERY_RATE] = [2, 1.5, 1];

/** The velocity that a control asks for, as far as it shows in the next state. */
export function wishOf(self: RobotState, next: RobotState, { vehicle, limits }: Body): Position {
  const [now, asked] = [velocityOf(self), velocityOf(next)];
  if (!Number.isFinite(norm(asked) + next.velocity[3])) return [0, 0, 0];
  if (vehicle.model !== "unicycle") {
    const [x, y, z] = advance(now, subtract(asked, now), RESPONSE / TICK);
    return [x, y, flies(vehicle) ? z : 0];
  }
  const [speed, later] = [dot(now, headingOf(self.pose[3])), dot(asked, headingOf(next.pose[3]))];
  const bearing = self.pose[3] + RESPONSE * clamp(next.velocity[3], limits.turnRate);
  return shorten(
    scale(headingOf(bearing), speed + ((later - speed) * RESPONSE) / TICK || 0),
    limits.speed,
  );
}

/** Undefined if the wish leads out of every true margin already. */
export function easeOut(wish: Position, { exits }: Room, { limits }: Body): Position | undefined {
  let eased = wish;
  for (const exit of exits) {
    const lack = EASE * limits.speed - dot(exit, eased);
    if (lack > 0) eased = advance(eased, exit, lack);
  }
  return eased === wish ? undefined : eased;
}

/** Robots that block each other all turn to their right, and so go round one another. */
export class Swerve {
  private angle = 0;

  /** A tick at which the robot was free to do as it wished. */
  relax(): void {
    this.angle = Math.max(0, this.angle - RECOVERY_RATE * TICK);
  }

  bend(wish: Position, room: Room, { vehicle, limits }: Body): Position {
    const [bent, speed] = [turned(wish, -this.angle), norm(wish)];
    const time = room.brakes.timeAt(speed);
    const isOpposed = room.fences.some(
      ({ normal, gap, opposed }) => opposed && time * dot(normal, bent) > gap,
    );
    const isBlocked =
      isOpposed &&
      speed > SETTLING * limits.speed &&
      norm(slide(bent, room, !flies(vehicle))) < BLOCKED * speed;
    if (isBlocked) this.angle = Math.min(MOST_SWERVE, this.angle + SWERVE_RATE * TICK);
    else this.relax();
    return turned(wish, -this.angle);
  }
}
