import { LIMITS } from "../../compiler/formats/limits.ts";
import { formatTime } from "../../compiler/ir/format.ts";
import type { Piece } from "../../compiler/ir/piece.ts";
import type { Vehicle } from "../../compiler/ir/vehicle.ts";
import { findUnsound } from "../../runtime/proof/soundness.ts";
import type { Subject } from "../../runtime/proof/subject.ts";
import { Track } from "../../runtime/proof/track.ts";
import { durationOf, INSTANT, positionAt, standing } from "../../runtime/trajectory/pieces.ts";
import { evaluate } from "../../runtime/trajectory/polynomial.ts";
import type { Member } from "./fleet.ts";
import { InputError, spanIn } from "./verdict.ts";

/** A robot on the clock that all share. It holds its first pose until its file begins, and its last after. */
export interface Entrant extends Subject {
  member: Member;
  /** The index of the first piece that is its file's: 1 if it waits, else 0. */
  first: number;
}

/** Time 0 is the earliest of the files' first times. */
export function alignFleet(fleet: readonly Member[], vehicle: Vehicle): Entrant[] {
  const origin = fleet.reduce((least, { start }) => Math.min(least, start), Infinity);
  const ends = fleet.map(({ start, pieces }) => start - origin + durationOf(pieces));
  const duration = ends.reduce((most, end) => Math.max(most, end));
  fleet.forEach((member, robot) => checkRange(member, origin, ends[robot]));
  return fleet.map((member, robot) => {
    const [head, tail] = [member.pieces[0], member.pieces.at(-1)!];
    const before = hold(head, 0, member.start - origin);
    const pieces = [
      ...before,
      ...member.pieces,
      ...hold(tail, tail.duration, duration - ends[robot]),
    ];
    return {
      name: member.name,
      vehicle,
      pieces,
      track: new Track(pieces),
      member,
      first: before.length,
    };
  });
}

function hold(piece: Piece, time: number, duration: number): Piece[] {
  // Sums of many durations differ by more than an instant where the files' last times do not.
  if (duration < 100 * INSTANT) return [];
  return [standing(positionAt(piece, time), evaluate(piece.yaw, time), duration)];
}

function checkRange({ path, start, pieces, rowOf }: Member, origin: number, end: number): void {
  const refusal = { code: "malformed-file", severity: "error" } as const;
  if (end > LIMITS.longest) {
    const message = `this file ends ${formatTime(end)} after the flight begins, and the most is ${formatTime(LIMITS.longest)}`;
    const hint =
      start > origin
        ? "count every file's times from the same moment"
        : "name the unit of its times, as in `t (ms)`";
    throw new InputError([{ ...refusal, message, hint, span: spanIn(path) }]);
  }
  const unsound = findUnsound(pieces);
  if (unsound < 0) return;
  const message = "the numbers here are too large to prove anything of";
  throw new InputError([{ ...refusal, message, span: rowOf(unsound) }]);
}
