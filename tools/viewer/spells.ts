// What there is too much of for JSON: the guard's and the shells' spells, and gradient estimates.
import type { Vector3 } from "../../compiler/ir/world.ts";
import type { Bytes } from "./replay.ts";
import { decodeBase64, VarintReader } from "./varint.ts";

/** Later ones are drawn over earlier ones. */
export const SPELL_KINDS = [
  { kind: "shell", state: "shell touched", plural: "shell contacts", tone: "shell" },
  { kind: "guard", state: "held by the guard", plural: "held by the guard", tone: "caution" },
  { kind: "guard-stop", state: "stopped by the guard", plural: "stopped by it", tone: "danger" },
  { kind: "unheard", state: "not heard", plural: "not heard", tone: "muted" },
] as const;

/** Times are counted in this many seconds, and a direction's parts in this share of its length. */
export const [TIME_STEP, DIRECTION_STEP] = [0.001, 1 / 60];

export interface Spell {
  /** An index into `SPELL_KINDS`. */
  kind: number;
  start: number;
  end: number;
  /** One, or the two that touch. */
  robots: number[];
}

export interface Gradient {
  time: number;
  robot: number;
  direction: Vector3;
}

/** Each row is a kind, a start, a length, a robot, and another or -1. */
export function readSpells(bytes: Bytes): Spell[] {
  return readRows(bytes, 5).map(([kind, start, length, robot, other]) => ({
    kind,
    start: start * TIME_STEP,
    end: (start + length) * TIME_STEP,
    robots: other < 0 ? [robot] : [robot, other],
  }));
}

/** Each row is a time, a robot and a direction. They are in order of time. */
export function readGradients(bytes: Bytes): Gradient[] {
  return readRows(bytes, 5).map(([time, robot, x, y, z]) => ({
    time: time * TIME_STEP,
    robot,
    direction: [x * DIRECTION_STEP, y * DIRECTION_STEP, z * DIRECTION_STEP],
  }));
}

/** The bytes are varints: the number of rows, then each number less the one above it. */
function readRows(bytes: Bytes, columns: number): number[][] {
  const reader = new VarintReader(decodeBase64(bytes));
  let row = Array.from({ length: columns }, () => 0);
  return Array.from(
    { length: reader.read() },
    () => (row = row.map((last) => last + reader.read())),
  );
}
