import type { Piece } from "../../compiler/ir/piece.ts";
import { Curve } from "./curve.ts";
import { Minimum, type Objective } from "./minimum.ts";
import { Coordinate, Length } from "./objectives.ts";
import { isSound } from "./track.ts";

export type RateName = "speed" | "climb" | "descent" | "acceleration" | "turnRate";
export type Rates = Record<RateName, number>;

/** A rate is the negative of an objective along a curve, so that its peak is a minimum. */
export interface Rate {
  objective: Objective;
  /** The curve is overwritten by the next call of any rate. */
  curveOf(piece: Piece): Curve;
}

const NONE = [0];
const curve = new Curve();
const minimum = new Minimum();
const magnitude = new Length(-1);

export const RATES: Readonly<Record<RateName, Rate>> = {
  speed: {
    objective: magnitude,
    curveOf: ({ x, y, z, duration }) => curve.set(x, y, z, duration, 1),
  },
  climb: {
    objective: new Coordinate(2, -1),
    curveOf: ({ z, duration }) => curve.set(NONE, NONE, z, duration, 1),
  },
  descent: {
    objective: new Coordinate(2, 1),
    curveOf: ({ z, duration }) => curve.set(NONE, NONE, z, duration, 1),
  },
  acceleration: {
    objective: magnitude,
    curveOf: ({ x, y, z, duration }) => curve.set(x, y, z, duration, 2),
  },
  turnRate: {
    objective: magnitude,
    curveOf: ({ yaw, duration }) => curve.set(yaw, NONE, NONE, duration, 1),
  },
};

/** Upper bounds, tight to about 1e-9 of their size. All are Infinity if a piece is unsound. */
export function peakRates(pieces: readonly Piece[]): Rates {
  const sound = pieces.every(isSound);
  const peakOf = (rate: Rate): number => (sound ? peak(pieces, rate) : Infinity);
  return {
    speed: peakOf(RATES.speed),
    climb: peakOf(RATES.climb),
    descent: peakOf(RATES.descent),
    acceleration: peakOf(RATES.acceleration),
    turnRate: peakOf(RATES.turnRate),
  };
}

function peak(pieces: readonly Piece[], rate: Rate): number {
  let record = 0;
  let most = 0;
  for (const piece of pieces) {
    minimum.search(rate.curveOf(piece), rate.objective, -Infinity, record);
    record = Math.min(record, minimum.value);
    most = Math.max(most, -minimum.floor);
  }
  return most;
}

/** How many times as long a motion must take to bring one of its rates down to a limit. */
export function slowingOf(rate: RateName, found: number, limit: number): number {
  return rate === "acceleration" ? Math.sqrt(found / limit) : found / limit;
}
