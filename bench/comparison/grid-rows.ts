// Path finding on the MovingAI maps: the first solution, the best in ten seconds, and small groups.
import { lengthsAlone } from "../../test/support/grid-paths.ts";
import { type Instance, type Run, runOurs, runPeer, taskOf } from "./grid-runs.ts";
import { geometricMean, medianOf, repeat } from "./measure.ts";
import { bound, type Figure, type Line, recordsOf, type Row, type Settings } from "./row.ts";

const BUDGET = 10;
const ANYTIME = "anytime-10-cpu-s";

function recorded(solver: string, mode: string): (Instance & Run)[] {
  return recordsOf("mapf-reference.csv")
    .filter((record) => record.solver === solver && record.mode === mode)
    .map((record) => ({
      map: record.map,
      robots: Number(record.agents),
      seconds: Number(record.cpu_ms) / 1000,
      sumOfCosts: Number(record.sum_of_costs || Infinity),
      makespan: Number(record.makespan),
    }));
}

function recordedOn(solver: string, mode: string, { map, robots, fresh }: Instance): Run[] {
  if (fresh !== undefined) return [];
  return recorded(solver, mode).filter((each) => each.map === map && each.robots === robots);
}

function figureOf(
  name: string,
  runs: readonly Run[],
  source: Figure["source"],
  of: keyof Run,
): Figure | undefined {
  return runs.length > 0 ? { name, source, value: medianOf(runs, (run) => run[of]) } : undefined;
}

/** On one thread, with lazy tables, as it was recorded. */
export function runLacam0(program: string, instance: Instance, seed: number): Run {
  return runPeer(program, instance, seed, ["--no_dist_table_init", "-t", "60"]);
}

/** Its median of one measure: from the runs that were made, or else as recorded. */
export function lacam0Figure(
  instance: Instance,
  runs: readonly Run[],
  of: keyof Run,
): Figure | undefined {
  if (runs.length > 0) return figureOf("lacam0", runs, "run", of);
  return figureOf("lacam0", recordedOn("lacam0", "first", instance), "recorded", of);
}

function meanOf(work: string, lines: readonly Line[], most: number): Line {
  const [{ unit, peer }] = lines;
  const value = peer && geometricMean(lines.map((line) => line.peer!.value));
  const ours = geometricMean(lines.map((line) => line.ours));
  return { work, unit, ours, peer: peer && { ...peer, value: value! }, most };
}

export const firstSolution: Row = {
  title: "First solution for 1,000 robots",
  needsReference: true,
  *measure({ seeds, fresh, peers }: Settings): Iterable<Line> {
    const [colds, warms]: Line[][] = [[], []];
    for (const { map, robots } of recorded("lacam0", "first")) {
      if (robots !== 1000) continue;
      const instance = { map, robots, fresh };
      const theirs: Run[] = [];
      // In turn, so that a busy spell of the machine falls on both. The third run is a warm one.
      const ours = repeat(seeds, (seed) => {
        if (peers.lacam0) theirs.push(runLacam0(peers.lacam0, instance, seed));
        return runOurs({ ...instance, seeds: [seed, seed + seeds, seed + 2 * seeds], budget: 0 });
      });
      const peer = lacam0Figure(instance, theirs, "seconds");
      const timeOf = (state: string, run: number): Line => ({
        work: `${map}, ${state}`,
        unit: "s",
        ours: medianOf(ours, (runs) => runs[run].seconds),
        peer,
      });
      yield colds[colds.push(timeOf("cold", 0)) - 1];
      yield warms[warms.push(timeOf("warm", 2)) - 1];
      yield {
        work: `${map}, sum of costs`,
        unit: "",
        ours: medianOf(ours, ([run]) => run.sumOfCosts),
        peer: lacam0Figure(instance, theirs, "sumOfCosts"),
        most: 1,
      };
    }
    yield meanOf("geometric mean, cold", colds, 0.7);
    yield meanOf("geometric mean, warm", warms, 0.7);
  },
};

/** A peer's program counts its limit in wall time over many threads, and so gets more CPU time. */
export const bestInBudget: Row = {
  title: `Sum of costs after ${BUDGET} CPU seconds`,
  needsReference: true,
  *measure({ seeds, fresh, peers }: Settings): Iterable<Line> {
    for (const { map, robots } of recorded("MAPF-LNS2", ANYTIME)) {
      const instance = { map, robots, fresh };
      const { lacam3 } = peers;
      const runs =
        lacam3 && repeat(seeds, (seed) => runPeer(lacam3, instance, seed, ["-t", `${BUDGET}`]));
      const rivals = [
        figureOf("lacam3", runs || [], "run", "sumOfCosts"),
        figureOf("lacam3", recordedOn("lacam3", "first", instance), "recorded", "sumOfCosts"),
        figureOf("lacam3", recordedOn("lacam3", ANYTIME, instance), "recorded", "sumOfCosts"),
        figureOf("MAPF-LNS2", recordedOn("MAPF-LNS2", ANYTIME, instance), "recorded", "sumOfCosts"),
      ];
      const [peer] = rivals.filter((each) => each !== undefined).sort((a, b) => a.value - b.value);
      const ours = repeat(
        seeds,
        (seed) => runOurs({ ...instance, seeds: [seed], budget: BUDGET })[0],
      );
      const work = `${map}, ${robots} robots`;
      yield { work, unit: "", ours: medianOf(ours, (run) => run.sumOfCosts), peer, most: 1 };
      const longest = Math.max(...ours.map((run) => run.seconds));
      yield { work: "  its longest run", unit: "s", ours: longest, peer: bound("budget", BUDGET) };
    }
  },
};

export const smallGroups: Row = {
  title: "Sum of costs for 10 to 40 robots, with no options",
  needsReference: true,
  *measure({ seeds, fresh }: Settings): Iterable<Line> {
    for (const { map, robots, sumOfCosts } of recorded("CBSH2-RTC", "optimal")) {
      const instance = { map, robots, fresh };
      const runs = runOurs({ ...instance, seeds: repeat(seeds, (seed) => seed) });
      const [work, ours] = [`${map}, ${robots} robots`, medianOf(runs, (run) => run.sumOfCosts)];
      if (fresh === undefined) {
        const peer: Figure = { name: "the optimum", value: sumOfCosts, source: "recorded" };
        yield { work, unit: "", ours, peer, most: 1.01 };
      } else {
        const least = lengthsAlone(taskOf(instance)).reduce((sum, length) => sum + length);
        yield { work, unit: "", ours, peer: bound("each robot alone", least) };
      }
    }
  },
};
