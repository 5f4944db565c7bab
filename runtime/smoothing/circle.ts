import type { Piece } from "../../compiler/ir/piece.ts";
import type { Position } from "../geometry/vector.ts";
import { evaluate, hermite } from "../trajectory/polynomial.ts";
import { PEAK_TO_MEAN, ramp } from "./profile.ts";

/** An angle and its first three derivatives, at each end of a stretch of time. */
export interface Arc {
  duration: number;
  from: number[];
  to: number[];
}

/** Radians that one piece may turn through. It then strays by under a nanometre a metre of radius. */
export const LONGEST_ARC = 0.4;
/** A ramp is cut into at least this many pieces, since the angle is far from even over it. */
const RAMP_PARTS = 3;
/** The share of the acceleration that goes to gathering speed. Going round takes the rest. */
const TANGENTIAL = 0.6;
/** Seconds. */
const SHORTEST_RAMP = 0.25;

/** Turns through an angle in a given time, from rest to rest, with ramps as brief as is comfortable. */
export function spinProfile(angle: number, duration: number, acceleration: number): Arc[] {
  // The ramp time t at which the peak rate, angle / (duration - t), takes just that acceleration.
  const product = (PEAK_TO_MEAN * Math.abs(angle)) / (TANGENTIAL * acceleration);
  const needed = (duration - Math.sqrt(Math.max(0, duration * duration - 4 * product))) / 2;
  const ramping = Math.min(duration / 2, Math.max(SHORTEST_RAMP, needed));
  const rate = angle / (duration - ramping);
  const cruising = duration - 2 * ramping;
  const phases = [
    { time: ramping, turned: ramp(0, 0, rate, ramping), least: RAMP_PARTS },
    { time: cruising, turned: [(rate * ramping) / 2, rate], least: 1 },
    {
      time: ramping,
      turned: ramp(angle - (rate * ramping) / 2, rate, 0, ramping),
      least: RAMP_PARTS,
    },
  ];
  return phases.flatMap(({ time, turned, least }) => {
    if (time <= 1e-9) return [];
    const parts = least * Math.ceil(Math.abs(rate * time) / LONGEST_ARC);
    const stateAt = (part: number): number[] =>
      [0, 1, 2, 3].map((derivative) => evaluate(turned, (time * part) / parts, derivative));
    return Array.from({ length: parts }, (_, part) => ({
      duration: time / parts,
      from: stateAt(part),
      to: stateAt(part + 1),
    }));
  });
}

/** Carries a point round an upright axis, in pieces of degree 7. */
export function circle(start: Position, centre: Position, arcs: readonly Arc[]): Piece[] {
  const [east, north] = [start[0] - centre[0], start[1] - centre[1]];
  const statesAt = ([angle, rate, surge, jerk]: readonly number[]): number[][] => {
    const x = east * Math.cos(angle) - north * Math.sin(angle);
    const y = east * Math.sin(angle) + north * Math.cos(angle);
    // Each derivative has a part along the radius and a part across it.
    const radial = [1, 0, -rate * rate, -3 * rate * surge];
    const across = [0, rate, surge, jerk - rate ** 3];
    return [
      radial.map((part, order) => part * x - across[order] * y),
      radial.map((part, order) => part * y + across[order] * x),
    ];
  };
  return arcs.map(({ duration, from, to }) => {
    const [first, last] = [statesAt(from), statesAt(to)];
    const [x, y] = [0, 1].map((axis) => hermite(first[axis], last[axis], duration));
    x[0] += centre[0];
    y[0] += centre[1];
    return { duration, x, y, z: [start[2]], yaw: [0] };
  });
}
