// ORCA alone stands still in a symmetric meeting, and outside a block of robots that have arrived.
// These two habits change only the velocity that a robot asks for, and so take nothing from safety.
import type { Vector3 } from "../../../compiler/ir/world.ts";
import { positionOf } from "../../executor/driver.ts";
import { TICK } from "../../executor/model.ts";
import type { Message, Perception } from "../../executor/steering.ts";
import { advance, dot, norm, type Position, subtract } from "../../geometry/vector.ts";
import { across, rightOf } from "../../control/own-route.ts";

/** A robot's note: 1 if it flies, how far it is from its goal, and the velocity that it is denied. */
export const TOPIC = "orca";

/** Seconds over which a robot's hindrance is averaged. */
const MEMORY = 0.5;
/** A robot that is denied this share of its progress bears right by a full quarter turn. */
const FULL_VEER = 1 / 6;
/** That fades to a share within so many margins of a goal, where it would only circle. */
const FADE = { margins: 18, share: 0.05 };
/** So hindered, with a wall on the side that it bears to, a robot tries the other side. */
const CORNERED = 0.95;
/** In margins: how near its goal a robot gives way, and to others how far beyond the keep-out. */
const GIVE_WAY = { home: 5, reach: 3.5 };
/** It steps aside at this multiple of the speed that the other is denied. */
const READINESS = 2;
/** Metres a second. One that is denied less is not held up. */
const UNHINDERED = 1e-3;

export class Manners {
  private readonly margin: number;
  /** The share of its progress that the robot has lately been denied. */
  private hindrance = 0;
  /** It bears right, or left (-1) to get out of a corner. */
  private side = 1;

  constructor(margin: number) {
    this.margin = margin;
  }

  noteOf(flies: boolean, left: number, asked: Position): number[] {
    const { hindrance } = this;
    return [Number(flies), left, hindrance * asked[0], hindrance * asked[1], hindrance * asked[2]];
  }

  /** `cornered`: a wall stands in the way that the robot has tried. */
  learn(hindrance: number, cornered = false): void {
    this.hindrance += ((hindrance - this.hindrance) * TICK) / MEMORY;
    if (this.hindrance < 1 - CORNERED) this.side = 1;
    if (cornered && this.hindrance > CORNERED)
      [this.side, this.hindrance] = [-this.side, FULL_VEER];
  }

  /** All bear the same way, so a crowd makes a roundabout. `left` is how far the traffic has to go. */
  veer(wanted: Position, left: number): Vector3 {
    const fade = Math.max(FADE.share, Math.min(1, left / (FADE.margins * this.margin)));
    const angle = (Math.PI / 2) * this.side * fade * Math.min(1, this.hindrance / FULL_VEER);
    const right = rightOf(wanted);
    const cosine = Math.cos(angle);
    const sine = Math.sin(angle) * norm(wanted);
    return [
      cosine * wanted[0] + sine * right[0],
      cosine * wanted[1] + sine * right[1],
      cosine * wanted[2] + sine * right[2],
    ];
  }

  isHome(left: number): boolean {
    return left < GIVE_WAY.home * this.margin;
  }

  /** Steps out of the way of another that is held up and has further to go. */
  giveWay(
    wanted: Vector3,
    left: number,
    other: Message,
    least: number,
    { self }: Perception,
  ): Vector3 {
    const note = other.notes[TOPIC];
    if (!note || note[1] < left + this.margin) return wanted;
    const away = subtract(positionOf(self), positionOf(other));
    const denied: Position = [note[2], note[3], note[4]];
    const nearness = Math.min(1, GIVE_WAY.reach - (norm(away) - least) / this.margin);
    if (nearness <= 0 || dot(away, denied) <= UNHINDERED * norm(away)) return wanted;
    return advance(wanted, across(away, denied, -1), READINESS * nearness * norm(denied));
  }
}
