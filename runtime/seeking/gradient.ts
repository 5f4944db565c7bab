// The least-squares gradient of Mohr, "Target Locating in Unknown Environments Using Distributed
// Autonomous Coordination of Aerial Vehicles" (2019), section 2.2.
import { Matrix, SingularValueDecomposition } from "ml-matrix";
import type { Vector3 } from "../../compiler/ir/world.ts";
import { distance, norm, type Position, scale, subtract } from "../geometry/vector.ts";

/** A signal's strength at a place. */
export interface Reading {
  place: Position;
  value: number;
}

/** Places must spread across their thinnest direction by this share of the widest. */
const THINNEST = 0.05;

/** The offsets of some places from one, decomposed, if they span the first `axes` axes. */
function decompose(
  from: Position,
  places: readonly Position[],
  axes: number,
  least: number,
): SingularValueDecomposition | undefined {
  if (places.length < axes) return undefined;
  const offsets = places.map((place) => subtract(place, from).slice(0, axes));
  const decomposition = new SingularValueDecomposition(offsets);
  const spreads = decomposition.diagonal;
  return spreads[axes - 1] > Math.max(least, THINNEST * spreads[0]) ? decomposition : undefined;
}

/** Whether readings at these places could give a gradient. `least` is the spread that counts. */
export function spans([first, ...rest]: readonly Position[], axes: number, least: number): boolean {
  return decompose(first, rest, axes, least) !== undefined;
}

/** Equation 8. Nothing, where the readings are too nearly in a line, or in a plane in space. */
export function estimateGradient(
  own: Reading,
  others: readonly Reading[],
  axes: number,
  least: number,
): Vector3 | undefined {
  const places = others.map(({ place }) => place);
  const rises = others.map(({ value }) => value - own.value);
  const solution = decompose(own.place, places, axes, least)?.solve(Matrix.columnVector(rises));
  if (!solution) return undefined;
  const [x, y, z = 0] = solution.to1DArray();
  return [x, y, z];
}

/** A robot's last few readings, taken a way apart or, where it lingers, a while apart. */
export class Memory<Kept extends Reading> {
  readonly readings: Kept[] = [];
  private readonly size: number;
  private readonly spacing: number;
  private readonly interval: number;
  private due = -Infinity;

  constructor(size: number, spacing: number, interval: number) {
    this.size = size;
    this.spacing = spacing;
    this.interval = interval;
  }

  add(reading: Kept, now: number): void {
    const last = this.readings.at(-1);
    if (last && now < this.due && distance(last.place, reading.place) < this.spacing) return;
    if (this.readings.push(reading) > this.size) this.readings.shift();
    this.due = now + this.interval;
  }
}

/**
 * Selective normalisation (2.2.2): a steep gradient gives a unit vector, and a gentle one less, so
 * that the robot comes to rest. The thesis calls 0.1 gentle, which suits one signal. Here it is
 * what the gradient has been seen to change by over a braking distance, which suits any.
 */
export class Normaliser {
  private gentle = 0;
  private last: { place: Position; gradient: Position } | undefined;
  private readonly braking: number;

  constructor(braking: number) {
    this.braking = braking;
  }

  observe(place: Position, gradient: Position): void {
    const { last, braking } = this;
    if (last) {
      const way = distance(place, last.place);
      if (way < braking / 4) return;
      this.gentle = (braking * distance(gradient, last.gradient)) / way;
    }
    this.last = { place, gradient };
  }

  normalise(gradient: Position): Vector3 {
    return scale(gradient, 1 / (Math.max(norm(gradient), this.gentle) || 1));
  }
}
