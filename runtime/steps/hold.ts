import { formatNumber } from "../../compiler/ir/format.ts";
import type { Piece } from "../../compiler/ir/piece.ts";
import { argumentOf } from "../../compiler/ir/value.ts";
import { bisect } from "../geometry/bisect.ts";
import { centroid, type Position } from "../geometry/vector.ts";
import { flyFixed } from "../planning/fixed-motion.ts";
import { head, headTogether } from "../planning/heading.ts";
import type { Manoeuvre } from "../planning/manoeuvre.ts";
import type { Motion } from "../planning/timeline.ts";
import { splitByVehicle } from "../planning/travel/team.ts";
import { checkHeights } from "../planning/travel/travel.ts";
import { DEGREES, roundDown } from "../proof/wording.ts";
import { type Arc, circle, LONGEST_ARC, spinProfile } from "../smoothing/circle.ts";
import { THERE } from "../smoothing/stop-and-go.ts";
import { durationOf, INSTANT, poseAfter, standing } from "../trajectory/pieces.ts";
import { hermite } from "../trajectory/polynomial.ts";
import { describeExcess, type Excess, findExcess } from "./excess.ts";
import type { StepPlanner } from "./step.ts";

/** Radians of a spin that are looked at to see whether it is too fast. */
const LONG_ENOUGH = 100;
const BISECTIONS = 30;

export const hold: StepPlanner = {
  plan(manoeuvre) {
    const { step, robots, timeline, now } = manoeuvre;
    const duration = argumentOf(step.arguments, "duration", "quantity")!;
    const spin = argumentOf(step.arguments, "spin", "quantity") ?? 0;
    if (duration <= INSTANT) return;
    // Standing is safe among other robots, since they are planned around it.
    if (spin === 0) timeline.commit(robots.map((robot) => stand(manoeuvre, robot, now, duration)));
    else flyFixed(manoeuvre, turnFormation(manoeuvre, spin, duration));
  },
};

/** A turn to face some way is made within the time, unless it takes longer. */
function stand(manoeuvre: Manoeuvre, robot: number, start: number, duration: number): Motion {
  const { turn, pieces } = head(manoeuvre, robot, []);
  const turns = [...turn, ...pieces];
  const { position, yaw } = turns.length > 0 ? poseAfter(turns) : manoeuvre.timeline.poseOf(robot);
  const rest = duration - durationOf(turns);
  if (rest > INSTANT) turns.push(standing(position, yaw, rest));
  return { robot, start, pieces: turns };
}

function turnFormation(manoeuvre: Manoeuvre, spin: number, duration: number): Motion[] {
  const { robots, stage, now } = manoeuvre;
  checkHeights(manoeuvre, robots);
  const [east, north] =
    argumentOf(manoeuvre.step.arguments, "about", "point") ??
    centroid(robots.map((robot) => manoeuvre.positionOf(robot)));
  const centre: Position = [east, north, 0];
  const radiusOf = (robot: number): number => {
    const [x, y] = manoeuvre.positionOf(robot);
    return Math.hypot(x - centre[0], y - centre[1]);
  };
  const acceleration = robots.reduce(
    (least, robot) => Math.min(least, manoeuvre.limitsOf(robot).acceleration / radiusOf(robot)),
    Infinity,
  );
  const pathOf = (robot: number, arcs: readonly Arc[]): Piece[] => {
    const place = manoeuvre.positionOf(robot);
    return radiusOf(robot) > THERE ? circle(place, centre, arcs) : [standing(place, 0, duration)];
  };

  for (const group of splitByVehicle(manoeuvre, robots)) {
    const outermost = group.reduce((a, b) => (radiusOf(b) > radiusOf(a) ? b : a));
    const vehicle = stage.vehicleOf(outermost);
    const excessAt = (rate: number): Excess | undefined => {
      // Going round evenly for longer asks nothing more of a robot.
      const time = Math.min(duration, LONG_ENOUGH / Math.abs(rate));
      const arcs = spinProfile(rate * time, time, acceleration);
      const steered = vehicle.model === "unicycle" && radiusOf(outermost) > THERE;
      const pieces = pathOf(outermost, arcs).map((piece, at) =>
        steered ? { ...piece, yaw: hermite(arcs[at].from, arcs[at].to, piece.duration) } : piece,
      );
      return findExcess(pieces, vehicle);
    };
    const excess = excessAt(spin);
    if (!excess) continue;
    const fastest = bisect(0, Math.abs(spin), BISECTIONS, (rate) => !excessAt(rate));
    const hint = `spin at ${formatNumber(roundDown(fastest * DEGREES))} deg/s or less, or draw the formation in`;
    throw manoeuvre.refusal(describeExcess(excess, stage.nameOf(outermost), vehicle, hint));
  }
  manoeuvre.checkSize((robots.length * Math.abs(spin) * duration) / LONGEST_ARC);
  const arcs = spinProfile(spin * duration, duration, acceleration);
  return headTogether(
    manoeuvre,
    robots,
    robots.map((robot) => pathOf(robot, arcs)),
    now,
  );
}
