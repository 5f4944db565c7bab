// One planner's run on one grid task. Every answer, the peers' too, is audited before it counts.
import { readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { lacam } from "../../runtime/planners/lacam/lacam.ts";
import { groupWorkFor } from "../../runtime/planning/travel/joint.ts";
import {
  auditPaths,
  cellsOf,
  type Costs,
  drawTask,
  formatScenario,
  type GridTask,
  groupProblemOf,
  parseMap,
  parseScenario,
} from "../../test/support/grid-paths.ts";
import { searchOf } from "../../test/support/problems.ts";
import { cpuSeconds, inFolder, isolated, outputOf, timed } from "./measure.ts";
import { REFERENCE } from "./row.ts";

export interface Instance {
  map: string;
  robots: number;
  fresh?: number;
}

export interface Run extends Costs {
  seconds: number;
}

export function mapFileOf({ map }: Instance): string {
  return resolve(`${REFERENCE}/data/movingai/${map}.map`);
}

export function taskOf(instance: Instance): GridTask {
  const { robots, fresh } = instance;
  const file = mapFileOf(instance);
  const map = parseMap(readFileSync(file, "utf8"));
  if (fresh !== undefined) return drawTask(map, robots, fresh);
  return parseScenario(map, readFileSync(file.replace(/\.map$/, "-random-1.scen"), "utf8"), robots);
}

export function writeScenario(instance: Instance, folder: string): string {
  const file = join(folder, "task.scen");
  writeFileSync(file, formatScenario(taskOf(instance), `${instance.map}.map`));
  return file;
}

/** A run for each seed, in one new process. It covers all from laying the roadmap to the routes. */
export const runOurs = isolated(
  "lacam",
  ({ seeds, budget, ...instance }: Instance & { seeds: number[]; budget?: number }): Run[] => {
    const task = taskOf(instance);
    return seeds.map((seed) => {
      const given = searchOf(
        budget === undefined ? {} : { budget },
        seed,
        groupWorkFor(instance.robots),
      );
      const [problem, search] = [groupProblemOf(task), { ...given, clock: cpuSeconds }];
      const { result, seconds } = timed(() => lacam.findSchedule(problem, search));
      if (!result) throw new Error(`lacam found nothing on ${instance.map} with seed ${seed}`);
      return { seconds, ...auditPaths(task, cellsOf(task, result.routes)) };
    });
  },
);

/** lacam0 and lacam3 share their flags and their report. The time is the one that they give. */
export function runPeer(program: string, instance: Instance, seed: number, flags: string[]): Run {
  const task = taskOf(instance);
  const report = inFolder((folder) => {
    const [scenario, output] = [writeScenario(instance, folder), join(folder, "result.txt")];
    const files = ["-m", mapFileOf(instance), "-i", scenario, "-o", output];
    outputOf(program, [...files, "-N", instance.robots, "-s", seed, ...flags]);
    return readFileSync(output, "utf8");
  });
  const frames = [...report.matchAll(/^\d+:(.*)$/gm)].map(([, frame]) =>
    [...frame.matchAll(/(\d+),(\d+)/g)].map(([, x, y]) => Number(x) + task.width * Number(y)),
  );
  const seconds = Number(/^comp_time=(.*)$/m.exec(report)?.[1]) / 1000;
  if (frames.length === 0) return { seconds, sumOfCosts: Infinity, makespan: Infinity };
  const paths = task.starts.map((_, robot) => frames.map((frame) => frame[robot]));
  return { seconds, ...auditPaths(task, paths) };
}
