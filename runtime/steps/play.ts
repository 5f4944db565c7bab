import { formatLength, formatNumber, formatTime } from "../../compiler/ir/format.ts";
import type { Piece } from "../../compiler/ir/piece.ts";
import { argumentOf } from "../../compiler/ir/value.ts";
import { subtract } from "../geometry/vector.ts";
import { flyFixed } from "../planning/fixed-motion.ts";
import type { Manoeuvre } from "../planning/manoeuvre.ts";
import { endOf } from "../planning/timeline.ts";
import { splitByVehicle } from "../planning/travel/team.ts";
import { travel } from "../planning/travel/travel.ts";
import { roundUp } from "../proof/wording.ts";
import { turnOnTheSpot, unwrap } from "../smoothing/heading/turn.ts";
import { findJump, mendJoins, runInAndOut } from "../smoothing/mend.ts";
import { positionAt, stretchPieces, translatePieces } from "../trajectory/pieces.ts";
import { affine } from "../trajectory/polynomial.ts";
import { describeExcess, findExcess } from "./excess.ts";
import { arrangementOf, placeAt } from "./slots.ts";
import type { StepPlanner } from "./step.ts";

/** Metres. A file that starts this near to height zero gives its heights from where the robot hovers. */
const ZERO = 1e-3;

export const play: StepPlanner = {
  plan(manoeuvre) {
    const { step, robots, timeline } = manoeuvre;
    const given = argumentOf(step.arguments, "trajectory", "trajectory")!;
    checkJoins(manoeuvre, given);
    const scale = argumentOf(step.arguments, "time_scale", "quantity") ?? 1;
    const acceleration = robots.reduce(
      (least, robot) => Math.min(least, manoeuvre.limitsOf(robot).acceleration),
      Infinity,
    );
    const mended = stretchPieces(mendJoins(given), scale);
    checkRates(manoeuvre, mended, scale);
    const pieces = runInAndOut(mended, acceleration);

    const arrangement = arrangementOf(manoeuvre, step);
    const relative = Math.abs(given[0].z[0]) <= ZERO;
    const [x, y, z = relative ? arrangement.origin[2] - given[0].z[0] : 0] = argumentOf(
      step.arguments,
      "at",
      "point",
    ) ?? [0, 0];
    const first = positionAt(pieces[0], 0);
    travel(
      manoeuvre,
      placeAt(manoeuvre, step, arrangement, [x + first[0], y + first[1], z + first[2]]),
    );

    const { now } = manoeuvre;
    const copies = robots.map((robot) =>
      translatePieces(pieces, subtract(manoeuvre.positionOf(robot), first)),
    );
    const headed = robots.map((robot, place) => head(manoeuvre, robot, copies[place]));
    const turns = robots.map((robot, place) => ({ robot, start: now, pieces: headed[place].turn }));
    timeline.commit(turns);
    const start = Math.max(now, endOf(turns));
    flyFixed(
      manoeuvre,
      robots.map((robot, place) => ({ robot, start, pieces: headed[place].pieces })),
    );
  },
};

/** A unicycle points along the path. Anything else turns to the file's yaw, and keeps to that. */
function head(
  manoeuvre: Manoeuvre,
  robot: number,
  pieces: Piece[],
): { turn: Piece[]; pieces: Piece[] } {
  const { model, maxTurnRate } = manoeuvre.stage.vehicleOf(robot);
  if (model === "unicycle") return manoeuvre.head(robot, pieces);
  const pose = manoeuvre.timeline.poseOf(robot);
  const yaw = unwrap(pieces[0].yaw[0], pose.yaw);
  const turns = yaw - pieces[0].yaw[0];
  return {
    turn: turnOnTheSpot(pose, yaw, maxTurnRate),
    pieces: pieces.map((piece) => ({ ...piece, yaw: affine(piece.yaw, 1, turns) })),
  };
}

function checkRates(manoeuvre: Manoeuvre, pieces: readonly Piece[], scale: number): void {
  for (const [robot] of splitByVehicle(manoeuvre, manoeuvre.robots)) {
    const { stage } = manoeuvre;
    const excess = findExcess(pieces, stage.vehicleOf(robot));
    if (!excess) continue;
    const hint = `play it more slowly, with \`time_scale: ${roundUp(scale * excess.slowing)}\``;
    throw manoeuvre.refusal(
      describeExcess(excess, stage.nameOf(robot), stage.vehicleOf(robot), hint),
    );
  }
}

function checkJoins(manoeuvre: Manoeuvre, pieces: readonly Piece[]): void {
  const jump = findJump(pieces);
  if (!jump) return;
  const { piece, time, kind, size } = jump;
  const amount = {
    position: formatLength(size),
    velocity: `${formatNumber(size)} m/s`,
    yaw: `${formatNumber((size * 180) / Math.PI)} deg`,
  }[kind];
  throw manoeuvre.refusal({
    code: "broken-trajectory",
    message: `the trajectory's ${kind} jumps by ${amount} at ${formatTime(time)}, where its piece ${piece + 1} begins`,
    hint: "each piece must begin where the one before ends, at the same velocity",
    details: { time, found: size },
  });
}
