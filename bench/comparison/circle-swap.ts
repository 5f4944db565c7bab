// RVO2's Circle example at a fifth of its size and time: one of its steps is then one of our ticks.
import { check } from "../../index.ts";
import type { Telemetry } from "../../runtime/executor/driver.ts";
import { Journal } from "../../runtime/executor/journal.ts";
import { TICK } from "../../runtime/executor/model.ts";
import { LocalRadio } from "../../runtime/executor/radio.ts";
import { IDEAL } from "../../runtime/guard/contract.ts";
import { Stage } from "../../runtime/planning/stage.ts";
import { Crew } from "../../runtime/reactive/crew.ts";
import { Sortie } from "../../runtime/reactive/sortie.ts";
import { BACKENDS, STEPS } from "../../runtime/registry.ts";
import { isolated, medianOf, timed } from "./measure.ts";
import { type Figure, type Line, type Row, type Settings, tableOf } from "./row.ts";

const SCALE = 5;
/** Between two centres. RVO2's 3, and its 0.001 of overlap, to our scale. */
const [CONTACT, SLIGHT] = [3 / SCALE, 0.001 / SCALE];

const MISSION = `
param robots = 250
let radius = robots * 16 cm
let ring = [for i in 0..robots: (cos(i * 360 deg / robots), sin(i * 360 deg / robots)) * radius]
map plain { bounds: box((-2 * radius, -2 * radius, 0 m), (2 * radius, 2 * radius, 2 m)) }
vehicle disc from rover { radius: 28 cm }
swarm crowd {
  vehicle: disc
  start: ring
}
mission cross on plain {
  crowd move to [for place in ring: place * -1] { control: direct, avoid: orca }
}`;

interface Swap {
  ticks: number;
  seconds: number;
  overlaps: number;
}

/** Steers and guards every robot as a rehearsal does. The check for overlaps is not timed. */
function swap(robots: number): Swap {
  const options = { read: () => Buffer.from(MISSION), set: { robots: String(robots) } };
  const mission = check("circle.mission", options).mission!;
  const poses = mission.robots.map(({ start, heading }) => ({ position: start, yaw: heading }));
  const [stage, radio, journal] = [new Stage(mission), new LocalRadio(), new Journal()];
  const crew = new Crew({ stage, radio, journal, allowances: IDEAL, guarded: true }, poses, 0);
  const orders = { steps: STEPS, backends: BACKENDS, seed: 0, finds: new Map(), legs: [] };
  const routine = new Sortie(crew, { ...orders, act: () => true }).fly(mission.body, 0);
  const sensed: Telemetry["sensed"] = [];
  const tick = (count: number): boolean => {
    crew.advance(count * TICK);
    if (routine.next().done) return false;
    crew.fly(crew.pilots.map(({ state }) => ({ status: "active", state, sensed })));
    return true;
  };

  const [order, overlapping] = [crew.pilots.slice(), new Set<number>()];
  let [ticks, seconds] = [0, 0];
  for (let goesOn = true; goesOn; ticks++) {
    const run = timed(() => tick(ticks));
    [goesOn, seconds] = [run.result, seconds + run.seconds];
    order.sort((a, b) => a.state.pose[0] - b.state.pose[0]);
    order.forEach(({ state: { robot, pose } }, at) => {
      for (let next = at + 1; order[next]?.state.pose[0] < pose[0] + CONTACT; next++) {
        const other = order[next].state;
        const apart = Math.hypot(other.pose[0] - pose[0], other.pose[1] - pose[1]);
        if (apart >= CONTACT - SLIGHT) continue;
        overlapping.add(Math.min(robot, other.robot) * robots + Math.max(robot, other.robot));
      }
    });
  }
  for (const {
    state: { robot, pose },
  } of order) {
    const [x, y] = mission.robots[robot].start;
    if (Math.hypot(pose[0] + x, pose[1] + y) > CONTACT / 2)
      throw new Error(`robot ${robot} has not arrived`);
  }
  return { ticks, seconds, overlaps: overlapping.size };
}

const runSwap = isolated("swap", swap);

/** Ours draws no random numbers, so it is run once. */
export const circleSwap: Row = {
  title: "Circle swap, by `orca` under the guard",
  needsReference: true,
  *measure({ peers }: Settings): Iterable<Line> {
    const { records, source } = tableOf("rvo2-reference.csv", peers.rvo2);
    for (const robots of [250, 1000]) {
      const own = records.filter(({ agents }) => Number(agents) === robots);
      const peerOf = (column: string, scale = 1): Figure => {
        return {
          name: "RVO2",
          source,
          value: medianOf(own, (record) => Number(record[column])) / scale,
        };
      };
      const { ticks, seconds, overlaps } = runSwap(robots);
      const lineOf = (what: string, unit: string, ours: number, peer: Figure): Line => {
        return { work: `${robots} robots, ${what}`, unit, ours, peer };
      };
      yield {
        ...lineOf("pairs that overlap", "", overlaps, peerOf("distinct_pairs_overlap_gt_0.001")),
        most: 0,
      };
      yield { ...lineOf("finish", "s", ticks * TICK, peerOf("sim_time_s", SCALE)), most: 1 };
      const rate = (robots * ticks) / seconds;
      yield {
        ...lineOf("robot-steps a second", "", rate, peerOf("agent_steps_per_cpu_s")),
        least: 0.5,
      };
    }
  },
};
