// What a guard broadcasts: a sketch of its trail, what it wants, and then each of its pacts.
import type { Message } from "../executor/steering.ts";
import type { Position } from "../geometry/vector.ts";
import { PACT_LENGTH } from "./pact.ts";
import type { Trail } from "./trail.ts";

export const TOPIC = "guard";
const [HALTED, HEADING] = [10, 11];

/** What is known of another robot from one message. Its tail, head and wish are only hints. */
export interface Bulletin {
  time: number;
  place: Position;
  velocity: Position;
  /** Its trail lies within this of its place. */
  spread: number;
  tail: Position;
  head: Position;
  /** The velocity that it is trying for. */
  wish: Position;
  /** It was not being flown on, so it stays near there if it then falls silent. */
  isHalted: boolean;
}

const STILL: Position = [0, 0, 0];

export function beginNote(
  trail: Trail,
  place: Position,
  wish: Position,
  halted: boolean,
): number[] {
  const { tail, head } = trail;
  // prettier-ignore
  return [
    trail.spread(place),
    tail[0], tail[1], tail[2],
    head[0], head[1], head[2],
    wish[0], wish[1], wish[2],
    Number(halted),
  ];
}

export function isHalted({ notes }: Message): boolean {
  return (notes[TOPIC] as readonly number[] | undefined)?.[HALTED] !== 0;
}

/** By sender, the last message that was read, since all its neighbours read the same. */
const lastRead: { message: Message; bulletin: Bulletin }[] = [];

export function bulletinOf(message: Message): Bulletin {
  const last = lastRead[message.robot];
  if (last?.message === message) return last.bulletin;
  const bulletin = read(message);
  lastRead[message.robot] = { message, bulletin };
  return bulletin;
}

function read({ measured: time, pose, velocity: rates, notes }: Message): Bulletin {
  const note = notes[TOPIC] as readonly number[] | undefined;
  const place: Position = [pose[0], pose[1], pose[2]];
  const velocity: Position = [rates[0], rates[1], rates[2]];
  if (!note) return { ...standingAt(place, time), velocity };
  return {
    time,
    place,
    velocity,
    spread: note[0],
    tail: [note[1], note[2], note[3]],
    head: [note[4], note[5], note[6]],
    wish: [note[7], note[8], note[9]],
    isHalted: note[HALTED] !== 0,
  };
}

export function standingAt(place: Position, time: number): Bulletin {
  return {
    time,
    place,
    velocity: STILL,
    spread: 0,
    tail: place,
    head: place,
    wish: STILL,
    isHalted: true,
  };
}

/** Each pact is headed by a key: for whom it is, and which of the pair's it is. */
export function keyOf(robot: number, shape: number): number {
  return 2 * robot + shape;
}

/** Where a pact begins in a note, or -1. */
export function findPact(note: readonly number[], key: number): number {
  for (let at = HEADING; at < note.length; at += 1 + PACT_LENGTH) {
    if (note[at] === key) return at + 1;
  }
  return -1;
}
