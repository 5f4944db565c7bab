// How far each pixel of a level slice lies from all that repels a robot. It runs in the page.
import type { Obstacle, Shape } from "../../compiler/ir/world.ts";
import { POSE_SIZE } from "../../runtime/executor/trace.ts";
import { Solids } from "../../runtime/geometry/solids.ts";
import type { Replay, ReplayObstacle } from "./replay.ts";
import { decodeBase64, VarintReader } from "./varint.ts";

export interface Window {
  west: number;
  south: number;
  east: number;
  north: number;
}

export interface Viewpoint {
  /** The slice is at its height. */
  robot: number;
  /** Of all robots. */
  poses: Float64Array;
  time: number;
  /** No distance is given as more than this. */
  reach: number;
}

const normal = new Float64Array(3);

export class DistanceMap {
  private readonly replay: Pick<Replay, "obstacles" | "robots" | "bounds">;
  private readonly side: number;
  private readonly solids: Solids;
  /** For each of the solids' obstacles, when the robots come to know of it. */
  private readonly knownFrom: number[] = [];
  private readonly distances: Float64Array;

  constructor(replay: DistanceMap["replay"], side: number) {
    this.replay = replay;
    this.side = side;
    this.distances = new Float64Array(side * side);
    const obstacles = replay.obstacles.flatMap(({ shape, hidden, sensed = Infinity, velocity }) =>
      shapesOf(shape).map((part) => {
        this.knownFrom.push(hidden ? sensed : 0);
        return { shape: part, velocity } as Obstacle;
      }),
    );
    this.solids = new Solids(obstacles);
  }

  /** To the nearest known obstacle, wall or other robot. Rows run from the south. */
  measure(window: Window, { robot, poses, time, reach }: Viewpoint): Float64Array {
    const { solids, replay } = this;
    const { west, south, east, north } = window;
    const { min, max } = replay.bounds;
    const z = poses[robot * POSE_SIZE + 2];
    this.distances.fill(reach);
    this.stamp(window, window, 0, (x, y) =>
      Math.min(x - min[0], max[0] - x, y - min[1], max[1] - y),
    );

    const near = solids.near(west - reach, south - reach, east + reach, north + reach);
    for (const solid of [...near, ...solids.moving]) {
      if (time < this.knownFrom[solids.owners[solid]]) continue;
      const [dx, dy, dz] = solids.velocityOf(solid).map((speed) => speed * time);
      const [x0, y0, , x1, y1] = solids.extents.slice(6 * solid, 6 * solid + 6);
      const box = { west: x0 + dx, south: y0 + dy, east: x1 + dx, north: y1 + dy };
      this.stamp(window, box, reach, (x, y) =>
        solids.measure(solid, x - dx, y - dy, z - dz, normal),
      );
    }
    replay.robots.forEach(({ radius }, other) => {
      if (other === robot) return;
      const [cx, cy, cz] = poses.subarray(other * POSE_SIZE);
      const box = { west: cx, south: cy, east: cx, north: cy };
      const distanceAt = (x: number, y: number): number =>
        Math.sqrt((x - cx) ** 2 + (y - cy) ** 2 + (z - cz) ** 2) - radius;
      this.stamp(window, box, reach + radius, distanceAt);
    });
    return this.distances;
  }

  /** Lowers the pixels that lie within a margin of a box. */
  private stamp(
    { west, south, east, north }: Window,
    box: Window,
    margin: number,
    distanceAt: (x: number, y: number) => number,
  ): void {
    const { side, distances } = this;
    const [width, depth] = [(east - west) / side, (north - south) / side];
    const left = Math.max(0, Math.floor((box.west - margin - west) / width));
    const right = Math.min(side, (box.east + margin - west) / width);
    const bottom = Math.max(0, Math.floor((box.south - margin - south) / depth));
    const top = Math.min(side, (box.north + margin - south) / depth);
    for (let row = bottom; row < top; row++) {
      for (let column = left; column < right; column++) {
        const distance = distanceAt(west + (column + 0.5) * width, south + (row + 0.5) * depth);
        if (distance < distances[row * side + column]) distances[row * side + column] = distance;
      }
    }
  }
}

/** A grid that is only a picture has none. */
function shapesOf(shape: ReplayObstacle["shape"]): Shape[] {
  if (shape.kind === "image") return [];
  if (shape.kind !== "cells") return [shape];
  const { origin, cell, boxes, count, flat } = shape;
  const reader = new VarintReader(decodeBase64(boxes));
  return Array.from({ length: count }, (): Shape => {
    const [x0, y0, z0, x1, y1, z1] = [0, 1, 2, 0, 1, 2].map(
      (axis) => origin[axis] + reader.read() * cell,
    );
    return { kind: "box", min: [x0, y0], max: [x1, y1], heights: flat ? undefined : [z0, z1] };
  });
}
