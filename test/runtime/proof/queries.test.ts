// What planners ask of the prover, against sampling.
import { expect, test } from "vitest";
import { Solids } from "../../../runtime/geometry/solids.ts";
import { findContact } from "../../../runtime/proof/clearance.ts";
import { peakRates } from "../../../runtime/proof/rates.ts";
import { findConflict, findConflicts } from "../../../runtime/proof/separation.ts";
import { Track } from "../../../runtime/proof/track.ts";
import { auditPlan } from "../../support/audit.ts";
import { route } from "../../support/hand-plan.ts";
import { STEP, wildFlight } from "./random-flights.ts";
import { randomOf } from "./seeded.ts";

test("conflicts, contacts and peaks lie within a millimetre of the samples'", () => {
  for (let seed = 0; seed < 25; seed++) {
    const plan = wildFlight(randomOf(seed));
    const { mission, robots, duration } = plan;
    for (const vehicle of mission.vehicles) vehicle.radius = 0;
    const { minSeparation, minClearance, peakSpeed } = auditPlan(plan, { step: STEP / 4 });
    const tracks = robots.map(({ pieces }) => new Track(pieces));
    const conflicts = (distance) =>
      findConflicts(tracks, () => ({ distance }), [distance, distance, distance], 0, duration, 9);
    expect(conflicts(minSeparation - 1e-3)).toEqual([]);
    expect(conflicts(minSeparation + 1e-6)).not.toEqual([]);

    const { speed } = peakRates(robots.flatMap(({ pieces }) => pieces));
    expect(speed).toBeGreaterThanOrEqual(peakSpeed - 1e-12);
    expect(speed).toBeLessThan(peakSpeed + 1e-3);

    if (!(minClearance > 0.01 && minClearance < Infinity)) continue;
    const solids = new Solids(mission.world.obstacles);
    const touches = (needed) =>
      tracks.some((track) => findContact(track, solids, needed, 0, duration));
    expect([touches(minClearance - 1e-3), touches(minClearance + 1e-6)]).toEqual([false, true]);
  }
});

test("the broad phase finds the pairs that trying every pair does", () => {
  const { between } = randomOf(7);
  const place = () => [between(0, 30), between(0, 30), between(0, 2)];
  const tracks = Array.from(
    { length: 150 },
    () => new Track(route(between(2, 9), place(), place(), place()), between(0, 5)),
  );
  const keepOut = { distance: 0.3, downwash: [0.35, 0.35, 0.9] };
  const expected = tracks.flatMap((a, first) =>
    tracks.flatMap((b, second) =>
      first < second && findConflict(a, b, keepOut, 0, Infinity) !== undefined
        ? [`${first} ${second}`]
        : [],
    ),
  );
  const found = findConflicts(tracks, () => keepOut, keepOut.downwash, 0, Infinity, Infinity);
  expect(expected.length).toBeGreaterThan(100);
  expect(new Set(found.map(({ first, second }) => `${first} ${second}`))).toEqual(
    new Set(expected),
  );
});

test("a track stands at its ends for ever, and one with unsound numbers may be anywhere", () => {
  const early = new Track(route(1, [0, 0, 0], [5, 0, 0]));
  const late = new Track(route(2, [5, -1, 0], [5, 1, 0]), 100);
  expect(findConflict(early, late, { distance: 0.5 }, 0, 100)).toBeUndefined();
  expect(findConflict(early, late, { distance: 0.5 }, 0, Infinity)).toBeCloseTo(101, 0);
  const unsound = route(1, [50, 50, 0], [NaN, 50, 0]);
  expect(findConflict(early, new Track(unsound), { distance: 0.5 }, 0, 1)).toBeDefined();
  expect(peakRates(unsound).speed).toBe(Infinity);
});
