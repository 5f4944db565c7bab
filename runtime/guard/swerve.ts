import { flies, marginOf } from "../../compiler/ir/vehicle.ts";
import { type Body, shorten, TICK } from "../executor/model.ts";
import { distance, dot, norm, type Position } from "../geometry/vector.ts";
import { slide } from "./correction.ts";
import type { Room } from "./room.ts";
import { turned } from "./siting.ts";

/** A robot that can keep less than this share of its wish is blocked. */
const BLOCKED = 0.5;
/** A wish below this share of the top speed is a robot's settling, and is not turned. */
const SETTLING = 0.15;
/** Ground changes hands only as fast as messages go: this many margins in a latency. */
const PACE = 3;
/** Radians: the turns to the right that are tried. Past a right angle, they make room for another. */
const TURNS = [0.3, 0.6, 0.9, 1.2, 1.5, 1.8, 2.1];
/** The cosine up to which a way leads across a wish, and not back. */
const ACROSS = 0.2;
/** It tries for as long as it takes to go this many margins, and for so many latencies more. */
const [EFFORT, LATENCIES] = [20, 6];
/** Margins that it must get from where it began to swerve, to have got anywhere. */
const HEADWAY = 4;

/**
 * Robots that block each other all turn to their right, and so go round one another. One that gets
 * nowhere gives up and stands, so that the stall is seen and another way is planned.
 */
export class Swerve {
  private readonly latency: number;
  private isTurning = false;
  private anchor: Position | undefined;
  /** Seconds that it has swerved for near the anchor. */
  private spent = 0;

  constructor(latency: number) {
    this.latency = latency;
  }

  /** The velocity to take in place of a wish. Only a command that is not safe begins a swerve. */
  detour(wish: Position, isSafe: boolean, room: Room, body: Body): Position | undefined {
    const { vehicle, limits } = body;
    const mayTurn = (this.isTurning || !isSafe) && norm(wish) >= SETTLING * limits.speed;
    this.isTurning = false;
    if (!mayTurn) return undefined;
    const margin = marginOf(vehicle);
    if (!this.anchor || distance(this.anchor, room.pivot) > HEADWAY * margin) {
      [this.anchor, this.spent] = [room.pivot, 0];
    }
    if (this.spent > (EFFORT * margin) / limits.speed + LATENCIES * this.latency) return undefined;
    const way = this.openWay(
      shorten([...wish], (PACE * margin) / this.latency),
      room,
      !flies(vehicle),
    );
    this.isTurning = way !== undefined;
    if (way) this.spent += TICK;
    return way;
  }

  /** Undefined if the way ahead is open enough, or no robot is in it. */
  private openWay(wish: Position, room: Room, level: boolean): Position | undefined {
    const speed = norm(wish);
    const time = room.brakes.timeAt(speed) + this.latency;
    const hindrances = room.fences.filter(({ normal, gap }) => time * dot(normal, wish) > gap);
    if (!hindrances.some(({ holder }) => holder)) return undefined;
    const isContested = hindrances.some(({ holder }) => holder === "coming");
    let best: Position | undefined;
    let most = norm(slide(wish, room, time, level));
    for (const angle of TURNS) {
      if (most >= BLOCKED * speed) break;
      const open = slide(turned(wish, -angle), room, time, level);
      const backsOff = dot(open, wish) < -ACROSS * speed * norm(open);
      if (norm(open) > most && (isContested || !backsOff)) [best, most] = [open, norm(open)];
    }
    return best;
  }
}
