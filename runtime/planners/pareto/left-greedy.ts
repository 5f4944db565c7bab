// Roger's (2020) second left-greedy traversal, from sections 3.3 and 3.4: move every robot that can
// move, and back out of a dead end a step at a time.
import type { Budget } from "../budget.ts";
import type { Order } from "./conflicts.ts";
import { allows } from "./projection.ts";
import type { CoordinationSpace, Encounter, Traversal } from "./traversal.ts";

/** By robot, the point of its course that it has come to. */
type Cell = readonly number[];

/** Gives the best timing in the first homotopy class that it comes upon, which need not be the best. */
export const leftGreedy: Traversal = (space, target, { timetable, budget, effort }) => {
  const floor = Math.max(0, budget.left - effort);
  const path = walk(space, target.deadlines.length, budget, floor);
  if (!path) return budget.left > floor ? "none" : "gave up";

  const times = target.deadlines.map(() => [0]);
  path.forEach((cell, time) => {
    for (const { robot } of space.courses) times[robot][cell[robot]] ??= time;
  });
  const isKept = ({ leader, follower, gates }: Order): boolean => {
    for (let at = 0; at < gates.length; at += 3) {
      if (times[follower][gates[at]] < times[leader][gates[at + 1]] + gates[at + 2]) return false;
    }
    return true;
  };
  const orders = space.encounters.flatMap(({ conflicts }) =>
    conflicts.map((sides) => sides.find(isKept)!),
  );
  const meets = timetable.reset(space.courses, target, orders);
  timetable.charge();
  return meets ? timetable.timing() : "none";
};

function walk(
  { courses, encounters }: CoordinationSpace,
  robots: number,
  budget: Budget,
  floor: number,
): Cell[] | undefined {
  // Where two want the same way, the one with further to go has it.
  const ranked = [...courses].sort((a, b) => b.steps - a.steps);
  const ranks = new Map(ranked.map((course, rank) => [course, rank]));
  const checks = ranked.map((): Encounter[] => []);
  for (const encounter of encounters) {
    checks[Math.max(ranks.get(encounter.first)!, ranks.get(encounter.second)!)].push(encounter);
  }

  function* movesFrom(cell: Cell, next: number[], rank: number): Generator<Cell> {
    if (rank === ranked.length) {
      yield [...next];
      return;
    }
    const { robot, steps } = ranked[rank];
    const isAllowed = ({ first, second, projection }: Encounter): boolean => {
      const [across, up] = [cell[first.robot], cell[second.robot]];
      return allows(projection, across, up, next[first.robot] - across, next[second.robot] - up);
    };
    for (let point = Math.min(steps, cell[robot] + 1); point >= cell[robot]; point--) {
      budget.spend(4 + checks[rank].length);
      if (budget.left <= floor) return;
      next[robot] = point;
      if (checks[rank].every(isAllowed)) yield* movesFrom(cell, next, rank + 1);
    }
  }

  // Whole cells are kept: marks in each projection would combine to shut cells that are free.
  const seen = new Set<string>();
  const path: Cell[] = [];
  const untried: Generator<Cell>[] = [];
  const enter = (cell: Cell): void => {
    budget.spend(8 + 2 * robots);
    const key = cell.join();
    if (seen.has(key)) return;
    seen.add(key);
    path.push(cell);
    untried.push(movesFrom(cell, [...cell], 0));
  };
  enter(Array.from({ length: robots }, () => 0));
  while (path.length > 0) {
    const cell = path[path.length - 1];
    if (courses.every(({ robot, steps }) => cell[robot] === steps)) return path;
    const move = untried[untried.length - 1].next();
    if (!move.done) {
      enter(move.value);
    } else {
      path.pop();
      untried.pop();
    }
  }
  return undefined;
}
