// Arcs as motion. The primitives' speeds jump, so the faster of two gives up a moment to the change.
import type { Piece } from "../../../compiler/ir/piece.ts";
import type { Rates } from "../../proof/rates.ts";
import { type Phase, profileOf, reachableSpeed } from "../../smoothing/profile.ts";
import { affine, evaluate, hermite } from "../../trajectory/polynomial.ts";
import { along, type Arc, type Stance } from "./sets.ts";

/** The shares of its acceleration that a robot uses along its way, and across it. */
const [ALONG, ACROSS] = [0.9, 0.4];
/** The share of its top speed in a bend, where the fitted curve is a little off. */
const IN_A_BEND = 0.999;
/** The most radians in one piece. */
const SWEEP = Math.PI / 8;

/** From rest to rest, with its yaw. */
export function driveArcs(start: Stance, z: number, given: readonly Arc[], limits: Rates): Piece[] {
  const arcs = join(
    given.map((arc) => ({ ...arc, speed: Math.min(arc.speed, topSpeedOn(arc, limits)) })),
  );
  const acceleration = ALONG * limits.acceleration;
  const speeds = [0, ...arcs.map(({ speed }, at) => Math.min(speed, arcs[at + 1]?.speed ?? 0))];
  const reach = (from: number, to: number): void => {
    const { length } = arcs[Math.min(from, to)];
    speeds[to] = Math.min(speeds[to], reachableSpeed(speeds[from], length, acceleration));
  };
  for (let at = 0; at < arcs.length; at++) reach(at, at + 1);
  for (let at = arcs.length; at > 0; at--) reach(at, at - 1);

  let stance = start;
  return arcs.flatMap(({ length, curvature, speed: top }, at) => {
    const phases = profileOf({
      length,
      entry: speeds[at],
      exit: speeds[at + 1],
      top,
      acceleration,
    });
    const from = stance;
    stance = along(stance, curvature, length);
    return phases.flatMap((phase) =>
      curvature === 0 ? line(from, z, phase) : bend(from, z, curvature, phase),
    );
  });
}

function topSpeedOn({ curvature }: Arc, { speed, turnRate, acceleration }: Rates): number {
  if (curvature === 0) return speed;
  const radius = 1 / Math.abs(curvature);
  return Math.min(
    IN_A_BEND * speed,
    IN_A_BEND * turnRate * radius,
    Math.sqrt(ACROSS * acceleration * radius),
  );
}

function join(arcs: readonly Arc[]): Arc[] {
  const joined: Arc[] = [];
  for (const arc of arcs) {
    const last = joined.at(-1);
    if (last?.curvature === arc.curvature && last.speed === arc.speed) last.length += arc.length;
    else joined.push({ ...arc });
  }
  return joined;
}

function line([x, y, yaw]: Stance, z: number, { duration, distance }: Phase): Piece {
  const [east, north] = [affine(distance, Math.cos(yaw), x), affine(distance, Math.sin(yaw), y)];
  return { duration, x: east, y: north, z: [z], yaw: [yaw] };
}

function bend(from: Stance, z: number, curvature: number, { duration, distance }: Phase): Piece[] {
  /** x, y and yaw, each with its first three derivatives. */
  const stateAt = (time: number): number[][] => {
    const [way, speed, gain, jerk] = [0, 1, 2, 3].map((order) => evaluate(distance, time, order));
    const [x, y, yaw] = along(from, curvature, way);
    const [cos, sin] = [Math.cos(yaw), Math.sin(yaw)];
    const ahead = [speed, gain, jerk - curvature ** 2 * speed ** 3];
    const aside = [0, curvature * speed ** 2, 3 * curvature * speed * gain];
    return [
      [x, ...ahead.map((rate, order) => cos * rate - sin * aside[order])],
      [y, ...ahead.map((rate, order) => sin * rate + cos * aside[order])],
      [yaw, curvature * speed, curvature * gain, curvature * jerk],
    ];
  };
  const sweep = Math.abs(curvature * (evaluate(distance, duration) - evaluate(distance, 0)));
  const count = Math.ceil(sweep / SWEEP);
  return Array.from({ length: count }, (_, part) => {
    const [first, last] = [part, part + 1].map((end) => stateAt((duration * end) / count));
    const [x, y, yaw] = first.map((state, axis) => hermite(state, last[axis], duration / count));
    return { duration: duration / count, x, y, z: [z], yaw };
  });
}
