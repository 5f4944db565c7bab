import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { Px4Driver } from "../../../../runtime/drivers/px4/px4-driver.ts";
import { visionOf } from "../../../../runtime/drivers/px4/tracking.ts";
import { execute } from "../../../../runtime/executor/execute.ts";
import { eastNorth, onPx4Sphere } from "../../../support/earth.ts";
import { Airfield, codec, codesOf, CROSSING, failedOf, pairMission, planOf } from "./rig.ts";

const crossing = await planOf(pairMission());
const SETPOINT = "SET_POSITION_TARGET_LOCAL_NED";
const [SET_MODE, ARM, REQUEST_MESSAGE] = [176, 400, 512];
const sentAfter = ({ sent }, robot, time, kinds = [SETPOINT, "COMMAND_LONG"]) =>
  sent.filter((each) => each.robot === robot && each.time > time && kinds.includes(each.kind));

test("field.mission flies from four origins, each vehicle truly within its tracking error", async () => {
  const text = readFileSync(new URL("../../../../missions/field.mission", import.meta.url), "utf8");
  const field = new Airfield(await planOf(text), { wind: 4, noise: 0.2 });
  const flown = await field.fly();
  expect(flown.diagnostics).toEqual([]);
  expect(new Set(field.vehicles.map(({ estimator }) => estimator.origin.latitude)).size).toBe(4);
  expect(field.stray).toBeLessThan(3);
  expect([...field.faults, ...field.emulator.incidents]).toEqual([]);
}, 120_000);

test("setpoints run for a second before offboard, and carry position, velocity and acceleration", async () => {
  const field = new Airfield(
    await planOf(pairMission(CROSSING.replace("] m", "] m { face: 30 deg }"))),
  );
  await field.fly();
  const own = field.sent.filter(({ robot }) => robot === 0);
  const [first, mode, arm] = [
    own.find(({ kind }) => kind === SETPOINT),
    own.find(({ command }) => command === SET_MODE),
    own.find(({ command }) => command === ARM),
  ];
  expect(mode.time - first.time).toBeGreaterThan(1);
  expect(arm.time).toBeGreaterThan(mode.time);
  // East is PX4's y, and 30 degrees from east is 60 from north.
  const speeding = own.find(({ vy, afy }) => vy > 2 && afy > 0.5);
  expect(speeding).toMatchObject({ typeMask: 0, coordinateFrame: 1 });
  expect(own.findLast(({ typeMask }) => typeMask === 0).yaw).toBeCloseTo(Math.PI / 3, 4);
  expect(field.vehicles[0].body.pose[3]).toBeCloseTo(Math.PI / 6, 2);
});

test.each([1, 2])(
  "with a fifth of its packets lost and 200 ms of latency it flies as planned (seed %i)",
  async (seed) => {
    const field = new Airfield(crossing, { loss: 0.2, latency: 0.2, seed });
    expect((await field.fly()).diagnostics).toEqual([]);
    expect(field.stray).toBeLessThan(3);
    expect([...field.faults, ...field.emulator.incidents]).toEqual([]);
  },
);

test("the swarm waits for a vehicle that takes off later, or again", async () => {
  const body = `pair[0] takeoff to 6 m
  together {
    pair[0] move to (10, 10) m
    sequence { pair[1] hold 4 s
      pair[1] takeoff to 6 m }
  }
  pair photograph
  pair land
  pair[0] takeoff to 5 m
  pair[0] land`;
  const field = new Airfield(await planOf(pairMission(body)));
  let worst = 0;
  const onStatus = ({ robots }) => (worst = Math.max(worst, ...robots.map(({ error }) => error)));
  expect((await field.fly({ onStatus })).diagnostics).toEqual([]);
  const armings = field.sent.filter(({ command, param1 }) => command === ARM && param1 === 1);
  expect(armings.map(({ robot }) => robot)).toEqual([0, 1, 0]);
  expect(worst).toBeLessThan(1.5);
  expect(field.vehicles.map(({ truth }) => truth.photographs)).toEqual([1, 1]);
  expect(field.faults).toEqual([]);
});

describe("a vehicle is never taken back", () => {
  test("from its failsafe, once a link that was cut returns", async () => {
    const field = new Airfield(crossing);
    let restored;
    field.at(14, () => field.emulator.cut(0));
    field.at(17, () => ((restored = field.clock.now()), field.emulator.restore(0)));
    const flown = await field.fly({}, 15);
    expect(codesOf(flown)).toEqual(["link-lost"]);
    expect(sentAfter(field, 0, restored)).toEqual([]);
    expect(field.emulator.incidents.map(({ message }) => message)).toEqual([
      "had no setpoints, so its failsafe took over: land",
    ]);
    expect(field.faults).toEqual([]);
  });

  test("from its failsafe, where only its setpoints were lost", async () => {
    const field = new Airfield(crossing);
    let resumed;
    field.at(14, () => (field.passes = (_, robot) => robot !== 0));
    field.at(15.5, () => ([resumed, field.passes] = [field.clock.now(), () => true]));
    const flown = await field.fly({}, 15);
    expect(flown.diagnostics[0].message).toMatch(/failsafe has taken over.*"Failsafe activated"/);
    expect(
      sentAfter(field, 0, resumed).filter(({ command }) => command !== REQUEST_MESSAGE),
    ).toEqual([]);
    expect(field.faults).toEqual([]);
  });

  test("from its failsafe, after this computer has stalled", async () => {
    const field = new Airfield(crossing);
    const shared = field.clock;
    let [from, until] = [Infinity, Infinity];
    field.at(14, () => ([from, until] = [shared.now(), shared.now() + 2]));
    const sleepUntil = async (due) => {
      await shared.sleepUntil(due);
      if (shared.now() >= from && shared.now() < until) await shared.sleepUntil(until);
    };
    const flown = await field.fly({ clock: { now: () => shared.now(), sleepUntil } }, 15);
    expect(flown.diagnostics[0].message).toMatch(
      /sent it no setpoint for 2.* left to its failsafe/,
    );
    expect([0, 1].flatMap((robot) => sentAfter(field, robot, from + 0.01))).toEqual([]);
    expect(field.faults).toEqual([]);
  });

  test("from its kill switch", async () => {
    const field = new Airfield(crossing);
    let killed;
    field.at(
      3.5,
      () => ((killed = field.clock.now()), (field.vehicles[0].commander.isKilled = true)),
    );
    const flown = await field.fly();
    expect(flown.diagnostics[0].message).toMatch(/pair\[0\].*kill switch/);
    expect(sentAfter(field, 0, killed + 1.1)).toEqual([]);
  });

  test("from a pilot, even by the emergency stop", async () => {
    const field = new Airfield(crossing);
    let taken;
    field.at(12, () => ((taken = field.clock.now()), field.vehicles[0].takeOver()));
    field.at(40, () => field.controls.stopMotors());
    const flown = await field.fly();
    expect(flown.diagnostics[0].message).toMatch(
      /pair\[0\].*a pilot has taken it over, in position mode/,
    );
    expect(sentAfter(field, 0, taken, ["COMMAND_LONG", "PARAM_SET"])).toEqual([]);
    expect(sentAfter(field, 0, taken + 1.1)).toEqual([]);
    expect(field.vehicles[0].truth).toMatchObject({ mode: "position", motors: true });
    expect(field.faults).toEqual(["0 is not down"]);
  });
});

test.each([{}, { loss: 0.2, latency: 0.1 }])(
  "a warning that PX4 words as a failsafe ends no flight, with %o",
  async (conditions) => {
    const field = new Airfield(crossing, conditions);
    for (const time of [9, 14, 14.3]) field.at(time, () => field.vehicles[0].warn());
    expect((await field.fly()).diagnostics).toEqual([]);
    expect(field.stray).toBeLessThan(3);
    expect([...field.faults, ...field.emulator.incidents]).toEqual([]);
  },
);

test("a refused arming is given in PX4's words, and no other vehicle leaves the ground", async () => {
  const field = new Airfield(crossing);
  let highest = 0;
  field.emulator.onStep(() => (highest = Math.max(highest, field.vehicles[0].body.pose[2])));
  const flown = await field.fly({
    confirm: () => (field.vehicles[1].commander.isUnhealthy = true),
  });
  expect(codesOf(flown)).toEqual(["arming-failed"]);
  expect(flown.diagnostics[0].message).toMatch(
    /pair\[1\].*refuses to arm.*"Arming denied: Resolve system health failures first"/,
  );
  expect([highest, field.faults]).toEqual([0, []]);
});

test("a mode that is accepted and not entered is found out", async () => {
  const field = new Airfield(crossing);
  field.vehicles[0].commander.choose = () => 0;
  const flown = await field.fly();
  expect(flown.diagnostics[0].message).toMatch(/offboard mode, but its heartbeat does not show it/);
  expect(sentAfter(field, 0, 0).filter(({ command }) => command === ARM)).toEqual([]);
});

test("the operator can land them, or stop their motors", async () => {
  const [landed, dropped] = [new Airfield(crossing), new Airfield(crossing)];
  landed.at(14, () => landed.operator.abort());
  dropped.at(14, () => dropped.controls.stopMotors());
  expect(codesOf(await landed.fly())).toEqual(["aborted"]);
  expect(landed.faults).toEqual([]);
  expect(codesOf(await dropped.fly({}, 4))).toEqual(["motors-stopped"]);
  expect(dropped.faults).toEqual(["collision: floor", "collision: floor"]);
});

describe("preflight", () => {
  test("changes a failsafe for the flight only, keeps a safe one, and changes none in a dry run", async () => {
    const [field, dry] = [new Airfield(crossing), new Airfield(crossing)];
    const settings = ({ parameters }) => [parameters.COM_OBL_RC_ACT, parameters.GF_MAX_VER_DIST];
    let aloft;
    field.vehicles[1].parameters.COM_OBL_RC_ACT = 5;
    field.at(10, () => (aloft = field.vehicles.map(settings)));
    await field.fly();
    expect([aloft, field.vehicles.map(settings)].join(" ")).toBe("4,30,5,30 0,0,5,0");
    expect((await dry.fly({ dryRun: true })).ok).toBe(true);
    expect(dry.sent.filter(({ kind, command }) => kind === "PARAM_SET" || command === ARM)).toEqual(
      [],
    );
  });

  test("fences the bounds, and the obstacles that a vehicle does not fly over", async () => {
    const obstacles = "cylinder((25, 25) m, radius: 2 m), box((-12, -2) m, (-8, 2) m, height: 2 m)";
    const field = new Airfield(await planOf(pairMission(CROSSING, { obstacles })));
    await field.fly({ dryRun: true });
    const kinds = field.vehicles.map(({ store }) =>
      store.lists[1].items.map(({ command }) => command % 10),
    );
    expect(kinds.map((each) => each.join(""))).toEqual(["11114", "111122224"]);
  });

  test("fences a box that is further off than a cylinder, which PX4 would lose if it came after", async () => {
    const obstacles = "cylinder((0, 10) m, radius: 2 m), box((28, 28) m, (34, 34) m)";
    const field = new Airfield(await planOf(pairMission(CROSSING, { obstacles })));
    await field.fly({ dryRun: true }, 0.1);
    const { fence } = field.vehicles[0].commander;
    expect(
      [
        [0, 10],
        [31, 31],
        [20, 20],
      ].map((point) => fence(point)),
    ).toEqual([false, false, true]);
  });

  test.each([
    [
      "position",
      /start of pair\[1\], so the links may be mixed up/,
      (each) => each.body.pose.set([0, -20]),
    ],
    ["position", /put it within 3 m of its start/, (each) => each.body.pose.set([-25, 0])],
    ["battery", /charge it/, (each) => (each.battery.level = 0.21)],
    ["limits", /MPC_XY_VEL_MAX is 3 m\/s/, (each) => (each.parameters.MPC_XY_VEL_MAX = 3)],
    ["fence", /GF_MAX_VER_DIST is 9 m/, (each) => (each.parameters.GF_MAX_VER_DIST = 9)],
    ["fence", /GF_MAX_HOR_DIST is 42 m/, (each) => (each.parameters.GF_MAX_HOR_DIST = 42)],
    ["fence", /home is at \(-60, 0\) m/, (each) => (each.commander.navigator.home = [-60, 0, 0])],
    ["state", /not ready to arm/, (each) => (each.commander.isUnhealthy = true)],
    ["estimate", /no place on Earth/, (each) => (each.estimator.origin = undefined)],
  ])("fails its %s check with %s", async (name, detail, spoil) => {
    const field = new Airfield(crossing);
    spoil(field.vehicles[0]);
    const flown = await field.fly();
    expect(failedOf(flown)).toEqual([
      { robot: "pair[0]", name, passed: false, detail: expect.stringMatching(detail) },
    ]);
    expect(field.sent.filter(({ command }) => command === ARM)).toEqual([]);
  });

  test("places a map that has no origin by the first vehicle", async () => {
    const field = new Airfield(await planOf(pairMission(CROSSING, { origin: "" })));
    const flown = await field.fly();
    expect(flown.checks.find(({ name }) => name === "position").detail).toMatch(
      /placed by pair\[0\]/,
    );
    expect([flown.ok, field.stray < 3, field.faults]).toEqual([true, true, []]);
  });

  test.each([
    ['[for i in 0..2: udp_listen("127.0.0.1", 14549)]', []],
    ['["udpin://127.0.0.1:14549?system=7", "udpin://127.0.0.1:14549?system=3"]', []],
    [
      '["udpin://127.0.0.1:14549", "udpin://127.0.0.1:14550"]',
      [/systems heard on it are 1 and 2/, /1 and 2/],
    ],
  ])("tells vehicles apart on the shared port of %s", async (links, failures) => {
    const field = new Airfield(await planOf(pairMission(CROSSING, { links })));
    const open = async () => ({
      send: (packet) => [0, 1].forEach((robot) => field.emulator.receive(robot, packet)),
      listen: (listener) => field.emulator.onPacket((_, packet) => listener(packet)),
      close: async () => {},
    });
    const flown = await field.fly({ open, dryRun: true });
    expect(failedOf(flown).map(({ detail }) => detail)).toEqual(
      failures.map((each) => expect.stringMatching(each)),
    );
  });
});

test("under motion capture it flies in the room's frame", async () => {
  const plan = await planOf(pairMission(CROSSING, { origin: "" }));
  const field = new Airfield(plan, { mocap: true });
  const { clock } = field;
  const open = (robot) => field.open(undefined, robot);
  const driver = new Px4Driver({
    robots: [0, 1],
    clock,
    open,
    loadCodec: async () => codec,
    mocap: true,
  });
  field.emulator.onStep(() =>
    field.vehicles.forEach(({ body }, robot) =>
      driver.locate(robot, { position: [...body.pose.slice(0, 3)] }),
    ),
  );
  const outcome = await field.during(() =>
    execute(plan, { drivers: [driver], clock, operator: {} }),
  );
  expect([outcome.completed, field.faults]).toEqual([true, []]);
  expect(
    field.vehicles.map(({ body }) => [...body.pose.slice(0, 2)].map((at) => Math.round(at) + 0)),
  ).toEqual([
    [20, 0],
    [0, 20],
  ]);
});

test("a tracker's attitude is given from north, and with the nose up as positive pitch", () => {
  // Facing north, then 10 degrees about its own left axis, which dips the nose.
  const [c, s, h] = [Math.cos(Math.PI / 36), Math.sin(Math.PI / 36), Math.SQRT1_2];
  const sent = visionOf({ position: [1, 2, 3], orientation: [-h * s, h * s, h * c, h * c] }, 0);
  const [x, y, z, roll, pitch, yaw] = [2, 1, -3, 0, -Math.PI / 18, 0].map((each) =>
    expect.closeTo(each, 9),
  );
  expect(sent).toMatchObject({ x, y, z, roll, pitch, yaw });
});

test.each([
  [
    [47.397742, 8.545594, 488],
    [1200, 1600],
  ],
  [
    [-33.8688, -70.6693, 1500],
    [-1600, -1200],
  ],
  [
    [64.1, 179.99, 10],
    [2000, 0],
  ],
])("from %j, the point %j is commanded and exported to within 0.1 m", async (origin, point) => {
  const text = `map wide {
  origin: geo(${origin[0]} deg, ${origin[1]} deg, ${origin[2]} m)
  bounds: box((-2100, -2100, 0) m, (2100, 2100, 50) m)
}
vehicle dart from px4_quad { max_speed: 12 m/s }
swarm one { vehicle: dart, start: [(${point[0] * 0.97}, ${point[1] * 0.97})] m, links: ["udp://127.0.0.1:14580"] }
mission far on wide {
  one takeoff to 10 m
  one move to (${point.join(", ")}) m
  one hold 1 s
}`;
  const plan = await planOf(text);
  const missOf = (place) =>
    Math.hypot(...eastNorth(origin, place).map((part, axis) => part - point[axis]));
  const field = new Airfield(plan);
  // Its estimator started at the map's origin, 2 km away.
  const wire = origin.map((part, axis) => Math.round(part * (axis < 2 ? 1e7 : 1e3)));
  const moved = {
    kind: "SET_GPS_GLOBAL_ORIGIN",
    latitude: wire[0],
    longitude: wire[1],
    altitude: wire[2],
  };
  field.vehicles[0].receive(codec.encode(moved, { system: 255, component: 1 }, 0));
  await field.fly();
  const { x, y, z } = field.sent.findLast(({ typeMask, z }) => typeMask === 0 && z < -9.999);
  expect(missOf(onPx4Sphere(origin, x, y))).toBeLessThan(0.1);
  expect(z).toBeCloseTo(-10, 2);

  const upload = new Airfield(plan);
  await upload.upload();
  const last = upload.vehicles[0].store.lists[0].items.at(-1);
  expect(missOf([last.x / 1e7, last.y / 1e7])).toBeLessThan(0.1);
});
