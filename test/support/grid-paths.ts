// Path finding on a four-connected grid, as the MovingAI benchmark poses it. The files are read and
// the answers judged here, with none of the compiler's or the planner's code.
import { encodeRuns } from "../../compiler/ir/grid.ts";
import type { Vector3 } from "../../compiler/ir/world.ts";
import type { GroupProblem, Route } from "../../runtime/planners/planner.ts";
import { type Random, seededRandom } from "../../runtime/planners/random.ts";
import { spaceOf } from "./problems.ts";

/** Cells are numbered as they are written, row by row. */
export interface GridMap {
  width: number;
  height: number;
  blocked: Uint8Array;
}

export interface GridTask extends GridMap {
  starts: number[];
  goals: number[];
}

export interface Costs {
  /** Of the times at which the robots reach their goals for good. */
  sumOfCosts: number;
  makespan: number;
}

/** Of the warehouse mission's carts, on cells of 1 m. */
const MARGIN = 0.27;

export function parseMap(text: string): GridMap {
  const rows = text.trim().split(/\r?\n/).slice(4);
  const blocked = Uint8Array.from(rows.join("").split(""), (cell) => Number(!".GS".includes(cell)));
  return { width: rows[0].length, height: rows.length, blocked };
}

export function parseScenario(map: GridMap, text: string, count: number): GridTask {
  const lines = text.split("\n").slice(1, count + 1);
  const cellsAt = (column: number): number[] =>
    lines.map((line) => {
      const [x, y] = line.split("\t").slice(column).map(Number);
      return x + map.width * y;
    });
  return { ...map, starts: cellsAt(4), goals: cellsAt(6) };
}

export function formatScenario({ width, height, starts, goals }: GridTask, map: string): string {
  const placeOf = (cell: number): number[] => [cell % width, Math.floor(cell / width)];
  const lines = starts.map((start, robot) =>
    [0, map, width, height, ...placeOf(start), ...placeOf(goals[robot]), 0].join("\t"),
  );
  return ["version 1", ...lines, ""].join("\n");
}

/** Starts and goals drawn evenly from the largest connected part of a map. */
export function drawTask(map: GridMap, count: number, seed: number): GridTask {
  const seen = map.blocked.slice();
  let largest: number[] = [];
  for (let cell = seen.indexOf(0); cell >= 0; cell = seen.indexOf(0, cell)) {
    const part = [...distancesFrom(map, cell).keys()];
    for (const each of part) seen[each] = 1;
    if (part.length > largest.length) largest = part;
  }
  const random = seededRandom(seed);
  return { ...map, starts: draw(largest, count, random), goals: draw(largest, count, random) };
}

function draw(cells: readonly number[], count: number, random: Random): number[] {
  return cells
    .map((cell) => [random(), cell])
    .sort(([a], [b]) => a - b)
    .slice(0, count)
    .map(([, cell]) => cell);
}

export function neighboursOf({ width, blocked }: GridMap, cell: number): number[] {
  const west = cell % width > 0 ? [cell - 1] : [];
  const east = cell % width < width - 1 ? [cell + 1] : [];
  return [...west, ...east, cell - width, cell + width].filter((next) => blocked[next] === 0);
}

function distancesFrom(map: GridMap, cell: number, until = -1): Map<number, number> {
  const distances = new Map([[cell, 0]]);
  for (const [from, distance] of distances) {
    if (from === until) break;
    for (const next of neighboursOf(map, from)) {
      if (!distances.has(next)) distances.set(next, distance + 1);
    }
  }
  return distances;
}

/** The length of each robot's route, were it alone. */
export function lengthsAlone(task: GridTask): number[] {
  return task.goals.map((goal, robot) => distancesFrom(task, task.starts[robot], goal).get(goal)!);
}

export function groupProblemOf({ width, height, blocked, starts, goals }: GridTask): GroupProblem {
  const centreOf = (cell: number): Vector3 => [
    (cell % width) + 0.5,
    Math.floor(cell / width) + 0.5,
    0,
  ];
  const runs = encodeRuns(blocked);
  const space = spaceOf(
    [{ kind: "grid", origin: [0, 0, 0], cell: 1, size: [width, height], runs }],
    [MARGIN, MARGIN, 0],
    [width - MARGIN, height - MARGIN, 0],
    MARGIN,
  );
  const keepOut = { distance: 2 * MARGIN };
  return { space, keepOut, starts: starts.map(centreOf), goals: goals.map(centreOf) };
}

/** A point that is not a cell's centre becomes NaN, which no audit passes. */
export function cellsOf({ width }: GridMap, routes: readonly Route[]): number[][] {
  const indexOf = (value: number): number => (Number.isInteger(value - 0.5) ? value - 0.5 : NaN);
  return routes.map((route) => route.map(([x, y]) => indexOf(x) + width * indexOf(y)));
}

/** Throws unless the paths, all of one length, solve the task with no shared cell and no swap. */
export function auditPaths(task: GridTask, paths: readonly number[][]): Costs {
  const { starts, goals } = task;
  if (paths.length !== starts.length) throw new Error("not every robot has a path");
  const costs = paths.map((path, robot) => {
    if (path.length !== paths[0].length) throw new Error(`robot ${robot} is out of step`);
    if (path[0] !== starts[robot]) throw new Error(`robot ${robot} begins elsewhere`);
    if (path.at(-1) !== goals[robot]) throw new Error(`robot ${robot} ends elsewhere`);
    return path.findLastIndex((cell) => cell !== goals[robot]) + 1;
  });
  for (let time = 1; time < paths[0].length; time++) {
    const cameFrom = new Map<number, number>();
    paths.forEach((path, robot) => {
      const [from, to] = [path[time - 1], path[time]];
      const fault = (what: string): Error => new Error(`robot ${robot} ${what} at step ${time}`);
      if (to !== from && !neighboursOf(task, from).includes(to)) throw fault("jumps");
      if (cameFrom.has(to)) throw fault("shares a cell");
      if (to !== from && cameFrom.get(from) === to) throw fault("swaps with another");
      cameFrom.set(to, from);
    });
  }
  return { sumOfCosts: costs.reduce((sum, cost) => sum + cost, 0), makespan: Math.max(...costs) };
}
