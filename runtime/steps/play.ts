import { formatLength, formatNumber, formatTime } from "../../compiler/ir/format.ts";
import type { Piece } from "../../compiler/ir/piece.ts";
import { argumentOf } from "../../compiler/ir/value.ts";
import { add, subtract } from "../geometry/vector.ts";
import { flyFixed } from "../planning/fixed-motion.ts";
import { head } from "../planning/heading.ts";
import type { Manoeuvre } from "../planning/manoeuvre.ts";
import { splitByVehicle } from "../planning/travel/team.ts";
import { roundUp } from "../proof/wording.ts";
import { type Headed, turnOnTheSpot, unwrap } from "../smoothing/heading/turn.ts";
import { findJump, mendJoins, runInAndOut } from "../smoothing/mend.ts";
import { positionAt, stretchPieces, translatePieces } from "../trajectory/pieces.ts";
import { affine } from "../trajectory/polynomial.ts";
import { describeExcess, findExcess } from "./excess.ts";
import { arrangementOf, placeAt } from "./slots.ts";
import type { StepPlanner } from "./step.ts";

/** Metres. A file that starts this near to height zero gives its heights from where the robot hovers. */
const ZERO = 1e-3;

export const play: StepPlanner = {
  synchronised: true,
  goalsOf(manoeuvre) {
    const given = argumentOf(manoeuvre.step.arguments, "trajectory", "trajectory")!;
    const first = positionAt(prepare(manoeuvre)[0], 0);
    const arrangement = arrangementOf(manoeuvre);
    const [height] = given[0].z;
    const base = Math.abs(height) <= ZERO ? arrangement.origin[2] - height : 0;
    const [x, y, z = base] = argumentOf(manoeuvre.step.arguments, "at", "point") ?? [0, 0];
    return placeAt(manoeuvre, arrangement, add([x, y, z], first));
  },
  plan(manoeuvre) {
    const { robots, timeline, now } = manoeuvre;
    const pieces = prepare(manoeuvre);
    const headed = robots.map((robot) => {
      const offset = subtract(manoeuvre.positionOf(robot), positionAt(pieces[0], 0));
      return { robot, ...headAsFiled(manoeuvre, robot, translatePieces(pieces, offset)) };
    });
    timeline.commit(headed.map(({ robot, turn }) => ({ robot, start: now, pieces: turn })));
    const start = manoeuvre.now;
    flyFixed(
      manoeuvre,
      headed.map(({ robot, pieces: own }) => ({ robot, start, pieces: own })),
    );
  },
};

/** The step's trajectory, from rest to rest. It throws if the robots cannot fly it. */
function prepare(manoeuvre: Manoeuvre): Piece[] {
  const { step, robots } = manoeuvre;
  const given = argumentOf(step.arguments, "trajectory", "trajectory")!;
  checkJoins(manoeuvre, given);
  const scale = argumentOf(step.arguments, "time_scale", "quantity") ?? 1;
  const mended = stretchPieces(mendJoins(given), scale);
  checkRates(manoeuvre, mended, scale);
  const acceleration = robots.reduce(
    (least, robot) => Math.min(least, manoeuvre.limitsOf(robot).acceleration),
    Infinity,
  );
  return runInAndOut(mended, acceleration);
}

/** A unicycle points along the path. Anything else turns to the file's yaw, and keeps to that. */
function headAsFiled(manoeuvre: Manoeuvre, robot: number, pieces: Piece[]): Headed {
  const { model, maxTurnRate } = manoeuvre.stage.vehicleOf(robot);
  if (model === "unicycle") return head(manoeuvre, robot, pieces);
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
