import { malformed } from "./file.ts";
import { allocateCells, type Cells } from "./loaded-map.ts";
import { blockedShades, type IsFree } from "./shade.ts";
import { decodeText } from "./text.ts";

const [NEWLINE, RETURN, SPACE, HASH, ZERO, NINE] = [10, 13, 32, 35, 48, 57];

export function isPgm(bytes: Uint8Array): boolean {
  return /^P[2356][\s#]/.test(String.fromCharCode(...bytes.subarray(0, 3)));
}

/** A Netpbm image, grey (P2, P5) or colour (P3, P6), as cells. Its first row is northmost. */
export function decodePgm(file: Uint8Array, isFree: IsFree): Cells {
  const bytes = isPgm(file) ? file : reencode(file);
  const kind = bytes[1] - ZERO;
  const [plain, channels] = [kind < 4, kind % 3 === 0 ? 3 : 1];
  const scanner = new Scanner(bytes);
  const [width, height, white] = [scanner.next(), scanner.next(), scanner.next()];
  if (white < 1 || white > 65_535) {
    throw malformed(`the image's greatest value must be from 1 to 65535, not ${white}`);
  }
  const cells = allocateCells([width, height]);
  const step = white > 255 ? 2 : 1;
  let offset = plain ? 0 : rasterStart(bytes, scanner.offset, width * height * channels * step);

  const shades = blockedShades(white * channels, isFree);
  for (let y = height - 1; y >= 0; y--) {
    for (let x = 0; x < width; x++) {
      let sum = 0;
      for (let channel = 0; channel < channels; channel++, offset += step) {
        if (plain) sum += scanner.next();
        else sum += step === 1 ? bytes[offset] : bytes[offset] * 256 + bytes[offset + 1];
      }
      if (sum >= shades.length) {
        throw malformed(`pixel (${x}, ${height - 1 - y}) is above the greatest value, ${white}`);
      }
      cells.blocked[y * width + x] = shades[sum];
    }
  }
  if (plain && scanner.skipSpace()) {
    throw malformed(`the image has more pixels than its size of ${width} x ${height}`);
  }
  return cells;
}

/** A plain image that an editor saved with a byte-order mark, or in UTF-16. */
function reencode(file: Uint8Array): Uint8Array {
  const start = String.fromCharCode(...file.subarray(0, 64));
  if (/^[^!-~]*P\0?[23]/.test(start)) {
    const bytes = new TextEncoder().encode(decodeText(file).trimStart());
    if (isPgm(bytes)) return bytes;
  }
  throw malformed("the image is neither a PGM nor a PNG", { hint: "save it as one of those" });
}

/** One white-space byte ends the header, or two where it was written with Windows line endings. */
function rasterStart(bytes: Uint8Array, end: number, length: number): number {
  const windows = bytes[end] === RETURN && bytes[end + 1] === NEWLINE;
  const start = end + (windows && bytes.length - end - 2 >= length ? 2 : 1);
  const found = Math.max(0, bytes.length - start);
  if (found < length || bytes.subarray(start + length).some((byte) => byte > SPACE)) {
    throw malformed(`the image has ${found} bytes of pixels, but its header calls for ${length}`, {
      hint: "the file is damaged: copy or save it again",
    });
  }
  return start;
}

/** Reads whole numbers between white space and comments. */
class Scanner {
  offset = 2;
  private readonly bytes: Uint8Array;

  constructor(bytes: Uint8Array) {
    this.bytes = bytes;
  }

  /** Whether anything follows. */
  skipSpace(): boolean {
    for (let comment = false; this.offset < this.bytes.length; this.offset++) {
      const byte = this.bytes[this.offset];
      if (byte === NEWLINE || byte === RETURN) comment = false;
      else if (byte === HASH) comment = true;
      else if (!comment && byte > SPACE) return true;
    }
    return false;
  }

  next(): number {
    if (!this.skipSpace()) throw malformed("the image ends before its last pixel");
    let value = 0;
    for (; this.offset < this.bytes.length; this.offset++) {
      const byte = this.bytes[this.offset];
      if (byte <= SPACE || byte === HASH) break;
      if (byte < ZERO || byte > NINE) {
        throw malformed(`the image has no whole number at byte ${this.offset + 1}`);
      }
      value = value * 10 + byte - ZERO;
    }
    return value;
  }
}
