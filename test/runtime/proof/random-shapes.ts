import { encodeRuns } from "../../../compiler/ir/grid.ts";
import { randomOf } from "./seeded.ts";

export const SHAPE_KINDS = [
  "box",
  "cylinder",
  "sphere",
  "convex",
  "concave",
  "holed",
  "grid",
  "voxels",
];

/** A shape of about a metre across, around a point. */
export function randomShape(kind, seed, [x, y, z]) {
  const { between, chance, whole } = randomOf(seed);
  const size = () => between(0.05, 0.6);
  const upright = chance(0.6) ? { heights: [z - size(), z + size()] } : {};
  const ring = (corners, radius) => {
    const turn = between(0, 7);
    const points = Array.from({ length: corners }, (_, corner) => {
      const [angle, reach] = [
        turn + (2 * Math.PI * (corner + between(0, 0.3))) / corners,
        radius(),
      ];
      return [x + reach * Math.cos(angle), y + reach * Math.sin(angle)];
    });
    return chance(0.5) ? points : points.toReversed();
  };
  const grid = (sides) => {
    const cells = new Uint8Array(sides.reduce((a, b) => a * b)).map(() => Number(chance(0.25)));
    cells[0] = 1;
    const origin = [x - 0.4, y - 0.4, z - 0.4];
    return { kind: "grid", origin, cell: between(0.1, 0.3), size: sides, runs: encodeRuns(cells) };
  };
  const radius = size();
  return {
    box: () => ({ kind, min: [x - size(), y - size()], max: [x + size(), y + size()], ...upright }),
    cylinder: () => ({ kind, centre: [x, y], radius, ...upright }),
    sphere: () => ({ kind, centre: [x, y, z], radius }),
    convex: () => ({ kind: "prism", outline: ring(whole(3, 8), () => radius), ...upright }),
    concave: () => ({ kind: "prism", outline: ring(whole(5, 10), size), ...upright }),
    holed: () => ({
      kind: "prism",
      outline: ring(8, () => between(0.8, 1)),
      holes: [ring(whole(3, 6), () => between(0.3, 0.6))],
      ...upright,
    }),
    grid: () => grid([whole(2, 6), whole(2, 6)]),
    voxels: () => grid([whole(2, 5), whole(2, 5), whole(2, 5)]),
  }[kind]();
}
