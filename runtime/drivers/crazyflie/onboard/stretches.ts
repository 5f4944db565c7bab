// The parts of a plan that a drone can fly by itself, between times at which all robots rest.
import type { Span } from "../../../../compiler/ir/diagnostic.ts";
import type { Piece } from "../../../../compiler/ir/piece.ts";
import type { Plan } from "../../../../compiler/ir/plan.ts";
import { programmeOf } from "../../../executor/programme.ts";
import { TIME_ROUNDING } from "../../../proof/tolerance.ts";
import { isStanding, slicePiece } from "../../../trajectory/pieces.ts";
import type { Window } from "./skew.ts";

export interface Stretch extends Window {
  /** Its statement reacts in flight, so the plan does not say what will be flown. */
  isRehearsed: boolean;
  span: Span;
}

/** Those that take time, in order. */
export function stretchesOf(plan: Plan): Stretch[] {
  return programmeOf(plan).flatMap(({ from, to, legs, actions, statement: { span } }) => {
    const isRehearsed = legs.some(({ status }) => status === "rehearsed");
    const waits = actions.filter(({ action }) => action === "wait");
    const times = [from, ...waits.map(({ time }) => Math.min(time, to)), to];
    return times
      .slice(1)
      .map((end, at) => ({ from: times[at], to: end, isRehearsed, span }))
      .filter((stretch) => stretch.to - stretch.from > TIME_ROUNDING);
  });
}

/** The pieces within each of some windows, which are in order. */
export function piecesWithin(pieces: readonly Piece[], windows: readonly Window[]): Piece[][] {
  let [index, start] = [0, 0];
  return windows.map(({ from, to }) => {
    const within: Piece[] = [];
    for (; index < pieces.length; start += pieces[index++].duration) {
      const piece = pieces[index];
      const [first, last] = [Math.max(0, from - start), Math.min(piece.duration, to - start)];
      if (last - first > TIME_ROUNDING / 2) within.push(slicePiece(piece, first, last));
      if (last < piece.duration) break;
    }
    return within;
  });
}

export function isParked(piece: Piece): boolean {
  return isStanding(piece) && piece.z[0] <= 0;
}
