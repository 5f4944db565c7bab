import { expect, test } from "vitest";
import { lowerBound, spreadOf } from "../../../tools/campaign/statistics.ts";

// From SciPy 1.17.1: beta.ppf(0.05, successes, trials - successes + 1).
test.each([
  [1, 1, 0.05],
  [1, 10, 0.005116196892],
  [5, 10, 0.222441101008],
  [9, 10, 0.605836697563],
  [59, 59, 0.950492390112],
  [299, 299, 0.990030853207],
  [990, 1000, 0.983096824879],
  [1, 100000, 0.000000512933],
  [50000, 100000, 0.49739428226],
  [99999, 100000, 0.999952562243],
])("%i successes in %i bound the rate at %f, and never above it", (successes, trials, bound) => {
  const shortfall = bound - lowerBound(successes, trials, 0.95);
  expect(shortfall).toBeGreaterThan(-1e-11);
  expect(shortfall).toBeLessThan(1.1e-9);
});

test("with no success there is no bound", () => {
  expect(lowerBound(0, 50, 0.95)).toBe(0);
});

test("percentiles are interpolated, and numbers are sorted as numbers", () => {
  expect(spreadOf([100, 9, 20, 0, 60])).toEqual({
    min: 0,
    p5: expect.closeTo(1.8, 9),
    median: 20,
    p95: expect.closeTo(92, 9),
    max: 100,
  });
  expect(spreadOf([])).toBeNull();
});
