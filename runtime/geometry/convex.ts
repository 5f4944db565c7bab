import earcut, { deviation } from "earcut";
import { mergeCells } from "../../compiler/ir/grid.ts";
import { tidyRing } from "../../compiler/ir/ring.ts";
import type { Grid, Heights, Prism, Shape, Vector2 } from "../../compiler/ir/world.ts";

export type ConvexKind = "box" | "cylinder" | "sphere" | "polygon";

/** The lowest x, y and z of a box, then the highest. */
export type Extent = [number, number, number, number, number, number];

/** Takes one convex part. Only a polygon has `corners`: x and y in turn, anticlockwise. */
export type ConvexSink = (kind: ConvexKind, extent: Extent, corners?: Float64Array) => void;

const FLOOR_TO_CEILING: Heights = [-Infinity, Infinity];
/** The share of a polygon's area that its triangles may miss through rounding. */
const AREA_ROUNDING = 1e-9;

/** Covers a shape exactly with convex parts, to which distances are convex functions. */
export function splitConvex(shape: Shape, sink: ConvexSink): void {
  if (shape.kind === "grid") return splitGrid(shape, sink);
  if (shape.kind === "prism") return splitPrism(shape, sink);
  if (shape.kind === "box") {
    const [bottom, top] = shape.heights ?? FLOOR_TO_CEILING;
    return sink("box", [...shape.min, bottom, ...shape.max, top]);
  }
  const { radius } = shape;
  const [x, y] = shape.centre;
  const [bottom, top] =
    shape.kind === "sphere"
      ? [shape.centre[2] - radius, shape.centre[2] + radius]
      : (shape.heights ?? FLOOR_TO_CEILING);
  sink(shape.kind, [x - radius, y - radius, bottom, x + radius, y + radius, top]);
}

function splitGrid(grid: Grid, sink: ConvexSink): void {
  const boxes = mergeCells(grid);
  const flat = grid.size.length === 2;
  const { cell } = grid;
  const [x, y, z] = grid.origin;
  for (let at = 0; at < boxes.length; at += 6) {
    sink("box", [
      x + boxes[at] * cell,
      y + boxes[at + 1] * cell,
      flat ? -Infinity : z + boxes[at + 2] * cell,
      x + boxes[at + 3] * cell,
      y + boxes[at + 4] * cell,
      flat ? Infinity : z + boxes[at + 5] * cell,
    ]);
  }
}

function splitPrism(prism: Prism, sink: ConvexSink): void {
  // A repeated corner has no turn, and would hide a dent or the way that a ring winds.
  const [outline, ...holes] = [prism.outline, ...(prism.holes ?? [])].map(tidyRing);
  const [bottom, top] = prism.heights ?? FLOOR_TO_CEILING;
  const extentOf = (ring: readonly Vector2[]): Extent => {
    const extent: Extent = [Infinity, Infinity, bottom, -Infinity, -Infinity, top];
    for (const [x, y] of ring) {
      [extent[0], extent[1]] = [Math.min(extent[0], x), Math.min(extent[1], y)];
      [extent[3], extent[4]] = [Math.max(extent[3], x), Math.max(extent[4], y)];
    }
    return extent;
  };
  const addPolygon = (ring: readonly Vector2[]): void => {
    const anticlockwise = turnsOf(ring).some((turn) => turn < 0) ? ring.toReversed() : ring;
    sink("polygon", extentOf(ring), Float64Array.from(anticlockwise.flat()));
  };

  if (holes.length === 0 && isConvex(outline)) return addPolygon(outline);
  const corners = [outline, ...holes].flat();
  // Far from the origin, rounding would swamp the areas that are compared below.
  const coordinates = corners.flatMap(([x, y]) => [x - outline[0][0], y - outline[0][1]]);
  let start = 0;
  const holeStarts = [outline, ...holes].slice(0, -1).map((ring) => (start += ring.length));
  const triangles = earcut(coordinates, holeStarts);
  // Rings that cross leave gaps between the triangles. Covering too much is safe; too little is not.
  if (!(deviation(coordinates, holeStarts, 2, triangles) <= AREA_ROUNDING)) {
    return sink("box", extentOf(corners));
  }
  for (let at = 0; at < triangles.length; at += 3) {
    addPolygon([corners[triangles[at]], corners[triangles[at + 1]], corners[triangles[at + 2]]]);
  }
}

/** The angle through which a ring turns at each corner, positive to the left. */
function turnsOf(ring: readonly Vector2[]): number[] {
  return ring.map(([x, y], index) => {
    const [before, after] = [ring.at(index - 1)!, ring[(index + 1) % ring.length]];
    const [ax, ay, bx, by] = [x - before[0], y - before[1], after[0] - x, after[1] - y];
    return Math.atan2(ax * by - ay * bx, ax * bx + ay * by);
  });
}

/** It turns one way only, and once round. */
function isConvex(ring: readonly Vector2[]): boolean {
  const turns = turnsOf(ring);
  const total = turns.reduce((sum, turn) => sum + turn, 0);
  return Math.abs(Math.abs(total) - 2 * Math.PI) < 1e-6 && turns.every((turn) => turn * total >= 0);
}
