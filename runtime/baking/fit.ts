// Turns a recording into few polynomial pieces, each of which keeps to the robot's limits.
import type { Piece, Polynomial } from "../../compiler/ir/piece.ts";
import { peakRates, type RateName } from "../proof/rates.ts";
import { MAX_SLIP } from "../proof/tolerance.ts";
import { appendPieces } from "../trajectory/pieces.ts";
import { evaluate, hermite, trim } from "../trajectory/polynomial.ts";
import { type Body, TICK } from "../executor/model.ts";
import type { Recording } from "./recording.ts";

/** How far a piece may be from the recording at a tick: metres for x, y and z, radians for yaw. */
const TOLERANCES = [0.001, 0.001, 0.001, 0.005];
const EXACT = [1e-10, 1e-10, 1e-10, 1e-10];
export const AXES = ["x", "y", "z", "yaw"] as const;
/** How many times a tick a unicycle's slip is looked at. */
const SLIP_SAMPLES = 4;

/** The ticks of a recording over which a robot has one set of limits. By default, all. */
export interface Stretch extends Body {
  first?: number;
  last?: number;
  /** For motion that has no millimetre to spare, as at the floor. */
  exact?: boolean;
}

/** Position and velocity are the recording's at each joint, and so continuous. */
export function fit(recording: Recording, stretch: Stretch): Piece[] {
  const pieces: Piece[] = [];
  const { first = 0, last = recording.length - 1 } = stretch;
  for (let from = first; from < last;) {
    // Doubling finds a span that does not fit, and halving then about the longest that does.
    let [best, good, bad] = [overOneTick(recording, from), 1, Infinity];
    while (good + 1 < bad && from + good < last) {
      const ticks = bad === Infinity ? Math.min(2 * good, last - from) : (good + bad) >> 1;
      const piece = findPiece(recording, from, from + ticks, stretch);
      if (piece) [best, good] = [piece, ticks];
      else bad = ticks;
    }
    appendPieces(pieces, [best]);
    from += good;
  }
  return pieces;
}

export function pieceOf(duration: number, polynomialOf: (axis: number) => Polynomial): Piece {
  const [x, y, z, yaw] = AXES.map((_, axis) => polynomialOf(axis));
  return { duration, x, y, z, yaw };
}

export function keepsLimits(piece: Piece, { vehicle, limits }: Body): boolean {
  if (vehicle.model === "unicycle" && slips(piece)) return false;
  const peaks = peakRates([piece]);
  return (Object.keys(peaks) as RateName[]).every((rate) => peaks[rate] <= limits[rate]);
}

/** Exactly what the model did. */
function overOneTick(recording: Recording, tick: number): Piece {
  return pieceOf(TICK, (axis) => {
    const place = recording.value(tick, axis);
    const [before, after] = [tick, tick + 1].map((each) => recording.value(each, axis, 1));
    return trim(axis === 3 ? [place, after] : [place, before, (after - before) / (2 * TICK)]);
  });
}

/** A quintic follows a bend further, and a cubic keeps to a limit that the model is pressing on. */
function findPiece(
  recording: Recording,
  from: number,
  to: number,
  stretch: Stretch,
): Piece | undefined {
  const duration = (to - from) * TICK;
  for (const order of [3, 2]) {
    const stateAt = (tick: number, axis: number, inward: number): number[] => {
      const rate = recording.value(tick, axis, 1);
      const change = (inward * (recording.value(tick + inward, axis, 1) - rate)) / TICK;
      return [recording.value(tick, axis), rate, change].slice(0, order);
    };
    const piece = pieceOf(duration, (axis) =>
      hermite(stateAt(from, axis, 1), stateAt(to, axis, -1), duration),
    );
    const isNear = stretch.exact
      ? follows(piece, recording, from, to, EXACT, 0) &&
        follows(piece, recording, from, to, EXACT, 1)
      : follows(piece, recording, from, to, TOLERANCES, 0);
    if (isNear && keepsLimits(piece, stretch)) return piece;
  }
  return undefined;
}

function follows(
  piece: Piece,
  recording: Recording,
  from: number,
  to: number,
  tolerances: number[],
  derivative: 0 | 1,
): boolean {
  return AXES.every((name, axis) => {
    for (let tick = from + 1; tick < to; tick++) {
      const error =
        evaluate(piece[name], (tick - from) * TICK, derivative) -
        recording.value(tick, axis, derivative);
      if (!(Math.abs(error) <= tolerances[axis])) return false;
    }
    return true;
  });
}

/** Half of the allowance is left for what happens between the samples. */
function slips({ duration, x, y, yaw }: Piece): boolean {
  for (let time = 0; time < duration; time += TICK / SLIP_SAMPLES) {
    const heading = evaluate(yaw, time);
    const slip =
      evaluate(y, time, 1) * Math.cos(heading) - evaluate(x, time, 1) * Math.sin(heading);
    if (Math.abs(slip) > MAX_SLIP / 2) return true;
  }
  return false;
}
