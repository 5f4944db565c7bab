// Seeded missions that are built with no care for safety, in a room where everything is close. Most
// of the faults that a prover must catch turn up, and what is accepted has little to spare.
import { uniformFloat64 } from "pure-rand/distribution/uniformFloat64";
import { xoroshiro128plus } from "pure-rand/generator/xoroshiro128plus";

const VEHICLES = ["crazyflie", "crazyflie", "rover", "eyebot"];
const STRATEGIES = [
  "avoid: orca",
  "avoid: potential_field",
  "control: direct, avoid: orca",
  "control: springs",
];
const OPTIONS = [
  ...["rrt", "lacam", "pareto", "astar"].map((name) => `planner: ${name}`),
  ...["min_snap", "min_jerk", "min_acceleration", "none"].map((name) => `smooth: ${name}`),
];

export function recklessMission(seed: number): string {
  const generator = xoroshiro128plus(seed);
  generator.jump();
  const between = (low: number, high: number) => low + (high - low) * uniformFloat64(generator);
  const figure = (low: number, high: number) => between(low, high).toFixed(3);
  const whole = (low: number, high: number) => Math.floor(between(low, high + 1));
  const pick = <Item>(items: Item[]) => items[whole(0, items.length - 1)];
  const some = (most: number, make: () => string) => Array.from({ length: whole(0, most) }, make);
  const maybe = (share: number, text: string) => (between(0, 1) < share ? text : "");
  const flat = (reach = 2.4) => `(${figure(-reach, reach)}, ${figure(-reach, reach)}) m`;
  const solid = (low = 0.15) =>
    `(${figure(-2.4, 2.4)}, ${figure(-2.4, 2.4)}, ${figure(low, 1.9)}) m`;

  function obstacle(): string {
    const [x, y, z] = [between(-2, 1.5), between(-2, 1.5), between(0, 1.2)];
    const corner = (east: number, north: number, up?: number) =>
      `(${[x + east, y + north, ...(up === undefined ? [] : [z + up])].map((each) => each.toFixed(3)).join(", ")}) m`;
    return pick([
      `box(${corner(0, 0)}, ${corner(between(0.01, 0.3), between(0.01, 1))})`,
      `box(${corner(0, 0, 0)}, ${corner(between(0.1, 1), between(0.1, 1), between(0.01, 0.5))})`,
      `cylinder(${corner(0, 0)}, radius: ${figure(0.01, 0.3)} m)`,
      `sphere(${corner(0, 0, 0)}, radius: ${figure(0.05, 0.4)} m)`,
      `prism([${corner(0, 0)}, ${corner(0.7, 0.1)}, ${corner(0.2, 0.2)}, ${corner(0.1, 0.7)}])`,
      `moving(sphere(${corner(-3, 0, 0.2)}, radius: 15 cm), velocity: (${figure(0.2, 1.5)}, ${figure(-0.1, 0.1)}) m/s)`,
    ]);
  }

  const swarms = Array.from({ length: whole(1, 2) }, (_, at) => {
    const vehicle = pick(VEHICLES);
    return { name: `team${at}`, vehicle, flies: vehicle === "crazyflie", count: whole(1, 3), at };
  });

  function step({ name, count, flies }: (typeof swarms)[0]): string {
    const place = flies && between(0, 1) < 0.6 ? solid : flat;
    const list = (length: number) => `[${Array.from({ length }, () => place()).join(", ")}]`;
    const spacing = `spacing: ${flies ? figure(0.23, 0.5) : figure(0.4, 0.7)} m`;
    const chosen = between(0, 1) < 0.12 ? pick(STRATEGIES) : maybe(0.4, pick(OPTIONS));
    const options = chosen && ` { ${chosen} }`;
    return pick([
      `${name} move to ${list(count)}${options}`,
      `${name} move to ${list(count)}${options}`,
      `${name}[${whole(0, count - 1)}] follow ${list(whole(2, 4))}`,
      `${name} form ${pick(["line", "circle", "vee"])}(${spacing}) at ${flat(1.8)}${options}`,
      `${name} hold ${figure(0.5, 4)} s${maybe(0.7, ` { spin: ${figure(-60, 60)} deg/s }`)}`,
      `${name} surround ${flat(1.6)} { radius: ${figure(0.3, 0.8)} m }`,
    ]);
  }

  const branches = swarms.map((swarm) =>
    [
      maybe(Number(swarm.flies), `${swarm.name} takeoff to ${figure(0.12, 1.8)} m`),
      step(swarm),
      ...some(2, () => step(swarm)),
      maybe(0.6, `${swarm.name} ${swarm.flies ? pick(["land", "return"]) : "return"}`),
    ].join("\n"),
  );
  const sequences = branches.map((branch) => `sequence {\n${branch}\n}`);
  const declarations = swarms.map(
    ({
      name,
      vehicle,
      count,
      at,
    }) => `vehicle kind${at} from ${vehicle} { max_acceleration: ${figure(0.4, 2)} m/s^2 }
swarm ${name} {
  vehicle: kind${at}
  count: ${count}
  start: line(spacing: ${figure(0.43, 0.8)} m) at (${figure(-1.5, 1.5)}, ${at === 0 ? -2.5 : 2.5}) m
  heading: ${whole(-180, 180)} deg
}`,
  );
  return `map room {
  bounds: box((-2.8, -2.8, 0) m, (2.8, 2.8, 2) m)
  obstacles: [${some(4, obstacle).join(", ")}]
}
${declarations.join("\n")}
mission trial on room {
${maybe(0.25, `require separation >= ${figure(0.2, 0.45)} m`)}
${maybe(0.25, `require clearance >= ${figure(0.02, 0.15)} m`)}
${maybe(0.15, `require duration <= ${figure(10, 60)} s`)}
${swarms.length > 1 && between(0, 1) < 0.7 ? `together {\n${sequences.join("\n")}\n}` : branches.join("\n")}
}
`;
}
