// What the high-level commander flies: a move of its own making, or a trajectory in memory.
import { createSetpoint, type Setpoint } from "../../../../executor/driver.ts";
import { rotate } from "../hardware/body.ts";
import { FirmwareFault } from "./packet.ts";

export interface Curve {
  readonly duration: number;
  /** `time` is in seconds from its start. Past its end it rests there. */
  at(time: number): Setpoint;
}

/** For x, y, z and yaw: coefficients that ascend, over the share of a piece that has passed. */
type Polynomials = number[][];

const AXES = [0, 1, 2, 3];
const [PIECE_BYTES, AXIS_BYTES, DURATION_AT] = [132, 32, 128];
/** Control points that are stored, by an axis's two bits of the shape byte. */
const STORED_POINTS = [0, 1, 3, 7];
/** Millimetres, and tenths of a degree. */
const UNITS = [1e-3, 1e-3, 1e-3, Math.PI / 1800];

/** `pace` is the share of the piece that passes in a second: negative backwards, and 0 at rest. */
function evaluate(polynomials: Polynomials, share: number, pace: number): Setpoint {
  const setpoint = createSetpoint();
  polynomials.forEach((terms, axis) => {
    let [value, slope, halfBend] = [0, 0, 0];
    for (let power = terms.length - 1; power >= 0; power--) {
      halfBend = halfBend * share + slope;
      slope = slope * share + value;
      value = value * share + terms[power];
    }
    setpoint.pose[axis] = value;
    setpoint.velocity[axis] = slope * pace;
    setpoint.acceleration[axis] = 2 * halfBend * pace * pace;
  });
  return setpoint;
}

/** The polynomial of degree 7 between two states, with no jerk at either. No limit is checked. */
export function moveBetween(from: Setpoint, to: Setpoint, duration: number): Curve {
  const polynomials = AXES.map((axis) => {
    if (duration <= 0) return [to.pose[axis]];
    const [start, slope] = [from.pose[axis], from.velocity[axis] * duration];
    const [bend, endBend] = [from, to].map(({ acceleration }) =>
      axis < 3 ? acceleration[axis] * duration ** 2 : 0,
    );
    const value = to.pose[axis] - start - slope - bend / 2;
    const rate = to.velocity[axis] * duration - slope - bend;
    const change = endBend - bend;
    return [
      start,
      slope,
      bend / 2,
      0,
      35 * value - 15 * rate + 2.5 * change,
      -84 * value + 39 * rate - 7 * change,
      70 * value - 34 * rate + 6.5 * change,
      -20 * value + 10 * rate - 2 * change,
    ];
  });
  return {
    duration,
    at: (time) =>
      time > duration || duration <= 0
        ? evaluate(polynomials, 1, 0)
        : evaluate(polynomials, time / duration, 1 / duration),
  };
}

/** Turned about the origin, and then shifted. */
export function placed(curve: Curve, shift: readonly number[], turn: number): Curve {
  return {
    duration: curve.duration,
    at(time) {
      const setpoint = curve.at(time);
      for (const part of [setpoint.pose, setpoint.velocity, setpoint.acceleration]) {
        rotate(part, turn);
      }
      [...shift, turn].forEach((amount, axis) => (setpoint.pose[axis] += amount));
      return setpoint;
    },
  };
}

/** The real firmware would fly whatever lies beyond its 4096 bytes. */
function demandWithin(memory: DataView, offset: number, length: number): void {
  if (offset >= 0 && offset + length <= memory.byteLength) return;
  throw new FirmwareFault(`a trajectory runs outside the ${memory.byteLength} bytes of its memory`);
}

/** Pieces of 33 floats. They are read at each call, so that overwriting them changes the flight. */
export function plainTrajectory(
  memory: DataView,
  { offset, count }: { offset: number; count: number },
  { timescale, reversed }: { timescale: number; reversed: boolean },
): Curve {
  if (offset % 4 !== 0) throw new FirmwareFault(`a trajectory's offset, ${offset}, is not aligned`);
  if (count === 0) throw new FirmwareFault("a trajectory has no pieces");
  demandWithin(memory, offset, count * PIECE_BYTES);
  const places = Array.from({ length: count }, (_, piece) => offset + piece * PIECE_BYTES);
  if (reversed) places.reverse();
  const lengthOf = (place: number): number => memory.getFloat32(place + DURATION_AT, true);
  const sample = (place: number, seconds: number, pace: number): Setpoint => {
    const polynomials = AXES.map((axis) => {
      const terms: number[] = [];
      for (let at = 0; at < AXIS_BYTES; at += 4) {
        terms.push(memory.getFloat32(place + axis * AXIS_BYTES + at, true));
      }
      return terms;
    });
    return reversed
      ? evaluate(polynomials, lengthOf(place) - seconds, -pace)
      : evaluate(polynomials, seconds, pace);
  };
  return {
    duration: timescale * places.reduce((sum, place) => sum + lengthOf(place), 0),
    at(time) {
      let left = time / timescale;
      for (const place of places) {
        if (left <= lengthOf(place)) return sample(place, left, 1 / timescale);
        left -= lengthOf(place);
      }
      return sample(places[count - 1], lengthOf(places[count - 1]), 0);
    },
  };
}

interface Segment {
  /** Seconds. The data end at a segment that takes none. */
  duration: number;
  polynomials: Polynomials;
  end: number[];
  /** The offset of the one after it. */
  next: number;
}

/** Bezier segments. Each is read from memory when the flight comes to it. Time only goes forward. */
export function compressedTrajectory(memory: DataView, offset: number): Curve {
  demandWithin(memory, offset, 8);
  const origin = AXES.map((axis) => memory.getInt16(offset + 2 * axis, true) * UNITS[axis]);
  let [segment, begun, duration] = [readSegment(memory, offset + 8, origin), 0, 0];
  for (let each = segment; each.duration > 0; each = readSegment(memory, each.next, each.end)) {
    duration += each.duration;
  }
  return {
    duration,
    at(time) {
      while (segment.duration > 0 && time >= begun + segment.duration) {
        begun += segment.duration;
        segment = readSegment(memory, segment.next, segment.end);
      }
      if (segment.duration === 0) return evaluate(segment.polynomials, 0, 0);
      return evaluate(segment.polynomials, (time - begun) / segment.duration, 1 / segment.duration);
    },
  };
}

function readSegment(memory: DataView, offset: number, start: readonly number[]): Segment {
  demandWithin(memory, offset, 3);
  const duration = memory.getUint16(offset + 1, true) / 1e3;
  const shapes = duration > 0 ? memory.getUint8(offset) : 0;
  let next = offset + 3;
  const points = AXES.map((axis) => {
    const count = STORED_POINTS[(shapes >> (2 * axis)) & 3];
    demandWithin(memory, next, 2 * count);
    const stored = Array.from({ length: count }, (_, at) => memory.getInt16(next + 2 * at, true));
    next += 2 * count;
    return [start[axis], ...stored.map((point) => point * UNITS[axis])];
  });
  const end = points.map((each) => each.at(-1)!);
  return { duration, polynomials: points.map(powersOf), end, next };
}

/** A Bezier curve's kth coefficient is its points' kth difference, times a binomial coefficient. */
function powersOf(points: readonly number[]): number[] {
  let [differences, binomial] = [points, 1];
  return points.map((_, power) => {
    const term = binomial * differences[0];
    differences = differences.slice(1).map((point, at) => point - differences[at]);
    binomial *= (points.length - 1 - power) / (power + 1);
    return term;
  });
}
