// The emulator against what the real firmware was recorded doing.
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { HighLevel } from "../../../../../runtime/drivers/crazyflie/emulator/firmware/high-level.ts";
import { Request } from "../../../../../runtime/drivers/crazyflie/emulator/firmware/packet.ts";
import { needsShared, sharedPath } from "../../../../support/shared.ts";
import { bytes, floats, switchOn, u16, u32 } from "./rig.ts";

const recorded = (name) => JSON.parse(readFileSync(sharedPath("hardware", name), "utf8"));

/** As it lies in a drone's memory, with each piece's duration last. */
function figureOfEight() {
  const text = readFileSync(sharedPath("data/crazyswarm/figure8.csv"), "utf8");
  const rows = text.trim().split("\n").slice(1);
  const pieces = rows.map((row) => row.split(",").slice(0, 33).map(Number));
  return bytes(...pieces.map(([duration, ...terms]) => floats(...terms, duration)));
}

/** Gives the commander a case's commands, the last of them at time 0. */
function commanderOf({ name, inputs, duration, imageHex }) {
  const memory = new Uint8Array(4096);
  const commander = new HighLevel(memory, { get: () => 0 }, 12, expect.unreachable);
  const { from = [0, 0, 0], fromYaw = 0 } = inputs.first ?? inputs;
  commander.isBlocked = false;
  commander.startFrom({ pose: [...from, fromYaw], velocity: new Float64Array(4) });
  const order = (time, ...parts) =>
    expect(commander.handle(new Request(bytes("8c", ...parts)), time)[4], name).toBe(0);
  const goTo = (time, { to, yaw = 0, linear = false }, seconds) =>
    order(time, "0c0000", +linear, floats(...to, yaw, seconds));
  if (inputs.first) goTo(-inputs.secondSentAt, inputs.first, inputs.first.duration);
  if (inputs.to) goTo(0, inputs, duration);
  else if (inputs.height) order(0, "0700", floats(inputs.height, inputs.yaw), 0, floats(duration));
  else {
    const image = imageHex ? bytes(imageHex) : figureOfEight();
    memory.set(image, 132);
    order(0, "060301", imageHex ? 1 : 0, u32(132), Math.floor(image.length / 132));
    const flags = [inputs.relativePosition, inputs.relativeYaw, inputs.reversed].map((on) => +!!on);
    order(0, "0d00", ...flags, 3, floats(inputs.timescale ?? 1));
  }
  return commander;
}

test("the high-level commander gives the firmware's own setpoints", (context) => {
  needsShared(context);
  const { cases } = recorded("pptraj-vectors.json");
  expect(cases).toHaveLength(10);
  for (const each of cases) {
    const commander = commanderOf(each);
    const ends = [-1e-3, 1e-3].map((offset) => commander.isFinished(each.duration + offset));
    expect(ends, each.name).toEqual([false, true]);
    for (const { t, pos, vel, acc, yaw } of each.samples) {
      const { pose, velocity, acceleration } = commander.setpointAt(t);
      const gap = (ours, theirs) => Math.max(...theirs.map((x, axis) => Math.abs(x - ours[axis])));
      expect(gap(pose, [...pos, yaw]), `${each.name} at ${t} s`).toBeLessThan(1e-4);
      expect(gap(velocity, vel), `${each.name} at ${t} s`).toBeLessThan(1e-3);
      expect(gap(acceleration, acc), `${each.name} at ${t} s`).toBeLessThan(1e-2);
    }
  }
});

test("its tables give each name the type that the firmware's do", async (context) => {
  needsShared(context);
  const { logExcerpt, paramExcerpt } = recorded("crtp-transcript.json");
  const host = switchOn();
  const log = { uint8_t: 1, uint16_t: 2, uint32_t: 3, int8_t: 4, int16_t: 5, float: 7 };
  const param = { uint8_t: 8, uint16_t: 9, float: 6 };
  for (const [ours, theirs, codes, least] of [
    [await host.variables(), logExcerpt, log, 30],
    [await host.parameters(), paramExcerpt, param, 16],
  ]) {
    const shared = Object.keys(theirs).filter((name) => name in ours);
    expect(shared.length).toBeGreaterThanOrEqual(least);
    for (const name of shared) expect(ours[name].type & 15, name).toBe(codes[theirs[name][1]]);
  }
});

/** Seconds that the recorded host waited after a phase. */
const PAUSES = { param: 1, takeoff: 1, "second takeoff while flying": 2, goto: 2.5, figure8: 11.5 };

test("it answers a recorded session of cflib's as the firmware did", async (context) => {
  needsShared(context);
  const { packets, logExcerpt, paramExcerpt } = recorded("crtp-transcript.json");
  const host = switchOn({ version: 7 });
  const { ask, wait, samples, truth, told } = host;
  const tables = { log: await host.variables(), param: await host.parameters() };
  const memory = await host.trajectoryMemory();
  await host.upload(figureOfEight());

  // Ids differ from build to build, so ours take the place of the recorded ones.
  const idOf = (table, excerpt, id) => {
    const name = Object.keys(excerpt).find((key) => u16(excerpt[key][0]).equals(bytes(id)));
    return table[name]?.id.toString("hex");
  };
  const translate = (hex) => {
    const [, head, id, tail] = /^(2f02|2e)(....)(.*)/.exec(hex) ?? [];
    const ours = id && idOf(tables.param, paramExcerpt, id);
    if (id) return ours && head + ours + tail;
    if (/^4[2e]/.test(hex)) return `${hex.slice(0, 2)}0${memory}${hex.slice(4)}`;
    if (!/^5d0601../.test(hex) || hex.length === 8) return hex;
    const field = (_, type, each) => type + idOf(tables.log, logExcerpt, each);
    return `5d0601${hex.slice(6).replaceAll(/(..)(....)/g, field)}`;
  };
  // What a table holds differs too, so those answers are held to their form.
  const FORMS = [
    /^5003.{12}1080$/,
    /^2003.{12}$/,
    /^([25]002....)..(?:[2-7].)+00(?:[2-7].)+00$/,
    /^(40020.)1[25]001000000{16}$/,
    /^(2d....00)(?:..){1,4}$/,
  ];
  const formOf = (hex) => {
    const form = FORMS.find((each) => each.test(hex));
    return form ? `${form} ${form.exec(hex)[1]}` : hex;
  };

  const [ours, theirs] = [[], []];
  for (const [index, { phase, dir, hex: recording }] of packets.entries()) {
    const hex = translate(recording);
    if (hex && dir === "up") ours.push(await ask(hex));
    else if (hex && !hex.startsWith("52")) theirs.push(hex);
    if (packets[index + 1]?.phase === phase) continue;
    if (phase === "log") await wait(0.25);
    if (phase === "notify stop + land") await host.repeat("ff", 2.5);
    await host.repeat("ff", PAUSES[phase] ?? 0);
    if (phase === "figure8") expect(truth().pose[2]).toBeCloseTo(1, 2);
  }
  expect(theirs).toHaveLength(37);
  // Each port has a task of its own, so only its own answers keep their order.
  const byPort = (answers) => answers.toSorted((a, b) => a[0].localeCompare(b[0])).map(formOf);
  expect(byPort(ours.filter(Boolean))).toEqual(byPort(theirs));

  const sample = bytes(packets.find(({ hex }) => hex.startsWith("52")).hex);
  expect(samples[0].subarray(0, 2)).toEqual(sample.subarray(0, 2));
  expect(samples[0].subarray(17)).toEqual(sample.subarray(17));
  expect(samples[1].readUintLE(2, 3) - samples[0].readUintLE(2, 3)).toBe(100);
  await host.repeat("ff", 0.5);
  const states = new Set(samples.map((each) => each.readUint16LE(29)));
  expect([...states]).toEqual(expect.arrayContaining([0x0e, 0x1e, 0x44]));
  expect(told()).toEqual(["lock: locked until it is restarted: it was sent an emergency stop"]);
});
