// Times minimum snap on 100,000 waypoints, and compares flight times with length over speed.
import type { Vector3 } from "../compiler/ir/world.ts";
import { FreeSpace } from "../runtime/geometry/free-space.ts";
import { Solids } from "../runtime/geometry/solids.ts";
import { advance, lengthOf } from "../runtime/geometry/vector.ts";
import { seededRandom } from "../runtime/planners/random.ts";
import { minAcceleration, minJerk, minSnap } from "../runtime/smoothing/minimum/smoothers.ts";
import type { SmoothingProblem } from "../runtime/smoothing/smoother.ts";
import { durationOf } from "../runtime/trajectory/pieces.ts";
import { median, repeat, timed } from "./comparison/measure.ts";

const WAYPOINTS = 100_000;
const CRAZYFLIE = { speed: 1, climb: 1, descent: 1, acceleration: 2, turnRate: 1 };
const PX4 = { speed: 4, climb: 2, descent: 1, acceleration: 1.5, turnRate: 1 };
const space = new FreeSpace({
  region: { min: [-1e6, -1e6, -1e6], max: [1e6, 1e6, 1e6] },
  solids: new Solids([]),
  clearance: 0,
  parked: [],
});

/** The median, in seconds of CPU time. */
function time(runs: number, work: () => void): number {
  return median(repeat(runs, () => timed(work).seconds));
}

type Leg = [length: number, turn: number];

/** Legs of given lengths, each turned from the one before by an angle. */
function turtle(legs: Leg[]): Vector3[] {
  const route: Vector3[] = [[0, 0, 1]];
  let heading = 0;
  for (const [length, turn] of legs) {
    heading += turn;
    route.push(advance(route.at(-1)!, [Math.cos(heading), Math.sin(heading), 0], length));
  }
  return route;
}

function through(route: Vector3[], limits: typeof PX4, leeway: number): SmoothingProblem {
  return { route, space, limits, leeway, waypoints: new Set(route.keys()) };
}

const random = seededRandom(1);
const walk = turtle(repeat<Leg>(WAYPOINTS - 1, () => [0.5 + random(), 2 * random() - 1]));
const helix = walk.map((_, at): Vector3 => [Math.cos(at / 10), Math.sin(at / 10), at / 1000]);

for (const [name, route] of Object.entries({ helix, "random walk": walk })) {
  const problem = through(route, CRAZYFLIE, 0.25);
  console.log(`whole smoother, ${name}: ${time(3, () => minSnap.smooth(problem)).toFixed(2)} s`);
}

const chords = turtle([[200, 0], ...repeat<Leg>(8, () => [0.05, 0.2]), [20, 0.2]]);
const lanes = turtle(
  repeat<Leg>(11, (at) => [at % 2 ? 15 : 200, (at - 1) & 2 ? -Math.PI / 2 : Math.PI / 2]),
);
const flights = {
  "10 m line": through(turtle([[10, 0]]), CRAZYFLIE, 0.1),
  "2 m square": through(turtle(repeat<Leg>(4, () => [2, Math.PI / 2])), CRAZYFLIE, 0.1),
  "200 m, 5 cm chords, 20 m": { ...through(chords, CRAZYFLIE, 0.1), waypoints: new Set<number>() },
  "the same, PX4": { ...through(chords, PX4, 0.1), waypoints: new Set<number>() },
  "six 200 m lanes, PX4": through(lanes, PX4, 1.5),
  "helix of 1,000": through(helix.slice(0, 1000), CRAZYFLIE, 0.25),
  "random walk of 1,000": through(walk.slice(0, 1000), CRAZYFLIE, 0.25),
};
console.log("flight time over length / speed (pieces): acceleration, jerk, snap");
for (const [name, problem] of Object.entries(flights)) {
  const ratios = [minAcceleration, minJerk, minSnap].map((smoother) => {
    const pieces = smoother.smooth(problem);
    const ratio = (durationOf(pieces) * problem.limits.speed) / lengthOf(problem.route);
    return `${ratio.toFixed(2)} (${pieces.length})`;
  });
  console.log(`  ${name}: ${ratios.join(", ")}`);
}
