import type { Piece } from "../../compiler/ir/piece.ts";
import type { Vehicle } from "../../compiler/ir/vehicle.ts";
import type { Position } from "../geometry/vector.ts";
import type { Track } from "./track.ts";

/** One robot's motion, put up for proof. Its pieces are sound, and its track starts at time 0. */
export interface Subject {
  name: string;
  vehicle: Vehicle;
  pieces: readonly Piece[];
  track: Track;
  /** Where it must stand at time 0, if that is declared. */
  start?: { position: Position; heading: number };
}

/** The index of the piece that holds a time, or of the nearest. */
export function pieceAt({ pieces, track }: Subject, time: number): number {
  return Math.min(Math.max(track.segmentAt(time) - 1, 0), pieces.length - 1);
}
