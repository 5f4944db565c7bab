import { keepOutExtent } from "../../../compiler/ir/vehicle.ts";
import type { Bounds, Grid, Vector3 } from "../../../compiler/ir/world.ts";
import { bisect } from "../../geometry/bisect.ts";
import { type FreeSpace, ROUNDING } from "../../geometry/free-space.ts";
import { boxAround, distance, type Position } from "../../geometry/vector.ts";
import type { GroupProblem } from "../planner.ts";
import { gridOf } from "../route/cell-search.ts";

/** Evenly spaced points, before obstacles take some away. */
export interface Lattice {
  /** The lowest south-west point. */
  origin: Vector3;
  pitch: Vector3;
  size: Vector3;
}

/** In keep-outs. At this pitch, even four robots circling one cell stay apart along their splines. */
const ROOMY = 1.55;
/** In keep-outs. Finer lattices let robots pass where there is less room, and are slower to search. */
const SNUG = 1.001;
const FINER = [0.5005, 0.25025];
/** The points that a lattice may have, and those times the robots, which each keep a table of them. */
const MOST_POINTS = 300_000;
const MOST_ENTRIES = 400_000_000;

const BISECTIONS = 13;

/** The lattices that are worth a search, the likeliest first. `cell` asks for one pitch. */
export function* latticesFor(
  problem: GroupProblem,
  door?: Position,
  cell?: number,
): Generator<Lattice> {
  const seen = new Set<string>();
  for (const lattice of candidatesFor(problem, door, cell)) {
    const key = JSON.stringify(lattice);
    if (!seen.has(key)) yield lattice;
    seen.add(key);
  }
}

function* candidatesFor(problem: GroupProblem, door?: Position, cell?: number): Generator<Lattice> {
  const { space, keepOut, starts, goals } = problem;
  const [across, , upright] = keepOutExtent(keepOut);
  const pitchOf = (side: number): Vector3 => [side, side, (side * upright) / across];
  const grid = gridOf(space);
  const anchor = starts[0];
  const onGrid = (parts: number): Lattice => {
    const { origin, cell: side, size } = grid!;
    const [x, y, z] = origin.map((low) => low + side / 2);
    const pitch = pitchOf(side / parts);
    // Layers keep to a voxel map's cells too, unless those are too low for one robot over another.
    const layered = size.length === 3 && !space.planar;
    if (layered) pitch[2] = side * Math.max(1, Math.round(pitch[2] / side));
    return fit(problem, [x, y, layered ? z : anchor[2]], pitch);
  };
  if (cell !== undefined) {
    yield grid?.cell === cell ? onGrid(1) : fit(problem, door ?? anchor, pitchOf(cell));
    return;
  }

  if (grid && grid.cell >= Math.max(across, 2 * space.clearance) - ROUNDING) {
    // An odd number of parts keeps a point at the centre of each cell.
    const parts = 2 * Math.floor((grid.cell / (ROOMY * across) + 1) / 2) - 1;
    const centred = ([x, y]: Position): boolean =>
      isWhole((x - grid.origin[0]) / grid.cell - 0.5) &&
      isWhole((y - grid.origin[1]) / grid.cell - 0.5);
    if (parts <= 1 || [...starts, ...goals].every(centred)) yield onGrid(1);
    if (parts > 1) yield onGrid(parts);
  }
  // Robots queue best for a door that one of the lattice's lines runs through.
  if (door) yield fit(problem, door, pitchOf(ROOMY * across));
  yield fit(problem, anchor, pitchOf(ROOMY * across));
  // A crowd that stands closer than the pitch moves best on a lattice of its own spacing.
  for (const ends of [goals, starts]) {
    const spacing = Math.min(...ends.slice(1, 200).map((end) => distance(end, ends[0])));
    if (spacing < ROOMY * across) yield fit(problem, ends[0], pitchOf(spacing));
  }
  // Where there is only just room to pass, it is between two lines that hug the walls.
  for (const sign of [-1, 1]) {
    yield fit(problem, hug(space, door ?? anchor, sign * 2 * across), pitchOf(SNUG * across));
  }
  for (const share of FINER) yield fit(problem, anchor, pitchOf(share * across));
}

/** A point slid along x and then y, each time up to a wall if there is one within some signed reach. */
function hug(space: FreeSpace, from: Position, reach: number): Position {
  let point = from;
  for (const axis of [0, 1]) {
    const slid = (share: number): Position =>
      point.with(axis, point[axis] + share * reach) as Vector3;
    if (space.isClear(point, slid(1))) continue;
    point = slid(bisect(0, 1, BISECTIONS, (share) => space.isClear(point, slid(share))));
  }
  return point;
}

/** The grid map on whose cells' centres a lattice lies, if a robot fits a cell and nothing else is there. */
export function gridUnder({ origin, pitch }: Lattice, space: FreeSpace): Grid | undefined {
  const grid = gridOf(space);
  if (!grid || space.solids.obstacles.length + space.parked.length > 1) return undefined;
  const isOnCentres = (axis: number): boolean =>
    pitch[axis] === grid.cell && isWhole((origin[axis] - grid.origin[axis]) / grid.cell - 0.5);
  const fits = grid.size.length === 2 && grid.cell >= 2 * space.clearance;
  return fits && isOnCentres(0) && isOnCentres(1) ? grid : undefined;
}

function isWhole(value: number): boolean {
  return Math.abs(value - Math.round(value)) < 1e-6;
}

/** A lattice through a point. One that is too large keeps to the robots' surroundings, then coarsens. */
function fit({ space, starts, goals }: GroupProblem, anchor: Position, pitch: Vector3): Lattice {
  const most = Math.min(MOST_POINTS, MOST_ENTRIES / starts.length);
  const fits = ({ size }: Lattice): boolean => size[0] * size[1] * size[2] <= most;
  const whole = span(space.region, anchor, pitch);
  if (fits(whole)) return whole;

  const ends = boxAround([...starts, ...goals]);
  const padding = 8 + Math.sqrt(starts.length);
  const { min, max } = space.region;
  const near: Bounds = {
    min: min.map((low, axis) => Math.max(low, ends.min[axis] - padding * pitch[axis])) as Vector3,
    max: max.map((top, axis) => Math.min(top, ends.max[axis] + padding * pitch[axis])) as Vector3,
  };
  for (let factor = 1; ; factor = Math.ceil(factor * 1.2)) {
    const lattice = span(near, anchor, pitch.map((side) => side * factor) as Vector3);
    if (fits(lattice)) return lattice;
  }
}

function span({ min, max }: Bounds, anchor: Position, pitch: Vector3): Lattice {
  const origin: Vector3 = [0, 0, 0];
  const size: Vector3 = [0, 0, 0];
  for (let axis = 0; axis < 3; axis++) {
    const first = Math.ceil((min[axis] - ROUNDING / 2 - anchor[axis]) / pitch[axis]);
    const last = Math.floor((max[axis] + ROUNDING / 2 - anchor[axis]) / pitch[axis]);
    origin[axis] = last < first ? (min[axis] + max[axis]) / 2 : anchor[axis] + first * pitch[axis];
    size[axis] = Math.max(1, last - first + 1);
  }
  return { origin, pitch, size };
}
