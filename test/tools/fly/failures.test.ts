// Whole flights that go wrong, through `fly` and the driver in virtual time, judged by the emulator's truth.
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, describe, expect, test } from "vitest";
import { readLog } from "../../../tools/log/read-log.ts";
import { closeQuarters, MISHAPS, Ordeal, planOf } from "./mishaps.ts";

const PLAN = await planOf(closeQuarters());
const [TAKEOFF, FILE, STACK, HOLD, STEERED, CROSSING, LANDING] = PLAN.legs;

const folder = mkdtempSync(join(tmpdir(), "skein-failures-"));
afterAll(() => rmSync(folder, { recursive: true, force: true }));
let flights = 0;

const middleOf = ({ start, end }) => (start + end) / 2;
const codesOf = ({ diagnostics }) => diagnostics.map(({ code }) => code);

/** Every drone that can be reached is down, none has hit another, and the log is whole and says why. */
async function expectFailure(ordeal, code, options = {}) {
  const path = join(folder, `${flights++}.mcap`);
  const flown = await ordeal.fly({ ...options, log: path });
  expect(ordeal.faults).toEqual([]);
  expect(flown.ok).toBe(false);
  expect(codesOf(flown)).toEqual([code]);
  const log = readLog(path);
  expect(log).toMatchObject({ isIndexed: true, end: { completed: false } });
  expect(codesOf(log)).toEqual([code]);
  return flown;
}

function suffer(mishap, robot, time, { plan = PLAN, share = 0, ...emulation } = {}) {
  const ordeal = new Ordeal(plan, emulation);
  MISHAPS[mishap](ordeal, { robot, time, share });
  return ordeal;
}

/** Cuts a link as the first packet for a port goes to it. */
function cutAtPort(port) {
  const ordeal = new Ordeal(PLAN, { brushless: true });
  ordeal.onSend = (robot, [header]) => robot === 1 && header >> 4 === port && ordeal.cut(1);
  return ordeal;
}

describe("a link that is cut", () => {
  test.each([
    ["the tables are read", 5, "preflight-failed"],
    ["the upload", 4, "preflight-failed"],
    ["arming", 9, "arming-failed"],
  ])("before the flight, as %s begins, starts no motor", async (_, port, code) => {
    const ordeal = cutAtPort(port);
    let hasRun = false;
    ordeal.emulator.onStep((time) => (hasRun ||= time > 0));
    expect(codesOf(await ordeal.fly())).toEqual([code]);
    expect(hasRun).toBe(false);
    for (const robot of [0, 2, 3]) expect(ordeal.emulator.truthOf(robot).armed).toBe(false);
  });

  test.each([
    ["the take-off", TAKEOFF, 1],
    ["a single file, at its head", FILE, 0],
    ["a climb over another drone", STACK, 1],
    ["a hold, under another drone", HOLD, 3],
    ["a steered leg", STEERED, 2],
    ["a crossing", CROSSING, 0],
    ["the landing", LANDING, 2],
  ])("in %s lands the others, and is reported there", async (_, leg, robot) => {
    const ordeal = suffer("cut", robot, leg.start + 0.3);
    const { diagnostics } = await expectFailure(ordeal, "link-lost");
    expect(diagnostics[0].details.robots).toEqual([`team[${robot}]`]);
    expect(diagnostics[0].span.line - leg.line).toBeOneOf(leg === HOLD ? [0, 1] : [0]);
  });

  test("to a streamed drone, close ahead of another, is not flown into", async () => {
    const plan = await planOf(readFileSync("missions/passage.mission", "utf8"), {
      linkedLate: true,
    });
    const ordeal = suffer("cut", 0, 5.1, { plan });
    await expectFailure(ordeal, "link-lost");
    expect(ordeal.fallen).toEqual([0]);
  });

  test("and comes back has that drone landed too, clear of the table", async () => {
    const ordeal = suffer("gap", 0, HOLD.start - 0.5, { share: 0.4 });
    await expectFailure(ordeal, "link-lost");
    expect(ordeal.fallen).toEqual([]);
    expect(ordeal.emulator.isCut(0)).toBe(false);
  });

  test.each([
    ["as it is told to take off", 0],
    ["as it lands", LANDING.start + 0.3],
  ])("%s, and comes back once the others are down, has that drone stopped", async (_, time) => {
    const ordeal = suffer("gap", 1, time, { share: 0.8 });
    await expectFailure(ordeal, "link-lost");
    expect(ordeal.emulator.isCut(1)).toBe(false);
  });

  test("sends the others home, if the mission says so", async () => {
    const plan = await planOf(closeQuarters("on link_lost { all return }"));
    const ordeal = suffer("cut", 3, middleOf(plan.legs[1]), { plan });
    const phases = new Set();
    await expectFailure(ordeal, "link-lost", { onStatus: ({ phase }) => phases.add(phase) });
    expect([...phases]).toEqual(["flying", "handler", "ending"]);
    for (const robot of [0, 1, 2]) {
      const [{ pose }, { start }] = [ordeal.emulator.truthOf(robot), plan.mission.robots[robot]];
      expect(Math.hypot(pose[0] - start[0], pose[1] - start[1])).toBeLessThan(0.05);
    }
  });
});

test("a search goes on without a drone that is lost, and the flight is a failure", async () => {
  const plan = await planOf(`map hall { bounds: box((-2, -3, 0) m, (6, 3, 2) m) }
swarm team { vehicle: crazyflie, count: 4, start: grid(spacing: 1 m) at (0, 0) m }
target beacon = source((4, 1) m, signal: quadratic)
mission search on hall {
  team takeoff to 0.6 m
  team seek beacon
  team land
}`);
  const ordeal = suffer("cut", 0, plan.legs[1].start + 1, { plan });
  const phases = new Set();
  const flown = await ordeal.fly({ onStatus: ({ phase }) => phases.add(phase) });
  expect(flown).toMatchObject({ ok: false, flight: { completed: true } });
  expect(codesOf(flown)).toEqual(["link-lost"]);
  expect([ordeal.faults, [...phases]]).toEqual([[], ["flying"]]);
});

test("a flat battery lands a stack side by side, and off the table, at 20 % loss", async () => {
  await expectFailure(suffer("battery", 1, HOLD.start - 0.5, { loss: 0.2 }), "low-battery");
});

test.each([
  ["flown from memory", FILE.start + 0.2],
  ["steered", middleOf(STEERED)],
])("a drone that is pushed off a path that is %s ends the mission", async (_, time) => {
  const { flight } = await expectFailure(suffer("gust", 2, time, { share: 0.25 }), "off-path");
  expect(flight.robots[2].position[2]).toBeLessThan(0.1);
});

test("a drone that is near a stricken one lands far enough from it to get down", async () => {
  await expectFailure(suffer("gust", 3, 8.62, { share: 0.7425, seed: 24 }), "off-path");
});

test("a drone that refuses to arm keeps all on the floor", async () => {
  const ordeal = new Ordeal(PLAN, { brushless: true });
  ordeal.emulator.refuseArming(2);
  const path = join(folder, "unarmed.mcap");
  const flown = await ordeal.fly({ log: path });
  expect(flown.diagnostics).toMatchObject([
    { code: "arming-failed", message: "team[2] cannot fly: it refuses to arm" },
  ]);
  expect(ordeal.faults).toEqual([]);
  expect(readLog(path).isIndexed).toBe(true);
});

test("garbage alone changes nothing, and is not taken for a drone that is heard", async () => {
  const noisy = suffer("garbage", 1, FILE.start);
  expect(await noisy.fly()).toMatchObject({ ok: true, diagnostics: [] });
  expect(noisy.faults).toEqual([]);

  const ordeal = new Ordeal(PLAN);
  ordeal.at(FILE.start + 0.3, () => ordeal.garble(1));
  await expectFailure(ordeal, "link-lost");
});

test.each([
  ["the take-off", TAKEOFF],
  ["a climb over another drone", STACK],
  ["a steered leg", STEERED],
  ["a crossing", CROSSING],
])("an abort in %s lands all", async (_, leg) => {
  await expectFailure(suffer("abort", 0, middleOf(leg)), "aborted");
});
