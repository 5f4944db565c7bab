// Fits one drone's passages into its memory, changing them no more than that takes.
import type { Piece } from "../../../../compiler/ir/piece.ts";
import { durationOf } from "../../../trajectory/pieces.ts";
import { CUBIC, LINE, SMOOTH, SUPPLE } from "./approximate.ts";
import { decodeCompressed, encodeCompressed, roundCompressed } from "./compressed.ts";
import { mergePieces, type Passage } from "./merge.ts";
import { decodePlain, encodePlain, MEMORY_SIZE } from "./plain.ts";

/** One passage, ready for the memory. */
export interface Packed {
  bytes: Uint8Array;
  pieces: number;
  compressed: boolean;
}

/** Metres by which compressed pieces may stray, before their rounding. The least that fits is taken. */
const TOLERANCES = [0.001, 0.003, 0.008];
/** The firmware's count of pieces is a byte. */
const MOST_COUNTED = 255;

/** The firmware reads plain pieces in place, so every trajectory begins at a multiple of four. */
export function sizeOf({ bytes }: Packed): number {
  return Math.ceil(bytes.length / 4) * 4;
}

/** What a drone will fly, read as its firmware reads it. */
export function unpack(
  memory: Uint8Array,
  { offset, pieces, compressed }: { offset: number; pieces: number; compressed: boolean },
): Piece[] {
  return compressed ? decodeCompressed(memory, offset) : decodePlain(memory, offset, pieces);
}

function compress(passage: Passage, tolerance: number): Packed | undefined {
  // It ends within a millisecond before its time, and never after.
  const last = Math.floor(durationOf(passage.pieces) * 1000 + 1e-6);
  const tickOf = (time: number): number => Math.min(Math.round(time * 1000), last);
  const pieces = mergePieces(passage, {
    tolerance,
    forms: [LINE, CUBIC, SMOOTH, SUPPLE],
    round: (piece, from, to) => roundCompressed(piece, tickOf(to) - tickOf(from)),
  });
  if (!pieces) return undefined;
  const count = Math.min(pieces.length, MOST_COUNTED);
  return { bytes: encodeCompressed(pieces), pieces: count, compressed: true };
}

/** One for each passage. If even the loosest do not all fit, it is they that are given. */
export function pack(passages: readonly Passage[]): Packed[] {
  const packed = passages.map(({ pieces }): Packed => {
    return { bytes: encodePlain(pieces), pieces: pieces.length, compressed: false };
  });
  let total = packed.reduce((sum, each) => sum + sizeOf(each), 0);
  for (const tolerance of TOLERANCES) {
    const largestFirst = [...packed.keys()].sort((a, b) => sizeOf(packed[b]) - sizeOf(packed[a]));
    for (const index of largestFirst) {
      if (total <= MEMORY_SIZE) return packed;
      const smaller = compress(passages[index], tolerance);
      if (!smaller || sizeOf(smaller) >= sizeOf(packed[index])) continue;
      total += sizeOf(smaller) - sizeOf(packed[index]);
      packed[index] = smaller;
    }
  }
  return packed;
}
