import { Matrix, solve } from "ml-matrix";
import { describe, expect, test } from "vitest";
import { seededRandom } from "../../../../runtime/planners/random.ts";
import { Spline } from "../../../../runtime/smoothing/minimum/spline.ts";
import { positionAt } from "../../../../runtime/trajectory/pieces.ts";

/** Agishev's (2.8), for any odd degree: a row for each coefficient of (2.4), a column an axis. */
function solveDense(degree, points, durations) {
  const [count, terms] = [durations.length, degree + 1];
  const [a, b] = [new Matrix(count * terms, count * terms), new Matrix(count * terms, 3)];
  let row = 0;
  const add = (piece, end, derivative, sign = 1) => {
    for (let power = derivative; power < terms; power++) {
      let entry = (sign * end ** (power - derivative)) / durations[piece] ** derivative;
      for (let step = 0; step < derivative; step++) entry *= power - step;
      a.set(row, piece * terms + power, entry);
    }
  };
  for (let piece = 0; piece < count; piece++) {
    for (const end of [0, 1]) {
      add(piece, end, 0);
      b.setRow(row++, points[piece + end]);
    }
  }
  for (let derivative = 1; derivative < terms / 2; derivative++) {
    for (const end of [0, 1]) {
      add(end * (count - 1), end, derivative);
      row++;
    }
  }
  for (let piece = 0; piece + 1 < count; piece++) {
    for (let derivative = 1; derivative < degree; derivative++, row++) {
      add(piece, 1, derivative);
      add(piece + 1, 0, derivative, -1);
    }
  }
  expect(row).toBe(count * terms);
  return solve(a, b);
}

function piecesOf(spline, points, durations, entry?, exit?) {
  spline.points.set(points.flat());
  spline.durations.set(durations);
  spline.solve(durations.length, entry, exit);
  return durations.map((_, index) => spline.piece(index));
}

function expectDense(spline, points, durations) {
  const { degree } = spline;
  const dense = solveDense(degree, points, durations);
  let worst = 0;
  piecesOf(spline, points, durations).forEach(({ x, y, z, duration }, index) => {
    [x, y, z].forEach((polynomial, axis) => {
      for (let power = 0; power <= degree; power++) {
        const found = (polynomial[power] ?? 0) * duration ** power;
        worst = Math.max(worst, Math.abs(found - dense.get(index * (degree + 1) + power, axis)));
      }
    });
  });
  expect(worst).toBeLessThan(1e-9);
}

describe.each([3, 5, 7])("a spline of degree %i", (degree) => {
  test("matches the dense system on the thesis's waypoints, flown at 1 m/s", () => {
    const points = [
      [0, 0, 0],
      [1, 1, 1],
      [2, 0, 2],
      [3, -1, 1],
      [2, 1, 1],
    ];
    expectDense(new Spline(degree, 4), points, [3, 3, 3, 5].map(Math.sqrt));
  });

  test("matches the dense system on random waypoints, one solve after another", () => {
    const random = seededRandom(degree);
    const spline = new Spline(degree, 30);
    for (const count of [30, 1, 2, 17, 3, 4, 5, 9, 24]) {
      const points = Array.from({ length: count + 1 }, () => [0, 0, 0].map(() => 4 * random()));
      expectDense(
        spline,
        points,
        points.slice(1).map(() => 0.7 + 1.3 * random()),
      );
    }
  });

  test("recovers a steady motion from its ends' velocities and very unequal durations", () => {
    const random = seededRandom(degree);
    const velocity = [0.5, -2, 0];
    const durations = Array.from({ length: 60 }, () => 2 ** Math.round(10 * random() - 5));
    let time = 0;
    const points = [0, ...durations].map((step) => [(time += step) / 2, -2 * time, 0.3]);
    for (const piece of piecesOf(new Spline(degree, 60), points, durations, velocity, velocity)) {
      expect(piece.z).toEqual([0.3]);
      for (const share of [0, 0.3, 1]) {
        const [vx, vy] = positionAt(piece, share * piece.duration, 1);
        expect(Math.hypot(vx - 0.5, vy + 2)).toBeLessThan(1e-6);
      }
    }
  });

  test("joins up with 200 s pieces beside pieces of 50 ms", () => {
    const durations = [200, 0.05, 0.05, 0.05, 200, 0.05, 200];
    let time = 0;
    const points = [0, ...durations].map((step) => ((time += step), [time, 1e-3 * time ** 2, 1]));
    const pieces = piecesOf(new Spline(degree, 7), points, durations);
    pieces.slice(1).forEach((next, index) => {
      for (const derivative of [0, 1, 2]) {
        const end = positionAt(pieces[index], durations[index], derivative);
        const start = positionAt(next, 0, derivative);
        for (const axis of [0, 1, 2]) expect(end[axis]).toBeCloseTo(start[axis], 9);
      }
    });
  });
});
