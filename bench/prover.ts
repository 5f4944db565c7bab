// CPU time of the prover on a warehouse: rovers that shuttle along the aisles between shelves.
import type { Mission } from "../compiler/ir/mission.ts";
import type { Piece } from "../compiler/ir/piece.ts";
import type { Obstacle } from "../compiler/ir/world.ts";
import { type Flight, prove } from "../runtime/proof/prove.ts";
import { hermite } from "../runtime/trajectory/polynomial.ts";

const span = { file: "bench", line: 1, column: 1, endLine: 1, endColumn: 1 };
const IN_AISLE = 20;

/** Weaves along its aisle at its own pace, 2 m behind the next. */
function shuttle(robot: number, pieces: number): Piece[] {
  const times = Array.from({ length: pieces + 1 }, (_, at) =>
    at === 0 || at === pieces ? 2 * at : 2 * at + 0.3 * Math.sin(robot + 5 * at),
  );
  const state = (at: number, axis: number): number[] => {
    const time = times[at];
    const moving = at > 0 && at < pieces ? 1 : 0;
    return axis === 0
      ? [
          2 * (robot % IN_AISLE) + 20 - 20 * Math.cos(time / 40),
          moving * 0.5 * Math.sin(time / 40),
          0,
        ]
      : [3 * Math.floor(robot / IN_AISLE) + 0.2 * Math.sin(robot + at), 0, 0];
  };
  return times.slice(1).map((end, at) => {
    const duration = end - times[at];
    const [x, y] = [0, 1].map((axis) => hermite(state(at, axis), state(at + 1, axis), duration));
    return { duration, x, y, z: [0], yaw: [0] };
  });
}

function warehouse(count: number, pieces: number): Flight {
  const robots = Array.from({ length: count }, (_, robot) => ({
    name: `rovers[${robot}]`,
    pieces: shuttle(robot, pieces),
  }));
  const obstacles = Array.from({ length: (count / IN_AISLE) * 10 }, (_, shelf): Obstacle => {
    const [x, y] = [8 * (shelf % 10), 3 * Math.floor(shelf / 10) + 0.5];
    return { shape: { kind: "box", min: [x, y], max: [x + 7, y + 2] }, span };
  });
  const all = robots.map((_, robot) => robot);
  const limits = { maxSpeed: 1, maxClimb: 1, maxDescent: 1, maxAcceleration: 2, maxTurnRate: 1 };
  const body = { radius: 0.2, trackingError: 0.02, endurance: 1e6, sensors: [] };
  const mission: Mission = {
    format: "skein-ir",
    version: 1,
    name: "warehouse",
    world: { name: "floor", bounds: { min: [-5, -5, 0], max: [100, count, 3] }, obstacles, span },
    vehicles: [{ name: "rover", model: "holonomic", ...body, ...limits }],
    swarms: [{ name: "rovers", vehicle: 0, span }],
    robots: robots.map(({ name, pieces: [{ x, y }] }) => ({
      name,
      swarm: 0,
      start: [x[0], y[0], 0],
      heading: 0,
    })),
    requirements: {},
    handlers: [],
    body: [{ kind: "step", verb: "move", robots: all, arguments: {}, span }],
    span,
  };
  const duration = 2 * pieces;
  const leg = { step: "move", line: 1, start: 0, end: duration, index: 0, robots: all, span };
  return { duration, robots, mission, legs: [{ ...leg, status: "proven" }] };
}

for (const [robots, pieces] of [
  [400, 300],
  [100, 300],
  [400, 1200],
  [1600, 300],
]) {
  const flight = warehouse(robots, pieces);
  const before = process.cpuUsage();
  const { diagnostics } = prove(flight);
  const { user, system } = process.cpuUsage(before);
  const verdict = diagnostics[0]?.message ?? "proven";
  console.log(
    `${robots} robots x ${pieces} pieces: ${((user + system) / 1e6).toFixed(2)} s, ${verdict}`,
  );
}
