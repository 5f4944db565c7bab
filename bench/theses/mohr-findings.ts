// Mohr's findings, each measured on one flight with the guard off.
import { readFileSync } from "node:fs";
import { POSE_SIZE } from "../../runtime/executor/trace.ts";
import { seededRandom } from "../../runtime/planners/random.ts";
import { flySearch, type Search } from "../seeking-flight.ts";

/** Metres: half the width of the boundary in boundary.mission, and the most that obstacles shift. */
const BOUNDARY = 0.5;
export const SHIFT = 0.15;
/** Seconds that the robots of collinear-start.mission take over their formation. */
export const FORMING = 6;

export async function flyMohr(
  name: string,
  options: Parameters<typeof flySearch>[1],
  set: Record<string, string>,
): Promise<Required<Search>> {
  const text = readFileSync(`missions/theses/mohr/${name}.mission`, "utf8");
  const search = await flySearch(text, options, set);
  if (!search.report) throw new Error(`${name}: ${search.diagnostics[0].message}`);
  return search as Required<Search>;
}

/** Whether a drone hits an obstacle in a lab layout, with the obstacles shifted by a seed. */
export async function hits(name: string, algorithm: number, seed: number): Promise<boolean> {
  const random = seededRandom(seed);
  const [x, y] = [random(), random()].map((draw) => (SHIFT * (2 * draw - 1)).toFixed(3));
  const set = { algorithm: `${algorithm}`, shift: `(${x}, ${y}) m` };
  const { report } = await flyMohr(name, { guard: false }, set);
  return report.collisions.some(({ robots }) => robots.length === 1);
}

/** The furthest that the drone gets beyond its boundary. It is negative if it stays inside. */
export async function overshoot(version: number, latency: number): Promise<number> {
  const { trace } = await flyMohr("boundary", { guard: false, latency }, { version: `${version}` });
  let widest = 0;
  for (let at = 1; at < trace.poses.length; at += POSE_SIZE)
    widest = Math.max(widest, Math.abs(trace.poses[at]));
  return widest - BOUNDARY;
}

export interface Smoothness {
  /** Metres a second by which a robot's velocity changes in all, up or down, on average. */
  jolting: number;
  /** The share of the robots' entries in the journal that lack a gradient. */
  blind: number;
  /** Of the whole search. */
  time: number;
}

/** Of the first seconds of collinear-start.mission, while the robots take up their formation. */
export async function smoothness(memory: number): Promise<Smoothness> {
  const set = { memory: `${memory}` };
  const { trace, report, time } = await flyMohr("collinear-start", { guard: false }, set);
  const { start } = report.legs.find(({ step }) => step === "seek")!;
  const { times, poses, robots } = trace;
  const [from, to] = [start, start + FORMING].map((when) => times.findIndex((at) => at >= when));
  let jolting = 0;
  for (let tick = from + 1; tick < to; tick++) {
    for (let robot = 0; robot < robots; robot++) {
      const [x, y] = [0, 1].map((axis) => {
        const at = (when: number): number => poses[POSE_SIZE * (when * robots + robot) + axis];
        return at(tick + 1) - 2 * at(tick) + at(tick - 1);
      });
      jolting += Math.hypot(x, y) / (times[tick + 1] - times[tick]) / robots;
    }
  }
  const entries = report.events.filter((each) => each.kind === "gradient" && each.time < times[to]);
  return { jolting, blind: 1 - entries.length / (2 * FORMING * robots), time };
}
