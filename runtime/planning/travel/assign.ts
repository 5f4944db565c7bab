import { munkres } from "munkres";
import type { Point } from "../../../compiler/ir/world.ts";
import { boxAround, type Position } from "../../geometry/vector.ts";

/** The most robots that are matched exactly. The work grows with the cube. */
const MOST_EXACT = 1500;

/**
 * For each robot, the index of its slot, so that the squares of the distances add up to the least.
 * Straight lines matched so do not cross (Turpin, Michael and Kumar, "CAPT", 2014). Height counts
 * `upright` times as much as breadth, and not at all towards a slot that has none.
 */
export function matchSlots(
  places: readonly Position[],
  slots: readonly Point[],
  upright: number,
): number[] {
  const matched = Array<number>(places.length);
  const match = (robots: number[], free: number[]): void => {
    if (robots.length > MOST_EXACT) {
      const { min, max } = boxAround(robots.map((robot) => places[robot]));
      const axis = max[0] - min[0] >= max[1] - min[1] ? 0 : 1;
      const across = 1 - axis;
      const by = (points: readonly Readonly<Point>[]) => (a: number, b: number) =>
        points[a][axis] - points[b][axis] || points[a][across] - points[b][across];
      robots.sort(by(places));
      free.sort(by(slots));
      const half = robots.length >> 1;
      match(robots.slice(0, half), free.slice(0, half));
      match(robots.slice(half), free.slice(half));
      return;
    }
    // Moving all the slots alike changes no matching, and about a common centre it is found sooner.
    const shift = [0, 1].map(
      (axis) =>
        robots.reduce((sum, robot, at) => sum + slots[free[at]][axis] - places[robot][axis], 0) /
        robots.length,
    );
    const costs = robots.map((robot) => {
      const [x, y, z] = places[robot];
      return Float64Array.from(free, (slot) => {
        const [slotX, slotY, slotZ = z] = slots[slot];
        const rise = upright * (slotZ - z);
        return (slotX - x - shift[0]) ** 2 + (slotY - y - shift[1]) ** 2 + rise * rise;
      });
    });
    for (const [row, column] of munkres(costs)) matched[robots[row]] = free[column];
  };
  match([...places.keys()], [...slots.keys()]);
  return matched;
}
