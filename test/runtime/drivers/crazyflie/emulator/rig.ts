// A host that writes CRTP by hand, in virtual time. It uses neither the driver's codec nor the emulator's.
import { onTestFinished } from "vitest";
import { check } from "../../../../../index.ts";
import { CrazyflieEmulator } from "../../../../../runtime/drivers/crazyflie/emulator/emulator.ts";
import { Scheduler } from "../../../../support/scheduler.ts";

const TEXT = `map hall {
  bounds: box((-5, -5, 0) m, (5, 5, 3) m)
  obstacles: [hidden(cylinder((3, 3) m, radius: 30 cm))]
}
swarm pair {
  vehicle: crazyflie
  count: 2
  start: [(0, 0), (-3, -3)] m
}
mission test on hall {
  pair takeoff to 1 m
  pair land
}`;
export const { mission } = check("test.mission", { read: () => new TextEncoder().encode(TEXT) });

export const floats = (...values) => Buffer.from(Float32Array.from(values).buffer);
export const u16 = (value) => Buffer.from(Uint16Array.of(value).buffer);
export const u32 = (value) => Buffer.from(Uint32Array.of(value).buffer);
export const hex = (bytes) => Buffer.from(bytes).toString("hex");

/** Text is hexadecimal, and a number is one byte. */
export function bytes(...parts) {
  return Buffer.concat(
    parts.map((part) => {
      if (typeof part === "string") return Buffer.from(part, "hex");
      return typeof part === "number" ? Buffer.of(part) : part;
    }),
  );
}

export const takeOff = (height = 1, seconds = 1.5) =>
  bytes("8c0700", floats(height, 0), 1, floats(seconds));
export const land = (seconds = 1.5) => bytes("8c0800", floats(0, 0), 1, floats(seconds));
export const goTo = (point, seconds) => bytes("8c040000", floats(...point, 0, seconds));
export const position = (...point) => bytes("7c07", floats(...point, 0));
export const NOTIFY_STOP = "7d0000000000";

/** Switches the pair on. What it gives speaks to the first drone, and `other` to the second. */
export function switchOn(options = {}) {
  const clock = new Scheduler();
  const emulator = new CrazyflieEmulator(mission, [0, 1], { clock, ...options });
  void emulator.run();
  onTestFinished(() => clock.stop());
  return { ...hostOf(emulator, clock, 0), other: hostOf(emulator, clock, 1) };
}

function hostOf(emulator, clock, robot) {
  const link = emulator.linkTo(robot);
  const [answers, samples] = [[], []];
  link.listen((packet) => (packet[0] === 0x52 ? samples : answers).push(Buffer.from(packet)));
  const send = (...parts) => link.send(bytes(...parts));
  /** The answer in hexadecimal, if one comes within 2 ms. */
  const ask = async (...parts) => {
    answers.length = 0;
    send(...parts);
    await clock.sleep(2e-3);
    return answers[0] && hex(answers[0]);
  };
  const table = async (header) => {
    const count = bytes(await ask(header, 3)).readUint16LE(2);
    const entries = {};
    for (let id = 0; id < count; id++) {
      const item = bytes(await ask(header, 2, u16(id)));
      entries[item.subarray(5, -1).toString().replace("\0", ".")] = { id: u16(id), type: item[4] };
    }
    return entries;
  };
  const trajectoryMemory = async () => ((await ask("4c0200")).startsWith("40020012") ? 0 : 1);
  return {
    emulator,
    clock,
    answers,
    samples,
    send,
    ask,
    trajectoryMemory,
    variables: () => table("5c"),
    parameters: () => table("2c"),
    wait: (seconds) => clock.sleep(seconds),
    truth: () => emulator.truthOf(robot),
    told: () => emulator.incidents.map(({ kind, message }) => `${kind}: ${message}`),
    upload: async (image, offset = 0) => {
      const id = await trajectoryMemory();
      for (let at = 0; at < image.length; at += 24) {
        await ask("4e", id, u32(offset + at), image.subarray(at, at + 24));
      }
    },
    /** Sends a packet ten times a second. */
    repeat: async (packet, seconds) => {
      for (let sent = 0; sent < seconds * 10; sent++) {
        send(packet);
        await clock.sleep(0.1);
      }
    },
    hover: async () => {
      send(takeOff());
      await clock.sleep(2);
    },
  };
}
