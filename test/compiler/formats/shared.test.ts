import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { readCrazyflies } from "../../../compiler/formats/crazyflies.ts";
import { readMap } from "../../../compiler/formats/map.ts";
import { readScenario } from "../../../compiler/formats/scenario.ts";
import { readTrajectory } from "../../../compiler/formats/trajectory.ts";
import { needsShared, sharedPath } from "../../support/shared.ts";
import { draw, valueAt } from "./support.ts";

const read = (path) => readFileSync(sharedPath("data", path));
const linesOf = (path) => read(path).toString().trim().split(/\r?\n/);
const list = (folder, ending) =>
  readdirSync(sharedPath("data", folder))
    .filter((name) => ending.test(name))
    .map((name) => `${folder}/${name}`);

/** The shortest eight-connected route that cuts no corner, as the scenarios measure it. */
function octileDistance(rows, start, goal) {
  const isFree = (x, y) => rows[rows.length - 1 - y]?.[x] === ".";
  const costs = rows.map((row) => new Float64Array(row.length).fill(Infinity));
  const queue = [start.map(Math.floor)];
  costs[queue[0][1]][queue[0][0]] = 0;
  for (const [x, y] of queue) {
    for (let move = 0; move < 9; move++) {
      const [east, north] = [x + (move % 3) - 1, y + Math.floor(move / 3) - 1];
      if (!isFree(east, north) || !isFree(east, y) || !isFree(x, north)) continue;
      const cost = costs[y][x] + Math.hypot(east - x, north - y);
      if (cost >= costs[north][east] - 1e-9) continue;
      costs[north][east] = cost;
      queue.push([east, north]);
    }
  }
  return costs[Math.floor(goal[1])][Math.floor(goal[0])];
}

test("every MovingAI map loads, and gives its scenario's own distance", (context) => {
  needsShared(context);
  const paths = list("movingai", /\.map$/);
  expect(paths).toHaveLength(12);
  for (const path of paths) {
    const map = readMap(path, read, { cell: 1 });
    expect(draw(map)).toEqual(
      linesOf(path)
        .slice(4)
        .map((row) => row.replace(/[^.]/g, "#")),
    );
    const scenario = path.replace(".map", "-random-1.scen");
    const { starts, goals } = readScenario(scenario, read, map);
    const rows = linesOf(scenario).slice(1);
    expect(starts).toHaveLength(rows.length);
    expect(octileDistance(draw(map), starts[0], goals[0])).toBeCloseTo(
      Number(rows[0].split("\t")[8]),
      4,
    );
  }
});

test("every voxel map loads, with each cell where its author has it", (context) => {
  needsShared(context);
  const paths = list("voxel", /\.map$/);
  expect(paths).toHaveLength(8);
  for (const path of paths) {
    const map = readMap(path, read, { cell: 1 });
    const [{ origin, size }] = map.shapes;
    const rows = draw(map).reverse();
    // Whatever lies outside the grid is outside the bounds too.
    const cellAt = (x, y, z) => {
      const row = y - origin[1];
      return row >= 0 && row < size[1] && rows[z * size[1] + row][x - origin[0]] === "."
        ? "0"
        : "1";
    };
    const layers = linesOf(path)
      .join("\n")
      .split("\n\n")
      .map((layer) => layer.split("\n").map((row) => row.split(",")));
    expect(
      layers.map((layer, z) => layer.map((row, y) => row.map((_, x) => cellAt(x, y, z)))),
    ).toEqual(layers);
    expect(map.bounds).toEqual({ min: origin, max: size.map((side, axis) => side + origin[axis]) });
  }
});

/** Metres from a point to the nearest wall or bound. */
function clearance({ bounds, shapes }, [x, y]) {
  const distances = shapes.flatMap(({ min, max, outline }) =>
    (outline ?? [min, [max[0], min[1]], max, [min[0], max[1]]]).map(([ax, ay], index, ring) => {
      const [bx, by] = ring[(index + 1) % ring.length];
      const part =
        ((x - ax) * (bx - ax) + (y - ay) * (by - ay)) / ((bx - ax) ** 2 + (by - ay) ** 2);
      const along = Math.max(0, Math.min(1, part));
      return Math.hypot(ax + along * (bx - ax) - x, ay + along * (by - ay) - y);
    }),
  );
  return Math.min(
    x - bounds.min[0],
    y - bounds.min[1],
    bounds.max[0] - x,
    bounds.max[1] - y,
    ...distances,
  );
}

test("every EyeSim map loads at its size", (context) => {
  needsShared(context);
  const sizes = list("eyesim", /\.(?:wld|maz)$/).map((path) => [
    path.slice(7),
    readMap(path, read, {})
      .bounds.max.slice(0, 2)
      .map((side) => Math.round(side * 1000)),
  ]);
  expect(Object.fromEntries(sizes)).toEqual({
    "00-field.maz": [10_000, 9000],
    "Carolo.wld": [5000, 5000],
    "Field.wld": [7200, 5400],
    "big.maz": [16 * 360, 16 * 360],
    "noReturn_world.wld": [4000, 4000],
    "small.maz": [5 * 720, 5 * 720],
  });
});

test("the robots of every EyeSim scene start in free space", (context) => {
  needsShared(context);
  const clearances = list("eyesim", /\.sim$/).flatMap((scene) => {
    const text = read(scene).toString();
    const path = `eyesim/${/^world "?([^"\s]+)/m.exec(text)[1]}`;
    const map = readMap(path, read, {});
    return Array.from(text.matchAll(/^(?:S4|Labbot) (\w+) (\d+)/gm), ([, first, second]) => {
      if (/\d/.test(first)) return clearance(map, [first / 1000, second / 1000]);
      const rows = linesOf(path)
        .filter((line) => line.startsWith("|"))
        .reverse();
      const row = rows.findIndex((line) => line.includes(first));
      const cell = map.bounds.max[1] / rows.length;
      return clearance(map, [(rows[row].indexOf(first) / 2) * cell, (row + 0.5) * cell]);
    });
  });
  expect(clearances).toHaveLength(7);
  expect(Math.min(...clearances)).toBeGreaterThan(0.3);
});

test("every Crazyswarm file loads, with the jumps that it has and no others", (context) => {
  needsShared(context);
  const paths = list("crazyswarm", /\.csv$/);
  expect(paths).toHaveLength(5);
  const jumps = paths.flatMap((path) => {
    const pieces = readTrajectory(path, read);
    expect(pieces.map(({ duration }) => duration)).toEqual(linesOf(path).slice(1).map(parseFloat));
    return pieces.slice(1).flatMap((next, index) => {
      const last = pieces[index];
      const gap = Math.max(
        ...["x", "y", "z"].map((axis) =>
          Math.abs(next[axis][0] - valueAt(last[axis], last.duration)),
        ),
      );
      return gap > 0.001 ? [`${path}:${index + 3} ${gap.toFixed(2)} m`] : [];
    });
  });
  expect(jumps).toEqual(
    ["3 0.29 m", "32 0.10 m", "33 0.20 m"].map((jump) => `crazyswarm/multi_traj0.csv:${jump}`),
  );
  expect(readCrazyflies("crazyswarm/crazyflies.yaml", read).map(({ name }) => name)).toEqual([
    "cf231",
  ]);
});
