import Papa from "papaparse";
import { POSE_SIZE, type Trace } from "../../../runtime/executor/trace.ts";
import type { Content } from "./write-files.ts";

/** Poses are written to the micrometre and the microradian. */
const SCALE = 1_000_000;
/** Bytes are handed on in pieces of about this many. */
const PIECE = 1 << 20;
/** More than the bytes that a time and a pose can take. */
const ROW_NUMBERS = 256;
const [NEWLINE, COMMA, MINUS, POINT, ZERO] = Buffer.from("\n,-.0");

/** One row for each robot at each time. There can be millions, so it is built as bytes. */
export function traceContent(
  { robots, times, poses }: Trace,
  names: readonly string[],
  onProgress?: (done: number, total: number) => void,
): Content {
  return (write) => {
    // A cell that starts like a formula is escaped, so that no spreadsheet runs it.
    const cells = names.map((name) =>
      Buffer.from(Papa.unparse([[name]], { escapeFormulae: /^[=+\-@\t\r]/ })),
    );
    const longest = cells.reduce((most, { length }) => Math.max(most, length), 0);
    const bytes = Buffer.alloc(PIECE + longest + ROW_NUMBERS);
    let end = bytes.write("t,robot,x,y,z,yaw\n");
    let next = 0;
    for (let tick = 0; tick < times.length; tick++) {
      const time = Buffer.from(`${times[tick].toFixed(9).replace(/\.?0+$/, "")},`);
      for (let robot = 0; robot < robots; robot++) {
        end = put(bytes, put(bytes, end, time), cells[robot]);
        for (let axis = 0; axis < POSE_SIZE; axis++) {
          bytes[end] = COMMA;
          end = putDecimal(bytes, end + 1, poses[next++]);
        }
        bytes[end++] = NEWLINE;
        if (end < PIECE) continue;
        write(bytes.subarray(0, end));
        end = 0;
        onProgress?.(tick, times.length);
      }
    }
    write(bytes.subarray(0, end));
  };
}

/** For a few bytes, a loop is faster than `set`. Like `putDecimal`, it gives the new end. */
function put(bytes: Buffer, start: number, piece: Buffer): number {
  for (let index = 0; index < piece.length; index++) bytes[start + index] = piece[index];
  return start + piece.length;
}

/** Without trailing zeros or a negative zero. */
function putDecimal(bytes: Buffer, start: number, value: number): number {
  if (!(Math.abs(value) < 1e9)) return start + bytes.write(String(value), start);
  const units = Math.round(Math.abs(value) * SCALE);
  let whole = Math.floor(units / SCALE) | 0;
  let fraction = (units - whole * SCALE) | 0;
  let end = start;
  if (value < 0 && units > 0) bytes[end++] = MINUS;

  const first = end++;
  for (let power = 10; power <= whole; power *= 10) end++;
  for (let index = end - 1; index >= first; index--) {
    bytes[index] = ZERO + (whole % 10);
    whole = (whole / 10) | 0;
  }
  if (fraction === 0) return end;

  bytes[end] = POINT;
  for (let index = end + 6; index > end; index--) {
    bytes[index] = ZERO + (fraction % 10);
    fraction = (fraction / 10) | 0;
  }
  end += 7;
  while (bytes[end - 1] === ZERO) end--;
  return end;
}
