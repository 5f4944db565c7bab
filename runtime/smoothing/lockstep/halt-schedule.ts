import type { Piece } from "../../../compiler/ir/piece.ts";
import { distance, norm, type Position, subtract } from "../../geometry/vector.ts";
import type { Route } from "../../planners/planner.ts";
import type { Rates } from "../../proof/rates.ts";
import { appendPieces, durationOf, INSTANT, standing } from "../../trajectory/pieces.ts";
import { turnOnTheSpot, unwrap, withYaw } from "../heading/turn.ts";
import { goStraight, THERE } from "../stop-and-go.ts";

/**
 * Flies a schedule in straight lines, with all robots stopping wherever one changes its velocity.
 * Given the `headings` that they start with, those that are steered turn there to the way they go next.
 */
export function haltSchedule(
  routes: readonly Route[],
  limits: Rates,
  headings?: readonly { yaw: number; steered: boolean }[],
): Piece[][] {
  const paths = routes.map((): Piece[] => []);
  const yaws = routes.map((_, robot) => headings?.[robot].yaw ?? 0);
  const frameOf = (frame: number): Position[] => routes.map((route) => route[frame]);
  const halts = [...routes[0].keys()].filter((frame) =>
    routes.some((route) => changesAt(route, frame)),
  );
  for (let halt = 1; halt < halts.length; halt++) {
    const [from, to] = [frameOf(halts[halt - 1]), frameOf(halts[halt])];
    const turns = from.map((position, robot) => {
      const [offset, yaw] = [subtract(to[robot], position), yaws[robot]];
      if (!headings?.[robot].steered || norm(offset) <= THERE) return [];
      yaws[robot] = unwrap(Math.atan2(offset[1], offset[0]), yaw);
      return turnOnTheSpot({ position, yaw }, yaws[robot], limits.turnRate);
    });
    const turning = turns.reduce((most, turn) => Math.max(most, durationOf(turn)), 0);
    goStraight(
      from,
      to,
      from.map(() => limits),
    ).forEach((pieces, robot) => {
      const pause = turning - durationOf(turns[robot]);
      const waiting = pause > INSTANT ? [standing(from[robot], yaws[robot], pause)] : [];
      appendPieces(paths[robot], [...turns[robot], ...waiting, ...withYaw(pieces, yaws[robot])]);
    });
  }
  return paths;
}

function changesAt(route: Route, frame: number): boolean {
  if (frame === 0 || frame === route.length - 1) return true;
  const [before, after] = [frame, frame + 1].map((at) => subtract(route[at], route[at - 1]));
  return distance(before, after) > 1e-12;
}
