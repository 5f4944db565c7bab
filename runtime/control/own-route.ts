// What the controls that find their own way share: the route, the pace along it, and the heading.
import { argumentOf } from "../../compiler/ir/value.ts";
import type { Vector3 } from "../../compiler/ir/world.ts";
import type { Brief } from "../executor/brief.ts";
import type { RobotState, Setpoint } from "../executor/driver.ts";
import { type Body, EFFORT } from "../executor/model.ts";
import { demand, RESPONSE } from "../executor/pursuit.ts";
import {
  advance,
  distance,
  dot,
  lengthOf,
  norm,
  type Position,
  scale,
  wrapAngle,
} from "../geometry/vector.ts";

/** The share of its clearance that a robot would like to have besides, for cutting corners. */
export const SPARE = 0.25;
/** That room is not worth a route that is longer by more than this factor. */
const DETOUR = 1.2;
/** The share of its acceleration with which a robot means to slow down. */
export const GENTLE = 0.5;
/** Seconds. The last of the way is closed at this time constant, which does not overshoot. */
const EASE = 3 * RESPONSE;
/** Metres, or metres a second. */
const NOTHING = 1e-6;

/** From a place to the robot's goal, with no point repeated. */
export function findRoute(brief: Brief, from: Position): Position[] | undefined {
  const goal = brief.goals[brief.place];
  const tight = brief.route(from, goal);
  if (!tight) return undefined;
  const spare = SPARE * brief.fleet.clearanceOf(brief.robot);
  const roomy = tight.length > 2 ? brief.route(from, goal, spare) : undefined;
  const route = roomy && lengthOf(roomy) <= DETOUR * lengthOf(tight) ? roomy : tight;
  const points = route.filter((point, at) => at === 0 || distance(point, route[at - 1]) > NOTHING);
  return points.length > 1 ? points : [from, goal];
}

/** With no route a robot makes straight for its goal, and the stall that follows says why. */
export function firstRoute(brief: Brief): Position[] {
  const start = brief.starts[brief.place];
  return findRoute(brief, start) ?? [start, brief.goals[brief.place]];
}

/** The speed at which to go, with so far left. */
export function paceOf({ limits, vehicle }: Body, left: number): number {
  // A unicycle that chased the last centimetres would circle them. It is docked from there.
  if (vehicle.model === "unicycle" && left < vehicle.radius / 4) return 0;
  const braking = GENTLE * limits.acceleration;
  const arriving = Math.sqrt((braking * EASE) ** 2 + 2 * braking * left) - braking * EASE;
  return Math.min(EFFORT * limits.speed, arriving);
}

/** Asks for as much of a velocity as the robot's limits allow, in the same direction. */
export function travel(setpoint: Setpoint, self: RobotState, brief: Brief, wanted: Vector3): void {
  const { limits, vehicle } = brief.body;
  const upright = Math.abs(wanted[2]) / (wanted[2] > 0 ? limits.climb : limits.descent);
  const excess = Math.max(norm(wanted) / limits.speed, upright) / EFFORT;
  demand(setpoint, self, excess > 1 ? scale(wanted, 1 / excess) : wanted);
  if (vehicle.model === "unicycle" || argumentOf(brief.options, "face", "choice") === "path") {
    faceAlong(setpoint, self, wanted);
  }
}

/** Asks the robot to face the way of a velocity, or as it does if that leads nowhere. */
export function faceAlong(setpoint: Setpoint, self: RobotState, [east, north]: Position): void {
  const yaw = self.pose[3];
  const goes = Math.abs(east) + Math.abs(north) > NOTHING;
  setpoint.pose[3] = goes ? yaw + wrapAngle(Math.atan2(north, east) - yaw) : yaw;
  setpoint.velocity[3] = 0;
}

/** The unit vector from one point to another, or zero if they are one. */
export function directionTo(from: Position, to: Position): Vector3 {
  const length = distance(from, to) || 1;
  return [(to[0] - from[0]) / length, (to[1] - from[1]) / length, (to[2] - from[2]) / length];
}

/** The unit vector to the right of a direction, on the level. Of straight up, that is west. */
export function rightOf([x, y, z]: Position): Vector3 {
  const isUpright = Math.abs(x) + Math.abs(y) <= NOTHING * Math.abs(z);
  return directionTo([0, 0, 0], isUpright ? [-z, 0, 0] : [y, -x, 0]);
}

/** The unit vector across a way, on an offset's side of it; if on neither, right (1) or left (-1). */
export function across(offset: Position, way: Position, hand: number): Vector3 {
  const aside = advance(offset, way, -dot(offset, way) / (dot(way, way) || 1));
  const length = norm(aside);
  return length > NOTHING ? scale(aside, 1 / length) : scale(rightOf(way), hand);
}
