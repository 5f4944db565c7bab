// CRTP as the drone sees it. Nothing here is shared with the driver, so that each checks the other.

export const MOST_PAYLOAD = 30;

export const PORT = {
  parameters: 2,
  attitude: 3,
  memory: 4,
  log: 5,
  localization: 6,
  setpoint: 7,
  highLevel: 8,
  supervisor: 9,
  platform: 13,
  link: 15,
} as const;

export const STATUS = {
  ok: 0,
  notFound: 2,
  outOfRange: 5,
  tooBig: 7,
  notExecutable: 8,
  noRoom: 12,
  forbidden: 13,
  busy: 16,
  exists: 17,
  invalid: 22,
} as const;

/** What would halt the real firmware: a failed assertion or a fault of the processor. */
export class FirmwareFault extends Error {}

/** A packet from the host. The firmware seldom checks a length, so reading past the end gives 0. */
export class Request {
  readonly port: number;
  readonly channel: number;
  readonly size: number;
  readonly data = new Uint8Array(MOST_PAYLOAD);
  private readonly header: number;
  private readonly view = new DataView(this.data.buffer);

  /** `packet` has 1 to 31 bytes. */
  constructor(packet: Uint8Array) {
    this.header = packet[0];
    this.port = packet[0] >> 4;
    this.channel = packet[0] & 3;
    this.size = packet.length - 1;
    this.data.set(packet.subarray(1));
  }

  flag(offset: number): boolean {
    return this.data[offset] !== 0;
  }

  uint16(offset: number): number {
    return this.view.getUint16(offset, true);
  }

  uint32(offset: number): number {
    return this.view.getUint32(offset, true);
  }

  floats(offset: number, count: number): number[] {
    return Array.from({ length: count }, (_, at) => this.view.getFloat32(offset + 4 * at, true));
  }

  /** Signed 16-bit thousandths, as millimetres are sent. */
  thousandths(offset: number, count: number): number[] {
    return Array.from(
      { length: count },
      (_, at) => this.view.getInt16(offset + 2 * at, true) / 1e3,
    );
  }

  /** An answer in the request's own buffer: its header, its first `kept` bytes, and then more. */
  echo(kept: number, ...more: Bytes[]): Uint8Array {
    return join([this.header, this.data.subarray(0, kept), ...more]);
  }

  /** As `echo`, but under a fresh header, whose link bits are clear. */
  answer(kept: number, ...more: Bytes[]): Uint8Array {
    return packetOf(this.port, this.channel, this.data.subarray(0, kept), ...more);
  }
}

/** One byte, several, or ASCII text. */
export type Bytes = number | Iterable<number> | string;

export function packetOf(port: number, channel: number, ...payload: Bytes[]): Uint8Array {
  return join([(port << 4) | channel, ...payload]);
}

export function join(parts: readonly Bytes[]): Uint8Array {
  return Uint8Array.from(
    parts.flatMap((part) => {
      if (typeof part === "number") return part;
      return typeof part === "string" ? Array.from(part, (each) => each.charCodeAt(0)) : [...part];
    }),
  );
}
