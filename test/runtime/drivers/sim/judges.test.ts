// The judges skip most pairs and most looks. Here they meet a search that skips nothing.
import fc from "fast-check";
import { expect, test } from "vitest";
import { simulatePlan } from "../../../../runtime/drivers/sim/simulate-plan.ts";
import { distanceTo } from "../../../support/audit-shapes.ts";
import { handPlan, ROVER, route } from "../../../support/hand-plan.ts";

const [LEG, LEGS, STEP] = [4, 2, 0.004];
/** What the judges may miss by, in metres, at these speeds. */
const SLACK = 2e-3;

const between = (low, high) =>
  fc.noBias(fc.integer({ min: low * 1000, max: high * 1000 })).map((n) => n / 1000);
const place = fc.tuple(between(-2, 2), between(-2, 2), between(0, 2));
const stops = fc.array(place, { minLength: LEGS + 1, maxLength: LEGS + 1 });
const shape = fc.oneof(
  fc.record({ kind: fc.constant("sphere"), centre: place, radius: between(0.02, 0.3) }),
  place.map(([x, y, z]) => ({
    kind: "box",
    min: [x, y],
    max: [x + 0.02, y + 0.6],
    heights: [0, z],
  })),
  place.map(([x, y]) => ({ kind: "cylinder", centre: [x, y], radius: 0.05 })),
);
const obstacle = fc.record(
  { shape, velocity: fc.tuple(between(-2, 2), between(-2, 2), fc.constant(0)) },
  { requiredKeys: ["shape"] },
);

/** Calls back with every robot's position, at every step of the flight. */
function sweep(routes, visit) {
  for (let time = 0; time <= LEG * LEGS + 1e-9; time += STEP) {
    const leg = Math.min(LEGS - 1, Math.floor(time / LEG));
    const part = time / LEG - leg;
    const share = 3 * part ** 2 - 2 * part ** 3;
    visit(
      routes.map((own) => own[leg].map((from, axis) => from + share * (own[leg + 1][axis] - from))),
      time,
    );
  }
}

async function reportOf(routes, obstacles = []) {
  const pieces = routes.map((own) => route(LEG, ...own));
  return (await simulatePlan(handPlan(pieces, { obstacles }), { model: "kinematic" })).flight
    .report;
}

/** `gaps` has the least gap of everything that could collide. Gives how many did. */
function expectVerdicts(gaps, reported) {
  const wrong = [...gaps].filter(
    ([who, gap]) => Math.abs(gap) > SLACK && gap < 0 !== reported.includes(who),
  );
  expect(wrong).toEqual([]);
  expect(new Set(reported).size).toBe(reported.length);
  return reported.length;
}

test("pairs: the closest approach and the collisions are those of brute force", async () => {
  const counts = [];
  const swarms = fc.tuple(fc.array(stops, { minLength: 2, maxLength: 12 }), between(0, 3));
  const property = fc.asyncProperty(swarms, async ([bunched, spread]) => {
    const routes = bunched.map((own, robot) => own.map(([x, y, z]) => [x + spread * robot, y, z]));
    const least = routes.map(() => routes.map(() => Infinity));
    sweep(routes, (points) => {
      points.forEach((a, i) => {
        for (let j = i + 1; j < points.length; j++) {
          const b = points[j];
          least[i][j] = Math.min(least[i][j], Math.hypot(a[0] - b[0], a[1] - b[1], a[2] - b[2]));
        }
      });
    });
    const { measured, collisions } = await reportOf(routes);
    expect(Math.abs(measured.separation.value - Math.min(...least.flat()))).toBeLessThan(SLACK);
    const gaps = least.flatMap((row, i) =>
      row.map((distance, j) => [`bots[${i}],bots[${j}]`, distance - 2 * ROVER.radius]),
    );
    counts.push(
      expectVerdicts(
        gaps,
        collisions.map(({ robots }) => robots.join()),
      ),
    );
  });
  await fc.assert(property, { seed: 1, numRuns: 80 });
  expect(counts.filter((count) => count > 0).length).toBeGreaterThan(10);
  expect(counts.filter((count) => count === 0).length).toBeGreaterThan(10);
});

test("obstacles: the least clearance and the collisions are those of brute force", async () => {
  const counts = [];
  const property = fc.asyncProperty(
    fc.array(stops, { minLength: 1, maxLength: 3 }),
    fc.array(obstacle, { minLength: 1, maxLength: 4 }),
    async (routes, obstacles) => {
      const measures = obstacles.map((each) => distanceTo(each.shape));
      const least = routes.map(() => Infinity);
      sweep(routes, (points, time) => {
        points.forEach(([x, y, z], robot) => {
          obstacles.forEach(({ velocity: [vx, vy] = [0, 0] }, index) => {
            const distance = measures[index](x - vx * time, y - vy * time, z, Infinity);
            least[robot] = Math.min(least[robot], Math.max(0, distance) - ROVER.radius);
          });
        });
      });
      const { measured, collisions } = await reportOf(routes, obstacles);
      const gap = Math.min(...least);
      // How deep a robot goes into what it has already hit is looked at only once a tick.
      if (gap > 0) expect(Math.abs(measured.clearance.value - gap)).toBeLessThan(SLACK * (1 + gap));
      const hit = collisions
        .filter(({ kind }) => kind === "obstacle")
        .map(({ robots }) => robots[0]);
      counts.push(
        expectVerdicts(
          least.map((own, robot) => [`bots[${robot}]`, own]),
          hit,
        ),
      );
    },
  );
  await fc.assert(property, { seed: 2, numRuns: 150 });
  expect(counts.filter((count) => count > 0).length).toBeGreaterThan(20);
  expect(counts.filter((count) => count === 0).length).toBeGreaterThan(20);
});
