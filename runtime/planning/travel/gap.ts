import type { Bounds } from "../../../compiler/ir/world.ts";
import type { FreeSpace } from "../../geometry/free-space.ts";
import { advance, distance, dot, mix, type Position } from "../../geometry/vector.ts";
import type { Route } from "../../planners/planner.ts";

/** The space between two solids, or between one and the edge of the map. */
export interface Gap {
  centre: Position;
  width: number;
  /** The width that the robot needs there. */
  needed: number;
  /** Whether its sides face each other on the level. */
  upright: boolean;
  solids: number[];
}

/** A solid or an edge of the map, with its nearest point to some place. */
interface Side {
  solid?: number;
  needed: number;
  nearestTo(point: Position): Position;
}

/** Metres beyond a robot's need with which a gap is sure to be found. */
export const SURE = 0.02;
/** Two sides face each other where the cosine between the ways to them is below this. */
const FACING = -0.5;
const PROJECTIONS = 40;
const MOST_SAMPLES = 4000;
const normal = new Float64Array(3);

/** A width, in whole centimetres, in which a way that needs `width` is sure to be found. */
export function withRoomToSpare(width: number): number {
  return Math.ceil((width + SURE) * 100 - 1e-6) / 100;
}

/** Of the gaps that a route passes through, the one that most lacks the width that the robot needs. */
export function measureGap(
  space: FreeSpace,
  bounds: Bounds,
  margin: number,
  route: Route,
): Gap | undefined {
  const edges = edgesOf(bounds, space.planar ? 2 : 3, margin);
  const reach = 2 * space.clearance + SURE;
  let worst: Gap | undefined;
  for (const point of tightPoints(space, route)) {
    const [x, y] = point;
    const solids = space.solids.near(x - reach, y - reach, x + reach, y + reach);
    const sides = [...solids.map((solid) => sideOf(space, solid)), ...edges]
      .map((side) => ({ side, way: wayTo(side.nearestTo(point), point) }))
      .filter(({ way }) => way.length < reach)
      .sort((a, b) => a.way.length - b.way.length);
    const [near] = sides;
    const far = sides.find(({ way }) => dot(way.direction, near.way.direction) < FACING);
    const gap = far && between(near.side, far.side, point);
    if (gap && (!worst || gap.width - gap.needed < worst.width - worst.needed - 1e-9)) worst = gap;
  }
  return worst;
}

/** Points along the stretches of a route that come too near something. */
function tightPoints(space: FreeSpace, route: Route): Position[] {
  const points = route.slice(1).flatMap((to, line) => {
    const pinch = space.pinchOn(route[line], to, 0);
    if (!pinch) return [];
    const parts = Math.min(
      MOST_SAMPLES,
      Math.ceil((4 * distance(route[line], to)) / space.clearance),
    );
    const shares = [pinch.share, ...Array.from({ length: parts }, (_, part) => part / parts)];
    return shares.map((share) => mix(route[line], to, share));
  });
  return points.filter((point) => space.pinchOn(point, point, 0));
}

function wayTo(to: Position, from: Position): { length: number; direction: Position } {
  const length = distance(to, from);
  return { length, direction: advance([0, 0, 0], advance(to, from, -1), 1 / (length || 1)) };
}

function sideOf({ solids, clearance }: FreeSpace, solid: number): Side {
  return {
    solid,
    needed: clearance,
    nearestTo: (point) => advance(point, normal, -solids.measure(solid, ...point, normal)),
  };
}

function edgesOf({ min, max }: Bounds, axes: number, margin: number): Side[] {
  const planes = [
    [min[0], max[0]],
    [min[1], max[1]],
    [0, max[2]],
  ].slice(0, axes);
  return planes.flatMap((levels, axis) =>
    levels.map((level) => ({
      needed: margin,
      nearestTo: (point: Position) => point.with(axis, level) as unknown as Position,
    })),
  );
}

/** Going to the nearest point of each in turn ends at the narrowest place between two convex things. */
function between(first: Side, second: Side, start: Position): Gap {
  let [here, there] = [start, start];
  for (let round = 0; round < PROJECTIONS; round++) {
    here = first.nearestTo(there);
    there = second.nearestTo(here);
  }
  return {
    centre: mix(here, there, 0.5),
    width: distance(here, there),
    needed: first.needed + second.needed,
    upright: Math.abs(here[2] - there[2]) < 1e-6,
    solids: [first, second].flatMap(({ solid }) => solid ?? []),
  };
}
