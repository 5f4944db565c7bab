// Table 7.2 and the passages of Agishev (2019), flown in the simulator.
import { formatNumber } from "../../compiler/ir/format.ts";
import { compile, type Report, simulate } from "../../index.ts";
import type { LegMeasures } from "../../runtime/metrics/metrics.ts";
import type { Table } from "./table.ts";

/** One flight's `move`. */
interface Run {
  leg: LegMeasures;
  report: Report;
  /** It needed no escape from a stall. */
  unaided: boolean;
}

const COUNTS = [3, 4, 5, 6, 7, 8];
/** The thesis has twelve trials for each count. */
const TRIALS = 4;

/** Each of the thesis's rows, its figures for 3 to 8 robots, and how ours is read. */
const ROWS: [string, number[], (leg: LegMeasures) => number][] = [
  ["time to the goal, s", [25.58, 32.72, 42.75, 43.99, 52.09, 65.78], (leg) => leg.duration],
  ["robots' path, m", [6.96, 8.16, 9.55, 8.93, 10.14, 11.93], (leg) => leg.length.mean],
  ["centroid's path, m", [5.72, 5.88, 6.97, 6.34, 7.23, 8.37], (leg) => leg.length.centroid],
  ["mean speed, m/s", [0.39, 0.38, 0.36, 0.4, 0.45, 0.48], (leg) => leg.speed.mean],
  ["top speed, m/s", [1.32, 2.66, 1.71, 2.85, 2.7, 2.74], (leg) => leg.speed.max],
  ["mean acceleration, m/s^2", [0.23, 0.22, 0.18, 0.2, 0.22, 0.21], (leg) => leg.acceleration.mean],
  ["mean jerk, m/s^3", [0.74, 0.67, 0.535, 0.57, 0.62, 0.56], (leg) => leg.jerk.mean],
  ["mean snap, m/s^4", [3.62, 3.05, 2.29, 2.24, 2.29, 1.94], (leg) => leg.snap.mean],
  [
    "nominal area, m^2",
    [0.039, 0.078, 0.126, 0.161, 0.196, 0.275],
    (leg) => leg.formation!.area.nominal!,
  ],
  ["mean area, m^2", [0.076, 0.165, 0.231, 0.351, 0.384, 0.504], (leg) => leg.formation!.area.mean],
  [
    "largest area, m^2",
    [0.152, 0.385, 0.487, 0.875, 0.647, 0.849],
    (leg) => leg.formation!.area.max,
  ],
  [
    "mean area above nominal",
    [0.95, 1.12, 0.83, 1.18, 0.96, 0.83],
    (leg) => leg.formation!.area.deviation!,
  ],
  ["mean radius, m", [0.33, 0.51, 0.55, 0.64, 0.62, 0.66], (leg) => leg.formation!.radius.mean],
];

/** Each mission, what it is, and what the thesis reports of it. */
const SCENES = [
  ["passage", "4 robots, 0.3 m passage", "through, nearly in a line"],
  ["mats", "3 robots, 0.4 m between mats", "through, in a line"],
  ["bug-trap", "4 robots, bug trap, 3 moving squares", "out, in paths of 10.7 to 10.8 m"],
];

export async function results(): Promise<Table[]> {
  return [await formations(), await scenes()];
}

async function formations(): Promise<Table> {
  const batches: Run[][] = [];
  for (const robots of COUNTS) {
    const runs: Run[] = [];
    for (let seed = 0; seed < TRIALS; seed++) {
      const run = await fly("formations", seed, { robots: String(robots) });
      if (run) runs.push(run);
    }
    batches.push(runs);
  }
  const meanOf = (runs: Run[], read: (leg: LegMeasures) => number): string =>
    runs.length > 0
      ? formatNumber(runs.reduce((sum, { leg }) => sum + read(leg), 0) / runs.length)
      : "none";
  return {
    title: "Agishev, table 7.2: formations of 3 to 8 robots",
    method: `Each cell is the thesis's mean of 12 trials, then ours of ${TRIALS} seeds of the RRT, on the dynamic model and under the guard. The map is read from the author's picture; the start and the squares' speeds are ours. His robots are points with no limit on speed. Ours fall into single file where the way is narrow, and a bent file has a large area. Our means are of the runs that arrived; a rehearsal that comes too near a square is refused.`,
    head: ["", ...COUNTS.map((count) => `${count} robots`)],
    rows: [
      ...ROWS.map(([name, theirs, read]) => [
        name,
        ...batches.map((runs, at) => `${theirs[at]} / ${meanOf(runs, read)}`),
      ]),
      [
        "ours: compiled, and arrived with no collision",
        ...batches.map((runs) => `${runs.length} of ${TRIALS}`),
      ],
      [
        "ours: and with no stall",
        ...batches.map((runs) => `${runs.filter(({ unaided }) => unaided).length} of ${TRIALS}`),
      ],
    ],
  };
}

async function scenes(): Promise<Table> {
  const rows: string[][] = [];
  for (const [name, title, theirs] of SCENES) {
    const run = await fly(name, 0);
    if (!run) {
      rows.push([title, theirs, "failed", "", "", "", "", ""]);
      continue;
    }
    const { leg, report, unaided } = run;
    const { area, separation } = leg.formation!;
    const figures = [
      leg.duration,
      leg.length.mean,
      area.min / area.nominal!,
      separation.min,
      report.measured.clearance!.value,
    ];
    const outcome = unaided ? "arrived" : "arrived after a stall";
    rows.push([title, theirs, outcome, ...figures.map((figure) => formatNumber(figure))]);
  }
  return {
    title: "Agishev, sections 6.2 and 7: the passages and the bug trap",
    method:
      "One flight each, on the dynamic model. The layouts are from the author's code, and each mission file says what is ours. An area near 0 is a formation in a line.",
    head: [
      "scene",
      "thesis",
      "ours",
      "time, s",
      "mean path, m",
      "least area over nominal",
      "least separation, m",
      "least clearance, m",
    ],
    rows,
  };
}

/** Gives nothing if the mission is refused, or its flight fails. */
async function fly(name: string, seed: number, set = {}): Promise<Run | undefined> {
  const { plan } = await compile(`missions/theses/agishev/${name}.mission`, { seed, set });
  const report = plan && (await simulate(plan)).flight?.report;
  if (!report?.ok) return undefined;
  const leg = report.metrics!.legs.find(({ step }) => step === "move")!;
  return { leg, report, unaided: report.events.every(({ kind }) => kind !== "stall") };
}
