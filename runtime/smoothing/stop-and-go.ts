import type { Piece } from "../../compiler/ir/piece.ts";
import { norm, type Position, subtract } from "../geometry/vector.ts";
import type { Rates } from "../proof/rates.ts";
import { durationOf, standing } from "../trajectory/pieces.ts";
import { along, type Profile, topRate, unitProfile } from "./profile.ts";
import type { Smoother } from "./smoother.ts";

/** Metres. A robot that is this near to where it is sent is there. */
export const THERE = 1e-8;

/** `smooth: none`. */
export const stopAndGo: Smoother = {
  degree: 1,
  smooth: ({ route, limits }) =>
    route.slice(1).flatMap((to, at) => goStraight([route[at]], [to], [limits])[0]),
};

/**
 * Takes robots from rest to rest along straight lines, all having come the same share of their way
 * at every moment. If none has anywhere to go, none gets a piece.
 */
export function goStraight(
  starts: readonly Position[],
  goals: readonly Position[],
  limits: readonly Rates[],
  profile: Profile = unitProfile,
): Piece[][] {
  const offsets = starts.map((start, robot) => subtract(goals[robot], start));
  let [top, acceleration] = [Infinity, Infinity];
  offsets.forEach((offset, robot) => {
    if (norm(offset) <= THERE) return;
    top = Math.min(top, topRate(offset, limits[robot]));
    acceleration = Math.min(acceleration, limits[robot].acceleration / norm(offset));
  });
  if (top === Infinity) return starts.map(() => []);
  const phases = profile(top, acceleration);
  return offsets.map((offset, robot) =>
    norm(offset) > THERE
      ? along(phases, starts[robot], offset)
      : [standing(starts[robot], 0, durationOf(phases))],
  );
}
