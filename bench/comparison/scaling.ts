// How the prover's and the simulator's time and memory grow, from 100 to 10,000 robots at one density.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { compile, type Plan, simulate } from "../../index.ts";
import { prove } from "../../runtime/proof/prove.ts";
import { auditPlan } from "../../test/support/audit.ts";
import { cpuSeconds, inFolder, isolated, medianOf, repeat } from "./measure.ts";
import type { Line, Row, Settings } from "./row.ts";

const SIZES = [100, 1000, 10_000];
/** The largest swarm is slow, and its figures vary least. */
const MOST_RUNS = 3;
/** Seconds for which a work is repeated. */
const WARMING = 8;
/** Metres between two pairs. */
const PITCH = 1.5;

/** Pairs of drones go round each other by quarter turns, each pair beside a post. The files are by name. */
function filesOf(robots: number, turns: number, options: string): Record<string, string> {
  const columns = Math.ceil(Math.sqrt(robots / 2));
  const side = PITCH * (columns + 2);
  const pointsOf = (
    count: number,
    place: (at: number) => [pair: number, x: number, y: number],
  ): string =>
    repeat(count, place)
      .map(([pair, x, y]) =>
        [PITCH * (1 + (pair % columns)) + x, PITCH * (1 + Math.floor(pair / columns)) + y].join(),
      )
      .join("\n");
  const places = repeat(turns + 1, (turn) => [
    `${turn}.csv`,
    pointsOf(robots, (robot) => {
      const angle = Math.PI * (robot + turn / 2);
      return [robot >> 1, 0.3 * Math.cos(angle), 0.3 * Math.sin(angle)];
    }),
  ]);
  const steps = repeat(
    turns,
    (turn) => `dancers move to load_points("${turn + 1}.csv") ${options}`,
  );
  const mission = `
map hall {
  bounds: box((0, 0, 0) m, (${side}, ${side}, 2) m)
  obstacles: [for post in load_points("posts.csv"): cylinder(post, radius: 10 cm)]
}
swarm dancers {
  vehicle: crazyflie
  start: load_points("0.csv")
}
mission dance on hall {
  dancers takeoff to 50 cm
  ${steps.join("\n")}
  dancers land
}`;
  const posts = pointsOf(robots / 2, (pair) => [pair, PITCH / 2, PITCH / 2]);
  return { "dance.mission": mission, "posts.csv": posts, ...Object.fromEntries(places) };
}

const GUARDED = "{ control: direct, avoid: orca, bake: false }";

const WORKS = {
  prover: { turns: 4, options: "" },
  simulator: { turns: 4, options: "" },
  "simulator, under the guard with loss": { turns: 1, options: GUARDED },
};
type Work = keyof typeof WORKS;

const writePlan = isolated(
  "plan",
  async ({ work, robots, file }: { work: Work; robots: number; file: string }) => {
    const { turns, options } = WORKS[work];
    const files = filesOf(robots, turns, options);
    const { plan, diagnostics } = await compile("dance.mission", {
      read: (path) => Buffer.from(files[path]),
    });
    if (!plan) throw new Error(diagnostics[0].message);
    const { violations } = auditPlan(plan, { step: 0.1 });
    if (violations.length > 0) throw new Error(`the audit refutes the plan: ${violations[0]}`);
    writeFileSync(file, JSON.stringify(plan));
    return true;
  },
);

/** Gives the number of pieces or of robot-ticks. */
async function perform(work: Work, plan: Plan): Promise<number> {
  if (work === "prover") {
    const [fault] = prove(plan).diagnostics;
    if (fault) throw new Error(fault.message);
    return plan.robots.reduce((sum, { pieces }) => sum + pieces.length, 0);
  }
  const { flight, diagnostics } = await simulate(plan, work === "simulator" ? {} : { loss: 0.02 });
  if (!flight?.report.ok) throw new Error(diagnostics[0].message);
  return flight.trace.times.length * plan.robots.length;
}

/** A small swarm is run until the code is warm, or it would be a mark that is easily beaten. */
const runWork = isolated("scaling", async ({ work, file }: { work: Work; file: string }) => {
  const plan: Plan = JSON.parse(readFileSync(file, "utf8"));
  const before = process.memoryUsage.rss();
  const timedRun = async (): Promise<{ items: number; seconds: number }> => {
    const start = cpuSeconds();
    return { items: await perform(work, plan), seconds: cpuSeconds() - start };
  };
  const runs = [await timedRun()];
  const megabytes = process.resourceUsage().maxRSS / 1000 - before / 1e6;
  for (let spent = runs[0].seconds; spent < WARMING; spent += runs.at(-1)!.seconds) {
    runs.push(await timedRun());
  }
  const seconds = medianOf(runs.slice(runs.length >> 1), (run) => run.seconds);
  return { items: runs[0].items, seconds, megabytes };
});

export const scaling: Row = {
  title: "Growth with the swarm, beside n log n from the size before",
  needsReference: false,
  *measure({ seeds }: Settings): Iterable<Line> {
    for (const work of Object.keys(WORKS) as Work[]) {
      let last: { weight: number; seconds: number; megabytes: number } | undefined;
      for (const robots of SIZES) {
        const runs = inFolder((folder) => {
          const file = join(folder, "plan.json");
          writePlan({ work, robots, file });
          return repeat(Math.min(seeds, MOST_RUNS), () => runWork({ work, file }));
        });
        const [{ items }] = runs;
        const now = {
          weight: items * Math.log(items),
          seconds: medianOf(runs, (run) => run.seconds),
          megabytes: medianOf(runs, (run) => run.megabytes),
        };
        for (const [of, unit] of [
          ["seconds", "s"],
          ["megabytes", "MB"],
        ] as const) {
          const value = last && (last[of] * now.weight) / last.weight;
          const peer =
            value === undefined ? undefined : { name: "n log n", value, source: "bound" as const };
          yield { work: `${work}, ${robots}`, unit, ours: now[of], peer, most: 1 };
        }
        last = now;
      }
    }
  },
};
