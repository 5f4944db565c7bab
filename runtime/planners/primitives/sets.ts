// The motions of Fink (2019), equation 3.9, and those that he proposes in section 4.3.
import { type Arguments, argumentOf } from "../../../compiler/ir/value.ts";

/** A stretch at one curvature, positive to the left, and one speed. */
export interface Arc {
  length: number;
  curvature: number;
  speed: number;
}

export interface Primitive {
  arcs: Arc[];
  seconds: number;
}

/** x, y and yaw. */
export type Stance = readonly [number, number, number];

/** Headings are eighths of a turn. */
export const HEADINGS = 8;
/** The cells in a run at the `sprint`. Any longer one is a sum of these. */
const RUNS = [3, 4, 5];

/** For a heading along the lattice, and for one across it. */
export function primitivesOf(given: Arguments): [Primitive[], Primitive[]] {
  const [cell, straight, turn, sprint] = ["cell", "straight", "turn", "sprint"].map((name) =>
    argumentOf(given, name, "quantity"),
  ) as [number, number, number, number?];
  const line = (cells: number, speed = cell / straight): Arc => {
    return { length: cells * cell, curvature: 0, speed };
  };
  const bend = (cells: number, angle: number): Arc => {
    const radius = cells * cell;
    const [length, curvature] = [radius * Math.abs(angle), Math.sign(angle) / radius];
    return { length, curvature, speed: (Math.PI * cell) / turn };
  };
  const straights = (unit: number): Arc[][] => [
    [line(unit)],
    ...(sprint === undefined ? [] : RUNS.map((cells) => [line(cells * unit, sprint)])),
  ];
  const quarters = [1, -1].map((way) => [bend(2, (way * Math.PI) / 2)]);
  // These end two cells ahead and one to the side.
  const eighths = argumentOf(given, "diagonals", "boolean")
    ? [1, -1].map((way) => [bend(1 + Math.SQRT2, (way * Math.PI) / 4), line(Math.SQRT2 - 1)])
    : [];
  const timed = (arcs: Arc[]): Primitive => {
    return { arcs, seconds: arcs.reduce((sum, { length, speed }) => sum + length / speed, 0) };
  };
  return [
    [...straights(1), ...quarters, ...eighths].map(timed),
    [...straights(Math.SQRT2), ...eighths.map((arcs) => arcs.toReversed())].map(timed),
  ];
}

/** The exact step of a unicycle: his equation 2.5. */
export function along([x, y, yaw]: Stance, curvature: number, length: number): Stance {
  const half = (curvature * length) / 2;
  const chord = half === 0 ? length : (length * Math.sin(half)) / half;
  return [x + chord * Math.cos(yaw + half), y + chord * Math.sin(yaw + half), yaw + 2 * half];
}
