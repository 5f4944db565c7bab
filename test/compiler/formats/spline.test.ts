import fc from "fast-check";
import { expect, test } from "vitest";
import { interpolate } from "../../../compiler/formats/spline.ts";
import { valueAt } from "./support.ts";

/** Rows are t, x, y and z. */
function splineOf(rows) {
  const [times, x, y, z, yaw] = [0, 1, 2, 3, 4].map((at) =>
    Float64Array.from(rows, (row) => row[at] ?? 0),
  );
  return interpolate({ times, x, y, z, yaw });
}

const sampled = (count, step, place) =>
  Array.from({ length: count }, (_, index) => [index * step, ...place(index * step)]);
const dense = (piece, axis, order) =>
  Array.from({ length: 41 }, (_, step) =>
    valueAt(piece[axis], (step / 40) * piece.duration, order),
  );
const all = (pieces, axis, order) => pieces.flatMap((piece) => dense(piece, axis, order));
const jumps = (pieces, axis, order) =>
  pieces
    .slice(1)
    .map((next, index) =>
      Math.abs(valueAt(next[axis], 0, order) - dense(pieces[index], axis, order)[40]),
    );

test.each([0, 0.1, 0.125, 0.2, 1])(
  "a circle at 4 Hz from phase %d keeps its radius, speed and acceleration",
  (phase) => {
    const pieces = splineOf(
      sampled(60, 0.25, (time) => [Math.cos(time - phase), Math.sin(time - phase), 1]),
    );
    for (const [order, tolerance] of [0.001, 0.01, 0.05].entries()) {
      const north = all(pieces, "y", order);
      const errors = all(pieces, "x", order).map((east, at) =>
        Math.abs(Math.hypot(east, north[at]) - 1),
      );
      expect(Math.max(...errors)).toBeLessThan(tolerance);
    }
    expect(Math.max(...jumps(pieces, "x", 2), ...jumps(pieces, "y", 2))).toBeLessThan(1e-9);
  },
);

test("a smooth take-off and landing start and end at rest, with their true peak rates", () => {
  const rise = (time) => Math.min(1, Math.max(0, time / 3));
  const quintic = (part) => part ** 3 * (10 - 15 * part + 6 * part ** 2);
  const pieces = splineOf(
    sampled(81, 0.1, (time) => [0, 0, quintic(rise(time)) - quintic(rise(time - 5))]),
  );
  const speeds = all(pieces, "z", 1);
  expect(speeds[0]).toBe(0);
  expect(speeds.at(-1)).toBeCloseTo(0, 12);
  expect(Math.max(...speeds)).toBeCloseTo(1.875 / 3, 3);
  expect(Math.max(...all(pieces, "z", 2))).toBeCloseTo(10 / Math.sqrt(3) / 9, 1);
});

test("steady motion is a straight line at that speed, however it is sampled", () => {
  const pieces = splineOf([0, 0.1, 1, 1.5, 9].map((time) => [time, 2 * time, 0, 1]));
  for (const speed of all(pieces, "x", 1)) expect(speed).toBeCloseTo(2, 9);
});

test("keyframes are flown from stop to stop, without bulging", () => {
  const pieces = splineOf([
    [0, 0, 0, 0],
    [2, 0, 0, 1],
    [7, 5, 0, 1],
    [9, 5, 0, 0],
  ]);
  expect(pieces.map(({ x, z }) => [x.length, z.length])).toEqual([
    [1, 4],
    [4, 1],
    [1, 4],
  ]);
  for (const piece of pieces)
    for (const axis of ["x", "z"]) expect(valueAt(piece[axis], 0, 1)).toBe(0);
});

test("a bend that would dip below the floor between two samples does not", () => {
  const pieces = splineOf(sampled(12, 1, (time) => [time, 0, (time - 5.5) ** 2 - 0.24]));
  expect(Math.min(...all(pieces, "z"))).toBeGreaterThanOrEqual(0);
});

test("any samples are met with continuous velocity, still hovers and no ringing", () => {
  const step = fc.tuple(
    fc.constantFrom(0.02, 0.25, 0.25, 1, 10),
    fc.nat(3),
    fc.constantFrom(0, 0, 0.001, 0.8, 1, 1, 30),
  );
  const property = fc.property(fc.array(step, { minLength: 2, maxLength: 30 }), (steps) => {
    let time = 0;
    const rows = steps.map(([duration, x, z]) => [(time += duration), x, 0, z]);
    const pieces = splineOf(rows);
    for (const [axis, column] of [
      ["x", 1],
      ["z", 3],
    ]) {
      expect(Math.max(0, ...jumps(pieces, axis, 1))).toBeLessThan(1e-8);
      const slope = (at) => (rows[at + 1]?.[column] - rows[at]?.[column]) / pieces[at]?.duration;
      pieces.forEach((piece, at) => {
        const [from, to] = [rows[at][column], rows[at + 1][column]];
        const values = dense(piece, axis);
        const beyond = Math.max(
          Math.max(...values) - Math.max(from, to),
          Math.min(from, to) - Math.min(...values),
        );
        const isHover = String(rows[at].slice(1)) === String(rows[at + 1].slice(1));
        const bends = [-1, 0, 1, 2].map((offset) => slope(at + offset) - slope(at + offset - 1));
        const isBend = !bends.some((bend) => bend >= 0) || !bends.some((bend) => bend <= 0);
        expect(Math.abs(values[0] - from) + Math.abs(values[40] - to)).toBeLessThan(1e-9);
        expect(isBend && !isHover ? 0 : beyond).toBeLessThan(1e-9);
      });
    }
    expect(Math.min(...all(pieces, "z"))).toBeGreaterThan(-1e-9);
  });
  fc.assert(property, { seed: 7, numRuns: 300 });
});
