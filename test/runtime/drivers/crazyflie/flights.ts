// Small missions for the driver, and what every flight of one must show.
import { readFileSync } from "node:fs";
import { expect, onTestFinished } from "vitest";
import { compileText, errorsOf } from "../../../support/compile.ts";
import { radioUriOf, Rig } from "../../../support/crazyflie-rig.ts";

/** Of the built-in vehicle, and what the proof allows a start to be late by. */
export const [TRACKING_ERROR, SKEW] = [0.03, 0.05];
export const HOP = "all takeoff to 0.3 m\n all land";

export const LOSSY = [
  ["a link that loses 20 %", { loss: 0.2 }],
  ["a radio that loses 20 % of packets and of acks", { radio: { packetLoss: 0.2, ackLoss: 0.2 } }],
];

const plans = new Map();

/** With links, so that it is planned for hardware. */
function planOfText(text) {
  const linked = text.replace(/count: (\d+)/, (line, count) => {
    const uris = Array.from({ length: Number(count) }, (_, robot) => radioUriOf(robot));
    return `${line}\n links: ${JSON.stringify(uris)}`;
  });
  if (!plans.has(text)) plans.set(text, compileText(linked));
  return plans.get(text).then((compiled) => {
    expect(errorsOf(compiled)).toEqual([]);
    return compiled.plan;
  });
}

export function planOf(steps, count = 1) {
  return planOfText(`
    map lab { bounds: box((-40, -5, 0) m, (40, 5, 2) m) }
    swarm fleet {
      vehicle: crazyflie
      count: ${count}
      start: grid(spacing: 60 cm) at (0, 0) m
    }
    mission trial on lab {
      ${steps}
    }`);
}

export function exampleOf(name) {
  const path = new URL(`../../../../missions/${name}.mission`, import.meta.url);
  return planOfText(readFileSync(path, "utf8"));
}

/** One that ends with the test. `heard` is all that reached a drone's link, with the plan's time. */
export function rigOf(plan, options) {
  const rig = new Rig(plan, options);
  const receive = rig.emulator.receive.bind(rig.emulator);
  rig.heard = [];
  rig.emulator.receive = (robot, packet, isBroadcast) => {
    const time = rig.latest && rig.latest.tick.time + rig.clock.now() - rig.latest.ticked;
    if (packet[0] >> 4 !== 15) rig.heard.push({ robot, packet, time, isBroadcast });
    receive(robot, packet, isBroadcast);
  };
  onTestFinished(() => rig.stop());
  return rig;
}

export function isStart(packet) {
  return packet[0] >> 4 === 8 && (packet[1] === 5 || packet[1] === 13);
}

export function isNotifyStop(packet) {
  return (packet[0] & 0xf3) === 0x71;
}

/** The most seconds after its step's time at which a start reached a drone. */
export function latestStartOf({ heard, plan }) {
  const delays = heard
    .filter(({ packet }) => isStart(packet))
    .map(({ time }) => time - plan.legs.findLast(({ start }) => start <= time + 1e-6).start);
  expect(delays.length).toBeGreaterThan(0);
  return Math.max(...delays);
}

/** Whose setpoints a drone followed, in order, from its first. */
export function sourcesOf({ steps }, robot = 0) {
  const sources = steps.map(({ truths }) => truths[robot].source);
  return sources.filter((source, at) => source !== (sources[at - 1] ?? "none"));
}

export function expectDown(rig) {
  expect(rig.emulator.incidents).toEqual([]);
  const idle = rig.steps.filter(({ truths }) =>
    truths.some(({ motors, pose }) => !motors && pose[2] > 0.06),
  );
  expect(idle).toEqual([]);
  for (const truth of rig.truths) {
    expect(truth).toMatchObject({ motors: false, locked: false, crashed: false });
    expect(truth.pose[2]).toBeLessThan(0.01);
  }
}

export function expectFlown(rig, outcome) {
  expect(outcome).toMatchObject({ completed: true, diagnostics: [] });
  expectDown(rig);
  expect(rig.stray).toBeLessThan(TRACKING_ERROR);
}
