// Paths are planned with no yaw. These give them one, by the robot's vehicle and the step's `face`.
import type { Step } from "../../compiler/ir/mission.ts";
import type { Piece } from "../../compiler/ir/piece.ts";
import { argumentOf } from "../../compiler/ir/value.ts";
import { type Facing, face, turnToFace } from "../smoothing/heading/face.ts";
import { steer } from "../smoothing/heading/steer.ts";
import { type Headed, withYaw } from "../smoothing/heading/turn.ts";
import { appendPieces, durationOf, INSTANT, poseAfter, standing } from "../trajectory/pieces.ts";
import { CAUTION, type Manoeuvre } from "./manoeuvre.ts";
import type { Motion } from "./timeline.ts";

/** For a path that begins where the robot is. */
export function head(manoeuvre: Manoeuvre, robot: number, path: readonly Piece[]): Headed {
  const { model, maxTurnRate } = manoeuvre.stage.vehicleOf(robot);
  const turnRate = CAUTION * maxTurnRate;
  const pose = manoeuvre.timeline.poseOf(robot);
  const facing = facingOf(manoeuvre.stepOf(robot));
  if (model !== "unicycle") {
    if (facing === undefined) return { turn: [], pieces: withYaw(path, pose.yaw) };
    return face(pose, path, facing, turnRate);
  }
  const { turn, pieces } = steer(pose, path, turnRate);
  return { turn, pieces: [...pieces, ...turnOnArrival(manoeuvre, robot, pieces)] };
}

/** A unicycle can face the way that it is asked to only after its motion. */
export function turnOnArrival(
  manoeuvre: Manoeuvre,
  robot: number,
  pieces: readonly Piece[],
): Piece[] {
  const end = pieces.length > 0 ? poseAfter(pieces) : manoeuvre.timeline.poseOf(robot);
  const turnRate = CAUTION * manoeuvre.stage.vehicleOf(robot).maxTurnRate;
  return turnToFace(end, facingOf(manoeuvre.stepOf(robot)) ?? "path", turnRate);
}

/** For paths that must stay in step. They begin once every robot has turned. */
export function headTogether(
  manoeuvre: Manoeuvre,
  robots: readonly number[],
  paths: readonly Piece[][],
  start: number,
): Motion[] {
  const headed = robots.map((robot, place) => head(manoeuvre, robot, paths[place]));
  const turning = headed.reduce((most, { turn }) => Math.max(most, durationOf(turn)), 0);
  return headed.map(({ turn, pieces }, place) => {
    const robot = robots[place];
    const { position, yaw } = turn.length > 0 ? poseAfter(turn) : manoeuvre.timeline.poseOf(robot);
    const pause = turning - durationOf(turn);
    const ready = pause > INSTANT ? [...turn, standing(position, yaw, pause)] : turn;
    return { robot, start, pieces: appendPieces(ready, pieces) };
  });
}

export function facingOf({ arguments: given }: Step): Facing | undefined {
  if (argumentOf(given, "face", "choice") === "path") return "path";
  return argumentOf(given, "face", "quantity") ?? argumentOf(given, "face", "point");
}
