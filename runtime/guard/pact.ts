// How two robots keep a wall between them, whatever becomes of their messages. Each keeps its whole
// trail behind the wall that it has agreed to and behind any that it has offered. They take turns to
// offer, so the one that either has agreed to last is always one that the other still obeys.
import type { Position } from "../geometry/vector.ts";
import { SLACK } from "./room.ts";
import type { Trail } from "./trail.ts";

/** A slab between two robots, as one of them sees it. */
export class Wall {
  /** A unit vector, towards the other robot. */
  readonly normal: Position;
  readonly thickness: number;
  /** Where its near face stood at first, along the normal. */
  readonly base: number;
  /** The metres that this robot has given up since, and those that it knows the other to have. */
  ceded = 0;
  gained = 0;

  constructor(normal: Position, base: number, thickness: number) {
    this.normal = normal;
    this.base = base;
    this.thickness = thickness;
  }

  /** How far along the normal this robot may go. */
  get limit(): number {
    return this.base - this.ceded + this.gained;
  }

  /** Ground can be given up without asking, since the other takes it only once it has heard. */
  retreatTo(limit: number): void {
    this.ceded += Math.max(0, this.limit - limit);
  }
}

/** The places of a pact's numbers in a note. With no offer, the offer's thickness is -1. */
const [EPOCH, TURN, AGREED, CEDED, NORMAL, BASE, THICKNESS] = [0, 1, 2, 3, 4, 7, 8];
export const PACT_LENGTH = 9;

export class Pact {
  /** With none, each robot keeps out of everywhere that the other could have got to. */
  agreed: Wall | undefined;
  offer: Wall | undefined;
  /** It is this robot's turn to make an offer. */
  hasTurn: boolean;
  /** The other has made an offer, and waits to hear what came of it. */
  owesAnswer = false;
  private readonly opens: boolean;
  /** Counts the times that the pact has been begun anew. */
  private epoch = 0;
  private turn = 0;
  /** The turn in which the agreed wall was offered. */
  private agreedIn = 0;

  /** One of the two `opens`. Both must begin with the same wall, or with none. */
  constructor(opens: boolean, wall?: Wall) {
    this.opens = this.hasTurn = opens;
    this.agreed = wall;
  }

  /** Passes the turn. A wall that is offered must have the robot's trail behind it. */
  pass(offer?: Wall): void {
    this.turn++;
    this.offer = offer;
    this.hasTurn = this.owesAnswer = false;
  }

  /** Drops any wall, as does the other once it hears of this. */
  lapse(): void {
    if (this.agreed || this.offer) this.restart(this.epoch + 1);
  }

  /** Takes in what the other wrote at a place in its note. */
  read(note: readonly number[], at: number, trail: Trail): void {
    if (note[at + EPOCH] < this.epoch) return;
    if (note[at + EPOCH] > this.epoch) this.restart(note[at + EPOCH]);
    const turn = note[at + TURN];
    if (turn > this.turn) {
      if (this.offer && note[at + AGREED] === this.turn) this.agree(this.offer);
      this.turn = turn;
      this.offer = undefined;
      this.hasTurn = true;
      this.owesAnswer = note[at + THICKNESS] >= 0;
      if (this.owesAnswer) this.consider(note, at, trail);
    }
    const { agreed, agreedIn } = this;
    if (agreed && note[at + AGREED] === agreedIn) {
      agreed.gained = Math.max(agreed.gained, note[at + CEDED]);
    }
  }

  write(note: number[]): void {
    note.push(this.epoch, this.turn, this.agreedIn, this.agreed?.ceded ?? 0);
    if (!this.offer) return void note.push(0, 0, 0, 0, -1);
    const { normal, base, thickness } = this.offer;
    note.push(normal[0], normal[1], normal[2], base, thickness);
  }

  private consider(note: readonly number[], at: number, trail: Trail): void {
    const normal: Position = [-note[at + NORMAL], -note[at + NORMAL + 1], -note[at + NORMAL + 2]];
    const thickness = note[at + THICKNESS];
    const wall = new Wall(normal, -note[at + BASE] - thickness, thickness);
    if (trail.extent(normal) <= wall.limit + SLACK) this.agree(wall);
  }

  private agree(wall: Wall): void {
    this.agreed = wall;
    this.agreedIn = this.turn;
  }

  private restart(epoch: number): void {
    this.epoch = epoch;
    this.turn = this.agreedIn = 0;
    this.agreed = this.offer = undefined;
    this.hasTurn = this.opens;
    this.owesAnswer = false;
  }
}
