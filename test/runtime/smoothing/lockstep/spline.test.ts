import { expect, test } from "vitest";
import { seededRandom } from "../../../../runtime/planners/random.ts";
import { Curve } from "../../../../runtime/proof/curve.ts";
import { SplineBasis } from "../../../../runtime/smoothing/lockstep/spline.ts";
import { positionAt } from "../../../../runtime/trajectory/pieces.ts";

/** De Boor's algorithm, on whole knots. */
function deBoor(values, time) {
  const degree = values.length - 1;
  const points = [...values];
  for (let level = 1; level <= degree; level++) {
    for (let at = degree; at >= level; at--) {
      const share = (time + degree - at) / (degree + 1 - level);
      points[at] = (1 - share) * points[at - 1] + share * points[at];
    }
  }
  return points[degree];
}

test.for([3, 5, 7])("a span of degree %i is de Boor's, as a piece and as a curve", (degree) => {
  const points = Float64Array.from({ length: 3 * (degree + 3) }, seededRandom(degree));
  const basis = new SplineBasis(degree);
  expect(basis.spansOf(points)).toBe(3);
  for (const time of [0, 0.3, 0.75, 1]) {
    const curve = basis.load(new Curve(), points, 2);
    curve.restrict(0, time);
    positionAt(basis.pieceOf(points, 2), time).forEach((value, axis) => {
      const expected = deBoor(
        points.slice(6).filter((_, at) => at % 3 === axis),
        time,
      );
      expect(value).toBeCloseTo(expected, 10);
      expect(curve.points[3 * degree + axis]).toBeCloseTo(expected, 10);
    });
  }
});
