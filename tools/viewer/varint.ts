/** Writes whole numbers of either sign, seven bits to a byte, so that small ones take little room. */
export class VarintWriter {
  private buffer = new Uint8Array(1024);
  private length = 0;

  write(value: number): void {
    if (this.length + 8 > this.buffer.length) {
      const larger = new Uint8Array(2 * this.buffer.length);
      larger.set(this.buffer);
      this.buffer = larger;
    }
    // Arithmetic, not shifts, which would stop at 32 bits.
    let rest = value < 0 ? -2 * value - 1 : 2 * value;
    for (; rest >= 128; rest = Math.floor(rest / 128)) {
      this.buffer[this.length++] = 128 + (rest % 128);
    }
    this.buffer[this.length++] = rest;
  }

  bytes(): Uint8Array {
    return this.buffer.subarray(0, this.length);
  }
}

export class VarintReader {
  private readonly bytes: Uint8Array;
  private offset = 0;

  constructor(bytes: Uint8Array) {
    this.bytes = bytes;
  }

  read(): number {
    let byte = this.bytes[this.offset++];
    const negative = (byte & 1) === 1;
    let size = (byte & 127) >> 1;
    for (let scale = 64; byte >= 128; scale *= 128) {
      byte = this.bytes[this.offset++];
      size += (byte & 127) * scale;
    }
    return negative ? -size - 1 : size;
  }
}

export function decodeBase64(text: string): Uint8Array {
  const characters = atob(text);
  const bytes = new Uint8Array(characters.length);
  for (let index = 0; index < bytes.length; index++) bytes[index] = characters.charCodeAt(index);
  return bytes;
}
