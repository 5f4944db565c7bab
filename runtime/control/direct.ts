// Each robot goes its own way to its goal, from corner to corner, heedless of the others.
import type { Brief, StrategyKind } from "../executor/brief.ts";
import { positionOf, type Setpoint, velocityOf } from "../executor/driver.ts";
import { RESPONSE } from "../executor/pursuit.ts";
import type { Perception, Strategy } from "../executor/steering.ts";
import { moves } from "../geometry/solids.ts";
import {
  add,
  advance,
  distance,
  dot,
  lengthOf,
  norm,
  type Position,
  scale,
  subtract,
} from "../geometry/vector.ts";
import { directionTo, findRoute, firstRoute, GENTLE, paceOf, SPARE, travel } from "./own-route.ts";

/** Seconds between a robot's looks at whether it can still make for its next corner. */
const LOOK_PERIOD = 0.5;
/** How far it looks, in clearances, besides the way that it needs to stop. */
const LOOK_AHEAD = 8;
const MOST_STRIDES = 24;
/** A line that keeps this share of the clearance is taken for clear. */
const GRAZE = 0.95;

export const direct: StrategyKind = {
  independent: true,
  make: (_, brief) => (brief.timed ? { steer() {} } : new Direct(brief)),
};

class Direct implements Strategy {
  private readonly brief: Brief;
  private readonly clearance: number;
  private route: Position[] = [];
  /** The place in the route of the corner that the robot makes for, and the way on from there. */
  private next = 0;
  private beyond = 0;
  private looked = -Infinity;

  constructor(brief: Brief) {
    this.brief = brief;
    this.clearance = brief.fleet.clearanceOf(brief.robot);
    this.take(firstRoute(brief));
  }

  steer(setpoint: Setpoint, { self, now }: Perception): void {
    const position = positionOf(self);
    if (now >= this.looked + LOOK_PERIOD) {
      this.looked = now;
      const route = this.isCutOff(position) && findRoute(this.brief, position);
      if (route) this.take(route);
    }
    // A turn takes effect late, so it is begun early.
    const lead = RESPONSE * norm(velocityOf(self)) + (SPARE * this.clearance) / 2;
    while (this.hasPassed(position, lead)) {
      this.beyond -= distance(this.route[this.next], this.route[++this.next]);
    }
    const corner = this.route[this.next];
    const [direction, gap] = [directionTo(position, corner), distance(position, corner)];
    const pace = paceOf(this.brief.body, gap + Math.max(0, this.beyond));
    const speed = this.slowForCorners(pace, direction, gap - lead);
    travel(setpoint, self, this.brief, scale(direction, speed));
  }

  private take(route: Position[]): void {
    this.route = route;
    this.next = 1;
    this.beyond = lengthOf(route.slice(1));
  }

  /** A robot that is pushed wide of a corner has passed it once it is across the bisector. */
  private hasPassed(position: Position, lead: number): boolean {
    const { route, next } = this;
    if (next === route.length - 1) return false;
    const corner = route[next];
    const onward = add(directionTo(route[next - 1], corner), directionTo(corner, route[next + 1]));
    return distance(position, corner) <= lead || dot(subtract(position, corner), onward) > 0;
  }

  /** The most of a speed from which each turn ahead can be made within the route's spare room. */
  private slowForCorners(speed: number, direction: Position, gap: number): number {
    const { route } = this;
    const { limits, vehicle } = this.brief.body;
    const [room, braking] = [SPARE * this.clearance, 2 * GENTLE * limits.acceleration];
    const steering = vehicle.model === "unicycle" ? 2 * room * limits.turnRate : Infinity;
    const swerve = Math.min(Math.sqrt(room * limits.acceleration), steering);
    let [most, ahead] = [speed, Math.max(0, gap)];
    for (let at = this.next; at < route.length - 1 && braking * ahead < most * most; at++) {
      const turn = distance(direction, directionTo(route[at], route[at + 1]));
      most = Math.min(most, Math.sqrt((swerve / turn) ** 2 + braking * ahead));
      ahead += distance(route[at], route[at + 1]);
    }
    return most;
  }

  /** Whether an obstacle that routes go round has come between the robot and its next corner. */
  private isCutOff(position: Position): boolean {
    const { brief, clearance } = this;
    const { speed, acceleration } = brief.body.limits;
    const corner = this.route[this.next];
    const direction = directionTo(position, corner);
    const sight = LOOK_AHEAD * clearance + (speed * speed) / acceleration;
    const end = Math.min(sight, distance(position, corner));
    for (let [length, strides] = [0, 0]; length < end && strides < MOST_STRIDES; strides++) {
      const point = advance(position, direction, length);
      // Each part is convex, so the line cannot meet it before it meets its tangent plane.
      let stride = Infinity;
      for (const part of brief.chart.near(point, end - length + clearance, 0)) {
        const closing = -dot(part.away, direction);
        if (closing <= 0 || moves(part.obstacle)) continue;
        if (part.distance < GRAZE * clearance) return true;
        stride = Math.min(stride, (part.distance - GRAZE * GRAZE * clearance) / closing);
      }
      length += stride;
    }
    return false;
  }
}
