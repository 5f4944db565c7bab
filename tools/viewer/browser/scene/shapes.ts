import {
  BoxGeometry,
  BufferAttribute,
  BufferGeometry,
  CylinderGeometry,
  ExtrudeGeometry,
  Path,
  Shape,
  ShapeUtils,
  SphereGeometry,
  Vector2,
} from "three";
import type { Ring } from "../../../../compiler/ir/world.ts";
import type { CellBoxes, CellImage, ReplayObstacle } from "../../replay.ts";
import { decodeBase64, VarintReader } from "../../varint.ts";

export type Solid = Exclude<ReplayObstacle["shape"], CellImage>;

export function reachesCeiling(shape: Solid): boolean {
  if (shape.kind === "cells") return shape.flat;
  return shape.kind !== "sphere" && !shape.heights;
}

/** Unindexed triangles with normals. `sides` is how many a round shape has. */
export function geometryOf(shape: Solid, ceiling: number, sides: number): BufferGeometry {
  const geometry = build(shape, ceiling, sides).deleteAttribute("uv");
  return geometry.index ? geometry.toNonIndexed() : geometry;
}

function build(shape: Solid, ceiling: number, sides: number): BufferGeometry {
  if (shape.kind === "cells") return buildCells(shape, ceiling);
  if (shape.kind === "sphere") {
    return new SphereGeometry(shape.radius, sides, sides / 2)
      .rotateX(Math.PI / 2)
      .translate(...shape.centre);
  }
  const [bottom, top] = shape.heights ?? [0, ceiling];
  const [height, middle] = [top - bottom, (top + bottom) / 2];
  switch (shape.kind) {
    case "box": {
      const [[west, south], [east, north]] = [shape.min, shape.max];
      const box = new BoxGeometry(east - west, north - south, height);
      return box.translate((west + east) / 2, (south + north) / 2, middle);
    }
    case "cylinder": {
      const cylinder = new CylinderGeometry(shape.radius, shape.radius, height, sides);
      return cylinder.rotateX(Math.PI / 2).translate(...shape.centre, middle);
    }
    case "prism": {
      const outline = new Shape(cornersOf(shape.outline, false));
      outline.holes = (shape.holes ?? []).map((hole) => new Path(cornersOf(hole, true)));
      return new ExtrudeGeometry(outline, { depth: height, bevelEnabled: false }).translate(
        0,
        0,
        bottom,
      );
    }
  }
}

/** three.js turns the holes the right way round only if it has to turn the outline too. */
function cornersOf(ring: Ring, clockwise: boolean): Vector2[] {
  const corners = ring.map(([x, y]) => new Vector2(x, y));
  return ShapeUtils.isClockWise(corners) === clockwise ? corners : corners.reverse();
}

function buildCells(
  { origin, cell, boxes, count, flat }: CellBoxes,
  ceiling: number,
): BufferGeometry {
  const cube = new BoxGeometry().toNonIndexed();
  const [corners, normal] = [cube.attributes.position.array, cube.attributes.normal.array];
  const positions = new Float32Array(count * corners.length);
  const normals = new Float32Array(positions.length);
  const reader = new VarintReader(decodeBase64(boxes));
  const ends = new Float64Array(6);
  for (let start = 0; start < positions.length; start += corners.length) {
    for (let end = 0; end < 6; end++) ends[end] = origin[end % 3] + reader.read() * cell;
    if (flat) [ends[2], ends[5]] = [0, ceiling];
    for (let index = 0; index < corners.length; index++) {
      positions[start + index] = ends[(index % 3) + (corners[index] > 0 ? 3 : 0)];
    }
    normals.set(normal, start);
  }
  return new BufferGeometry()
    .setAttribute("position", new BufferAttribute(positions, 3))
    .setAttribute("normal", new BufferAttribute(normals, 3));
}
