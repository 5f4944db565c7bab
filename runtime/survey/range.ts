import type { FreeSpace } from "../geometry/free-space.ts";
import type { Raster } from "./raster.ts";
import type { Router } from "./router.ts";
import type { Surveyor } from "./survey.ts";
import { Terrain } from "./terrain.ts";

/** Only so many pockets are searched for, the largest first. */
const MOST_POCKETS = 200;
/** In swaths. A little under a half, since no route quite touches a barrier. */
const SIGHT = 0.49;

/**
 * Robots that share a space and can get to each other, so that they can all go to the same places.
 */
export interface Team {
  space: FreeSpace;
  robots: number[];
}

/** Where a team can go, and what it can see from there. Each array has a place for each cell. */
export interface Range {
  terrain: Terrain;
  robots: ReadonlySet<number>;
  /** 1 where they can go. */
  open: Uint8Array;
  /** 1 on the rim of where they can go, and on the rim of the part of that which is in the area. */
  rim: Uint8Array;
  /** The nearest cell of the rim, or -1 where that is well over half a swath away. */
  nearest: Int32Array;
  /** 1 on the part of the area that they can cover. */
  reachable: Uint8Array;
}

export function teamsOf(surveyors: readonly Surveyor[], router: Router): Team[] {
  const teams: Team[] = [];
  surveyors.forEach(({ space, from }, robot) => {
    const team = teams.find(
      (other) =>
        isSame(other.space, space) &&
        router.find(space, from, surveyors[other.robots.at(-1)!].from),
    );
    if (team) team.robots.push(robot);
    else teams.push({ space, robots: [robot] });
  });
  return teams;
}

function isSame(first: FreeSpace, second: FreeSpace): boolean {
  const describe = ({ region, clearance, parked }: FreeSpace): string =>
    JSON.stringify([region, clearance, parked]);
  return (
    first === second || (first.solids === second.solids && describe(first) === describe(second))
  );
}

export function rangeOf(
  { space, robots }: Team,
  leader: Surveyor,
  raster: Raster,
  router: Router,
): Range {
  const terrain = new Terrain(raster, space);
  const reached = new Uint8Array(terrain.pockets.length);
  const largest = [...terrain.pockets.entries()].sort(([, a], [, b]) => b.size - a.size);
  for (const [label, { heart }] of largest.slice(0, MOST_POCKETS)) {
    if (router.find(space, leader.from, terrain.placeOf(heart))) reached[label] = 1;
  }
  const { area, cell, swath, columns } = raster;
  const { labels, slacks, solid } = terrain;
  const open = area.map((_, index) => (labels[index] < 0 ? 0 : reached[labels[index]]));
  const rim = open.map((isOpen, index) => {
    const endsAt = (next: number): boolean => open[next] === 0 || area[next] < area[index];
    if (!isOpen) return 0;
    const column = index % columns;
    const beside = (column > 0 && endsAt(index - 1)) || (column < columns - 1 && endsAt(index + 1));
    return Number(beside || endsAt(index - columns) || endsAt(index + columns));
  });
  const nearest = nearestOf(rim, raster, swath / 2 + 2 * cell);
  const reachable = area.map((inArea, index) => {
    if (!inArea || solid[index]) return 0;
    if (open[index] || nearest[index] < 0) return open[index];
    // A robot can go beyond a free cell's centre by its slack, but no nearer than this cell's
    // allows.
    const away = raster.between(index, nearest[index]) - Math.min(cell, slacks[nearest[index]]);
    return Number(Math.max(away, -slacks[index]) <= SIGHT * swath);
  });
  return { terrain, robots: new Set(robots), open, rim, nearest, reachable };
}

/** A brushfire, in which each cell hands its nearest seed on to its neighbours. */
function nearestOf(seeds: Uint8Array, raster: Raster, reach: number): Int32Array {
  const nearest = new Int32Array(seeds.length).fill(-1);
  const distances = new Float32Array(seeds.length).fill(reach);
  const queue: number[] = [];
  let seed = 0;
  const offer = (index: number): void => {
    if (nearest[index] === seed) return;
    const distance = Math.fround(raster.between(index, seed));
    if (distance >= distances[index]) return;
    nearest[index] = seed;
    distances[index] = distance;
    queue.push(index);
  };
  for (; seed < seeds.length; seed++) if (seeds[seed]) offer(seed);
  for (const index of queue) {
    seed = nearest[index];
    raster.around(index, false, offer);
  }
  return nearest;
}
