import type { Configuration, Instance } from "./instance.ts";

/** A robot's node at each step, up to the one at which it reaches its goal for good. */
export type Path = Int32Array;

export function pathsThrough(configurations: readonly Configuration[]): Path[] {
  return Array.from(configurations[configurations.length - 1], (goal, robot) => {
    let arrival = configurations.length - 1;
    while (arrival > 0 && configurations[arrival - 1][robot] === goal) arrival--;
    const path = new Int32Array(arrival + 1);
    for (let time = 0; time <= arrival; time++) path[time] = configurations[time][robot];
    return path;
  });
}

export function nodeAt(path: Path, time: number): number {
  return path[Math.min(time, path.length - 1)];
}

export function makespanOf(paths: readonly Path[]): number {
  return paths.reduce((most, path) => Math.max(most, path.length - 1), 0);
}

export function sumOfCostsOf(paths: readonly Path[]): number {
  return paths.reduce((sum, path) => sum + path.length - 1, 0);
}

/** The steps that each robot would take, were it alone. */
export function stepsAlone({ starts, hops }: Instance): Int32Array {
  return starts.map((start, robot) => hops.from(robot, start));
}
