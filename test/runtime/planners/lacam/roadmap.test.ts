import { expect, test } from "vitest";
import { encodeRuns } from "../../../../compiler/ir/grid.ts";
import { HopTables, UNREACHED } from "../../../../runtime/planners/lacam/hop-tables.ts";
import { Roadmap } from "../../../../runtime/planners/lacam/roadmap.ts";
import { seededRandom } from "../../../../runtime/planners/random.ts";
import { box, spaceOf } from "../../../support/problems.ts";

/** Shapes of every kind, some thinner than the pitch, and robots with downwash. */
function randomRoadmap(seed) {
  const random = seededRandom(seed);
  const layers = seed % 2 ? 1 : 4;
  const point = () => [6 * random(), 6 * random()];
  const shapes = Array.from({ length: 3 }, () => {
    const [[x, y], [a, b]] = [point(), point()];
    return [
      box([x, y], [x + 2 * random() ** 3, y + 3 * random()], [0, 1 + 2 * random()]),
      { kind: "cylinder", centre: point(), radius: random() ** 2 },
      { kind: "sphere", centre: [...point(), 2 * random()], radius: random() },
      {
        kind: "prism",
        outline: [
          [x, b],
          [a, y],
          [a + 0.02, y + 0.03],
        ],
      },
    ];
  }).flat();
  const parked = Array.from({ length: 4 }, () => ({
    position: [...point(), 0.5 + random()],
    keepOut: { distance: 0.2, downwash: [0.24, 0.24, 0.6] },
  }));
  const space = spaceOf(shapes, [0, 0, 1], [6, 6, 1 + 0.5 * (layers - 1)], 0.06, parked);
  const lattice = { origin: [0.1, 0.2, 1], pitch: [0.3, 0.3, 0.5], size: [20, 19, layers] };
  return new Roadmap(lattice, space);
}

const neighboursOf = ({ offsets, targets }, node) => [
  ...targets.subarray(offsets[node], offsets[node + 1]),
];

test("it has just the points and edges that the space calls clear", () => {
  for (let seed = 0; seed < 12; seed++) {
    const {
      lattice: { origin, pitch, size },
      space,
      positions,
      graph,
    } = randomRoadmap(seed);
    const clear = Array.from({ length: size[0] * size[1] * size[2] }, (_, at) =>
      [at % size[0], Math.floor(at / size[0]) % size[1], Math.floor(at / size[0] / size[1])].map(
        (place, axis) => origin[axis] + place * pitch[axis],
      ),
    ).filter((point) => space.isClear(point, point));
    expect(positions).toEqual(clear);
    const isBeside = (a, b) =>
      Math.abs(Math.hypot(...a.map((v, axis) => (v - b[axis]) / pitch[axis])) - 1) < 1e-6;
    const expected = positions.map((from) =>
      [...positions.keys()].filter(
        (to) => isBeside(from, positions[to]) && space.isClear(from, positions[to]),
      ),
    );
    expect(positions.map((_, node) => neighboursOf(graph, node).sort((a, b) => a - b))).toEqual(
      expected,
    );
  }
});

test("tables that fill as they are asked agree with a search of the whole graph", () => {
  let unreached = 0;
  for (let seed = 0; seed < 12; seed++) {
    const [roadmap, random] = [randomRoadmap(seed), seededRandom(seed)];
    if (seed % 3 === 0) roadmap.insert([0.01, 0.01, 1]);
    const { graph } = roadmap;
    const draw = () => Math.floor(random() * graph.size);
    const [starts, goals] = [0, 1].map(() => Int32Array.from({ length: 3 }, draw));
    const tables = new HopTables(roadmap, starts, goals);
    goals.forEach((goal, robot) => {
      const hops = new Map([[goal, 0]]);
      for (const [node, count] of hops) {
        for (const next of neighboursOf(graph, node))
          if (!hops.has(next)) hops.set(next, count + 1);
      }
      for (const node of [starts[robot], ...Array.from({ length: 40 }, draw)]) {
        const left = hops.get(node) ?? UNREACHED;
        expect(tables.from(robot, node)).toBe(left);
        const nearer = (of) => neighboursOf(graph, node).filter((next) => of(next) < left);
        expect(nearer((next) => tables.known(robot, next))).toEqual(
          nearer((next) => hops.get(next)),
        );
        unreached += Number(left === UNREACHED);
      }
    });
  }
  expect(unreached).toBeGreaterThan(20);
});

test("a grid map's own cells give the roadmap that its shapes would", () => {
  const random = seededRandom(2);
  const runs = encodeRuns(Uint8Array.from({ length: 63 }, () => Number(random() < 0.3)));
  const grid = { kind: "grid", origin: [1, -1, 0], cell: 0.5, size: [9, 7], runs };
  const lattice = { origin: [0.25, -0.25, 1], pitch: [0.5, 0.5, 0.6], size: [13, 8, 2] };
  const [own, general] = [[grid], [grid, box([90, 90], [91, 91])]].map(
    (shapes) => new Roadmap(lattice, spaceOf(shapes, [0, -1, 1], [7, 4, 2], 0.25)),
  );
  expect(own.positions).toEqual(general.positions);
  expect(own.graph.targets).toEqual(general.graph.targets);
});
