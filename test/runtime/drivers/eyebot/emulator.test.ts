import { readFileSync } from "node:fs";
import { expect, test, vi } from "vitest";
import { Emulator } from "../../../../runtime/drivers/emulation/emulator.ts";
import { standInsFor } from "../../../../tools/emulate/stand-ins.ts";
import { flyPlan } from "../../../../tools/fly/fly.ts";
import { compileText, poseAt } from "../../../support/compile.ts";
import { Scheduler } from "../../../support/scheduler.ts";

const key = "the key of this test's mission";

async function fly(text, emulation = {}, options = {}) {
  const [{ plan }, clock] = [await compileText(text), new Scheduler()];
  const robots = [...plan.robots.keys()];
  vi.stubEnv("SKEIN_KEY", key);
  const switchOn = await standInsFor(plan.mission, robots, {}).finally(() => vi.unstubAllEnvs());
  const emulator = new Emulator(plan.mission, robots, { ...emulation, clock }, switchOn);
  const truths = () => robots.map((robot) => emulator.standInOf(robot).truth);
  let [last, allMoved] = [truths(), 0];
  emulator.onStep(() => {
    const now = truths();
    const moves = ({ pose: [x, y] }, at) =>
      Math.hypot(x - last[at].pose[0], y - last[at].pose[1]) > 1e-3;
    [allMoved, last] = [allMoved + (now.every(moves) ? 0.01 : 0), now];
  });
  void emulator.run();
  try {
    const open = async (_, robot) => emulator.linkTo(robot);
    const flown = await flyPlan(plan, { clock, key, open, confirm: () => true, ...options });
    return { plan, flown, emulator, allMoved, truths: truths() };
  } finally {
    emulator.stop();
    clock.stop();
  }
}

const MIXED = readFileSync("missions/mixed.mission", "utf8");

test.each([0, 0.1])(
  "a Crazyflie, a PX4 vehicle and an EyeBot move together, at a loss of %d",
  async (loss) => {
    const { plan, flown, emulator, allMoved, truths } = await fly(MIXED, { loss, latency: 0.02 });
    expect(flown).toMatchObject({ ok: true });
    expect(emulator.collisions).toEqual([]);
    expect(allMoved).toBeGreaterThan(2);
    truths.forEach(({ pose, motors }, robot) => {
      const [x, y] = poseAt(plan, robot, plan.duration);
      expect(Math.hypot(pose[0] - x, pose[1] - y, pose[2])).toBeLessThan([0.05, 0.5, 0.02][robot]);
      expect(motors).toBe(false);
    });
  },
);

test("when the EyeBot's link is cut, it stops by itself, and the drones land", async () => {
  const { plan } = await compileText(MIXED);
  const time = plan.legs.find(({ step }) => step === "move").start + 5;
  const { flown, emulator, truths } = await fly(MIXED, { cuts: [{ robot: "carrier[0]", time }] });
  expect(flown.ok).toBe(false);
  expect(emulator.incidents.map(({ kind }) => kind)).toContain("watchdog");
  expect(emulator.collisions).toEqual([]);
  expect(truths.map(({ pose, motors }) => [pose[2], motors])).toEqual(Array(3).fill([0, false]));
});

test("without a key, `fly` says how to make one", async () => {
  const { flown } = await fly(MIXED, {}, { key: undefined });
  expect(flown.diagnostics).toMatchObject([{ hint: expect.stringContaining("openssl rand") }]);
});
