import { expect, test } from "vitest";
import { Encounter } from "../../../runtime/avoidance/orca/encounter.ts";
import { Programme } from "../../../runtime/geometry/linear-programme.ts";
import { advance, distance, dot, norm, subtract } from "../../../runtime/geometry/vector.ts";
import { seededRandom } from "../../../runtime/planners/random.ts";

const random = seededRandom(7);
const draw = (planar, size = 1) =>
  [0, 1, 2].map((axis) => (planar && axis === 2 ? 0 : size * (2 * random() - 1)));

/** The velocities of a lattice that are within a speed of 1. */
function lattice(planar) {
  const steps = planar ? 40 : 11;
  const range = Array.from({ length: 2 * steps + 1 }, (_, at) => at / steps - 1);
  return range
    .flatMap((x) => range.flatMap((y) => (planar ? [0] : range).map((z) => [x, y, z])))
    .filter((velocity) => norm(velocity) <= 1);
}

function worstOf(rows, velocity) {
  let worst = 0;
  for (const { normal, least } of rows) worst = Math.max(worst, least - dot(normal, velocity));
  return worst;
}

test.for([true, false])("no velocity of a lattice beats the solution (planar: %s)", (planar) => {
  const velocities = lattice(planar);
  const seen = { feasible: 0, infeasible: 0 };
  for (let round = 0; round < 150; round++) {
    const hard = round % 3;
    const rows = Array.from({ length: hard + 1 + (round % 8) }, (_, row) => {
      // Rounding the normals of every fifth programme makes rows that are parallel, or opposed.
      const drawn = draw(planar).map((part) => (round % 5 === 0 ? Math.sign(part) : part));
      const normal = drawn.map((part) => part / norm(drawn));
      return { normal, least: row < hard ? -0.5 * random() : 1.4 * random() - 0.8 };
    });
    const [programme, wanted] = [new Programme(), draw(planar, 1.2)];
    for (const { normal, least } of rows) programme.add(...normal, least);
    const found = programme.solve(wanted, 1, planar, hard);
    const [firm, worst] = [rows.slice(0, hard), worstOf(rows, found)];
    expect(norm(found)).toBeLessThan(1 + 1e-8);
    expect(worstOf(firm, found)).toBeLessThan(1e-8);
    const isFeasible = worst < 1e-8;
    const beats = isFeasible
      ? (each) => distance(each, wanted) < distance(found, wanted) - 1e-8 && !worstOf(rows, each)
      : (each) => worstOf(rows, each) < worst - 1e-8 && !worstOf(firm, each);
    expect(velocities.find(beats)).toBeUndefined();
    seen[isFeasible ? "feasible" : "infeasible"]++;
  }
  expect(Math.min(seen.feasible, seen.infeasible)).toBeGreaterThan(20);
});

test("a programme keeps its rows as it grows", () => {
  const programme = new Programme();
  for (let row = 0; row < 100; row++) programme.add(-2, 0, 0, -1 - row);
  expect(programme.solve([1, 0, 0], 1, true, 0)[0]).toBeCloseTo(0.5, 12);
});

const [RADIUS, HORIZON] = [0.5, 2];

function halfSpaceOf(offset, own, other, squash, share) {
  const [programme, encounter] = [new Programme(), new Encounter()];
  Object.assign(encounter, {
    offset,
    closing: subtract(own, other),
    radius: RADIUS,
    squash,
    share,
  });
  encounter.constrain(programme, own, HORIZON, 0.4);
  return programme;
}

/** By sampling, with heights scaled. */
function closestOf(offset, closing, squash) {
  let least = Infinity;
  for (let time = 0; time <= HORIZON; time += 1 / 512) {
    const [x, y, z] = advance(offset, closing, -time);
    least = Math.min(least, Math.hypot(x, y, squash * z));
  }
  return least;
}

test("two that each keep to their half-space do not meet, and just graze if they would have", () => {
  let grazes = 0;
  for (let round = 0; round < 400; round++) {
    const [planar, squash] = [round % 2 === 0, round % 4 === 1 ? 0.4 : 1];
    const [offset, first, second] = [draw(planar, 1.5), draw(planar), draw(planar)];
    if (closestOf(offset, [0, 0, 0], squash) <= RADIUS) continue;
    const halves = [
      halfSpaceOf(offset, first, second, squash, 0.5),
      halfSpaceOf(subtract([0, 0, 0], offset), second, first, squash, 0.5),
    ];
    const closestFor = (...wanted) => {
      const [a, b] = halves.map((half, at) => half.solve(wanted[at], 100, planar, 0));
      return closestOf(offset, subtract(a, b), squash);
    };
    expect(closestFor(draw(planar), draw(planar))).toBeGreaterThan(RADIUS - 1e-6);
    const before = closestOf(offset, subtract(first, second), squash);
    if (squash === 1) expect(closestFor(first, second)).toBeCloseTo(Math.max(RADIUS, before), 4);
    if (before < RADIUS) grazes++;
  }
  expect(grazes).toBeGreaterThan(20);
});

test.for([
  [
    [1.5, 0, 0],
    [0, -1, 0],
  ],
  [
    [0, 0, 1.5],
    [-1, 0, 0],
  ],
])("one that takes the whole of a dodge from dead ahead goes aside", ([offset, side]) => {
  const half = halfSpaceOf(offset, offset, [0, 0, 0], 1, 1);
  const found = half.solve(offset, 100, false, 0);
  expect(dot(found, side)).toBeGreaterThan(0.3);
  expect(closestOf(offset, found, 1)).toBeCloseTo(RADIUS, 4);
});
