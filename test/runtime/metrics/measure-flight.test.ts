import { describe, expect, it } from "vitest";
import { measureFlight } from "../../../runtime/metrics/measure-flight.ts";
import { handPlan, route, SPAN } from "../../support/hand-plan.ts";

/** Twenty ticks a second, and some just beside them, as actions make. */
function unevenTimes(duration) {
  const regular = Array.from({ length: 20 * duration + 1 }, (_, tick) => tick / 20);
  const extra = [0.3 + 1e-6, 0.77, 1.049, 1.5 - 1e-7, duration - 1e-5];
  return Float64Array.from([...regular, ...extra]).sort();
}

/** Each motion gives x, y and z at a time. The plan goes straight from its start to its end. */
function fly(motions, duration, { Poses = Float64Array, given = {} } = {}) {
  const times = unevenTimes(duration);
  const poses = Poses.from([...times].flatMap((time) => motions.flatMap((at) => [...at(time), 0])));
  const plan = handPlan(motions.map((at) => route(duration, at(0), at(duration))));
  plan.mission.body[0].arguments = given;
  const trace = { robots: motions.length, times, poses };
  return {
    plan,
    measure: (events = [], legs = plan.legs) => measureFlight(plan, trace, legs, events),
  };
}

function expectNear(value, expected, share) {
  expect(Math.abs(value / expected - 1), `${value} against ${expected}`).toBeLessThan(share);
}

const circle =
  (radius, rate, centre = 0, phase = 0) =>
  (time) => [
    centre + radius * Math.cos(rate * time + phase),
    radius * Math.sin(rate * time + phase),
    1,
  ];
const RATES = ["speed", "acceleration", "jerk", "snap"];

describe("smoothness", () => {
  it("matches a circle's derivatives on uneven ticks", () => {
    const { flight } = fly([circle(2, 1.5)], 8).measure();
    RATES.forEach((rate, order) => {
      expectNear(flight[rate].mean, 2 * 1.5 ** (order + 1), 0.002);
      expectNear(flight[rate].max, 2 * 1.5 ** (order + 1), 0.002);
    });
    expectNear(flight.length.mean, 24, 0.001);
    expect(flight.formation).toBeUndefined();
  });

  it("is not swamped by the rounding of single precision, 300 m out", () => {
    const { flight, interval } = fly([circle(2, 1, 300)], 20, { Poses: Float32Array }).measure();
    expect(interval).toBeLessThan(0.3);
    for (const rate of RATES) {
      expectNear(flight[rate].mean, 2, 0.02);
      expectNear(flight[rate].max, 2, 0.04);
    }
  });

  it("is exact for a quartic's snap, and averages over the robots", () => {
    const { flight, robots } = fly([(t) => [t ** 4, 0, 0], () => [0, 5, 0]], 2).measure();
    expectNear(flight.snap.max, 24, 1e-7);
    expectNear(flight.snap.mean, 12, 1e-7);
    expect(flight.length).toEqual({
      mean: expect.closeTo(8),
      max: expect.closeTo(16),
      centroid: expect.closeTo(8),
    });
    expect(robots.map(({ speed }) => speed.mean)).toEqual([expect.closeTo(8), 0]);
  });

  it("never overshoots where the acceleration jumps", () => {
    const bang = (t) => [t < 1.02 ? t * t : 1.02 * (2 * t - 1.02), 0, 0];
    const { flight } = fly([bang], 3).measure();
    expectNear(flight.acceleration.max, 2, 1e-9);
    expectNear(flight.speed.max, 2.04, 1e-9);
  });
});

describe("a leg", () => {
  const offsets = [
    [1, 0],
    [0, 1],
    [-1, 0],
    [0, -1],
  ];
  const growing = offsets.map(([x, y]) => (t) => [3 * t + x * (1 + t / 2), y * (1 + t / 2), 1]);

  it("is measured against its formation and its goal", () => {
    const given = { formation: { value: { type: "formation", value: { offsets } } } };
    const [leg] = fly(growing, 2, { given }).measure().legs;
    const { area, radius, separation } = leg.formation;
    expectNear(area.mean, 14 / 3, 1e-3);
    expect([area.min, area.max, area.nominal]).toEqual(
      [2, 8, 2].map((each) => expect.closeTo(each, 9)),
    );
    expectNear(area.deviation, 4 / 3, 1e-3);
    expectNear(radius.deviation, 0.5, 1e-9);
    expectNear(separation.min, Math.SQRT2, 1e-9);
    expectNear(leg.length.centroid, 6, 1e-9);
    expect(leg.goalDistance).toEqual({ start: expect.closeTo(6, 9), end: expect.closeTo(0, 9) });
  });

  it("takes the plan's last shape as nominal, and a handler's has none", () => {
    const { plan, measure } = fly(growing, 2);
    const cut = { ...plan.legs[0], end: 1 };
    const handler = { ...cut, index: -1, start: 1, end: 2, robots: [0, 2] };
    const { legs } = measure([], [cut, { ...cut, start: 1 }, handler]);
    expect(legs).toHaveLength(2);
    expectNear(legs[0].formation.area.nominal, 8, 1e-9);
    expectNear(legs[0].goalDistance.end, 3, 1e-9);
    expect(legs[1].goalDistance).toBeUndefined();
    expect(legs[1].formation.area.deviation).toBeUndefined();
    expectNear(legs[1].formation.separation.min, 3, 1e-9);
  });

  it("has finite figures however short it is", () => {
    const { plan, measure } = fly(growing, 2);
    const [leg] = measure([], [{ ...plan.legs[0], start: 0.5, end: 0.5 + 1e-8 }]).legs;
    expect(JSON.stringify(leg)).not.toContain("null");
  });

  it("counts a contact that both robots noted once, and only its own part of the time", () => {
    const { plan, measure } = fly(growing, 2);
    const events = [
      { kind: "shell", time: 0.2, end: 0.6, robots: [0, 1] },
      { kind: "shell", time: 0.25, end: 0.7, robots: [1, 0] },
      { kind: "shell", time: 0.9, end: 1.5, robots: [2] },
      { kind: "guard", time: 1.2, end: 1.4, robots: [3] },
      { kind: "guard-stop", time: 0, end: 0.1, robots: [3] },
    ];
    const { flight, legs } = measure(events, [{ ...plan.legs[0], end: 1, robots: [1, 2] }]);
    const tally = (count, time) => ({ count, time: expect.closeTo(time, 9) });
    expect(flight).toMatchObject({
      shellContacts: tally(2, 1.1),
      guardInterventions: tally(1, 0.2),
      guardStops: tally(1, 0.1),
    });
    expect(legs[0]).toMatchObject({ shellContacts: tally(2, 0.6), guardStops: tally(0, 0) });
  });

  it.each([
    [[6, 4], [3, 0], 5],
    [[6, 4, 13], [3, 0, 1], 13],
  ])("gives the error of a find at %j", (position, estimate, error) => {
    const given = {
      target: { span: SPAN, value: { type: "source", value: { name: "beacon", position } } },
    };
    const { finds } = fly(growing, 2, { given }).measure([
      { kind: "found", time: 2, robots: [0, 1], values: [3, 0, 1] },
    ]);
    expect(finds).toEqual([
      { source: "beacon", time: 2, estimate, position, error: expect.closeTo(error, 9) },
    ]);
  });
});
