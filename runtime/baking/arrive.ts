// A rehearsal only comes near its goal. The last stretch ends on it, at rest, so that the next step
// begins where it would have without the strategies.
import type { Piece } from "../../compiler/ir/piece.ts";
import { distance, type Position } from "../geometry/vector.ts";
import { steer } from "../smoothing/heading/steer.ts";
import { turnOnTheSpot, unwrap } from "../smoothing/heading/turn.ts";
import { goStraight } from "../smoothing/stop-and-go.ts";
import { poseAfter } from "../trajectory/pieces.ts";
import { hermite, trim } from "../trajectory/polynomial.ts";
import { keepsLimits, pieceOf } from "./fit.ts";
import { TICK } from "../executor/model.ts";
import type { Recording } from "./recording.ts";
import type { Actor } from "./rehearse-step.ts";

/** Seconds that one curve to the goal may take, and the factor between the times that are tried. */
const LONGEST_GLIDE = 3;
const GROWTH = 1.25;
/** An offset or a rate this small is rounding. */
const NOTHING = 1e-10;

/** From the end of a recording to the actor's goal. */
export function arrive(recording: Recording, actor: Actor): Piece[] {
  const last = recording.length - 1;
  const [pose, velocity] = ([0, 1] as const).map((derivative) =>
    [0, 1, 2, 3].map((axis) => recording.value(last, axis, derivative)),
  );
  const goal = [...actor.goal.position, unwrap(actor.goal.yaw, pose[3])];
  const left = [...velocity, ...goal.map((value, axis) => value - pose[axis])];
  if (left.every((value) => Math.abs(value) <= NOTHING)) return [];

  for (let duration = 4 * TICK; duration <= LONGEST_GLIDE; duration *= GROWTH) {
    const piece = pieceOf(duration, (axis) =>
      hermite([pose[axis], velocity[axis], 0], [goal[axis], 0, 0], duration),
    );
    if (keepsLimits(piece, actor)) return [piece];
  }
  return stopAndShunt(pose, velocity, actor);
}

/** For a robot that no one curve serves, such as a unicycle beside its goal. */
function stopAndShunt(pose: number[], velocity: number[], actor: Actor): Piece[] {
  const { limits, vehicle, goal } = actor;
  const duration = Math.max(TICK, Math.hypot(...velocity.slice(0, 3)) / limits.acceleration);
  const pieces = [
    pieceOf(duration, (axis) =>
      axis === 3 ? [pose[3]] : trim([pose[axis], velocity[axis], -velocity[axis] / (2 * duration)]),
    ),
  ];
  const stop = poseAfter(pieces);
  const path = straightTo(stop.position, actor);
  if (vehicle.model === "unicycle") {
    const headed = steer(stop, path, limits.turnRate);
    pieces.push(...headed.turn, ...headed.pieces);
  } else {
    pieces.push(...path.map((piece) => ({ ...piece, yaw: [stop.yaw] })));
  }
  const end = poseAfter(pieces);
  return [...pieces, ...turnOnTheSpot(end, unwrap(goal.yaw, end.yaw), limits.turnRate)];
}

function straightTo(from: Position, { goal, limits }: Actor): Piece[] {
  if (distance(from, goal.position) <= NOTHING) return [];
  return goStraight([from], [goal.position], [limits])[0];
}
