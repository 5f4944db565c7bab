import { describe, expect, test } from "vitest";
import {
  expectDown,
  expectFlown,
  HOP,
  isNotifyStop,
  isStart,
  latestStartOf,
  LOSSY,
  planOf,
  rigOf,
  SKEW,
  sourcesOf,
} from "./flights.ts";

const TRIP = "all takeoff to 0.4 m\n all move to (1.5, 0) m\n all land";

test.each(LOSSY)(
  "over %s, a pause goes to the stream, a hold on board, and back",
  async (_, link) => {
    const rig = rigOf(await planOf(TRIP, 2), link);
    const wish = () => (rig.emulator.time > 2 && rig.emulator.time < 4 ? "pause" : "fly");
    expectFlown(rig, await rig.fly({ wish }));
    expect(sourcesOf(rig)).toEqual(["onboard", "stream", "onboard", "stream", "onboard", "none"]);
  },
);

test.each([7, 8, 9, 10, 11, 12])("protocol %i flies, holds and is disarmed", async (version) => {
  const rig = rigOf(await planOf(HOP), { version, brushless: true });
  const wish = () => (rig.emulator.time > 0.5 && rig.emulator.time < 2 ? "pause" : "fly");
  expectFlown(rig, await rig.fly({ wish }));
  expect(sourcesOf(rig)).toEqual(["onboard", "stream", "onboard", "stream", "onboard", "none"]);
  expect(rig.truths[0].armed).toBe(false);
  expect(rig.heard.some(({ packet }) => packet[0] >> 4 === 9)).toBe(version === 12);
});

describe("starts", () => {
  test("twelve drones on one dongle are started by one broadcast", async () => {
    const rig = rigOf(await planOf(HOP, 12), { radio: {} });
    expectFlown(rig, await rig.fly());
    expect(rig.heard.every(({ packet, isBroadcast }) => isBroadcast || !isStart(packet))).toBe(
      true,
    );
    expect(latestStartOf(rig)).toBeLessThan(0.01);
  });

  test("a dongle that cannot broadcast starts its drones in turn", async () => {
    const rig = rigOf(await planOf(HOP, 4), { radio: {} });
    rig.dongle.deviceVersionMajor = 0;
    expectFlown(rig, await rig.fly());
    expect(rig.dongle.counts.broadcasts).toBe(0);
    expect(latestStartOf(rig)).toBeLessThan(SKEW);
  });

  test("a broadcast leaves alone a drone that has no part in the step", async () => {
    const rig = rigOf(await planOf("fleet[0] takeoff to 0.3 m\n fleet[0] land", 2), { radio: {} });
    expectFlown(rig, await rig.fly());
    expect(rig.dongle.counts.broadcasts).toBeGreaterThan(0);
    expect(sourcesOf(rig, 1)).toEqual([]);
  });

  test("a drone whose starts are all lost is streamed", async () => {
    const tamper = (_, packet, isUp) => (isUp && isStart(packet) ? undefined : packet);
    const rig = rigOf(await planOf(HOP), { tamper });
    expectFlown(rig, await rig.fly());
    expect(sourcesOf(rig)[0]).toBe("stream");
  });

  test("one that starts later than the proof allows is found out, and streamed", async () => {
    const tamper = (robot, packet, isUp) => {
      if (isUp && isStart(packet)) {
        void rig.clock.sleep(0.08).then(() => rig.emulator.receive(robot, packet));
      }
      return packet;
    };
    const rig = rigOf(await planOf("all takeoff to 1 m"), { tamper });
    await rig.fly();
    expect(sourcesOf(rig).slice(0, 2)).toEqual(["onboard", "stream"]);
    expect(rig.steps.find(({ truths }) => truths[0].source === "stream").time).toBeLessThan(0.8);
  });

  test("over a link too slow for the skew nothing is started", async () => {
    const rig = rigOf(await planOf(HOP), { latency: 0.12 });
    expect((await rig.fly()).completed).toBe(true);
    expectDown(rig);
    expect(rig.heard.filter(({ packet }) => isStart(packet))).toEqual([]);
  });

  test("more steps than there are slots all fly from memory, with a stop on the floor", async () => {
    const steps = `repeat 4 { ${HOP} }\n all hold 6 s\n ${HOP}`;
    const rig = rigOf(await planOf(steps), { version: 7, brushless: true });
    expectFlown(rig, await rig.fly());
    expect(sourcesOf(rig)).toEqual(["onboard", "none", "onboard", "none"]);
  });
});

test("a flight too long for plain pieces is compressed, and flown from memory", async () => {
  const zigzag = "[for i in 1..36: (i * 0.15 m, mod(i, 2) * 0.05 m)]";
  const rig = rigOf(await planOf(`all takeoff to 0.3 m\n all follow ${zigzag}\n all land`));
  expectFlown(rig, await rig.fly());
  const defined = rig.heard.filter(({ packet }) => packet[0] === 0x8c && packet[1] === 6);
  expect(defined.map(({ packet }) => packet[4])).toContain(1);
  expect(sourcesOf(rig)).toEqual(["onboard", "none"]);
});

test("`light` sets the LED ring", async () => {
  const rig = rigOf(await planOf(`all light "red"\n ${HOP}\n fleet[1] light "blue"`, 2), {
    loss: 0.2,
  });
  const lights = [];
  rig.at(1, () => lights.push(...rig.truths.map(({ light }) => light.join())));
  expectFlown(rig, await rig.fly());
  lights.push(...rig.truths.map(({ light }) => light.join()));
  expect(lights).toEqual(["255,0,0", "255,0,0", "255,0,0", "0,0,255"]);
});

test("so do a step's `lights`", async () => {
  const rig = rigOf(await planOf(`all hold 1 s { lights: ["red", "blue"] }\n ${HOP}`));
  expectFlown(rig, await rig.fly());
  expect(rig.truths[0].light.join()).toBe("0,0,255");
});

test("a hover just above the floor is not taken for a flat battery", async () => {
  const rig = rigOf(await planOf(HOP));
  const wish = () => (rig.emulator.time > 0.05 && rig.emulator.time < 5 ? "pause" : "fly");
  rig.at(4.9, () => (rig.low = rig.truths[0]));
  expectFlown(rig, await rig.fly({ wish }));
  expect(rig.low.motors).toBe(true);
  expect(rig.low.pose[2]).toBeLessThan(0.02);
});

test("a Brushless at the firmware's low warning is landed for its battery", async () => {
  const tamper = (_, packet, isUp) => {
    if (isUp || (packet[0] & 0xf3) !== 0x52 || packet[1] !== 2) return packet;
    const status = Buffer.from(packet);
    if (rig.emulator.time > 1) status.writeFloatLE(3.35, status.length - 4);
    return status;
  };
  const plan = await planOf("all takeoff to 0.3 m\n all hold 6 s\n all land");
  const rig = rigOf(plan, { brushless: true, tamper });
  expect((await rig.fly()).diagnostics[0]?.message).toMatch(/battery/);
  expectDown(rig);
});

test("garbage is ignored, from the first packet to the last", async () => {
  let count = 0;
  // Noise, and near misses: real packets that are cut short, or too long.
  const tamper = (robot, packet, isUp) => {
    if (isUp) rig.emulator.sendGarbage(robot, 3);
    if (isUp || ++count % 23 !== 0) return packet;
    return count % 2 ? packet.subarray(0, -1) : Uint8Array.of(...packet, 0);
  };
  const rig = rigOf(await planOf(HOP), { tamper });
  expectFlown(rig, await rig.fly());
});

describe("a tracker", () => {
  async function track(until) {
    const rig = rigOf(await planOf(TRIP), { mocap: true });
    rig.emulator.onStep((time) => {
      if (time < until) rig.driver.locate(0, { position: rig.truths[0].pose.slice(0, 3) });
      rig.driver.locate(0, { position: [NaN, 0, 0] });
    });
    return [rig, await rig.fly()];
  }

  test("flies a drone that has no deck", async () => {
    const [rig, outcome] = await track(Infinity);
    expectFlown(rig, outcome);
    const fixes = rig.heard.filter(
      ({ packet, time }) => packet[0] === 0x6c && time > 1 && time <= 2,
    );
    expect(Math.abs(fixes.length - 50)).toBeLessThanOrEqual(1);
  });

  test.each([
    ["without an orientation keeps down", false],
    ["with an orientation flies", true],
  ])("%s a drone that has turned, landed and waited", async (_, isOriented) => {
    const turn = "all takeoff to 0.3 m\n all move to (0.5, 0) m { face: 90 deg }\n all land";
    const rig = rigOf(await planOf(`${turn}\n all hold 10 s\n ${HOP}`), { mocap: true });
    rig.emulator.onStep(() => {
      const [x, y, z, yaw] = rig.truths[0].pose;
      const orientation = isOriented ? [0, 0, Math.sin(yaw / 2), Math.cos(yaw / 2)] : undefined;
      rig.driver.locate(0, { position: [x, y, z], orientation });
    });
    const outcome = await rig.fly();
    if (isOriented) return expectFlown(rig, outcome);
    expect(outcome.diagnostics[0].message).toContain("its heading has drifted on the floor");
    expect(sourcesOf(rig)).toEqual(["onboard", "none"]);
    expectDown(rig);
  });

  test("that falls silent lands it", async () => {
    const [rig, { diagnostics }] = await track(1.2);
    expect(diagnostics[0].message).toMatch(/at 1\.7\d* s \(the tracker has sent no pose for it/);
    expectDown(rig);
  });
});

describe("a link that is cut", () => {
  async function cut(steps, from, to, wish) {
    const rig = rigOf(await planOf(steps));
    rig.at(from, () => rig.emulator.cut(0));
    rig.at(to, () => rig.emulator.restore(0));
    const { diagnostics } = await rig.fly({ wish: () => wish?.(rig.emulator.time) ?? "fly" });
    expect(diagnostics[0].code).toBe("link-lost");
    return rig;
  }

  test("leaves a drone that flies from memory hovering at its step's end", async () => {
    const rig = await cut(TRIP, 1.6, Infinity);
    expect(rig.emulator.incidents).toEqual([]);
    const [{ pose, source }] = rig.truths;
    expect(source).toBe("onboard");
    expect(Math.hypot(pose[0] - 1.5, pose[1], pose[2] - 0.4)).toBeLessThan(0.03);
  });

  test("and comes back lets that drone be landed", async () => {
    expectDown(await cut(TRIP, 1.6, 4));
  });

  test.each([1.5, 1.7])("for %f s while streaming ends in a landing, not a fall", async (gap) => {
    const rig = await cut("all takeoff to 1.5 m", 0.4, 0.4 + gap, (time) =>
      time > 0.25 ? "pause" : "fly",
    );
    expect(rig.emulator.incidents.map(({ kind }) => kind)).toEqual(["watchdog"]);
    expect(sourcesOf(rig)).toEqual(["onboard", "stream", "onboard", "none"]);
    expect(rig.truths[0]).toMatchObject({ locked: false, crashed: false });
  });
});

test("notify-stop follows a stream only once the planner has an order", async () => {
  // Holds are never heard, so the drone must stay streamed throughout the pause.
  const tamper = (_, packet, isUp) =>
    isUp && packet[0] === 0x8c && packet[1] === 12 ? undefined : packet;
  const rig = rigOf(await planOf(HOP), { tamper });
  const wish = () => (rig.emulator.time > 0.5 && rig.emulator.time < 3 ? "pause" : "fly");
  expectFlown(rig, await rig.fly({ wish }));
  expect(sourcesOf(rig)).toEqual(["onboard", "stream", "onboard", "none"]);
  expect(rig.heard.some(({ packet }) => isNotifyStop(packet))).toBe(true);
});

test.each([7, 12])(
  "an emergency stop outlasts a gap in the link, on protocol %i",
  async (version) => {
    const rig = rigOf(await planOf(TRIP), { version });
    rig.at(1, () => {
      rig.emulator.cut(0);
      void rig.driver.stopMotors();
    });
    rig.at(1.6, () => rig.emulator.restore(0));
    const { diagnostics } = await rig.fly();
    expect(diagnostics[0].message).toContain("its motors were stopped");
    expect(rig.truths[0]).toMatchObject({ motors: false, locked: true });
  },
);

test.each([
  [7, 2],
  [7, 5],
  [8, 5],
  [8, 5.5],
])("protocol %i is not locked by a wait of %f s between two flights", async (version, wait) => {
  const rig = rigOf(await planOf(`${HOP}\n all hold ${wait} s\n ${HOP}`), { version });
  expectFlown(rig, await rig.fly());
});
