// The pareto planner on entangled groups, with four paths a robot: CPU time and pruning.
import { coordinate } from "../runtime/planners/pareto/pareto.ts";
import type { GroupProblem } from "../runtime/planners/planner.ts";
import { type Random, seededRandom } from "../runtime/planners/random.ts";
import {
  antipodal,
  group,
  OPEN,
  PASSAGE,
  scatter,
  searchWith,
} from "../test/runtime/planners/pareto/scenes.ts";

type Scene = (robots: number, random: Random) => GroupProblem;

/** Some of the robots go west through the 30 cm gap, against the rest. */
function throughPassage(westward: number): Scene {
  return (robots, random) => {
    const space = PASSAGE.level(1);
    const west = scatter(robots, space, [0.3, 0.3, 2.4, 3.7], random);
    const east = scatter(robots, space, [3.6, 0.3, 5.7, 3.7], random);
    const split = Math.floor(westward * robots);
    const starts = [...east.slice(0, split), ...west.slice(split)];
    return group(space, starts, [...west.slice(0, split), ...east.slice(split)]);
  };
}

const SCENES: Record<string, Scene> = {
  "across a circle": (robots, random) => antipodal(robots, OPEN.level(1), random),
  "across a circle, 3-D": (robots, random) => antipodal(robots, OPEN, random),
  "shuffled in a crowd": (robots, random) => {
    const [space, side] = [OPEN.level(1), 0.55 * Math.sqrt(robots)];
    const [starts, goals] = [0, 1].map(() =>
      scatter(robots, space, [1, 1, 1 + side, 1 + side], random),
    );
    return group(space, starts, goals);
  },
  "one way through a gap": throughPassage(0),
  "both ways through a gap": throughPassage(0.5),
};
const SEEDS = 10;

function measure(scene: Scene, robots: number): Record<string, number | string> {
  const runs = Array.from({ length: SEEDS }, (_, seed) => {
    const problem = scene(robots, seededRandom(seed));
    const before = process.cpuUsage();
    const outcome = coordinate(problem, searchWith());
    const { user, system } = process.cpuUsage(before);
    return { outcome, seconds: (user + system) / 1e6 };
  });
  const solved = runs.flatMap(({ outcome }) => outcome ?? []);
  const seconds = runs.map((run) => run.seconds).sort((a, b) => a - b);
  const [searched, combinations] = (["searched", "combinations"] as const).map(
    (count) => solved.reduce((sum, outcome) => sum + outcome[count], 0) / solved.length,
  );
  return {
    solved: solved.length,
    "proven best": solved.filter(({ fastest, undominated }) => fastest && undominated).length,
    "median s": Number(seconds[SEEDS / 2].toFixed(2)),
    "worst s": Number(seconds[SEEDS - 1].toFixed(2)),
    searched: `${searched.toFixed(1)} of ${Math.round(combinations)}`,
    "pruned %": Number((100 * (1 - searched / combinations)).toFixed(3)),
  };
}

for (const robots of [3, 10]) {
  console.log(`${robots} robots, ${SEEDS} seeds a scene`);
  const rows = Object.entries(SCENES).map(([name, scene]) => [name, measure(scene, robots)]);
  console.table(Object.fromEntries(rows));
}
