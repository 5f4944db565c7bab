import { expect, test } from "vitest";
import { Solids } from "../../../runtime/geometry/solids.ts";
import { examine } from "../../../runtime/proof/examine.ts";
import { Findings } from "../../../runtime/proof/findings.ts";
import { prove } from "../../../runtime/proof/prove.ts";
import { Track } from "../../../runtime/proof/track.ts";
import { DRONE, handPlan, ROVER, route } from "../../support/hand-plan.ts";

const upright = (...heights) => route(4, ...heights.map((z) => [0, 0, z]));
const refusalsOf = (pieces) => prove(handPlan([pieces], { vehicle: DRONE })).diagnostics;

/** With the slack of other tools' files, and no declared start. */
function rulesBrokenBy(pieces, vehicle) {
  const slack = { position: 0.002, velocity: 0.01, yaw: 0.01 };
  const track = new Track(pieces);
  const rules = { solids: new Solids([]), floor: true, separation: 0, clearance: 0, reserve: 0.2 };
  const findings = new Findings();
  const subject = { name: "file", vehicle, pieces, track };
  examine([subject], { ...rules, duration: track.end, slack }, findings);
  return findings.breaches.map(({ rule }) => rule);
}

// Down from 1 m to 5 cm and back, within one piece.
const SWOOP = {
  duration: 8,
  x: [0],
  y: [0],
  z: [1, 0, -0.95 / 4, 0.95 / 16, -0.95 / 256],
  yaw: [0],
};

test.each([
  ["hovers", upright(0, 0.05, 0.05, 0)],
  ["turns back", upright(0, 1, 0.05, 1)],
  ["turns back in mid-piece", [...upright(0, 1), SWOOP]],
  ["ends", upright(0, 1, 0.05)],
])("a flier that %s within its margin of the floor is refused", (_, pieces) => {
  expect(refusalsOf(pieces)).toMatchObject([
    { code: "low-flight", message: expect.stringContaining("turns back at a height of 5 cm") },
  ]);
});

test("a flier may hover at its margin, land in stages, park and take off again", () => {
  expect(refusalsOf(upright(0, 0.095, 0.095, 1, 0.05, 0, 0, 1, 0.095, 1))).toEqual([]);
});

test("another tool's file may stand a little above the floor, but not hover above that", () => {
  expect(rulesBrokenBy(upright(0.02, 0.02, 1, 0.02, 0.02), DRONE)).toEqual([]);
  expect(rulesBrokenBy(upright(0.02, 0.05, 0.05, 0.02), DRONE)).toEqual(["lowFlight"]);
});

test("a creep within the slack of a speed does not drag a flier over the floor", () => {
  const creep = (count) =>
    route(0.25, ...Array.from({ length: count }, (_, at) => [at * 0.0015, 0, 0]));
  expect(rulesBrokenBy(creep(10), DRONE)).toEqual([]);
  expect(rulesBrokenBy(creep(100), DRONE)).toEqual(["lowFlight"]);
  expect(rulesBrokenBy(route(300, [0, 0, 0], [1.9, 0, 0]), DRONE)).toEqual(["lowFlight"]);
});

test("a creep within the slack of a speed spends a ground robot's battery", () => {
  expect(rulesBrokenBy(route(900, [0, 0, 0], [0, 0, 0]), ROVER)).toEqual([]);
  expect(rulesBrokenBy(route(900, [0, 0, 0], [5, 0, 0]), ROVER)).toEqual(["battery"]);
});
