// One robot's route beside OMPL's, and minimum snap beside ZJU's solver.
import { readFileSync } from "node:fs";
import { lengthOf, mix } from "../../runtime/geometry/vector.ts";
import type { PathProblem, Route } from "../../runtime/planners/planner.ts";
import { seededRandom } from "../../runtime/planners/random.ts";
import { shortest } from "../../runtime/planners/route/shortest.ts";
import { Spline } from "../../runtime/smoothing/minimum/spline.ts";
import { evaluate } from "../../runtime/trajectory/polynomial.ts";
import { distanceTo } from "../../test/support/audit-shapes.ts";
import { type BenchmarkProblem, benchmarkProblem, searchOf } from "../../test/support/problems.ts";
import { isolated, median, medianOf, repeat, timed } from "./measure.ts";
import { bound, type Line, REFERENCE, type Row, type Settings, tableOf } from "./row.ts";

/** As many as OMPL had. */
const ROUTE_SEEDS = 20;
/** Runs before those, during which the engine is still compiling. */
const WARMING = 40;
const SAMPLES = 2000;
/** Pieces that are solved for one reading of the clock. */
const BATCH = 400_000;

function auditRoute({ space, from, to }: PathProblem, route: Route): void {
  const shapes = space.solids.obstacles.map(({ shape }) => distanceTo(shape));
  const isClear = route
    .slice(1)
    .every((end, line) =>
      repeat(SAMPLES + 1, (sample) => mix(route[line], end, sample / SAMPLES)).every(
        (point) =>
          space.inRegion(point) &&
          shapes.every((shape) => shape(...point, 1) >= space.clearance - 1e-7),
      ),
    );
  const isWhole = lengthOf([from, route[0]]) + lengthOf([to, route.at(-1)!]) < 1e-9;
  if (!isClear || !isWhole) throw new Error("the audit refutes a route");
}

/** Each run has a new space, so that no index is kept from the one before. */
const runRoutes = isolated("routes", (listed: BenchmarkProblem) => {
  const runs = repeat(WARMING + ROUTE_SEEDS, (seed) =>
    timed(() => shortest.findRoutes(benchmarkProblem(listed), searchOf({}, seed))[0]),
  );
  return [runs[0], ...runs.slice(WARMING)].map(({ result, seconds }) => {
    auditRoute(benchmarkProblem(listed), result);
    return { length: lengthOf(result), milliseconds: 1000 * seconds };
  });
});

export const oneRoute: Row = {
  title: "One robot's route, beside Informed RRT* given 1 s",
  needsReference: true,
  *measure({ peers }: Settings): Iterable<Line> {
    const { records, source } = tableOf("ompl-reference.csv", peers.ompl);
    const text = readFileSync(`${REFERENCE}/benchmarks/single-robot-problems.json`, "utf8");
    for (const listed of (JSON.parse(text) as { problems: BenchmarkProblem[] }).problems) {
      const { name } = listed;
      const record = records.find(
        ({ problem, planner }) => problem === name && planner === "InformedRRTstar",
      );
      const peer = record && { name: "OMPL", value: Number(record.length_1s), source };
      const [cold, ...runs] = runRoutes(listed);
      const [length, time] = [
        medianOf(runs, (run) => run.length),
        medianOf(runs, (run) => run.milliseconds),
      ];
      yield { work: `${name}, length`, unit: "m", ours: length, peer, most: 1 };
      yield {
        work: `${name}, time, warm`,
        unit: "ms",
        ours: time,
        peer: bound("the limit", 10),
        most: 1,
      };
      yield {
        work: `${name}, time, cold`,
        unit: "ms",
        ours: cold.milliseconds,
      };
    }
  },
};

/** The curve of least snap is the one through the points, at rest at its ends, and six times smooth. */
function auditSpline(spline: Spline, count: number): void {
  const pieces = repeat(count, (index) => spline.piece(index));
  (["x", "y", "z"] as const).forEach((name, axis) => {
    for (let knot = 0; knot <= count; knot++) {
      const [before, after] = [pieces[knot - 1], pieces[knot]];
      for (let order = 0; order <= (before && after ? 6 : 3); order++) {
        const wanted = order === 0 ? [spline.points[3 * knot + axis]] : before && after ? [] : [0];
        if (before) wanted.push(evaluate(before[name], before.duration, order));
        if (after) wanted.push(evaluate(after[name], 0, order));
        const spread = Math.max(...wanted) - Math.min(...wanted);
        if (!(spread <= 1e-6 * (1 + Math.abs(wanted[0]))))
          throw new Error("the audit refutes a spline");
      }
    }
  });
}

/** Microseconds a piece. */
const runSpline = isolated("spline", ({ count, seeds }: { count: number; seeds: number }) =>
  repeat(seeds, (seed) => {
    const [spline, random] = [new Spline(7, count), seededRandom(seed)];
    spline.points.forEach((_, at, points) => (points[at] = (points[at - 3] ?? 0) + random() - 0.5));
    spline.durations.forEach((_, at, durations) => (durations[at] = 0.5 + random()));
    const solves = Math.ceil(BATCH / count);
    const { seconds } = timed(() => repeat(solves, () => spline.solve(count)));
    auditSpline(spline, count);
    return (1e6 * seconds) / (solves * count);
  }),
);

export const minimumSnap: Row = {
  title: "Minimum snap, for each piece",
  needsReference: true,
  *measure({ seeds, peers }: Settings): Iterable<Line> {
    const { records, source } = tableOf("minsnap-reference.csv", peers.minsnap);
    for (const { pieces, solve_us_per_piece: value } of records) {
      const ours = median(runSpline({ count: Number(pieces), seeds }));
      const peer = { name: "ZJU", value: Number(value), source };
      yield { work: `${pieces} pieces`, unit: "µs", ours, peer, most: 4 };
    }
  },
};
