// Requests to the drone's services: its link, platform, tables, parameters, log and memory.
import {
  channelOf,
  pack,
  packet,
  PORT,
  portOf,
  readStatus,
  type Request,
  request,
  type Scalar,
  sizeOf,
  unpack,
} from "./packet.ts";

export type Table = "log" | "param";

export interface Variable {
  id: number;
  /** `group.name` */
  name: string;
  /** Absent for a type that the driver has no use for. */
  type: Scalar | undefined;
}

/** By the low four bits of an entry's type byte. */
const TYPES: Record<Table, Partial<Record<number, Scalar>>> = {
  log: { 1: "u8", 2: "u16", 3: "u32", 4: "i8", 5: "i16", 6: "i32", 7: "f32" },
  param: { 0: "i8", 1: "i16", 2: "i32", 6: "f32", 8: "u8", 9: "u16", 10: "u32" },
};

export const BLOCK_EXISTS = 17;
export const TRAJECTORY_MEMORY = 0x12;
/** Bytes of memory in one read or write. */
export const CHUNK = 24;

function readNothing({ length }: Uint8Array): true | undefined {
  return length === 0 || undefined;
}

export function echo(serial: number): Request<true> {
  return request(packet(PORT.link, 0, ...pack("u32", serial)), readNothing);
}

export function protocolVersion(): Request<number> {
  return request(packet(PORT.platform, 1, 0), (rest) =>
    rest.length === 1 || rest.length === 4 ? rest[0] : undefined,
  );
}

export function deviceName(): Request<string> {
  return request(packet(PORT.platform, 1, 2), (rest) => {
    const name = String.fromCharCode(...rest);
    return /^[ -~]+$/.test(name) ? name : undefined;
  });
}

export function tableSummary(table: Table): Request<{ count: number; checksum: number }> {
  return request(packet(PORT[table], 0, 3), (rest) =>
    rest.length === (table === "log" ? 8 : 6)
      ? { count: unpack("u16", rest), checksum: unpack("u32", rest, 2) }
      : undefined,
  );
}

export function tableEntry(table: Table, id: number): Request<Variable> {
  return request(packet(PORT[table], 0, 2, ...pack("u16", id)), (rest) => {
    const [group, name, ...after] = String.fromCharCode(...rest.subarray(1)).split("\0");
    if (after.length !== 1 || after[0] !== "" || !/^[ -~]+$/.test(group + name)) return undefined;
    return { id, name: `${group}.${name}`, type: TYPES[table][rest[0] & 0x0f] };
  });
}

export function readParam(id: number, type: Scalar): Request<number> {
  return request(packet(PORT.param, 1, ...pack("u16", id)), (rest) =>
    rest.length === 1 + sizeOf(type) && rest[0] === 0 ? unpack(type, rest, 1) : undefined,
  );
}

export function writeParam(id: number, type: Scalar, value: number): Request<true> {
  return request(packet(PORT.param, 2, ...pack("u16", id), ...pack(type, value)), readNothing);
}

export function deleteBlocks(): Request<number> {
  return request(packet(PORT.log, 1, 5), (rest) => readStatus(rest.subarray(1)));
}

/** Of nine variables at most, each sent as it is stored. */
export function createBlock(block: number, variables: readonly Variable[]): Request<number> {
  const entries = variables.flatMap(({ id, type }) => {
    const code = Number(Object.entries(TYPES.log).find(([, each]) => each === type)![0]);
    return [(code << 4) | code, ...pack("u16", id)];
  });
  return request(packet(PORT.log, 1, 6, block, ...entries), readStatus, [6, block]);
}

/** The period is in seconds, and is rounded to hundredths. */
export function startBlock(block: number, period: number): Request<number> {
  return request(packet(PORT.log, 1, 3, block, Math.round(period * 100)), readStatus, [3, block]);
}

export interface Sample {
  /** Milliseconds since the drone started, in 24 bits. */
  stamp: number;
  values: number[];
}

export function isSample(bytes: Uint8Array): boolean {
  return portOf(bytes) === PORT.log && channelOf(bytes) === 2;
}

/** Gives undefined for any packet that is not a whole sample of this block. */
export function readSample(
  bytes: Uint8Array,
  block: number,
  variables: readonly Variable[],
): Sample | undefined {
  if (!isSample(bytes) || bytes[1] !== block) return undefined;
  let offset = 5;
  const length = variables.reduce((sum, { type }) => sum + sizeOf(type!), offset);
  if (bytes.length !== length) return undefined;
  const values = variables.map(({ type }) => {
    const value = unpack(type!, bytes, offset);
    offset += sizeOf(type!);
    return value;
  });
  return { stamp: unpack("u32", bytes, 1) >>> 8, values };
}

export function memoryCount(): Request<number> {
  return request(packet(PORT.memory, 0, 1), readStatus);
}

export function memoryDetails(id: number): Request<{ type: number; size: number }> {
  return request(packet(PORT.memory, 0, 2, id), (rest) =>
    rest.length === 13 ? { type: rest[0], size: unpack("u32", rest, 1) } : undefined,
  );
}

export function writeMemory(id: number, address: number, data: Uint8Array): Request<number> {
  const place = [id, ...pack("u32", address)];
  return request(packet(PORT.memory, 2, ...place, ...data), readStatus, place);
}

export function readMemory(id: number, address: number, length: number): Request<Uint8Array> {
  const place = [id, ...pack("u32", address)];
  const read = (rest: Uint8Array): Uint8Array | undefined =>
    rest.length === 1 + length && rest[0] === 0 ? rest.slice(1) : undefined;
  return request(packet(PORT.memory, 1, ...place, length), read, place);
}
