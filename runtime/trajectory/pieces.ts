import type { Piece, Polynomial } from "../../compiler/ir/piece.ts";
import type { Vector3 } from "../../compiler/ir/world.ts";
import type { Position } from "../geometry/vector.ts";
import { evaluate, shift, stretch } from "./polynomial.ts";

/** Seconds. A stretch of time this short is rounding, and gets no piece. */
export const INSTANT = 1e-9;

export interface Pose {
  position: Position;
  yaw: number;
}

export function standing([x, y, z]: Position, yaw: number, duration: number): Piece {
  return { duration, x: [x], y: [y], z: [z], yaw: [yaw] };
}

export function durationOf(pieces: readonly { duration: number }[]): number {
  return pieces.reduce((sum, piece) => sum + piece.duration, 0);
}

/** Where a piece is at a time since it began, or a derivative of that. */
export function positionAt({ x, y, z }: Piece, time: number, derivative = 0): Vector3 {
  return [
    evaluate(x, time, derivative),
    evaluate(y, time, derivative),
    evaluate(z, time, derivative),
  ];
}

/** A piece with the same change made to each of its polynomials. */
export function mapPiece(
  { x, y, z, yaw }: Piece,
  duration: number,
  change: (polynomial: Polynomial) => Polynomial,
): Piece {
  return { duration, x: change(x), y: change(y), z: change(z), yaw: change(yaw) };
}

/** The part of a piece between two times since it began. */
export function slicePiece(piece: Piece, from: number, to: number): Piece {
  return mapPiece(piece, to - from, (polynomial) => shift(polynomial, from));
}

/** The same motion, taking `factor` times as long. */
export function stretchPieces(pieces: readonly Piece[], factor: number): Piece[] {
  return pieces.map((piece) =>
    mapPiece(piece, piece.duration * factor, (polynomial) => stretch(polynomial, factor)),
  );
}

/** The same motion, somewhere else. */
export function translatePieces(pieces: readonly Piece[], offset: Position): Piece[] {
  const moved = (polynomial: Polynomial, axis: number): Polynomial =>
    polynomial.with(0, polynomial[0] + offset[axis]);
  return pieces.map((piece) => ({
    ...piece,
    x: moved(piece.x, 0),
    y: moved(piece.y, 1),
    z: moved(piece.z, 2),
  }));
}

/** Where some pieces end, and with what yaw. There is at least one. */
export function poseAfter(pieces: readonly Piece[]): Pose {
  const last = pieces[pieces.length - 1];
  return { position: positionAt(last, last.duration), yaw: evaluate(last.yaw, last.duration) };
}

export function isStanding({ x, y, z, yaw }: Piece): boolean {
  return x.length === 1 && y.length === 1 && z.length === 1 && yaw.length === 1;
}

/** Adds pieces to a list, in place. Standing on and on takes one piece. */
export function appendPieces(pieces: Piece[], more: readonly Piece[]): Piece[] {
  for (const piece of more) {
    const last = pieces.at(-1);
    if (last && isStanding(last) && isStanding(piece)) {
      pieces[pieces.length - 1] = { ...last, duration: last.duration + piece.duration };
    } else {
      pieces.push(piece);
    }
  }
  return pieces;
}
