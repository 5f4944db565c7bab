import fc from "fast-check";
import { expect, it } from "vitest";
import { ShapeGauge } from "../../../runtime/metrics/shape.ts";

/** The shoelace sum over every edge that has all points on its left, or on itself. */
function hullArea(points) {
  const flat = [...new Map(points.map(([x, y]) => [`${x} ${y}`, [x, y]])).values()];
  let area = 0;
  for (const [ax, ay] of flat) {
    for (const [bx, by] of flat) {
      const isEdge = flat.every(([x, y]) => {
        const turn = (bx - ax) * (y - ay) - (by - ay) * (x - ax);
        return turn > 0 || (turn === 0 && (x - ax) * (x - bx) + (y - ay) * (y - by) <= 0);
      });
      if (isEdge) area += (ax * by - bx * ay) / 2;
    }
  }
  return area;
}

it("agrees with exhaustive search as points jump about a lattice, in rows and on each other", () => {
  const coordinate = fc.integer({ min: -3, max: 3 });
  const frames = fc.integer({ min: 2, max: 12 }).chain((count) => {
    const point = fc.tuple(coordinate, coordinate, coordinate);
    return fc.array(fc.array(point, { minLength: count, maxLength: count }), {
      minLength: 1,
      maxLength: 3,
    });
  });
  const agrees = (all) => {
    const gauge = new ShapeGauge(all[0].length);
    for (const points of all) {
      const shape = gauge.measure(Float64Array.from(points.flat()));
      const between = (a, b) => Math.hypot(...a.map((part, axis) => part - b[axis]));
      const pairs = points.flatMap((a, at) => points.slice(0, at).map((b) => between(a, b)));
      expect(shape.area).toBeCloseTo(hullArea(points), 9);
      expect(shape.separation).toBeCloseTo(Math.min(...pairs), 9);
      expect(shape.spread).toBeCloseTo(Math.hypot(...pairs) / Math.sqrt(pairs.length), 9);
      expect(shape.radius).toBeCloseTo(
        Math.max(...points.map((a) => between(a, shape.centroid))),
        9,
      );
    }
  };
  fc.assert(fc.property(frames, agrees), { seed: 1, numRuns: 200 });
});
