import { keepOutExtent } from "../../compiler/ir/vehicle.ts";
import type { Vector3 } from "../../compiler/ir/world.ts";
import type { Brief } from "../executor/brief.ts";
import { positionOf, velocityOf } from "../executor/driver.ts";
import type { Perception } from "../executor/steering.ts";
import { advance, dot, norm, type Position, subtract } from "../geometry/vector.ts";
import { layoutOf } from "./layout.ts";

/** In multiples of the least distance between two robots: where swerving begins, and is full. */
const BEGINS = 2.5;
const FULL = 1.25;
/** A robot is passed on the left only if the sine of its bearing to the right is more than this. */
const RIGHT_OF_WAY = 0.2;

/** Swerves round robots that are in the way, by choice to the right, so that none halt face to face. */
export function giveWay(wanted: Vector3, brief: Brief, perception: Perception): Vector3 {
  const here = positionOf(perception.self);
  let velocity = wanted;
  for (const other of perception.neighbours(1.5 * layoutOf(brief).span)) {
    const [room] = keepOutExtent(brief.fleet.keepOut(brief.robot, other.robot));
    const place = advance(positionOf(other), other.velocity, perception.now - other.measured);
    const [x, y] = subtract(place, here);
    const apart = Math.hypot(x, y) || room;
    const towards: Position = [x / apart, y / apart, 0];
    const closing = dot(subtract(wanted, velocityOf(other)), towards);
    const share = Math.min(1, (BEGINS - apart / room) / (BEGINS - FULL));
    if (closing <= 0 || share <= 0 || dot(wanted, towards) <= 0) continue;
    const toTheRight = wanted[1] * towards[0] - wanted[0] * towards[1];
    const side = toTheRight > RIGHT_OF_WAY * norm(wanted) ? -1 : 1;
    const aside = [side * towards[1] - towards[0], -side * towards[0] - towards[1], 0];
    velocity = advance(velocity, aside, Math.SQRT1_2 * share * closing);
  }
  return velocity;
}
