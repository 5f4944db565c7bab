// Seeded missions that are built to be solvable: two open yards, with something between them that
// always leaves a way through.
import { uniformFloat64 } from "pure-rand/distribution/uniformFloat64";
import { xoroshiro128plus } from "pure-rand/generator/xoroshiro128plus";

/** `unit` is the distance that two robots keep, and `tall` the same for one above the other. */
const VEHICLES = [
  { name: "crazyflie", unit: 0.24, tall: 0.6, margin: 0.095, speed: 1, flies: true },
  { name: "crazyflie", unit: 0.24, tall: 0.6, margin: 0.095, speed: 1, flies: true },
  { name: "px4_quad", unit: 6.8, tall: 6.8, margin: 3.4, speed: 4, flies: true },
  { name: "rover", unit: 0.44, tall: 0.44, margin: 0.22, speed: 1, flies: false },
  { name: "eyebot", unit: 0.24, tall: 0.24, margin: 0.12, speed: 0.3, flies: false },
];
const PLANNERS = ["shortest", "astar", "astar(paths: 3)", "rrt", "rrt_star", "lacam"];
const SMOOTHERS = ["rounded", "min_acceleration", "min_jerk", "min_snap", "none"];
/** In units: the side of a yard, and where the eastern one begins. */
const [YARD, EAST] = [16, 26];

export function randomMission(seed: number, { most = 12 } = {}): string {
  const generator = xoroshiro128plus(seed);
  generator.jump();
  const between = (low: number, high: number) => low + (high - low) * uniformFloat64(generator);
  const whole = (low: number, high: number) => Math.floor(between(low, high + 1));
  const pick = <Item>(items: Item[]) => items[whole(0, items.length - 1)];
  const chance = (share: number) => between(0, 1) < share;

  const vehicle = pick(VEHICLES);
  const { unit, tall, margin, flies } = vehicle;
  const count = whole(1, most);
  const ceiling = 6 * tall;
  const length = (units: number) => `${(units * unit).toFixed(4)} m`;
  const point = (x: number, y: number, z?: number) =>
    `(${[x * unit, y * unit, ...(z === undefined ? [] : [z])].map((each) => each.toFixed(4)).join(", ")}) m`;

  function scatter(west: number, size: number) {
    const points: number[][] = [];
    const apart = size > 40 ? 1.1 : between(1.05, 2);
    while (points.length < size) {
      const next = [west + between(1, YARD - 1), between(1, YARD - 1)];
      if (points.every(([x, y]) => Math.hypot(x - next[0], y - next[1]) > apart)) points.push(next);
    }
    return points;
  }

  function barrier(kind: string) {
    const [west, middle, east] = [YARD + 1, YARD + 5, EAST - 1];
    if (kind === "open") return [];
    if (kind === "hurdle")
      return [`box(${point(middle, 0, 0)}, ${point(middle + 1, YARD, 3.5 * tall)})`];
    if (kind === "pillars") {
      return [3, 8, 13].map((y) =>
        pick([
          `cylinder(${point(between(west + 2, east - 2), y)}, radius: ${length(between(0.3, 1.5))})`,
          `sphere(${point(middle, y, between(0, ceiling))}, radius: ${length(between(0.3, 1.5))})`,
          `prism([${point(west, y - 1.5)}, ${point(middle, y + 1.5)}, ${point(east, y - 1)}, ${point(middle, y)}])`,
        ]),
      );
    }
    const spare = kind === "door" ? 0.021 : Math.max(0.021, margin / 10);
    const width = (2 * margin + spare) / unit + pick([0, 0, between(0, 3)]);
    const [south, thick] = [between(1, YARD - 5), between(0.2, 3)];
    const walls = [
      `box(${point(middle, 0)}, ${point(middle + thick, south)})`,
      `box(${point(middle, south + width)}, ${point(middle + thick, YARD)})`,
    ];
    if (kind === "door") return walls;
    const sill = between(0.5, 2) * tall;
    return [
      ...walls,
      `box(${point(middle, south, 0)}, ${point(middle + thick, south + width, sill)})`,
      `box(${point(middle, south, sill + width * unit)}, ${point(middle + thick, south + width, ceiling)})`,
    ];
  }

  function options(more: string[] = []) {
    const given = [...more];
    if (chance(0.3)) given.push(`planner: ${pick(PLANNERS)}`);
    if (chance(0.3)) given.push(`smooth: ${pick(SMOOTHERS)}`);
    if (chance(0.15)) given.push(`speed: ${(vehicle.speed * between(0.5, 1)).toFixed(3)} m/s`);
    if (chance(0.2) && vehicle.name !== "eyebot") {
      given.push(`face: ${pick(["path", `${whole(-180, 180)} deg`, point(between(0, 40), 8)])}`);
    }
    return given.length > 0 ? ` { ${given.join(", ")} }` : "";
  }

  const height = () => (flies ? between(tall, 5 * tall) : undefined);
  const listOf = (points: number[][], solid: boolean) =>
    `[${points.map(([x, y]) => point(x, y, solid ? height() : undefined)).join(", ")}]`;
  const grid = () => `grid(spacing: ${length(between(1.02, 8 / Math.ceil(Math.sqrt(count))))})`;

  function step() {
    const west = pick([0, EAST]);
    const centre = (x: number) => point(x + YARD / 2 + between(-1, 1), YARD / 2 + between(-1, 1));
    const kind = pick(["points", "points", "formation", "follow", "spin", "together", "survey"]);
    if (kind === "formation") {
      return [
        `bots form ${grid()} at ${centre(west)}${options([`assign: ${pick(["order", "nearest"])}`])}`,
      ];
    }
    if (kind === "follow") {
      const stops = Array.from({ length: whole(1, 3) }, () =>
        centre(pick([west, west, EAST - west])),
      );
      return [
        `bots form ${grid()} at ${centre(west)}`,
        `bots follow [${stops.join(", ")}]${options()}`,
      ];
    }
    if (kind === "spin") {
      const rate = (0.3 * vehicle.speed) / (6 * unit);
      return [
        `bots form ${grid()} at ${centre(west)}`,
        `bots hold 8 s { spin: ${rate.toFixed(4)} rad/s }`,
      ];
    }
    // A survey keeps its height, at which the other yard may be out of reach.
    if (kind === "survey" && count <= 6 && barrierKind !== "window" && barrierKind !== "hurdle") {
      const area = `box(${point(west + 2, 2)}, ${point(west + between(8, 14), between(8, 14))})`;
      return [`bots survey ${area} { swath: ${length(between(1.5, 4))} }`];
    }
    if (kind === "together" && count > 1) {
      const split = whole(1, count - 1);
      const [here, there] = [scatter(west, count), scatter(EAST - west, count)];
      const branch = (from: number, to: number, yards: number[][][]) =>
        `sequence {\n${yards.map((yard) => `bots[${from}..${to}] move to ${listOf(yard.slice(from, to), false)}${options()}`).join("\n")}\n}`;
      return [
        `together {\n${branch(0, split, [here, there])}\n${branch(split, count, [there, here])}\n}`,
      ];
    }
    const assign = chance(0.3) ? ["assign: nearest"] : [];
    return [`bots move to ${listOf(scatter(west, count), chance(0.3))}${options(assign)}`];
  }

  const barrierKind = pick([
    "open",
    "pillars",
    "door",
    "door",
    ...(flies ? ["window", "hurdle"] : []),
  ]);
  const obstacles = barrier(barrierKind);
  if (chance(0.25)) {
    // It crosses the ground between the yards, where nobody has to stay.
    const speed = (between(0.1, 0.6) * vehicle.speed).toFixed(3);
    const shape = `cylinder(${point(YARD + 2.5, -between(2, 12))}, radius: ${length(between(0.3, 1))})`;
    obstacles.push(`moving(${shape}, velocity: (0, ${speed}) m/s)`);
  }
  const steps = Array.from({ length: whole(1, 3) }, step).flat();
  return `map site {
  bounds: box(${point(0, 0, 0)}, ${point(EAST + YARD, YARD, ceiling)})
  obstacles: [${obstacles.join(", ")}]
}
vehicle lasting from ${vehicle.name} { endurance: 100 h }
swarm bots {
  vehicle: lasting
  start: ${listOf(scatter(0, count), false)}
  heading: ${whole(-180, 180)} deg
}
mission trial on site {
${[...(flies ? [`bots takeoff to ${height()!.toFixed(3)} m`] : []), ...steps, "bots return"].join("\n")}
}
`;
}
