import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { Emulator } from "../../../../runtime/drivers/emulation/emulator.ts";
import { Px4Vehicle } from "../../../../runtime/drivers/px4/emulator/vehicle.ts";
import { flyPlan } from "../../../../tools/fly/fly.ts";
import {
  codec,
  codesOf,
  CROSSING,
  failedOf,
  pairMission,
  planOf,
} from "../../../runtime/drivers/px4/rig.ts";
import { Flock, KEY } from "./flock.ts";

const beacon = await planOf(
  readFileSync(new URL("../../../../missions/beacon.mission", import.meta.url), "utf8"),
);
/** A Crazyflie's downwash, side by side. */
const APART = 0.24;
const SLOW = 120_000;

const trio = (body, handler = "") =>
  planOf(`map room { bounds: box((-5, -5, 0) m, (5, 5, 2.5) m) }
swarm trio { vehicle: crazyflie, start: [(-3, 0), (0, -3), (3, 3)] m }
mission three on room {
  ${handler}
  trio takeoff to 1 m
  ${body}
  trio land
}`);
const crossing = await trio("trio move to [(3, 0), (0, 3), (-3, -3)] m");
const endsOf = ({ tracks }) =>
  tracks.map((track) =>
    track
      .at(-1)
      .position.map((part) => Math.round(10 * part) / 10 + 0)
      .join(),
  );
const foundBy = ({ flight }) => flight.events.find(({ kind }) => kind === "found").values;
const when = (flock, robot, time, act) => {
  flock.onStatus = (own, status) => own === robot && status.time >= time && act();
};

test(
  "beacon.mission succeeds as six processes, with clocks apart and 20 % loss",
  { timeout: SLOW },
  async () => {
    const flock = new Flock(beacon, { loss: 0.2 });
    const flown = await flock.fly();
    expect(flown.flatMap(codesOf)).toEqual([]);
    for (const each of flown) expect(foundBy(each)).toEqual(foundBy(flown[0]));
    for (const [x, y, z] of flock.tracks.map((track) => track.at(-1).position)) {
      expect([Math.hypot(x - 11, y - 0.5), z]).toEqual([
        expect.closeTo(1.5, 0.8),
        expect.closeTo(0, 2),
      ]);
    }
    expect(flock.closest).toBeGreaterThan(APART);
  },
);

test("the rest find the source when one is killed", { timeout: SLOW }, async () => {
  const flock = new Flock(beacon, { loss: 0.2, seed: 2 });
  when(flock, 2, 7, () => flock.kill(2));
  const rest = (await flock.fly()).filter(Boolean);
  expect(rest.map((each) => [each.flight.completed, ...codesOf(each)].join())).toEqual(
    Array(5).fill("true,link-lost"),
  );
  expect(foundBy(rest[0])).toEqual([11, 0.5, 1].map((each) => expect.closeTo(each, 1)));
  expect(flock.closest).toBeGreaterThan(APART);
});

test("branches, bystanders and a wait keep their order", async () => {
  const plan = await trio(`together {
    sequence { trio[0] move to (0, 0) m
      trio[0] light "red" }
    trio[1] move to (-3, -3) m
  }
  trio[2] move to (3, -3) m
  trio wait
  trio[0] move to (3, 3) m`);
  const flock = new Flock(plan, { loss: 0.3 });
  let waited = 0;
  flock.onStatus = (robot, { phase }) =>
    robot === 1 && phase === "waiting" && ++waited > 60 && flock.processes[1].controls.proceed();
  const flown = await flock.fly();
  expect([flown.flatMap(codesOf), endsOf(flock)]).toEqual([[], ["3,3,0", "-3,-3,0", "3,-3,0"]]);
  const reached = (robot, isThere) =>
    flock.tracks[robot].find(({ position }) => isThere(position)).at;
  expect(reached(2, ([, y]) => y < 2.99)).toBeGreaterThan(reached(0, ([x]) => x > -0.1));
  expect(reached(0, ([, y]) => y > 0.1) - reached(2, ([, y]) => y < -2.9)).toBeGreaterThan(3);
});

test("one operator's pause holds all, and one operator's stop lands all", async () => {
  const flock = new Flock(crossing, { loss: 0.2 });
  const { controls, operator } = flock.processes[0];
  flock.onStatus = (robot, { time }) =>
    robot === 0 && (time > 8 ? operator.abort() : time > 3 && controls.pause());
  const flown = await flock.fly();
  expect(flown.map(codesOf)).toEqual([["aborted"], ["peer-ended"], ["peer-ended"]]);
  const paused = flock.tracks[2].filter(({ phase }) => phase === "paused");
  expect(paused.at(-1).position).toEqual(
    paused.at(-40).position.map((each) => expect.closeTo(each, 2)),
  );
  expect(endsOf(flock).map((end) => end.at(-1))).toEqual(["0", "0", "0"]);
});

test.each([
  ["hears nobody", (from, to) => to !== 0],
  ["is not heard", (from) => from !== 0],
  ["is cut off", (from, to) => from !== 0 && to !== 0],
])("a robot that %s gives up, and the others go round it", async (_, reaches) => {
  const flock = new Flock(crossing);
  when(flock, 0, 2.6, () => (flock.reaches = reaches));
  const flown = await flock.fly();
  expect(flown.map(({ flight }) => flight.completed)).toEqual([false, true, true]);
  expect(flown[0].diagnostics[0].message).toMatch(/trio\[0\] is lost.*so it lands/);
  expect(endsOf(flock).slice(1)).toEqual(["0,3,0", "-3,-3,0"]);
  expect(flock.closest).toBeGreaterThan(APART);
});

test("a lost peer sets off the mission's handler in every process", async () => {
  const plan = await trio("trio[1..3] move to [(0, 3), (3, -3)] m", "on link_lost { trio return }");
  const flock = new Flock(plan, { loss: 0.2 });
  when(flock, 0, 3, () => flock.kill(0));
  const flown = await flock.fly();
  expect(flown.slice(1).map(codesOf)).toEqual([["link-lost"], ["link-lost"]]);
  expect(endsOf(flock).slice(1)).toEqual(["0,-3,0", "3,3,0"]);
});

test.each([
  [{ key: KEY.toUpperCase() }, /not signed with this key/],
  [{ plan: { ...crossing, seed: 9 } }, /of another mission/],
  [{ as: "trio[1]" }, /not heard in 120 s/],
])("with one process given %#, none flies, and the checklist says why", async (changes, detail) => {
  const flown = await new Flock(crossing).fly((robot) => (robot === 2 ? changes : {}));
  expect(flown.map(({ flight }) => flight)).toEqual([undefined, undefined, undefined]);
  expect(failedOf(flown[0]).at(-1)).toMatchObject({
    robot: "trio[2]",
    detail: expect.stringMatching(detail),
  });
});

test("none flies if one operator says no", async () => {
  const flown = await new Flock(crossing).fly((robot) => ({ confirm: () => robot !== 1 }));
  expect(flown.map(codesOf)).toEqual([["peer-ended"], ["not-confirmed"], ["peer-ended"]]);
  expect(flown[0].diagnostics[0].message).toMatch(/trio\[1\] has called the flight off/);
});

test(
  "a PX4 vehicle and a virtual one cross, each from its own process",
  { timeout: SLOW },
  async () => {
    const plan = await planOf(pairMission(CROSSING), { links: { "pair[1]": ["virtual"] } });
    const flock = new Flock(plan, { loss: 0.2 });
    const emulator = new Emulator(
      plan.mission,
      [0],
      { clock: flock.clock },
      (berth) => new Px4Vehicle(berth, { codec }),
    );
    void emulator.run();
    const flown = await flock.fly(() => ({ open: async () => emulator.linkTo(0) }));
    expect([flown.flatMap(codesOf), emulator.incidents]).toEqual([[], []]);
    expect(emulator.truthOf(0)).toMatchObject({
      motors: false,
      pose: [20, 0, 0, 0].map((each) => expect.closeTo(each, 0)),
    });
    expect(flock.closest).toBeGreaterThan(6);
  },
);

test.each([
  [{ as: "trio[3]" }, /no robot of this mission/],
  [{ peers: undefined }, /needs `--peers`/],
  [{ peers: ["udp://127.0.0.1:1"] }, /3 robots, and the peers have 1/],
  [{ peers: ["radio://0"] }, /not the address of a peer/],
  [{ key: undefined }, /a key is needed/],
  [{ key: "short" }, /at least 16 characters/],
])("%j is bad usage", async (changes, message) => {
  const options = { as: "trio[0]", key: KEY, peers: { send() {} }, ...changes };
  expect((await flyPlan(crossing, options)).diagnostics).toMatchObject([
    { code: "bad-usage", message: expect.stringMatching(message) },
  ]);
});
