import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { compile } from "../../index.ts";
import { expectSafe, poseAt, timesOf } from "../support/compile.ts";
import { needsShared, sharedPath } from "../support/shared.ts";

const NAME = "warehouse-10-20-10-2-1";

function linesOf(file) {
  return readFileSync(sharedPath("data", "movingai", file), "utf8")
    .trimEnd()
    .split(/\r?\n/);
}

/** Cells on the shortest four-connected way, by breadth-first search over the file's own text. */
function routeLength(rows, [column, row, goalColumn, goalRow]) {
  const lengths = new Map([[`${column} ${row}`, 0]]);
  for (const [key, length] of lengths) {
    const [x, y] = key.split(" ").map(Number);
    if (x === goalColumn && y === goalRow) return length;
    for (const [nextX, nextY] of [
      [x + 1, y],
      [x - 1, y],
      [x, y + 1],
      [x, y - 1],
    ]) {
      const next = `${nextX} ${nextY}`;
      if (rows[nextY]?.[nextX] === "." && !lengths.has(next)) lengths.set(next, length + 1);
    }
  }
  return Infinity;
}

async function expectShift(count) {
  const set = { robots: String(count) };
  const plan = expectSafe(await compile(sharedPath("missions", "warehouse.mission"), { set }), 0.1);
  const rows = linesOf(`${NAME}.map`).slice(4);
  const jobs = linesOf(`${NAME}-random-1.scen`)
    .slice(1, count + 1)
    .map((line) => line.split("\t").slice(4, 8).map(Number));
  jobs.forEach(([, , column, row], robot) => {
    const [x, y] = poseAt(plan, robot, plan.duration);
    expect(Math.hypot(x - column - 0.5, y - (rows.length - row - 0.5))).toBeLessThan(1e-6);
  });
  return { plan, rows, jobs };
}

test("100 robots finish within 1.3 times the longest route, and seldom stop", async (context) => {
  needsShared(context);
  const { plan, rows, jobs } = await expectShift(100);
  const lengths = jobs.map((job) => routeLength(rows, job));
  expect(plan.duration).toBeLessThanOrEqual(1.3 * Math.max(...lengths));
  const stops = jobs.flatMap((_, robot) =>
    timesOf(plan.legs[0], 0.1)
      .map((time) => Math.hypot(...poseAt(plan, robot, time, 1)))
      .filter((speed, at, speeds) => speed < 0.05 && speeds[at - 1] >= 0.05),
  );
  expect(stops.length).toBeLessThan(lengths.reduce((sum, length) => sum + length) / 10);
});

test("400 robots reach their goals", async (context) => {
  needsShared(context);
  await expectShift(400);
});
