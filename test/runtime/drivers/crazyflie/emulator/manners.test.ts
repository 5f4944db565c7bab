import { describe, expect, onTestFinished, test, vi } from "vitest";
import { Drone } from "../../../../../runtime/drivers/crazyflie/emulator/drone.ts";
import { Emulator } from "../../../../../runtime/drivers/emulation/emulator.ts";
import { Scheduler } from "../../../../support/scheduler.ts";
import {
  bytes,
  floats,
  goTo,
  land,
  mission,
  NOTIFY_STOP,
  position,
  switchOn,
  takeOff,
  u16,
  u32,
} from "./rig.ts";

test("a drone takes off, goes where it is sent, and lands with its motors off", async () => {
  const { hover, send, wait, truth, told } = switchOn();
  await hover();
  send(goTo([1, 0.5, 1], 3));
  await wait(3.2);
  [1, 0.5, 1].forEach((at, axis) => expect(truth().pose[axis]).toBeCloseTo(at, 1.5));
  send(land());
  await wait(2);
  expect(truth()).toMatchObject({ motors: false, crashed: false, locked: false });
  expect(truth().pose[2]).toBe(0);
  expect(told()).toEqual([]);
});

test("a drone that cruises is neither ahead of its setpoint nor behind it", async () => {
  const { hover, send, wait, truth } = switchOn();
  await hover();
  send("8c0c000001", floats(4, 0, 1, 0, 4));
  await wait(3.505);
  expect(Math.abs(truth().pose[0] - 3.5)).toBeLessThan(2e-3);
});

test("a parameter can be stored, read back beside its default, and cleared", async () => {
  const { ask, parameters } = switchOn();
  const { id } = (await parameters())["ring.effect"];
  const about = async (command) => (await ask("2f", command, id)).slice(8);
  await ask("2e", id, 10);
  const answers = [];
  for (const command of [4, 3, 4, 5, 4, 6, 8]) answers.push(await about(command));
  expect(answers).toEqual(["0006", "00", "01060a", "00", "0006", "06", "0006"]);
});

const FALLS = /^collision: hit the floor at [\d.]+ m\/s, with its motors off: /;
const fellBecause = (why) => expect.stringMatching(RegExp(FALLS.source + why));

/** One plain piece of 132 bytes, which rises along a line. */
const rise = (height, seconds) =>
  floats(...Array(16).fill(0), 0, height / seconds, ...Array(14).fill(0), seconds);
const define = (id, offset, count) => bytes("8c06", id, "0100", u32(offset), count);
const start = (id) => bytes("8c05000000", id, floats(1));

describe("watchdogs", () => {
  test("a stream that pauses levels the drone at 0.5 s, and locks it at 2 s", async () => {
    const { hover, send, ask, wait, truth, told } = switchOn();
    await hover();
    send(position(0, 0, 1));
    await wait(0.45);
    expect(told()).toEqual([]);
    await wait(0.15);
    expect(told()).toEqual([expect.stringMatching(/^watchdog: levelled/)]);
    await wait(1.35);
    expect(truth()).toMatchObject({ motors: true, locked: false });
    await wait(1);
    expect(told().slice(1)).toEqual([
      "lock: locked until it is restarted: it had no setpoint for 2 s",
      fellBecause("it had no setpoint"),
    ]);
    expect(await ask("9d0101")).toBe("91810000");
    expect(await ask(takeOff())).toBe("8c07000010");
  });

  test("a drone that has levelled out coasts, whatever its controller had wound up", async () => {
    const { hover, send, wait, truth } = switchOn();
    await hover();
    // Full state: at (0, 0, 1) m, going east at 0.5 m/s, and upright.
    send("7c06", u32(0), u16(1000), u16(500), Buffer.alloc(10), u32(0xc0000000), Buffer.alloc(6));
    await wait(1.2);
    const before = truth().pose[0];
    await wait(0.7);
    expect(Math.abs(truth().pose[0] - before)).toBeLessThan(0.1);
  });

  test.each([
    ["locks the drone", [], true],
    ["is harmless after a notify-stop", [NOTIFY_STOP], false],
  ])("silence after a streamed landing %s", async (_, packets, locked) => {
    const { repeat, send, wait, truth } = switchOn();
    await repeat(position(0, 0, 0.05), 0.5);
    await repeat(position(0, 0, 0), 0.5);
    for (const packet of ["7c00", ...packets]) send(packet);
    await wait(2.5);
    expect(truth()).toMatchObject({ locked, crashed: false });
  });

  test("the high-level commander feeds the watchdog, so a drone with no link hovers on", async () => {
    const { hover, wait, truth, told } = switchOn({ cuts: [{ robot: "pair[0]", time: 0.5 }] });
    await hover();
    await wait(2.5);
    expect(truth().pose[2]).toBeCloseTo(1, 2);
    expect(told()).toEqual([]);
  });

  test("the keep-alive watchdog starts with its first packet, and bites after 1 s", async () => {
    const { repeat, wait, truth, other } = switchOn();
    await repeat("9d04", 1.5);
    await wait(0.8);
    expect(truth().locked).toBe(false);
    await wait(0.3);
    expect([truth().locked, other.truth().locked]).toEqual([true, false]);
  });

  test("log blocks are deleted after 1 s of silence, and polls keep them", async () => {
    const { ask, repeat, wait, samples } = switchOn();
    await ask("5d0601", 7, u16(0));
    expect(await ask("5d03010a")).toBe("5d030100");
    await repeat("ff", 1.5);
    await wait(1.5);
    expect(samples.length).toBeOneOf([23, 24]);
    expect(await ask("5d03010a")).toBe("5d030102");
  });
});

describe("the stream and the planner", () => {
  test("a notify-stop alone drops the drone, and with a landing at once does not", async () => {
    const { hover, repeat, send, wait, truth, told, other } = switchOn();
    await Promise.all([hover(), other.hover()]);
    await Promise.all([repeat(position(0, 0, 1), 0.3), other.repeat(position(-3, -3, 1), 0.3)]);
    send(NOTIFY_STOP);
    for (const packet of [NOTIFY_STOP, land()]) other.send(packet);
    await wait(2);
    expect(told()).toEqual([fellBecause("its stream ended with no high-level command")]);
    expect(truth().crashed).toBe(true);
    expect(other.truth()).toMatchObject({ crashed: false, motors: false });
  });

  test("a landing is acknowledged and does nothing while the stream outranks it", async () => {
    const { repeat, ask, wait, truth } = switchOn();
    await repeat(position(0, 0, 0.5), 2);
    expect(await ask(land(0.2))).toBe("8c08000000");
    await wait(0.35);
    expect(truth().pose[2]).toBeCloseTo(0.5, 1);
  });

  test.each([
    [12, bytes("7c63"), "it was sent a setpoint of type 99"],
    [8, bytes("7c08", floats(0, 0, 0, 0)), "it was sent a setpoint of type 8"],
    [12, bytes("3c", floats(0, 0, 0), u16(0)), "it was sent a setpoint with no thrust"],
  ])("in protocol %i, %o stops the motors", async (version, packet, why) => {
    const { hover, repeat, told } = switchOn({ version });
    await hover();
    await repeat(packet, 0.6);
    expect(told()).toEqual([fellBecause(why)]);
  });
});

describe("what is passed over in silence", () => {
  test("an undefined trajectory and another group's command are acknowledged", async () => {
    const { ask, wait, truth, told } = switchOn();
    expect(await ask(start(4))).toBe("8c05000000");
    expect(await ask(takeOff().fill(2, 2, 3))).toBe("8c07020000");
    await wait(0.2);
    expect(truth().motors).toBe(false);
    expect(told()).toEqual([expect.stringMatching(/^ignored: .*trajectory 4/)]);
  });

  test("a write to a read-only parameter gets no answer", async () => {
    const { ask, parameters, told } = switchOn();
    expect(await ask("2e", (await parameters())["deck.bcLedRing"].id, 0)).toBeUndefined();
    expect(told()).toEqual([expect.stringMatching(/^ignored: .*deck.bcLedRing/)]);
  });

  test("a brushless drone refuses to take off until it is armed", async () => {
    const { ask, wait } = switchOn({ brushless: true });
    expect(await ask(takeOff())).toBe("8c07000010");
    expect(await ask("9d0101")).toBe("91810101");
    await wait(0.6);
    expect(await ask(takeOff())).toBe("8c07000000");
  });
});

describe("the 4096 bytes", () => {
  test("the last byte can be written, and none beyond it", async () => {
    const { ask, trajectoryMemory } = switchOn();
    const id = await trajectoryMemory();
    expect(await ask("4e", id, u32(4095), "aa")).toMatch(/ff0f000000$/);
    expect(await ask("4e", id, u32(4095), "bbbb")).toMatch(/ff0f000005$/);
    expect(await ask("4d", id, u32(4095), 1)).toMatch(/00aa$/);
  });

  test("a definition of 32 pieces is accepted, and fatal once it is started", async () => {
    const { ask, told } = switchOn();
    expect(await ask(define(0, 0, 32))).toBe("8c06000100");
    expect(await ask(start(0))).toBeUndefined();
    expect(told()).toEqual([expect.stringMatching(/^assert: .*outside the 4096 bytes/)]);
  });

  test("writing over a trajectory changes the flight that is under way", async () => {
    const { upload, ask, wait, truth } = switchOn();
    await upload(rise(0.5, 2), 30 * 132);
    await ask(define(0, 30 * 132, 1));
    await ask(start(0));
    await wait(0.2);
    await upload(rise(1, 2), 30 * 132);
    await wait(2.5);
    expect(truth().pose[2]).toBeCloseTo(1, 1);
  });
});

describe("assertions", () => {
  test.each([
    [23, []],
    [24, [expect.stringMatching(/^assert: .*port 4 .* overflowed/)]],
  ])("a burst of %i requests to one port gives %o", async (count, incidents) => {
    const { send, wait, answers, told } = switchOn();
    for (let sent = 0; sent < count; sent++) send("4c01");
    await wait(0.1);
    expect(told()).toEqual(incidents);
    expect(answers).toHaveLength(incidents.length > 0 ? 0 : count);
  });

  test("a setpoint of the wrong length halts the firmware, and the drone falls", async () => {
    const { hover, send, ask, wait, told } = switchOn();
    await hover();
    send("7c06", Buffer.alloc(27));
    await wait(0.6);
    expect(told()).toEqual([
      "assert: halted: a setpoint of type 6 has 27 bytes, not 28",
      fellBecause("its firmware had halted"),
    ]);
    expect(await ask("fd00")).toBeUndefined();
  });
});

test.each([7, 8, 9, 10, 11, 12])("protocol %i has what it had, and no more", async (version) => {
  const { ask, send, wait, truth, parameters } = switchOn({ version });
  const since = (first) => (version >= first ? "00" : "08");
  const resultOf = async (...parts) => (await ask(...parts)).slice(-2);
  expect(await ask("dd00")).toBe(`dd000${version.toString(16)}000000`);
  expect(await ask("dc0101")).toBe(version >= 8 ? "dc010101" : "dc0101");
  expect((await ask("9c0c"))?.slice(0, 6)).toBe(version >= 12 ? "908c0e" : undefined);
  expect("hlCommander.groupmask" in (await parameters())).toBe(version >= 8);
  expect(await resultOf(define(10, 0, 1))).toBe(since(8));
  expect(await resultOf("8c0c000000", floats(0, 0, 1, 0, 2))).toBe(since(8));
  expect(await resultOf("8c0d0000000005", floats(1))).toBe(since(10));
  send("7c08", floats(0, 0, 0.5, 0));
  await wait(0.05);
  expect(truth().motors).toBe(version >= 9);
});

describe("the world", () => {
  test.each([
    [[3, 3, 1], "hit an obstacle"],
    [[0, 0, 3.5], "left the bounds"],
  ])("a drone sent to %o has %s", async (point, what) => {
    const { hover, send, wait, told } = switchOn();
    await hover();
    send(goTo(point, 3));
    await wait(3);
    expect(told()[0]).toBe(`collision: ${what}`);
  });

  test("two drones that meet both fall", async () => {
    const { hover, send, wait, truth, told, other } = switchOn();
    await Promise.all([hover(), other.hover()]);
    send(goTo([-3, -3, 1], 3));
    await wait(3.5);
    expect(told()[0]).toBe("collision: hit pair[1]");
    expect([truth().pose[2], other.truth().pose[2]]).toEqual([0, 0]);
  });

  test("a drone and a robot of another kind are judged together", async () => {
    const clock = new Scheduler();
    onTestFinished(() => clock.stop());
    const post = {
      body: { pose: Float64Array.of(0, 0, 0.5, 0), agility: 0 },
      step() {},
      strike: vi.fn<() => void>(),
    };
    const world = new Emulator(mission, [0, 1], { clock }, (berth) =>
      berth.robot === 0 ? new Drone(berth, {}) : post,
    );
    void world.run();
    world.receive(0, takeOff());
    await clock.sleep(1.5);
    expect(world.collisions[0]).toMatchObject({ kind: "robot", robots: ["pair[0]", "pair[1]"] });
    expect(post.strike).toHaveBeenCalledOnce();
    expect(world.truthOf(0).crashed).toBe(true);
  });

  test("loss and latency are met on each way", async () => {
    const { send, wait, answers } = switchOn({ loss: 0.2, latency: 0.5 });
    for (let sent = 0; sent < 400; sent++) send("ff");
    await wait(0.49);
    expect(answers).toEqual([]);
    await wait(0.02);
    expect(Math.abs(answers.length - 400 * 0.8 * 0.8)).toBeLessThan(30);
  });
});

test.each([7, 8, 9])("protocol %i is disarmed just after a landing", async (version) => {
  const { send, wait, truth, hover } = switchOn({ version });
  await hover();
  send(land());
  await wait(2);
  send("dc0100");
  await wait(0.2);
  expect(truth().locked).toBe(version < 9);
});
