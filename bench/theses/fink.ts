// Fink (2019): the quickest ways on motion primitives, and the three experiments that are timed.
import { readFileSync } from "node:fs";
import { hasErrors } from "../../compiler/ir/diagnostic.ts";
import type { Plan } from "../../compiler/ir/plan.ts";
import { compile, simulate, type Trace } from "../../index.ts";
import type { Table } from "./table.ts";

const RUNS = 100;
/** Metres: of the noise on each fix and range, and within which a follower is in its place. */
const [NOISE, IN_PLACE] = [0.01, 0.1];
const ITERATIONS = [1000, 3000, 10_000, 30_000];
const SEEDS = 9;

async function planOf(
  name: string,
  edit = (text: string): string => text,
  seed = 0,
): Promise<Plan> {
  const read = (path: string): Uint8Array => Buffer.from(edit(readFileSync(path, "utf8")));
  const { plan, diagnostics } = await compile(`missions/${name}.mission`, { read, seed });
  if (!plan) throw new Error(`${name}: ${diagnostics[0].message}`);
  return plan;
}

/** Of the first robot alone, on the known obstacles. Infinite if no way is found. */
async function latticeTime(name: string, given: string, seed?: number): Promise<number> {
  const edit = (text: string): string =>
    text
      .replace(/^ +(control|avoid|within|hidden)\b.*\n/gm, "")
      .replace(/, straight: [\w ]+\)/, `, ${given})`)
      .replace(/, \((0\.3, 0\.6|0, 0\.4)\)\]/g, "]");
  return planOf(name, edit, seed).then(
    ({ legs }) => legs[0].figures!.lattice_time,
    () => Infinity,
  );
}

async function optima(): Promise<Table> {
  const rows: string[][] = [];
  const shown = (time: number): string =>
    time < Infinity ? `${Number(time.toFixed(1))} s` : "none";
  for (const [name, section, reported] of [
    ["theses/fink/primitives", "3.2.2", "38 s"],
    ["convoy", "3.4", "71 s"],
  ]) {
    for (const straight of ["1.5 s", "1 s"]) {
      const timeOf = (more: string, seed?: number): Promise<number> =>
        latticeTime(name, `straight: ${straight}${more}`, seed);
      const times = [await timeOf("")];
      for (const iterations of ITERATIONS) {
        const grown: number[] = [];
        for (let seed = 0; seed < SEEDS; seed++)
          grown.push(await timeOf(`, search: rrt_star, iterations: ${iterations}`, seed));
        times.push(grown.toSorted((a, b) => a - b)[SEEDS >> 1]);
      }
      times.push(await timeOf(", diagonals: true"), await timeOf(", sprint: 0.25 m/s"));
      rows.push([section, straight, reported, ...times.map(shown)]);
    }
  }
  return {
    title: "Fink, sections 3.2.2 and 3.4: the quickest way on primitives",
    method: `The sum of the primitives' times. The times that he reports do not follow from his printed 1.5 s straight primitive, so one of 1 s is tried too. RRT* is given by its iterations, as the median of ${SEEDS} seeds. The last two columns are exact searches with the sets that he proposes: turns of 45 degrees, and straight runs at 0.25 m/s.`,
    head: [
      "section",
      "straight",
      "Fink",
      "exact",
      ...ITERATIONS.map((count) => `RRT* ${count}`),
      "diagonals",
      "sprint",
    ],
    rows,
  };
}

/** After which the second robot stays half a metre east of the first. */
function settlingOf({ times, poses }: Trace): number {
  const isOut = (_: number, at: number): boolean =>
    Math.hypot(poses[8 * at + 4] - poses[8 * at] - 0.5, poses[8 * at + 5] - poses[8 * at + 1]) >
    IN_PLACE;
  return times[times.findLastIndex(isOut)];
}

async function experiments(): Promise<Table> {
  const rows: string[][] = [];
  for (const [name, title, reported] of [
    ["theses/fink/follower", "3.1.2: the follower is in its place", "15 s"],
    ["theses/fink/walls", "3.3.2: past two unknown walls", "55.3 s"],
    ["convoy", "3.4: the convoy arrives", "95 s"],
    ["theses/fink/trap", "out of a U", "never"],
  ]) {
    const plan = await planOf(name);
    const times: number[] = [];
    let [arrived, collided, least] = [0, 0, Infinity];
    for (let seed = 0; seed <= RUNS; seed++) {
      const { diagnostics, flight } = await simulate(plan, {
        seed,
        noise: seed > 0 ? NOISE : 0,
        live: true,
        metrics: false,
      });
      const { report, trace } = flight!;
      times.push(name.endsWith("follower") ? settlingOf(trace) : report.duration);
      if (seed === 0) continue;
      arrived += Number(report.completed && !hasErrors(diagnostics));
      collided += Number(report.collisions.length > 0);
      least = Math.min(least, report.measured.clearance?.value ?? Infinity);
    }
    const [nominal, ...noisy] = times;
    const range = `${Math.min(...noisy).toFixed(0)} to ${Math.max(...noisy).toFixed(0)} s`;
    const clearance = least < Infinity ? `${(100 * least).toFixed(1)} cm` : "";
    rows.push([
      title,
      reported,
      `${nominal.toFixed(1)} s`,
      range,
      `${arrived}`,
      `${collided}`,
      clearance,
    ]);
  }
  return {
    title: "Fink, sections 3.1.2, 3.3.2 and 3.4: tracking and wall following",
    method: `One run with no noise, and ${RUNS} with ${100 * NOISE} cm on each fix and range. A run arrives if it ends with no error, a missed deadline included. A follower is in its place once it stays within ${100 * IN_PLACE} cm of it. Clearance is from the body, which is 10 cm from the centre; he keeps 0.1 m. Where a map has hidden shapes our robots stop to look round, which his do not, and that is about 50 s of the convoy's time.`,
    head: ["experiment", "Fink", "Skein", "with noise", "arrive", "collide", "least clearance"],
    rows,
  };
}

export async function results(): Promise<Table[]> {
  return [await optima(), await experiments()];
}
