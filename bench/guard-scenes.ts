// Short seeded missions for bench/guard.ts: some that mean to arrive, and some that mean harm.
import type { Plugin } from "../index.ts";
import { type Random, seededRandom } from "../runtime/planners/random.ts";

export interface Scene {
  kind: string;
  isHostile: boolean;
  text: string;
}

type Point = [number, number];

interface Layout {
  starts: Point[];
  step: string;
  obstacles?: string[];
}

/** Seconds for which a hostile control does its worst, before it goes back to its place. */
const RAGE = 8;
const HARD = 50;

export const HOSTILE: Plugin = {
  declarations: "extern control ram()\nextern control crash()",
  control: {
    ram:
      () =>
      ({ time, wanted, neighbours }) => {
        const [prey] = neighbours(100).toSorted((a, b) => a.distance - b.distance);
        return time < RAGE ? prey.away.map((part) => -HARD * part) : wanted;
      },
    crash:
      () =>
      ({ time, wanted, position, obstacles }) => {
        const [wall] = obstacles(1).toSorted((a, b) => a.distance - b.distance);
        const way = wall?.away.map((part) => -part) ?? [position[0], position[1], Math.sin(time)];
        return time < RAGE ? way.map((part) => HARD * part) : wanted;
      },
  },
};

/** The unit of a scene's lengths, in metres. */
const VEHICLES = { crazyflie: 1, rover: 1.8, eyebot: 1, px4_quad: 25 };
const MIX = [
  "crazyflie",
  "rover",
  "crazyflie",
  "eyebot",
  "crazyflie",
  "px4_quad",
  "rover",
] as const;
const FREE = [
  "control: direct",
  "control: direct, avoid: orca",
  "control: flow",
  "avoid: potential_field",
  "avoid: shells",
];
const TOGETHER = ["control: layered, avoid: potential_field", "control: springs", "avoid: orca"];

const point = ([x, y]: Point): string => `(${x.toFixed(3)}, ${y.toFixed(3)}) * k`;
const list = (points: Point[]): string => `[${points.map(point).join(", ")}]`;
const pick = <Each>(random: Random, from: readonly Each[]): Each =>
  from[Math.floor(random() * from.length)];

function ring(count: number, radius: number, turn: number, [x, y]: Point = [0, 0]): Point[] {
  return Array.from({ length: count }, (_, at) => {
    const angle = turn + (2 * Math.PI * at) / count;
    return [x + radius * Math.cos(angle), y + radius * Math.sin(angle)];
  });
}

function scatter(random: Random, count: number): Point[] {
  const cells = Array.from({ length: 16 }, (_, cell) => ({ cell, order: random() }));
  return cells
    .toSorted((a, b) => a.order - b.order)
    .slice(0, count)
    .map(({ cell }) => [0.8 * (cell % 4) - 1.2, 0.8 * Math.floor(cell / 4) - 1.2]);
}

function move(goals: Point[], strategy: string): string {
  return `move to ${list(goals)} { ${strategy}, bake: false }`;
}

function convoy(random: Random, obstacles: string[], strategies: string[]): Layout {
  const starts = ring(pick(random, [2, 3, 4]), 0.45, 6 * random(), [-1.5, random() - 0.5]);
  const goals = starts.map(([x, y]): Point => [x + 3, y]);
  return { starts, obstacles, step: move(goals, pick(random, strategies)) };
}

function rage(random: Random, control: string): Layout {
  const starts = scatter(random, pick(random, [2, 3, 4, 5]));
  const obstacles = ["cylinder((0, 0) * k, radius: 0.15 * k)"];
  return { starts, obstacles, step: `hold ${RAGE} s { control: ${control}, bake: false }` };
}

const LAYOUTS: Record<string, (random: Random) => Layout> = {
  ramming: (random) => rage(random, "ram"),
  swap(random) {
    const starts = ring(pick(random, [2, 3, 4, 5, 6]), 1.3, pick(random, [0, random()]));
    const goals = starts.map(([x, y]): Point => [-x, -y]);
    return { starts, step: move(goals, pick(random, FREE)) };
  },
  crossing(random) {
    const count = pick(random, [3, 4, 5]);
    return {
      starts: scatter(random, count),
      step: move(scatter(random, count), pick(random, FREE)),
    };
  },
  "wall-seeking": (random) => rage(random, "crash"),
  passage(random) {
    const half = (0.3 + 0.2 * random()).toFixed(2);
    const jambs = [
      `box((-0.2, ${half}) * k, (0.2, 2.5) * k)`,
      `box((-0.2, -2.5) * k, (0.2, -${half}) * k)`,
    ];
    return convoy(random, jambs, [...FREE, ...TOGETHER]);
  },
  hidden(random) {
    const post = `hidden(cylinder(${point([0, random() - 0.5])}, radius: 0.2 * k))`;
    return convoy(random, [post], [...FREE.slice(1, 4), ...TOGETHER]);
  },
};

export function sceneOf(seed: number): Scene {
  const kinds = Object.keys(LAYOUTS);
  const kind = kinds[seed % kinds.length];
  const random = seededRandom(seed);
  const { starts, step, obstacles = [] } = LAYOUTS[kind](random);
  // Only a sensor that sees all round is covered by the guarantee.
  const vehicle = pick(random, kind === "hidden" ? MIX.slice(0, 3) : MIX);
  const flies = vehicle === "crazyflie" || vehicle === "px4_quad";
  const text = `let k = ${VEHICLES[vehicle]} m
map room {
  bounds: box((-2.5, -2.5, 0) * k, (2.5, 2.5, 2) * k)
  obstacles: [${obstacles.join(", ")}]
}
swarm team { vehicle: ${vehicle}, start: ${list(starts)} }
mission trial on room {
  ${flies ? "team takeoff to 0.5 * k" : ""}
  team ${step}
}`;
  return { kind, isHostile: step.startsWith("hold"), text };
}

/** Six Crazyflies on a ring of 50 cm cross 4 m together, two pairs of them in line if `turn` is 0. */
export function ringScene(speed: number, turn: number): string {
  return `let k = 1 m
map room { bounds: box((-3, -2, 0) m, (3, 2, 2) m) }
swarm team { vehicle: crazyflie, start: ${list(ring(6, 0.5, turn, [-2, 0]))} }
mission trial on room {
  team takeoff to 1 m
  team ${move(ring(6, 0.5, turn, [2, 0]), `speed: ${speed} m/s, control: direct`)}
}`;
}
