import { flies } from "../../compiler/ir/vehicle.ts";
import { type RobotState, velocityOf } from "../executor/driver.ts";
import { type Body, shorten, TICK } from "../executor/model.ts";
import { RESPONSE } from "../executor/pursuit.ts";
import { advance, dot, type Position, scale, subtract } from "../geometry/vector.ts";
import type { Gait } from "./contract.ts";
import type { Room } from "./room.ts";

/** The shares of its top speed at which a robot leaves a margin, and a silent robot's column. */
const [EASE, FLEE] = [0.1, 0.5];

/** The velocity that a control asks for: as it says, or as far as that shows in the next state. */
export function wishOf(self: RobotState, next: RobotState, { body, wish }: Gait): Position {
  const now = velocityOf(self);
  const asked = wish ?? advance(now, subtract(velocityOf(next), now), RESPONSE / TICK);
  if (!Number.isFinite(asked[0] + asked[1] + asked[2])) return [0, 0, 0];
  return shorten([asked[0], asked[1], flies(body.vehicle) ? asked[2] : 0], body.limits.speed);
}

/** Undefined if the wish leads out of every true margin already. */
export function easeOut(
  wish: Position,
  { exits, escape }: Room,
  { limits }: Body,
): Position | undefined {
  if (escape) return scale(escape, FLEE * limits.speed);
  let eased = wish;
  for (const exit of exits) {
    const lack = EASE * limits.speed - dot(exit, eased);
    if (lack > 0) eased = advance(eased, exit, lack);
  }
  return eased === wish ? undefined : eased;
}
