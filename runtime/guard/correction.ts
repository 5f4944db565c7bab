// Finds the next state that is safe and nearest to the one wanted. However it is come by, a velocity
// is used only if `allows` passes it, or it is that of braking.
import { flies } from "../../compiler/ir/vehicle.ts";
import { Programme } from "../geometry/linear-programme.ts";
import { positionOf, type RobotState, velocityOf } from "../executor/driver.ts";
import { type Body, clamp, EFFORT, headingOf, shorten, TICK } from "../executor/model.ts";
import { RESPONSE } from "../executor/pursuit.ts";
import { bisect } from "../geometry/bisect.ts";
import {
  add,
  advance,
  distance,
  dot,
  mix,
  norm,
  type Position,
  scale,
  subtract,
  wrapAngle,
} from "../geometry/vector.ts";
import { MAX_SLIP } from "../proof/tolerance.ts";
import { Brakes } from "./brakes.ts";
import type { Gait } from "./contract.ts";
import { type Room, SLACK } from "./room.ts";
import { unit } from "./siting.ts";

/** How a tick ends. */
export interface Move {
  velocity: Position;
  turnRate: number;
}

const ROUNDS = 12;
/** What rounding, and a snap to a berth, may leave in a place or a rate. */
const ROUNDING = 1e-8;
/** The radians by which a unicycle heads off a fence, so that it is soon free to drive. */
const SHEER = 0.15;
const programme = new Programme();

/** The moves that are open to one robot at one tick. */
export class Correction {
  /** The velocity after a tick of braking, which is always safe. */
  readonly braked: Position;
  private readonly self: RobotState;
  private readonly body: Body;
  private readonly room: Room;
  private readonly vertical: boolean;
  private readonly velocity: Position;
  /** The most that the velocity may change. */
  private readonly step: number;

  constructor(self: RobotState, { body, vertical = false }: Gait, room: Room) {
    this.self = self;
    this.body = body;
    this.room = room;
    this.vertical = vertical;
    this.velocity = velocityOf(self);
    this.step = EFFORT * body.limits.acceleration * TICK;
    this.braked = subtract(this.velocity, shorten(velocityOf(self), this.step));
  }

  /** Whether a next state is safe, and one that the vehicle can reach. */
  accepts(next: RobotState): boolean {
    const { self, body, velocity: now } = this;
    const velocity = velocityOf(next);
    const turnRate = next.velocity[3];
    const end = advance(this.room.pivot, velocity, TICK / 2);
    const isTrue =
      distance(end, positionOf(next)) <= ROUNDING &&
      Math.abs(next.pose[3] - self.pose[3] - TICK * turnRate) <= ROUNDING &&
      Math.abs(turnRate) <= body.limits.turnRate &&
      distance(velocity, now) <= body.limits.acceleration * TICK + ROUNDING;
    if (!isTrue || (body.vehicle.model === "unicycle" && this.slips(next))) return false;
    return distance(velocity, this.braked) <= SLACK || this.allows(velocity, 1);
  }

  /** The safe move that best takes up a wished velocity. */
  towards(wish: Position, askedTurn: number): Move {
    if (this.body.vehicle.model === "unicycle") return this.drive(wish, askedTurn);
    const { velocity: now, braked } = this;
    const turnRate = clamp(askedTurn, EFFORT * this.body.limits.turnRate);
    if (!this.room.admits(braked)) return { velocity: braked, turnRate };
    const pull = scale(subtract(wish, now), TICK / RESPONSE);
    if (!this.vertical) return { velocity: this.furthest(this.project(pull)), turnRate };
    const spare = Math.sqrt(
      Math.max(0, this.step ** 2 - (braked[0] - now[0]) ** 2 - (braked[1] - now[1]) ** 2),
    );
    return {
      velocity: this.furthest([braked[0], braked[1], now[2] + clamp(pull[2], spare)]),
      turnRate,
    };
  }

  /** `effort` is the share of the limits that may be used. */
  private allows(velocity: Position, effort = EFFORT): boolean {
    const { limits, vehicle } = this.body;
    const z = velocity[2];
    const isWithin =
      norm(velocity) <= effort * limits.speed + SLACK &&
      z <= (flies(vehicle) ? effort * limits.climb : 0) + SLACK &&
      -z <= (flies(vehicle) ? effort * limits.descent : 0) + SLACK;
    if (!isWithin || !this.room.admits(velocity)) return false;
    if (!this.vertical) return true;
    // The floor itself stops a robot that coasts, and allowing for that would never let it land.
    const stop = new Brakes(vehicle, 0).stopFrom(this.room.pivot, velocity);
    const drift = Math.hypot(this.braked[0], this.braked[1]);
    return stop[2] >= -ROUNDING && Math.hypot(velocity[0], velocity[1]) <= drift + SLACK;
  }

  private slips({ pose, velocity }: RobotState): boolean {
    const [ahead, before] = [headingOf(pose[3]), headingOf(this.self.pose[3])];
    const gain = dot(velocity, ahead) - dot(this.velocity, before);
    const sideways = velocity[1] * ahead[0] - velocity[0] * ahead[1];
    return (
      Math.abs(sideways) > ROUNDING || Math.abs(gain * TICK * velocity[3]) > MAX_SLIP + ROUNDING
    );
  }

  /** The last allowed velocity on the way from braking to another. */
  private furthest(velocity: Position): Position {
    if (this.allows(velocity)) return velocity;
    const share = bisect(0, 1, ROUNDS, (each) => this.allows(mix(this.braked, velocity, each)));
    return mix(this.braked, velocity, share);
  }

  /** The place of rest is nearly linear in the velocity, so two linear programmes come very near. */
  private project(pull: Position): Position {
    const { velocity: now, room, body, step } = this;
    const { speed: top, climb, descent } = body.limits;
    const wanted = shorten([...pull], step);
    let guess = now;
    for (let round = 0; round < 2; round++) {
      const [speed, way] = [norm(guess), unit(guess)];
      const time = room.brakes.timeAt(speed);
      const growth = room.brakes.slopeAt(speed) - time;
      const keep = (slope: Position, most: number): void =>
        programme.add(-slope[0], -slope[1], -slope[2], dot(slope, now) - most);
      programme.count = 0;
      for (const { normal, gap } of room.fences) {
        const ahead = dot(normal, way) * growth;
        keep(advance(scale(normal, time), way, ahead), gap + ahead * speed);
      }
      keep(way, EFFORT * top);
      keep([0, 0, 1], EFFORT * climb);
      keep([0, 0, -1], EFFORT * descent);
      guess = add(now, shorten([...programme.solve(wanted, step, !flies(body.vehicle), 0)], step));
    }
    return shorten([...guess], EFFORT * top);
  }

  /** A unicycle turns to where it would go if it could go any way, and drives as fast as is safe. */
  private drive(wish: Position, askedTurn: number): Move {
    const { self, body, room, step } = this;
    const yaw = self.pose[3];
    const speed = dot(this.velocity, headingOf(yaw));
    const open = slide(wish, room, room.brakes.timeAt(norm(wish)), true);
    const bearing = Math.atan2(open[1], open[0]);
    const sheer = SHEER * Math.sign(wish[0] * open[1] - wish[1] * open[0]);
    const turn = norm(open) > ROUNDING ? wrapAngle(bearing + sheer - yaw) / RESPONSE : askedTurn;
    const sharpest = clamp(turn, EFFORT * body.limits.turnRate);

    for (const share of [1, 0.5, 0.25, 0]) {
      const turnRate = share * clamp(sharpest, step / TICK / Math.SQRT2 / Math.abs(speed));
      const angle = TICK * turnRate;
      const ahead = headingOf(yaw + angle);
      // The speeds along the new heading that are within a step of the velocity, and slip little.
      const along = speed * Math.cos(angle);
      const spare = Math.sqrt(step ** 2 - (speed * Math.sin(angle)) ** 2);
      const within = (wanted: number): number =>
        speed + clamp(along + clamp(wanted - along, spare) - speed, MAX_SLIP / Math.abs(angle));
      const slowest = within(0);
      if (!this.allows(scale(ahead, slowest))) continue;
      const fastest = within(speed + ((dot(open, ahead) - speed) * TICK) / RESPONSE);
      const at = (part: number): Position => scale(ahead, slowest + part * (fastest - slowest));
      const part = this.allows(at(1)) ? 1 : bisect(0, 1, ROUNDS, (each) => this.allows(at(each)));
      return { velocity: at(part), turnRate };
    }
    return { velocity: this.braked, turnRate: 0 };
  }
}

/** The velocity nearest to a wish that could be kept for some seconds within the fences. */
export function slide(wish: Position, { fences }: Room, seconds: number, level: boolean): Position {
  programme.count = 0;
  for (const { normal, gap } of fences) {
    programme.add(-normal[0], -normal[1], -normal[2], -gap / seconds);
  }
  return [...programme.solve(wish, norm(wish) + ROUNDING, level, programme.count)];
}
