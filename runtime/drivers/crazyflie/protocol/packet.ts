// CRTP packets: a header, then up to 30 bytes of packed little-endian fields.

export const PORT = {
  param: 2,
  memory: 4,
  log: 5,
  localization: 6,
  setpoint: 7,
  highLevel: 8,
  supervisor: 9,
  platform: 13,
  link: 15,
} as const;

export const LONGEST_PACKET = 31;
/** Of the header. They are the link's own, and mean nothing above it. */
export const LINK_BITS = 0x0c;

export type Scalar = "u8" | "u16" | "u32" | "i8" | "i16" | "i32" | "f32";

const SCALARS = {
  u8: { size: 1, name: "Uint8" },
  u16: { size: 2, name: "Uint16" },
  u32: { size: 4, name: "Uint32" },
  i8: { size: 1, name: "Int8" },
  i16: { size: 2, name: "Int16" },
  i32: { size: 4, name: "Int32" },
  f32: { size: 4, name: "Float32" },
} as const;

export function sizeOf(type: Scalar): number {
  return SCALARS[type].size;
}

/** The bytes of some values of one type. */
export function pack(type: Scalar, ...values: number[]): number[] {
  const { size, name } = SCALARS[type];
  const view = new DataView(new ArrayBuffer(size * values.length));
  values.forEach((value, at) => view[`set${name}`](at * size, value, true));
  return [...new Uint8Array(view.buffer)];
}

export function unpack(type: Scalar, bytes: Uint8Array, offset = 0): number {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  return view[`get${SCALARS[type].name}`](offset, true);
}

export function packet(port: number, channel: number, ...payload: number[]): Uint8Array {
  return Uint8Array.of((port << 4) | LINK_BITS | channel, ...payload);
}

export function portOf(bytes: Uint8Array): number {
  return bytes[0] >> 4;
}

export function channelOf(bytes: Uint8Array): number {
  return bytes[0] & 3;
}

export function startsWith(bytes: Uint8Array, prefix: ArrayLike<number>): boolean {
  return (
    bytes.length >= prefix.length && Array.from(prefix).every((byte, at) => bytes[at] === byte)
  );
}

/** A packet that is answered. */
export interface Request<Reply> {
  packet: Uint8Array;
  /** Reads any packet at all, and gives undefined unless it is a sound answer to this request. */
  read(answer: Uint8Array): Reply | undefined;
}

/**
 * An answer comes on the request's port and channel, and begins with `prefix`: by default, with the
 * request's whole payload. `read` is given what follows that.
 */
export function request<Reply>(
  sent: Uint8Array,
  read: (rest: Uint8Array) => Reply | undefined,
  prefix: ArrayLike<number> = sent.subarray(1),
): Request<Reply> {
  return {
    packet: sent,
    read(answer) {
      const isOwn = (answer[0] | LINK_BITS) === sent[0] && startsWith(answer.subarray(1), prefix);
      return isOwn ? read(answer.subarray(1 + prefix.length)) : undefined;
    },
  };
}

/** Reads an answer that ends in one status byte: 0, or an errno. */
export function readStatus(rest: Uint8Array): number | undefined {
  return rest.length === 1 ? rest[0] : undefined;
}
