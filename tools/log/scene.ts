// The map, the robots and their planned paths, as Foxglove's 3-D panel draws them.
import earcut from "earcut";
import { mergeCells } from "../../compiler/ir/grid.ts";
import { vehicleOf } from "../../compiler/ir/mission.ts";
import type { Plan } from "../../compiler/ir/plan.ts";
import type { Bounds, Grid, Heights, Prism, Shape, World } from "../../compiler/ir/world.ts";
import { TICK_RATE } from "../../runtime/executor/clock.ts";
import { POSE_SIZE } from "../../runtime/executor/trace.ts";
import { moves } from "../../runtime/geometry/solids.ts";
import { Trajectory } from "../../runtime/trajectory/trajectory.ts";
import { coarsen } from "../viewer/pack-grid.ts";
import { MAP_FRAME, poseOf, type Stamp, type Xyz, xyzOf } from "./foxglove.ts";

type Colour = Record<"r" | "g" | "b" | "a", number>;
type Kind = "arrows" | "cubes" | "spheres" | "cylinders" | "lines" | "triangles" | "texts";
type Parts = Partial<Record<Kind, object[]>>;

/** A grid that takes more is drawn with larger cells. */
const [MOST_CUBES, MOST_RUNS] = [20_000, 1_000_000];
/** Of all the planned paths together. */
const MOST_POINTS = 100_000;
const [LINE_STRIP, LINE_LIST] = [0, 2];
const ORIGIN = poseOf([0, 0, 0]);

const SOLID = { r: 0.55, g: 0.58, b: 0.62, a: 0.8 };
const HIDDEN = { r: 0.75, g: 0.5, b: 0.9, a: 0.4 };
const WHITE = { r: 1, g: 1, b: 1, a: 1 };

export function frameOfObstacle(index: number): string {
  return `obstacle ${index}`;
}

/** An obstacle that moves has a frame of its own. */
export function mapScene({ bounds, obstacles }: World, time: Stamp): object {
  const heights: Heights = [0, bounds.max[2]];
  const entities = obstacles.map((obstacle, index) => {
    const id = frameOfObstacle(index);
    const parts = partsOf(obstacle.shape, heights, obstacle.hidden ? HIDDEN : SOLID);
    return entityOf(id, moves(obstacle) ? id : MAP_FRAME, time, parts);
  });
  const lines = [lineOf(LINE_LIST, edgesOf(bounds), SOLID)];
  return { deletions: [], entities: [entityOf("bounds", MAP_FRAME, time, { lines }), ...entities] };
}

/** Each is fixed to the frame that bears its name, and so moves with its measured pose. */
export function robotsScene({ mission }: Plan, virtual: readonly number[], time: Stamp): object {
  const entities = mission.robots.map(({ name }, robot) => {
    const [{ radius }, color] = [vehicleOf(mission, robot), colourOf(robot)];
    const text = virtual.includes(robot) ? `${name} (virtual)` : name;
    const label = { billboard: true, font_size: 12, scale_invariant: true, color: WHITE, text };
    const shaft = { shaft_length: radius, shaft_diameter: radius / 5 };
    const head = { head_length: radius / 2, head_diameter: radius / 2 };
    return entityOf(name, name, time, {
      spheres: [{ pose: ORIGIN, size: xyzOf([2 * radius, 2 * radius, radius]), color }],
      arrows: [{ pose: ORIGIN, ...shaft, ...head, color: WHITE }],
      texts: [{ pose: poseOf([0, 0, 2 * radius]), ...label }],
    });
  });
  return { deletions: [], entities };
}

export function pathsScene({ robots, duration }: Plan, time: Stamp): object {
  const steps = Math.ceil(Math.min((duration * TICK_RATE) / 2, MOST_POINTS / robots.length)) || 1;
  const pose = new Float64Array(POSE_SIZE);
  const entities = robots.map(({ name, pieces }, robot) => {
    const trajectory = new Trajectory(pieces);
    const points = Array.from({ length: steps + 1 }, (_, step) => {
      trajectory.sample((duration * step) / steps, pose);
      return xyzOf(pose);
    });
    const lines = [lineOf(LINE_STRIP, points, { ...colourOf(robot), a: 0.6 })];
    return entityOf(name, MAP_FRAME, time, { lines });
  });
  return { deletions: [], entities };
}

function entityOf(id: string, frame: string, timestamp: Stamp, parts: Parts): object {
  const none = { arrows: [], cubes: [], spheres: [], cylinders: [], lines: [], triangles: [] };
  const forEver = { lifetime: { sec: 0, nsec: 0 }, frame_locked: true, metadata: [] };
  return { timestamp, frame_id: frame, id, ...forEver, ...none, texts: [], models: [], ...parts };
}

/** `whole` is from floor to ceiling. */
function partsOf(shape: Shape, whole: Heights, color: Colour): Parts {
  if (shape.kind === "grid") {
    return { cubes: boxesOf(shape, whole).map(([min, max]) => blockOf(min, max, color)) };
  }
  if (shape.kind === "sphere") {
    const size = xyzOf(shape.centre.map(() => 2 * shape.radius));
    return { spheres: [{ pose: poseOf(shape.centre), size, color }] };
  }
  const [bottom, top] = shape.heights ?? whole;
  if (shape.kind === "box") {
    return { cubes: [blockOf([...shape.min, bottom], [...shape.max, top], color)] };
  }
  if (shape.kind === "prism") {
    return { triangles: [{ pose: ORIGIN, ...meshOf(shape, bottom, top), color, colors: [] }] };
  }
  const [[x, y], { radius }] = [shape.centre, shape];
  const block = blockOf([x - radius, y - radius, bottom], [x + radius, y + radius, top], color);
  return { cylinders: [{ ...block, bottom_scale: 1, top_scale: 1 }] };
}

function blockOf(min: number[], max: number[], color: Colour): object {
  const centre = min.map((low, axis) => (low + max[axis]) / 2);
  return { pose: poseOf(centre), size: xyzOf(min.map((low, axis) => max[axis] - low)), color };
}

function boxesOf(grid: Grid, whole: Heights): [min: number[], max: number[]][] {
  const cells = grid.runs.length <= MOST_RUNS ? mergeCells(grid) : undefined;
  if (!cells || cells.length > 6 * MOST_CUBES) return boxesOf(coarsen(grid), whole);
  const cornerAt = (at: number, height: number): number[] =>
    grid.origin.map((origin, axis) =>
      axis < grid.size.length ? origin + grid.cell * cells[at + axis] : height,
    );
  return Array.from({ length: cells.length / 6 }, (_, box) => [
    cornerAt(6 * box, whole[0]),
    cornerAt(6 * box + 3, whole[1]),
  ]);
}

/** The corners of the bottom come first, and then those of the top. */
function meshOf({ outline, holes = [] }: Prism, bottom: number, top: number): object {
  const rings = [outline, ...holes];
  const corners = rings.flat();
  const count = corners.length;
  let next = 0;
  const starts = rings.map(({ length }) => (next += length) - length);
  const cap = earcut(corners.flat(), starts.slice(1));
  const walls = rings.flatMap((ring, at) =>
    ring.flatMap((_, corner) => {
      const [from, to] = [starts[at] + corner, starts[at] + ((corner + 1) % ring.length)];
      return [from, to, to + count, from, to + count, from + count];
    }),
  );
  return {
    points: [bottom, top].flatMap((z) => corners.map(([x, y]) => xyzOf([x, y, z]))),
    indices: [...cap, ...cap.map((corner) => corner + count), ...walls],
  };
}

function edgesOf({ min, max }: Bounds): Xyz[] {
  const cornerOf = (bits: number): Xyz =>
    xyzOf(min.map((low, axis) => (bits & (1 << axis) ? max[axis] : low)));
  return [0, 1, 2, 3, 4, 5, 6, 7].flatMap((bits) =>
    [1, 2, 4].flatMap((bit) => (bits & bit ? [] : [cornerOf(bits), cornerOf(bits | bit)])),
  );
}

function lineOf(type: number, points: Xyz[], color: Colour): object {
  const width = { thickness: 1.5, scale_invariant: true };
  return { type, pose: ORIGIN, ...width, points, color, colors: [], indices: [] };
}

/** Hues a golden angle apart, so that neighbours in a swarm differ. */
function colourOf(robot: number): Colour {
  const [r, g, b] = [0, 1, 2].map((third) =>
    Number((0.62 + 0.36 * Math.cos(2.4 * robot + (2 * Math.PI * third) / 3)).toFixed(2)),
  );
  return { r, g, b, a: 1 };
}
