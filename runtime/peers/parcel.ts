// Bytes as one datagram of signed MAVLink 2 frames, each a V2_EXTENSION.
import type { Codec, Frame, Message } from "../mavlink/messages.ts";

/** MAVLink leaves the types from 32768 up to local use. */
const MESSAGE_TYPE = 54091;
const ONBOARD_COMPUTER = 191;
/** Each payload begins with its place in the parcel, the number of parts, and its length. */
const [HEADING, ROOM] = [3, 246];

export interface Parcel {
  /** A robot's index. */
  sender: number;
  /** Of its first frame's signature. Those of the rest count up from it. */
  timestamp: number;
  bytes: Uint8Array;
}

export function partsIn(bytes: Uint8Array): number {
  return Math.ceil(bytes.length / ROOM);
}

export function wrap(
  { sender, timestamp, bytes }: Parcel,
  codec: Codec,
  key: Uint8Array,
): Uint8Array {
  const count = partsIn(bytes);
  const frames = Array.from({ length: count }, (_, part) => {
    const own = bytes.subarray(part * ROOM, (part + 1) * ROOM);
    const payload = [part, count, own.length, ...own];
    const from = { system: sender + 1, component: ONBOARD_COMPUTER };
    const signing = { key, timestamp: timestamp + part };
    const message = { kind: "V2_EXTENSION", messageType: MESSAGE_TYPE, payload } as const;
    return [...codec.encode(message, from, signing.timestamp % 256, signing)];
  });
  return Uint8Array.from(frames.flat());
}

/** Nothing, if it is no parcel at all. */
export function unwrap(
  datagram: Uint8Array,
  codec: Codec,
  key: Uint8Array,
): Parcel | "unsigned" | undefined {
  const isPart = (frame: Frame): frame is Frame & { message: Message<"V2_EXTENSION"> } =>
    frame.message?.kind === "V2_EXTENSION" && frame.message.messageType === MESSAGE_TYPE;
  const frames = codec.decode(datagram).frames.filter(isPart);
  if (frames.length === 0) return undefined;
  const stamps = frames.map((frame) => codec.verify(frame, key));
  if (stamps.includes(undefined)) return "unsigned";
  const [timestamp, { system }] = [stamps[0]!, frames[0]];
  const isWhole = frames.every(
    ({ message: { payload }, system: from }, part) =>
      from === system &&
      stamps[part] === timestamp + part &&
      payload[0] === part &&
      payload[1] === frames.length,
  );
  if (!isWhole) return undefined;
  const parts = frames.flatMap(({ message: { payload } }) =>
    payload.slice(HEADING, HEADING + payload[2]),
  );
  return { sender: system - 1, timestamp, bytes: Uint8Array.from(parts) };
}
