import { Unzlib } from "fflate";
import { checkLimit, FormatError, malformed } from "./file.ts";
import { LIMITS } from "./limits.ts";
import { allocateCells, type Cells } from "./loaded-map.ts";
import { blockedShades, type IsFree } from "./shade.ts";

interface Image {
  width: number;
  height: number;
  /** Bits in a sample. */
  depth: number;
  channels: number;
  interlaced: boolean;
  palette?: Uint8Array;
  transparency?: Uint8Array;
  data: Uint8Array[];
}

const SIGNATURE = [0x89, 0x50, 0x4e, 0x47, 0x0d, 0x0a, 0x1a, 0x0a];
/** By colour type. */
const CHANNELS = [1, 0, 3, 1, 2, 0, 4];
const INDEXED = 3;
/** The first column and row of each pass of an interlaced image, and its steps across and down. */
const ADAM7 = [
  [0, 0, 8, 8],
  [4, 0, 8, 8],
  [0, 4, 4, 8],
  [2, 0, 4, 4],
  [0, 2, 2, 4],
  [1, 0, 2, 2],
  [0, 1, 1, 2],
];
/** Bytes to unpack at a time. They can grow a thousandfold. */
const SLICE = 4096;
const CRC_TABLE = Int32Array.from({ length: 256 }, (_, byte) => {
  for (let bit = 0; bit < 8; bit++) byte = byte & 1 ? 0xedb88320 ^ (byte >>> 1) : byte >>> 1;
  return byte;
});

export function isPng(bytes: Uint8Array): boolean {
  return SIGNATURE.every((byte, index) => bytes[index] === byte);
}

/**
 * A PNG image as cells, with its first row northmost. A pixel that is not opaque is unknown, and so
 * blocked. Decoded here because the libraries unpack without bound and fill a short image with zeros.
 */
export function decodePng(bytes: Uint8Array, isFree: IsFree): Cells {
  const image = parseChunks(bytes);
  const { width, height } = image;
  const cells = allocateCells([width, height]);
  const bits = image.depth * image.channels;
  const passes = (image.interlaced ? ADAM7 : [[0, 0, 1, 1]])
    .filter(([left, top]) => left < width && top < height)
    .map(([left, top, across, down]) => {
      const stride = Math.ceil((Math.ceil((width - left) / across) * bits) / 8);
      return { left, top, across, down, stride, rows: Math.ceil((height - top) / down) };
    });
  const length = passes.reduce((sum, { stride, rows }) => sum + (stride + 1) * rows, 0);
  checkLimit(length - height, LIMITS.imageBytes, "bytes of pixels in the image");
  checkLimit(height, LIMITS.lines, "rows in the image");
  const data = inflate(image.data, length);

  const isBlocked = pixelReader(image, isFree);
  let offset = 0;
  for (const { left, top, across, down, stride } of passes) {
    let above: Uint8Array = new Uint8Array(stride);
    for (let y = top; y < height; y += down, offset += stride + 1) {
      const row = data.subarray(offset + 1, offset + 1 + stride);
      unfilter(data[offset], row, above, Math.ceil(bits / 8));
      const start = (height - 1 - y) * width;
      for (let x = left, pixel = 0; x < width; x += across, pixel++) {
        cells.blocked[start + x] = isBlocked(row, pixel);
      }
      above = row;
    }
  }
  return cells;
}

function damaged(problem: string): FormatError {
  return malformed(`the PNG image is damaged: ${problem}`, { hint: "copy or save it again" });
}

function parseChunks(bytes: Uint8Array): Image {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const chunks = new Map<string, Uint8Array>();
  const data: Uint8Array[] = [];
  for (let offset = SIGNATURE.length, count = 1; !chunks.has("IEND"); count++) {
    checkLimit(count, LIMITS.lines, "chunks in the image");
    const end = offset + 12 <= bytes.length ? offset + 8 + view.getUint32(offset) : Infinity;
    if (end + 4 > bytes.length) throw damaged("it is cut short");
    let crc = -1;
    for (let index = offset + 4; index < end; index++) {
      crc = CRC_TABLE[(crc ^ bytes[index]) & 0xff] ^ (crc >>> 8);
    }
    if (~crc !== view.getInt32(end)) throw damaged("a checksum is wrong");
    const type = String.fromCharCode(...bytes.subarray(offset + 4, offset + 8));
    if (type === "IDAT") data.push(bytes.subarray(offset + 8, end));
    else chunks.set(type, bytes.subarray(offset + 8, end));
    offset = end + 4;
  }

  const header = chunks.get("IHDR");
  if (header?.length !== 13) throw damaged("it has no header");
  const [depth, colour, , , interlace] = header.subarray(8);
  const channels = CHANNELS[colour];
  const palette = colour === INDEXED ? chunks.get("PLTE") : undefined;
  if (!channels || ![1, 2, 4, 8, 16].includes(depth) || interlace > 1) {
    throw damaged("its header is not valid");
  }
  if (colour === INDEXED && !palette) throw damaged("it has no palette");
  const [width, height] = [0, 4].map((at) =>
    view.getUint32(header.byteOffset - bytes.byteOffset + at),
  );
  const transparency = chunks.get("tRNS");
  return { width, height, depth, channels, interlaced: interlace > 0, palette, transparency, data };
}

function inflate(chunks: Uint8Array[], length: number): Uint8Array {
  const data = new Uint8Array(length);
  let written = 0;
  const stream = new Unzlib((part) => {
    if (written + part.length > length) throw damaged("it has more pixels than its header says");
    data.set(part, written);
    written += part.length;
  });
  // No encoder packs so badly; blocks that hold nothing would otherwise take any amount of time.
  if (chunks.reduce((sum, chunk) => sum + chunk.length, 0) > 2 * length + 16 * SLICE) {
    throw damaged("it has more pixels than its header says");
  }
  try {
    for (const chunk of chunks) {
      for (let start = 0; start < chunk.length && written < length; start += SLICE) {
        stream.push(chunk.subarray(start, start + SLICE));
      }
    }
    if (written < length) stream.push(new Uint8Array(0), true);
  } catch (error) {
    throw error instanceof FormatError ? error : damaged("its pixels cannot be unpacked");
  }
  if (written < length) throw damaged("it has fewer pixels than its header says");
  return data;
}

/** Adds back each byte's prediction from its neighbours, in place. `step` is the bytes in a pixel. */
function unfilter(filter: number, row: Uint8Array, above: Uint8Array, step: number): void {
  if (filter > 4) throw damaged("a row has an unknown filter");
  if (filter === 0) return;
  for (let index = 0; index < row.length; index++) {
    const left = index < step ? 0 : row[index - step];
    const up = above[index];
    if (filter === 1) row[index] += left;
    else if (filter === 2) row[index] += up;
    else if (filter === 3) row[index] += (left + up) >> 1;
    else row[index] += paeth(left, up, index < step ? 0 : above[index - step]);
  }
}

function paeth(left: number, up: number, corner: number): number {
  const toLeft = Math.abs(up - corner);
  const toUp = Math.abs(left - corner);
  const toCorner = Math.abs(left + up - 2 * corner);
  return toLeft <= toUp && toLeft <= toCorner ? left : toUp <= toCorner ? up : corner;
}

/** Gives 1 for a row's pixel that is blocked. */
function pixelReader(image: Image, isFree: IsFree): (row: Uint8Array, pixel: number) => number {
  const { depth, channels, palette, transparency } = image;
  const full = 2 ** depth - 1;
  const sample = (row: Uint8Array, index: number): number => {
    if (depth === 8) return row[index];
    if (depth === 16) return (row[2 * index] << 8) | row[2 * index + 1];
    return (row[(index * depth) >> 3] >> (8 - depth - ((index * depth) & 7))) & full;
  };
  if (palette) {
    const entries = Uint8Array.from({ length: full + 1 }, (_, index) => {
      if (3 * index + 3 > palette.length || (transparency?.[index] ?? 255) < 255) return 1;
      const [red, green, blue] = palette.subarray(3 * index);
      return Number(!isFree((red + green + blue) / 765));
    });
    return (row, pixel) => entries[sample(row, pixel)];
  }

  const colours = channels < 3 ? 1 : 3;
  const shades = blockedShades(full * colours, isFree);
  // An image without an alpha channel may name one colour as clear.
  const clear = Int32Array.from({ length: colours }, (_, channel) =>
    transparency ? (transparency[2 * channel] << 8) | transparency[2 * channel + 1] : -1,
  );
  if (depth === 8 && channels === 1 && !transparency) return (row, pixel) => shades[row[pixel]];
  if (depth === 8 && channels === 2)
    return (row, pixel) => (row[2 * pixel + 1] < full ? 1 : shades[row[2 * pixel]]);
  return (row, pixel) => {
    const start = pixel * channels;
    if (channels > colours && sample(row, start + colours) < full) return 1;
    let sum = 0;
    let isClear = true;
    for (let channel = 0; channel < colours; channel++) {
      const value = sample(row, start + channel);
      sum += value;
      isClear &&= value === clear[channel];
    }
    return isClear ? 1 : shades[sum];
  };
}
