// Makes another tool's polynomials fit to be proven. Files round their coefficients, so their pieces
// do not quite meet, and some begin or end in motion.
import type { Piece, Polynomial } from "../../compiler/ir/piece.ts";
import { distance, norm, wrapAngle } from "../geometry/vector.ts";
import { poseAfter, positionAt } from "../trajectory/pieces.ts";
import { evaluate, hermite, trim } from "../trajectory/polynomial.ts";
import { PEAK_TO_MEAN, ramp } from "./profile.ts";

/** A join that is too far out to be rounding. `piece` is the index of the one that begins there. */
export interface Jump {
  piece: number;
  time: number;
  kind: "position" | "velocity" | "yaw";
  size: number;
}

/** The most that is put down to rounding: metres, metres a second and radians. */
const ROUNDING = { position: 0.005, velocity: 0.02, yaw: 0.01 };
/** Metres a second that are left of a velocity that was mended to rest. */
const STILL = 1e-8;
const AXES = ["x", "y", "z", "yaw"] as const;

export function findJump(pieces: readonly Piece[]): Jump | undefined {
  for (let piece = 1, time = 0; piece < pieces.length; piece++) {
    const [before, after] = [pieces[piece - 1], pieces[piece]];
    time += before.duration;
    const gap = (derivative: number): number =>
      distance(positionAt(before, before.duration, derivative), positionAt(after, 0, derivative));
    const yaw = Math.abs(wrapAngle(after.yaw[0] - evaluate(before.yaw, before.duration)));
    const sizes = { position: gap(0), velocity: gap(1), yaw };
    for (const kind of ["position", "velocity", "yaw"] as const) {
      if (sizes[kind] > ROUNDING[kind]) return { piece, time, kind, size: sizes[kind] };
    }
  }
  return undefined;
}

/** Bends the end of each piece to meet the next, and brings an end that is all but at rest to rest. */
export function mendJoins(pieces: readonly Piece[]): Piece[] {
  const last = pieces[pieces.length - 1];
  const startsAtRest = norm(positionAt(pieces[0], 0, 1)) <= ROUNDING.velocity;
  const endsAtRest = norm(positionAt(last, last.duration, 1)) <= ROUNDING.velocity;
  let turns = 0;
  return pieces.map((piece, at) => {
    const { duration } = piece;
    const next = pieces.at(at + 1);
    const mended = { ...piece };
    for (const axis of AXES) {
      const own = piece[axis];
      const [value, rate] = [evaluate(own, duration), evaluate(own, duration, 1)];
      let gap = next ? next[axis][0] - value : 0;
      const start = [0, at === 0 && startsAtRest && axis !== "yaw" ? -(own[1] ?? 0) : 0];
      const wanted = next ? (next[axis][1] ?? 0) : endsAtRest ? 0 : rate;
      if (axis === "yaw") {
        // A file may wrap its yaw, and a plan does not.
        start[0] = turns;
        turns += wrapAngle(gap) - gap;
        gap = start[0] + wrapAngle(gap);
      }
      mended[axis] = sum(own, hermite(start, [gap, axis === "yaw" ? 0 : wanted - rate], duration));
    }
    return mended;
  });
}

function sum(first: Polynomial, second: Polynomial): Polynomial {
  const length = Math.max(first.length, second.length);
  return trim(Array.from({ length }, (_, power) => (first[power] ?? 0) + (second[power] ?? 0)));
}

/** Adds a straight run from rest before a trajectory that begins in motion, and to rest after one. */
export function runInAndOut(pieces: readonly Piece[], acceleration: number): Piece[] {
  const [first, last] = [pieces[0], pieces[pieces.length - 1]];
  const run = (piece: Piece, time: number, yaw: number): Piece[] => {
    const [position, velocity] = [positionAt(piece, time), positionAt(piece, time, 1)];
    if (norm(velocity) < STILL) return [];
    const duration = (PEAK_TO_MEAN * norm(velocity)) / acceleration;
    const [x, y, z] = velocity.map((speed, axis) =>
      time === 0
        ? ramp(position[axis] - (speed * duration) / 2, 0, speed, duration)
        : ramp(position[axis], speed, 0, duration),
    );
    return [{ duration, x, y, z, yaw: [yaw] }];
  };
  return [
    ...run(first, 0, first.yaw[0]),
    ...pieces,
    ...run(last, last.duration, poseAfter(pieces).yaw),
  ];
}
