// How two robots keep a wall between them, whatever becomes of their messages. Each keeps its whole
// trail behind the wall that it has agreed to and behind any that it has offered. They take turns to
// offer, so the one that either has agreed to last is always one that the other still obeys.
import { type Position, scale } from "../geometry/vector.ts";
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

/** With no wall, each robot keeps out of everywhere that the other could have got to. */
export interface Terms {
  /** The turn in which they were offered. */
  turn: number;
  wall?: Wall;
}

/** The places of a pact's numbers in a note. */
const [EPOCH, TURN, AGREED, CEDED, STANDING, OFFER, WALL] = [0, 1, 2, 3, 4, 5, 6];
export const PACT_LENGTH = WALL + 6;
const [NO_OFFER, OFFERS_NO_WALL, OFFERS_WALL] = [0, 1, 2];

export class Pact {
  agreed: Terms;
  offer: Terms | undefined;
  /** It is this robot's turn to make an offer. */
  hasTurn: boolean;
  /** The other has made an offer, and waits to hear what came of it. */
  owesAnswer = false;
  /** When last heard, the other had a wall or an offer. */
  isAwaited = false;
  private readonly opens: boolean;
  /** Counts the times that the pact has been begun anew. */
  private epoch = 0;
  private turn = 0;

  /** One of the two `opens`. Both must begin with the same wall, or with none. */
  constructor(opens: boolean, wall?: Wall) {
    this.opens = this.hasTurn = opens;
    this.agreed = { turn: 0, wall };
  }

  /** Whether either robot needs to hear more of it. */
  get isLive(): boolean {
    return this.agreed.wall !== undefined || this.offer !== undefined || this.isAwaited;
  }

  /** Passes the turn. A wall that is offered must have the robot's trail behind it. */
  pass(offer?: Omit<Terms, "turn">): void {
    this.turn++;
    this.offer = offer && { turn: this.turn, wall: offer.wall };
    this.hasTurn = this.owesAnswer = false;
  }

  /** Drops every wall, as does the other if it ever hears of this. */
  lapse(epoch = this.epoch + 1): void {
    this.epoch = epoch;
    this.turn = 0;
    this.agreed = { turn: 0 };
    this.offer = undefined;
    this.hasTurn = this.opens;
    this.owesAnswer = this.isAwaited = false;
  }

  /** Takes in what the other wrote at a place in its note. */
  read(note: readonly number[], at: number, trail: Trail): void {
    if (note[at + EPOCH] > this.epoch) this.lapse(note[at + EPOCH]);
    this.isAwaited = note[at + STANDING] === 1 || note[at + OFFER] !== NO_OFFER;
    if (note[at + EPOCH] < this.epoch) return;

    const turn = note[at + TURN];
    if (turn > this.turn) {
      if (this.offer?.turn === note[at + AGREED]) this.agreed = this.offer;
      this.turn = turn;
      this.offer = undefined;
      this.hasTurn = true;
      this.owesAnswer = note[at + OFFER] !== NO_OFFER;
      if (note[at + OFFER] === OFFERS_NO_WALL) this.agreed = { turn };
      if (note[at + OFFER] === OFFERS_WALL) this.consider(turn, note, at + WALL, trail);
    }
    const { wall, turn: agreed } = this.agreed;
    if (!wall) return;
    if (note[at + AGREED] === agreed) wall.gained = Math.max(wall.gained, note[at + CEDED]);
    else if (turn === agreed) wall.gained = Math.max(wall.gained, note[at + WALL + 5]);
  }

  write(note: number[]): void {
    const { agreed, offer } = this;
    const kind = offer ? (offer.wall ? OFFERS_WALL : OFFERS_NO_WALL) : NO_OFFER;
    note.push(
      this.epoch,
      this.turn,
      agreed.turn,
      agreed.wall?.ceded ?? 0,
      agreed.wall ? 1 : 0,
      kind,
    );
    if (!offer?.wall) return void note.push(0, 0, 0, 0, 0, 0);
    const { normal, base, thickness, ceded } = offer.wall;
    note.push(normal[0], normal[1], normal[2], base, thickness, ceded);
  }

  private consider(turn: number, note: readonly number[], at: number, trail: Trail): void {
    const [normal, thickness] = [scale([note[at], note[at + 1], note[at + 2]], -1), note[at + 4]];
    const wall = new Wall(normal, -note[at + 3] - thickness, thickness);
    wall.gained = note[at + 5];
    if (trail.extent(normal) <= wall.limit + SLACK) this.agreed = { turn, wall };
  }
}
