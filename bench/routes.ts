// One robot's route on the benchmark's three problems, by each planner with its defaults.
import { existsSync, readFileSync } from "node:fs";
import { lengthOf } from "../runtime/geometry/vector.ts";
import { astar } from "../runtime/planners/route/astar.ts";
import { rrtStar } from "../runtime/planners/route/rrt-star.ts";
import { rrt } from "../runtime/planners/route/rrt.ts";
import { shortest } from "../runtime/planners/route/shortest.ts";
import {
  type BenchmarkProblem,
  benchmarkProblem,
  DEFAULTS,
  searchOf,
} from "../test/support/problems.ts";
import { median, timed } from "./comparison/measure.ts";

const FILE = "../shared/benchmarks/single-robot-problems.json";
const SEEDS = 21;
const PLANNERS = { shortest, astar, rrt, rrt_star: rrtStar };

function measure(listed: BenchmarkProblem, name: keyof typeof PLANNERS): object {
  const lengths: number[] = [];
  const times: number[] = [];
  for (let seed = 0; seed < SEEDS; seed++) {
    // A new space each time, so that nothing is remembered from the run before.
    const [problem, search] = [benchmarkProblem(listed), searchOf(DEFAULTS[name], seed)];
    const { result, seconds } = timed(() => PLANNERS[name].findRoutes(problem, search));
    const [route] = result;
    times.push(1000 * seconds);
    lengths.push(route ? lengthOf(route) : Infinity);
  }
  return {
    problem: listed.name,
    planner: name,
    solved: `${lengths.filter(Number.isFinite).length}/${SEEDS}`,
    "median length (m)": Number(median(lengths).toFixed(4)),
    "over optimum": Number((median(lengths) / listed.optimalLength).toFixed(4)),
    "median CPU (ms)": Number(median(times).toFixed(1)),
    "first run (ms)": Number(times[0].toFixed(1)),
  };
}

if (existsSync(FILE)) {
  const { problems } = JSON.parse(readFileSync(FILE, "utf8")) as { problems: BenchmarkProblem[] };
  const names = Object.keys(PLANNERS) as (keyof typeof PLANNERS)[];
  console.table(problems.flatMap((listed) => names.map((name) => measure(listed, name))));
} else {
  console.log(`skipped: needs ${FILE}`);
}
