import { bisect } from "../../runtime/geometry/bisect.ts";

export interface Spread {
  min: number;
  p5: number;
  median: number;
  p95: number;
  max: number;
}

const HALVINGS = 50;
/** The bound is cut to this many decimals, so that no machine's last bits show in a file. */
const DECIMALS = 1e9;

/** Percentiles lie on straight lines between the sorted values, as in R and NumPy. */
export function spreadOf(values: readonly number[]): Spread | null {
  if (values.length === 0) return null;
  const sorted = Float64Array.from(values).sort();
  const at = (share: number): number => {
    const place = share * (sorted.length - 1);
    const below = sorted[Math.floor(place)];
    return below + (place % 1) * (sorted[Math.ceil(place)] - below);
  };
  return { min: at(0), p5: at(0.05), median: at(0.5), p95: at(0.95), max: at(1) };
}

/**
 * Clopper and Pearson's one-sided bound: the rate of success at which this many successes or more
 * have a chance of only 1 - `confidence`.
 */
export function lowerBound(successes: number, trials: number, confidence: number): number {
  if (successes === 0) return 0;
  const failures = trials - successes;
  let logWays = 0;
  for (let count = 1; count <= failures; count++) logWays += Math.log1p(successes / count);
  // Below the observed rate the terms only shrink, so the sum is sound from its first.
  const chanceAt = (rate: number): number => {
    let term = Math.exp(logWays + successes * Math.log(rate) + failures * Math.log1p(-rate));
    let sum = 0;
    for (let count = successes; term > sum * Number.EPSILON; count++) {
      sum += term;
      term *= ((trials - count) / (count + 1)) * (rate / (1 - rate));
    }
    return sum;
  };
  const bound = bisect(0, successes / trials, HALVINGS, (rate) => chanceAt(rate) <= 1 - confidence);
  return Math.floor(bound * DECIMALS) / DECIMALS;
}
