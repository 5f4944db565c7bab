// What `skein fly` and the agent say to each other: one line of text a datagram, and its signature.
// Lengths are in millimetres and angles in milliradians. docs/eyebot.md has the fields.
import { wrapAngle } from "../../geometry/vector.ts";

export const PROTOCOL = 1;
/** Seconds without an order within which the agent stops the wheels. */
export const WATCHDOG = 0.5;
/** Of the range finders that the agent reads, in its order. */
export const BEARINGS = [0, Math.PI / 2, -Math.PI / 2];

/** What only a holder of the key can do. */
export interface Seal {
  /** 32 hexadecimal digits. */
  sign(text: string): string;
  matches(text: string, signature: string): boolean;
  /** 16 random hexadecimal digits. */
  draw(): string;
}

export interface Order {
  /** Drawn by the host for one run. */
  host: string;
  /** From a recent state. */
  boot: string;
  stamp: number;
  serial: number;
  verb: "go" | "place" | "stop";
  /** In metres, radians and seconds. */
  values: readonly number[];
}

export interface State {
  host: string;
  protocol: number;
  /** Drawn by the agent as it starts. */
  boot: string;
  /** Milliseconds by its clock. */
  stamp: number;
  /** The serial of the order that this answers, and of the last that it obeyed: -1 if another host has it. */
  answered: number;
  obeyed: number;
  /** x, y, yaw, speed and rate of turn; then the ranges, which are 0 with no echo. */
  values: readonly number[];
}

export function encodeOrder(
  { host, boot, stamp, serial, verb, values }: Order,
  seal: Seal,
): Uint8Array {
  const wrapped = values.map((value, at) => (at === 2 ? wrapAngle(value) : value));
  return sealed(["order", host, boot, stamp, serial, verb, ...thousandths(wrapped)], seal);
}

export function encodeState(
  { host, protocol, boot, stamp, answered, obeyed, values }: State,
  seal: Seal,
): Uint8Array {
  return sealed(
    ["state", host, protocol, boot, stamp, answered, obeyed, ...thousandths(values)],
    seal,
  );
}

export function decodeOrder(packet: Uint8Array, seal: Seal): Order | undefined {
  const [kind, host, boot, stamp, serial, verb, ...values] = opened(packet, seal);
  if (kind !== "order") return undefined;
  return {
    host,
    boot,
    stamp: Number(stamp),
    serial: Number(serial),
    verb: verb as Order["verb"],
    values: units(values),
  };
}

export function decodeState(packet: Uint8Array, seal: Seal): State | undefined {
  const [kind, host, protocol, boot, ...rest] = opened(packet, seal);
  if (kind !== "state") return undefined;
  const [stamp, answered, obeyed] = rest.map(Number);
  return {
    host,
    protocol: Number(protocol),
    boot,
    stamp,
    answered,
    obeyed,
    values: units(rest.slice(3)),
  };
}

function thousandths(values: readonly number[]): number[] {
  return values.map((value) => Math.round(1000 * value) + 0);
}

function units(words: readonly string[]): number[] {
  return words.map((word) => Number(word) / 1000);
}

function sealed(words: readonly (string | number)[], seal: Seal): Uint8Array {
  const text = words.join(" ");
  return new TextEncoder().encode(`${text} ${seal.sign(text)}`);
}

function opened(packet: Uint8Array, seal: Seal): string[] {
  const words = new TextDecoder().decode(packet).split(" ");
  const signature = words.pop()!;
  return seal.matches(words.join(" "), signature) ? words : [];
}
