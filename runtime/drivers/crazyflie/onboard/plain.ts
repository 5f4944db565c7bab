// The firmware's plain trajectory format: eight float32 coefficients an axis, then the duration.
import type { Piece } from "../../../../compiler/ir/piece.ts";
import { AXES } from "../../../baking/fit.ts";
import { mapPiece } from "../../../trajectory/pieces.ts";
import { trim } from "../../../trajectory/polynomial.ts";

/** Bytes of trajectory memory, which all of a drone's trajectories share. */
export const MEMORY_SIZE = 4096;
export const COEFFICIENTS = 8;
const DURATION_AT = 4 * AXES.length * COEFFICIENTS;
const PIECE_SIZE = DURATION_AT + 4;
export const MOST_PIECES = Math.floor(MEMORY_SIZE / PIECE_SIZE);

/** A piece as the drone holds it. */
export function roundPlain(piece: Piece): Piece {
  return mapPiece(piece, Math.fround(piece.duration), (terms) => terms.map(Math.fround));
}

export function encodePlain(pieces: readonly Piece[]): Uint8Array {
  const view = new DataView(new ArrayBuffer(pieces.length * PIECE_SIZE));
  pieces.forEach((piece, index) => {
    const start = index * PIECE_SIZE;
    AXES.forEach((axis, at) => {
      piece[axis].forEach((term, power) => {
        view.setFloat32(start + 4 * (at * COEFFICIENTS + power), term, true);
      });
    });
    view.setFloat32(start + DURATION_AT, piece.duration, true);
  });
  return new Uint8Array(view.buffer);
}

export function decodePlain(memory: Uint8Array, offset: number, count: number): Piece[] {
  const view = new DataView(memory.buffer, memory.byteOffset, memory.length);
  return Array.from({ length: count }, (_, index) => {
    const start = offset + index * PIECE_SIZE;
    const [x, y, z, yaw] = AXES.map((__, at) =>
      trim(
        Array.from({ length: COEFFICIENTS }, (___, power) =>
          view.getFloat32(start + 4 * (at * COEFFICIENTS + power), true),
        ),
      ),
    );
    return { duration: view.getFloat32(start + DURATION_AT, true), x, y, z, yaw };
  });
}
