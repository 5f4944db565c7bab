// The `face` option, for vehicles that can turn whichever way they go.
import type { Piece } from "../../../compiler/ir/piece.ts";
import type { Point } from "../../../compiler/ir/world.ts";
import { wrapAngle } from "../../geometry/vector.ts";
import { type Pose, poseAfter, positionAt, slicePiece } from "../../trajectory/pieces.ts";
import { hermite } from "../../trajectory/polynomial.ts";
import { type Headed, turnOnTheSpot, unwrap, withYaw } from "./turn.ts";

/** A heading, a point, or the way that the robot goes. */
export type Facing = number | Readonly<Point> | "path";

/** A cubic whose end slopes are no steeper than its neighbours' chords peaks this far above them. */
const OVERSHOOT = 1.5;
/** Radians that the wanted heading may change over one piece. */
const SWEEP = 0.2;
/** Radians by which the robot may be off the wanted heading, and not be catching up. */
const BEHIND = 0.01;
/** Seconds. No piece is cut shorter for its yaw. */
const SHORTEST = 0.2;
/** Metres, or metres a second, below which an offset or a velocity has no direction. */
const AIMLESS = 1e-9;
/** The share of a piece by which its ends, where it may be at rest, are avoided. */
const INSET = 1e-3;

/**
 * Turns to face the right way, then keeps to it as nearly as the turn rate allows. The motion itself
 * is not slowed, and a robot that has fallen behind finishes its turn at the end.
 */
export function face(pose: Pose, path: readonly Piece[], facing: Facing, turnRate: number): Headed {
  const wanted = path.length > 0 ? firstHeading(path, facing) : towards(pose.position, facing);
  const yaw = unwrap(wanted ?? pose.yaw, pose.yaw);
  const turn = turnOnTheSpot(pose, yaw, turnRate);
  if (typeof facing === "number" || path.length === 0) return { turn, pieces: withYaw(path, yaw) };

  const pieces = follow(path, facing, yaw, turnRate / OVERSHOOT);
  const end = poseAfter(pieces);
  const last = path.findLast((piece) => headingOn(piece, piece.duration, facing) !== undefined);
  const heading = last ? headingOn(last, last.duration, facing)! : end.yaw;
  return { turn, pieces: [...pieces, ...turnOnTheSpot(end, unwrap(heading, end.yaw), turnRate)] };
}

/** Turns a robot that stands still. */
export function turnToFace(pose: Pose, facing: Facing, turnRate: number): Piece[] {
  return face(pose, [], facing, turnRate).turn;
}

function directionOf(x: number, y: number): number | undefined {
  return Math.hypot(x, y) > AIMLESS ? Math.atan2(y, x) : undefined;
}

function towards([x, y]: Readonly<Point>, facing: Facing): number | undefined {
  if (facing === "path") return undefined;
  return typeof facing === "number" ? facing : directionOf(facing[0] - x, facing[1] - y);
}

/** The way that a piece goes at a time since it began, unless it stands or goes straight up. */
export function courseOn(piece: Piece, time: number): number | undefined {
  const inset = INSET * piece.duration;
  for (const within of [0, inset, 30 * inset]) {
    const [x, y] = positionAt(piece, Math.min(Math.max(time, within), piece.duration - within), 1);
    const course = Math.hypot(x, y) > 100 * AIMLESS ? directionOf(x, y) : undefined;
    if (course !== undefined) return course;
  }
  return undefined;
}

function headingOn(piece: Piece, time: number, facing: Facing): number | undefined {
  return facing === "path" ? courseOn(piece, time) : towards(positionAt(piece, time), facing);
}

function firstHeading(path: readonly Piece[], facing: Facing): number | undefined {
  const first = path.find((piece) => headingOn(piece, 0, facing) !== undefined);
  return first && headingOn(first, 0, facing);
}

function follow(path: readonly Piece[], facing: Facing, start: number, rate: number): Piece[] {
  const parts: Piece[] = [];
  const yaws = [start];
  for (const piece of path) {
    for (let time = 0; time < piece.duration;) {
      const yaw = yaws[yaws.length - 1];
      const errorAt = (later: number): number =>
        wrapAngle((headingOn(piece, time + later, facing) ?? yaw) - yaw);
      const lag = errorAt(0);
      const longest = Math.abs(lag) > BEHIND ? Math.abs(lag) / rate : Infinity;
      const sweeps = (span: number): boolean =>
        [span / 2, span].some((later) => Math.abs(errorAt(later) - lag) > SWEEP);
      let span = piece.duration - time;
      const whole = span;
      while (span > 2 * SHORTEST && (span > 2 * longest || sweeps(span))) span /= 2;
      yaws.push(yaw + Math.min(rate * span, Math.max(-rate * span, errorAt(span))));
      parts.push(slicePiece(piece, time, time + span));
      time = span === whole ? piece.duration : time + span;
    }
  }

  const chords = parts.map(({ duration }, at) => (yaws[at + 1] - yaws[at]) / duration);
  // The harmonic mean keeps the yaw from swinging past where it is going (Fritsch and Butland, 1984).
  const slopeAt = (at: number): number => {
    const [before, after] = [chords[at - 1] ?? 0, chords[at] ?? 0];
    return before * after > 0 ? (2 * before * after) / (before + after) : 0;
  };
  return parts.map((part, at) => ({
    ...part,
    yaw: hermite([yaws[at], slopeAt(at)], [yaws[at + 1], slopeAt(at + 1)], part.duration),
  }));
}
