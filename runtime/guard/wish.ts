// What a robot is trying to do, and how the guard bends that where it would lead nowhere.
import { flies, marginOf } from "../../compiler/ir/vehicle.ts";
import { type RobotState, velocityOf } from "../executor/driver.ts";
import { type Body, shorten, TICK } from "../executor/model.ts";
import { RESPONSE } from "../executor/pursuit.ts";
import { advance, dot, norm, type Position, subtract } from "../geometry/vector.ts";
import type { Gait } from "./contract.ts";
import { slide } from "./correction.ts";
import type { Room } from "./room.ts";
import { turned } from "./siting.ts";

/** The share of its top speed at which a robot leaves a margin. */
const EASE = 0.1;
/** A robot that can keep less than this share of its wish is blocked. */
const BLOCKED = 0.5;
/** A wish below this share of the top speed is a robot's settling, and is not turned. */
const SETTLING = 0.15;
/** Ground changes hands only as fast as messages go: this many margins in a latency. */
const PACE = 3;
/** Radians: the turns to the right that are tried. */
const SWERVES = [0.3, 0.6, 0.9, 1.2, 1.5, 1.8, 2.1];

/** The velocity that a control asks for: as it says, or as far as that shows in the next state. */
export function wishOf(self: RobotState, next: RobotState, { body, wish }: Gait): Position {
  const now = velocityOf(self);
  const [x, y, z] = wish ?? advance(now, subtract(velocityOf(next), now), RESPONSE / TICK);
  if (!Number.isFinite(x + y + z)) return [0, 0, 0];
  return shorten([x, y, flies(body.vehicle) ? z : 0], body.limits.speed);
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

/**
 * Robots that block each other all turn to their right, and so go round one another. Undefined if
 * the way is open, or no robot is in it. `patience` is the seconds that it takes to gain ground.
 */
export function swerve(
  asked: Position,
  room: Room,
  body: Body,
  patience: number,
): Position | undefined {
  if (norm(asked) < SETTLING * body.limits.speed) return undefined;
  const wish = shorten([...asked], (PACE * marginOf(body.vehicle)) / patience);
  const speed = norm(wish);
  const time = room.brakes.timeAt(speed) + patience;
  const isOpposed = room.fences.some(
    ({ normal, gap, opposed }) => opposed && time * dot(normal, wish) > gap,
  );
  if (!isOpposed) return undefined;
  const level = !flies(body.vehicle);
  let [best, most]: [Position | undefined, number] = [
    undefined,
    norm(slide(wish, room, time, level)),
  ];
  for (const angle of SWERVES) {
    if (most >= BLOCKED * speed) break;
    const open = slide(turned(wish, -angle), room, time, level);
    if (norm(open) > most) [best, most] = [open, norm(open)];
  }
  return best;
}
