// Where an acceleration changes abruptly, a spline through the samples shows more than was there.
import type { Piece } from "../../compiler/ir/piece.ts";
import type { Extreme } from "../../compiler/ir/plan.ts";
import { distance, type Position } from "../../runtime/geometry/vector.ts";
import { TIME_ROUNDING } from "../../runtime/proof/tolerance.ts";
import { isStanding, positionAt } from "../../runtime/trajectory/pieces.ts";
import type { Entrant } from "./timeline.ts";

/** Seconds between samples, up to which they show the acceleration themselves. */
const DENSE = 0.1 + TIME_ROUNDING;

/**
 * The largest second difference, if all files are densely sampled. No motion through the samples
 * accelerates less, and one that accelerates no more passes within a·dt²/8 of each.
 */
export function sampledAcceleration(entrants: readonly Entrant[]): Extreme | undefined {
  const isDense = ({ member, pieces }: Entrant): boolean =>
    member.kind === "sampled" && pieces.every((each) => each.duration <= DENSE || isStanding(each));
  if (!entrants.every(isDense)) return undefined;
  let peak: Extreme = { value: 0, time: 0, robots: [] };
  for (const { name, pieces, track } of entrants) {
    const last = pieces.at(-1)!;
    const strides = [
      { velocity: positionAt(pieces[0], 0, 1), duration: 0 },
      ...pieces.map(strideOf),
      { velocity: positionAt(last, last.duration, 1), duration: 0 },
    ];
    for (let at = 1; at < strides.length; at++) {
      const [before, after] = [strides[at - 1], strides[at]];
      const value =
        (2 * distance(before.velocity, after.velocity)) / (before.duration + after.duration);
      if (value > peak.value) peak = { value, time: track.endOf(at - 1), robots: [name] };
    }
  }
  return peak;
}

/** A long wait is at rest up to its very end, so it lends no time to a change of velocity. */
function strideOf(piece: Piece): { velocity: Position; duration: number } {
  const [from, to] = [positionAt(piece, 0), positionAt(piece, piece.duration)];
  const [x, y, z] = to.map((value, axis) => (value - from[axis]) / piece.duration);
  return { velocity: [x, y, z], duration: piece.duration <= DENSE ? piece.duration : 0 };
}
