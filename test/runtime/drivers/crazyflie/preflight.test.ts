import { expect, test } from "vitest";
import { expectFlown, HOP, planOf, rigOf } from "./flights.ts";

/** Changes the answers that begin with a port, a channel and some bytes. */
function answering([header, ...prefix], change) {
  const tamper = (_, packet, isUp) => {
    const isIt =
      (packet[0] & 0xf3) === header && prefix.every((byte, at) => packet[at + 1] === byte);
    return !isUp && isIt ? change(Uint8Array.from(packet)) : packet;
  };
  return { tamper };
}

/** Of the status block: yaw, the supervisor's bits, and three variances. */
function reporting(setter, offset, value) {
  return answering([0x52, 2], (packet) => {
    new DataView(packet.buffer)[setter](5 + offset, value, true);
    return packet;
  });
}

function renaming(packet) {
  return Buffer.from(Buffer.from(packet).toString("latin1").replace("varPX", "varQX"), "latin1");
}

/** Moves x by 15 cm in every other sample. */
function shaking(packet) {
  const stamp = packet[2] + 256 * packet[3];
  return packet.with(5, 150 * (Math.round(stamp / 50) % 2));
}

test("a sound drone passes each check, and nothing is armed", async () => {
  const rig = rigOf(await planOf(HOP), { brushless: true });
  expect(await rig.preflight()).toEqual([]);
  const names = rig.checks.map(({ name }) => name);
  expect(names.join(" ")).toBe("link firmware state battery estimate position upload");
  expect(rig.checks[4].detail).toContain("switched to the Mellinger controller");
  await rig.driver.release();
  expect(rig.heard.filter(({ packet }) => [7, 8, 9].includes(packet[0] >> 4))).toEqual([]);
});

/** The floats that were written to parameters. */
function writtenOf({ heard }) {
  const writes = heard.filter(({ packet }) => packet[0] === 0x2e && packet.length === 7);
  return writes.map(({ packet }) => Buffer.from(packet).readFloatLE(3));
}

/** A float parameter reads as another value. */
function reading(stock, value) {
  return answering([0x21], (packet) => {
    const view = new DataView(packet.buffer);
    const isIt = packet.length === 8 && view.getFloat32(4, true) === Math.fround(stock);
    if (isIt) view.setFloat32(4, value, true);
    return packet;
  });
}

test.each([
  ["a Brushless is scaled to its 0.8 N", { brushless: true }, [65535 / 0.8]],
  ["a brushed drone is left", {}, []],
  ["one whose owner set the scale is left", { brushless: true, ...reading(132000, 90000) }, []],
  ["one whose owner lowered the mass is left", { brushless: true, ...reading(0.0393, 0.025) }, []],
])("Mellinger's thrust on %s", async (_, options, written) => {
  const rig = rigOf(await planOf(HOP), options);
  expect(await rig.preflight()).toEqual([]);
  expect(writtenOf(rig).filter((value) => value > 1000)).toEqual(written);
});

test.each(["Crazyflie Bolt 1.1", "Flapper (Bolt 1.1)"])("a %s keeps its PID", async (name) => {
  const named = (packet) => Uint8Array.of(packet[0], 2, ...Buffer.from(name));
  const rig = rigOf(await planOf(HOP), answering([0xd1, 2], named));
  expect(await rig.preflight()).toEqual([]);
  expect(rig.checks[4].detail).toMatch(/kept the PID controller[^;]*$/);
});

test.each([
  ["link", /^no answer: check that it is on/, {}, (rig) => rig.emulator.cut(0)],
  ["link", /^[345]\d % of packets arrive.*change channel/, { loss: 0.55 }],
  ["link", /round trip 4[45]\d ms/, { latency: 0.45 }],
  [
    "link",
    /^cannot open Crazyradio 0 \(busy\).*udev/,
    { radio: {} },
    (rig) => (rig.dongle.open = () => Promise.reject(new Error("busy"))),
  ],
  ["firmware", /protocol 6, and Skein knows 7 to 12/, answering([0xd1, 0], (it) => it.with(2, 6))],
  ["firmware", /protocol 13/, answering([0xd1, 0], (it) => it.with(2, 13))],
  ["firmware", /does not log kalman.varPX/, answering([0x50, 2], renaming)],
  ["state", /locked.*restart it/, {}, (rig) => rig.emulator.receive(0, Uint8Array.of(0x9d, 3))],
  ["state", /tumbled: set it upright/, reporting("setUint16", 4, 0x20)],
  ["state", /motors are running/, reporting("setUint16", 4, 0x1e)],
  ["state", /sends no telemetry/, answering([0x52], () => undefined)],
  ["battery", /^1\d % \(3\.\d\d V\), but .* must leave 20 %: charge it/, { battery: 0.15 }],
  ["estimate", /tracker sends no pose for it/, { mocap: true }],
  ["estimate", /has not settled in 15 s \(it scatters by/, answering([0x52, 1], shaking)],
  ["estimate", /does not know where it is/, reporting("setFloat32", 6, 100)],
  [
    "position",
    /^it is at \(0.(2|199), 0, 0\) m: put it within 5 cm of its start/,
    {},
    (rig) => rig.emulator.push(0, [0.2, 0, 0]),
  ],
  ["position", /faces 90 deg: turn it/, reporting("setFloat32", 0, 90)],
  [
    "upload",
    /does not keep what is written at byte 0/,
    answering([0x41], (it) => it.with(-1, it.at(-1) ^ 1)),
  ],
  ["upload", /has no trajectory memory/, answering([0x40, 2], (it) => it.with(3, 0))],
])("the %s check fails: %s", async (name, detail, options, spoil) => {
  const rig = rigOf(await planOf(HOP), options);
  spoil?.(rig);
  expect(await rig.preflight()).toEqual([
    { robot: 0, name, passed: false, detail: expect.stringMatching(detail) },
  ]);
  await expect(rig.fly()).rejects.toThrow(`fleet[0] fails its ${name} check`);
  expect(rig.steps).toEqual([]);
});

test("a path beyond the protocol's reach fails the position check", async () => {
  const rig = rigOf(await planOf("all takeoff to 0.3 m\n all move to (33, 0) m"));
  expect((await rig.preflight())[0].detail).toMatch(/33 m from the origin.*move the map's origin/);
});

test("a drone that is moved after its checks is not armed", async () => {
  const rig = rigOf(await planOf(HOP));
  expect(await rig.preflight()).toEqual([]);
  rig.emulator.push(0, [0, 0.3, 0]);
  await expect(rig.fly()).rejects.toThrow(/^fleet\[0\] cannot fly: it is at/);
  expect(rig.steps).toEqual([]);
});

test("if one drone refuses to arm, none flies and the others are disarmed", async () => {
  const rig = rigOf(await planOf(HOP, 2), { brushless: true });
  rig.emulator.refuseArming(1);
  await expect(rig.fly()).rejects.toThrow("fleet[1] cannot fly: it refuses to arm");
  expect(rig.steps).toEqual([]);
  expect(rig.truths.map(({ armed }) => armed)).toEqual([false, false]);
});

test("the operator may take longer than the firmware stays armed", async () => {
  const rig = rigOf(await planOf(`all wait\n ${HOP}`), { brushless: true });
  expectFlown(rig, await rig.fly({ continues: () => rig.clock.now() > 38 }));
});
