import { expect, test } from "vitest";
import { simulate } from "../../../index.ts";
import { describeFlight } from "../../../tools/viewer/describe-flight.ts";
import { DistanceMap } from "../../../tools/viewer/distance-map.ts";
import { packGradients } from "../../../tools/viewer/pack-spells.ts";
import { readGradients, readSpells } from "../../../tools/viewer/spells.ts";
import { Tracks } from "../../../tools/viewer/tracks.ts";
import { compileText } from "../../support/compile.ts";
import { handPlan, route } from "../../support/hand-plan.ts";
import { eventful, fly, show } from "./flights.ts";

async function replayOf(handler, options) {
  const { plan, sources } = await compileText(`
map room { bounds: box((-3, -3, 0) m, (9, 3, 2) m) }
swarm pair { vehicle: crazyflie, count: 2, start: line(spacing: 1 m) at (0, 0) m }
mission trip on room {
  ${handler}
  pair takeoff to 1 m
  pair move to (7, 0) m
  pair light "red"
  pair land
}`);
  const { flight } = await simulate(plan, { model: "kinematic", ...options });
  return describeFlight({ plan, ...flight, sources });
}

const summaryOf = ({ legs }) =>
  legs.map(({ step, status, cause, place }) => [step, cause ?? status, place?.line]);
const plotOf = ({ plots }, name) => plots.find((plot) => plot.name === name);

test("a flight that is cut short shows what was flown, and the plan beside it", async () => {
  const replay = await replayOf("", { battery: 0.21 });
  expect(summaryOf(replay)).toEqual([
    ["takeoff", "proven", 6],
    ["move", "proven", 7],
    ["land", "failsafe", undefined],
  ]);
  expect(replay).toMatchObject({ completed: false, safe: true, errors: 1 });
  expect(replay.origin).toContain("battery 21 %");
  expect(replay.events.map(({ action }) => action)).toEqual(["failsafe: low battery"]);
  const lastX = (packed) => new Tracks(packed).poses.at(-4);
  expect(lastX(replay.planned)).toBeCloseTo(7.5, 2);
  expect(lastX(replay.tracks)).toBeLessThan(5);
});

test("a handler's legs and actions stand at its own lines", async () => {
  const handler = `on battery < 30 % {\n pair light "blue"\n pair land\n }`;
  const replay = await replayOf(handler, { battery: 0.31 });
  expect(summaryOf(replay).at(-1)).toEqual(["land", "handler", 7]);
  expect(replay.events.at(-1)).toMatchObject({ colour: "blue", place: { line: 6 } });
});

test("a flight that lies on its plan does not carry the plan as well", async () => {
  const replay = await replayOf("", {});
  expect(replay.planned).toBeUndefined();
  const { times, values } = plotOf(replay, "Distance to goal").runs.find(
    ({ times }) => times[0] > 1,
  );
  expect([values[0][0], values[0][times.length - 1]]).toEqual([7, 0]);
});

test("the plan's figures are placed on the flight's clock, or not at all", async () => {
  const flight = await show();
  const momentOf = () => describeFlight(flight).separation.least?.time;
  const planned = momentOf();
  for (const leg of flight.report.legs.slice(1))
    [leg.start, leg.end] = [leg.start + 1, leg.end + 1];
  expect(momentOf()).toBeCloseTo(planned + 1, 9);
  for (const leg of flight.report.legs) leg.end += 1;
  expect(momentOf()).toBeUndefined();
});

test("robots on their dynamics may come nearer by their tracking errors", async () => {
  const flight = await fly(handPlan([route(1, [0, 0], [1, 0]), route(1, [0, 1], [1, 1])]));
  const limitOf = (model) =>
    describeFlight({ ...flight, report: { ...flight.report, model } }).separation.limit[0];
  expect(["kinematic", "dynamic"].map(limitOf)).toEqual([0.44, 0.4]);
});

test("a long flight's plot keeps a peak that lasts one tick", async () => {
  const flight = await fly(handPlan([route(100, [0, 0], [9, 0]), route(100, [0, 2], [9, 2])]));
  flight.trace.errors[2 * 777 + 1] = 0.5;
  const [{ times, values }] = plotOf(describeFlight(flight), "Tracking error").runs;
  expect(times.length).toBeLessThanOrEqual(400);
  expect(times[values[0].indexOf(0.5)]).toBeCloseTo(777 / 20, 0);
  expect(values[2]).toEqual([0.02]);
});

test("a search shows its source, its signal, and gradients that point to it", async () => {
  const { plan, sources } = await compileText(`
map room { bounds: box((-3, -3, 0) m, (5, 4, 2) m) }
swarm trio { vehicle: rover, count: 3, start: circle(radius: 60 cm) at (0, 0) m }
target horn = source((3, 0) m, signal: quadratic())
mission hunt on room { trio seek horn }`);
  const { flight } = await simulate(plan, { model: "kinematic" });
  const [search] = describeFlight({ plan, ...flight, sources }).searches;
  expect(search).toMatchObject({ source: "horn", position: [3, 0, 0] });
  expect(search.found.error).toBeCloseTo(flight.report.metrics.finds[0].error, 3);
  expect(search.contours[3]).toEqual({ radius: 2, strength: -4 });
  const early = readGradients(search.gradients).filter(({ time }) => time > 0.5 && time < 2);
  expect(new Set(early.map(({ robot }) => robot)).size).toBe(3);
  for (const { direction } of early) expect(direction[0]).toBeGreaterThan(0.8);
});

test("spells and gradients come back from the page's bytes", async () => {
  expect(readSpells(describeFlight(await eventful()).spells)).toEqual([
    { kind: 0, start: 9, end: 10.5, robots: [0, 1] },
    { kind: 1, start: 6, end: 7, robots: [0] },
  ]);
  const events = [
    { time: 0.5, robots: [3], values: [-3e-9, 4e-9, 0] },
    { time: 1, robots: [0], values: [0, 0, 0] },
  ];
  expect(readGradients(packGradients(events))).toEqual([
    { time: 0.5, robot: 3, direction: [expect.closeTo(-0.6), expect.closeTo(0.8), 0] },
    { time: 1, robot: 0, direction: [0, 0, 0] },
  ]);
});

test("the field knows of a hidden obstacle only once it is sensed, and follows a moving one", async () => {
  const [unseen, seen] = [await show(), await eventful()].map(
    (flight) => new DistanceMap(describeFlight(flight), 1),
  );
  const distanceAt = (map, x, y, z, time) => {
    const window = { west: x - 0.01, south: y - 0.01, east: x + 0.01, north: y + 0.01 };
    const poses = Float64Array.of(0, 0, z, 0, -1, 0, z, 0);
    return map.measure(window, { robot: 0, poses, time, reach: 0.4 })[0];
  };
  expect(distanceAt(unseen, 1.4, -0.9, 1, 9)).toBe(0.4);
  expect(distanceAt(seen, 1.4, -0.9, 1, 6)).toBe(0.4);
  expect(distanceAt(seen, 1.4, -0.9, 1, 9)).toBeCloseTo(0.2);
  expect(distanceAt(seen, -0.9, 3.5, 0.2, 8)).toBeCloseTo(0.1);
  expect(distanceAt(seen, -0.8, 0, 1, 0)).toBeCloseTo(0.2 - 0.065);
});
