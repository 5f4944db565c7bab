import type { Piece } from "../../compiler/ir/piece.ts";
import { argumentOf } from "../../compiler/ir/value.ts";
import { centroid, type Position } from "../geometry/vector.ts";
import { flyFixed } from "../planning/fixed-motion.ts";
import type { Manoeuvre } from "../planning/manoeuvre.ts";
import type { Motion } from "../planning/timeline.ts";
import { checkHeights } from "../planning/travel/travel.ts";
import { circle, spinProfile } from "../smoothing/circle.ts";
import { THERE } from "../smoothing/stop-and-go.ts";
import { durationOf, INSTANT, poseAfter, standing } from "../trajectory/pieces.ts";
import type { StepPlanner } from "./step.ts";

export const hold: StepPlanner = {
  plan(manoeuvre) {
    const { step, robots, timeline, now } = manoeuvre;
    const duration = argumentOf(step.arguments, "duration", "quantity")!;
    const spin = argumentOf(step.arguments, "spin", "quantity") ?? 0;
    if (duration <= INSTANT) return;
    // Standing is safe among other robots, since they are planned around it.
    if (spin === 0) timeline.commit(robots.map((robot) => stand(manoeuvre, robot, now, duration)));
    else flyFixed(manoeuvre, turnFormation(manoeuvre, spin * duration, duration));
  },
};

/** A turn to face some way is part of the time. */
function stand(manoeuvre: Manoeuvre, robot: number, start: number, duration: number): Motion {
  const { turn, pieces } = manoeuvre.head(robot, []);
  const turns = [...turn, ...pieces];
  const { position, yaw } = turns.length > 0 ? poseAfter(turns) : manoeuvre.timeline.poseOf(robot);
  const rest = duration - durationOf(turns);
  if (rest > INSTANT) turns.push(standing(position, yaw, rest));
  return { robot, start, pieces: turns };
}

function turnFormation(manoeuvre: Manoeuvre, angle: number, duration: number): Motion[] {
  const { robots, now } = manoeuvre;
  checkHeights(manoeuvre, robots);
  const places = robots.map((robot) => manoeuvre.positionOf(robot));
  const centre = centroid(places);
  const radiusOf = ([x, y]: Position): number => Math.hypot(x - centre[0], y - centre[1]);
  const acceleration = robots.reduce(
    (least, robot, at) =>
      Math.min(least, manoeuvre.limitsOf(robot).acceleration / radiusOf(places[at])),
    Infinity,
  );
  const profile = spinProfile(angle, duration, acceleration);
  const paths = places.map((place): Piece[] =>
    radiusOf(place) > THERE ? circle(place, centre, profile) : [standing(place, 0, duration)],
  );
  return manoeuvre.headTogether(robots, paths, now);
}
