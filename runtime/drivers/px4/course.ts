// What a plan has one vehicle do, as far as its checks must know.
import { allStepsOf, vehicleOf } from "../../../compiler/ir/mission.ts";
import type { Plan } from "../../../compiler/ir/plan.ts";
import { distance, type Position } from "../../geometry/vector.ts";
import { peakRates, type Rates } from "../../proof/rates.ts";
import { LANDED } from "../../reactive/settle.ts";
import { isStanding, positionAt } from "../../trajectory/pieces.ts";
import type { Track } from "./fence.ts";

export interface Course {
  track: Track;
  rates: Rates;
  /** Seconds. */
  airtime: number;
  /** It leaves the ground as the flight begins. */
  leavesAtOnce: boolean;
  photographs: boolean;
}

export function courseOf({ mission, robots, legs }: Plan, robot: number): Course {
  const { pieces } = robots[robot];
  const { radius, maxSpeed, trackingError: error } = vehicleOf(mission, robot);
  const isParked = (piece: (typeof pieces)[number]): boolean =>
    isStanding(piece) && piece.z[0] <= LANDED;
  const points: Position[] = [mission.robots[robot].start];
  for (const piece of pieces.filter((each) => !isStanding(each))) {
    for (let time = 0; time < piece.duration; time += radius / maxSpeed / 2) {
      const point = positionAt(piece, time);
      if (distance(point, points.at(-1)!) >= radius / 2) points.push(point);
    }
  }
  const mayRoam = mission.handlers.length > 0 || legs.some(({ status }) => status !== "proven");
  return {
    track: { points, error, mayRoam },
    rates: peakRates(pieces),
    airtime: pieces.reduce((sum, piece) => sum + (isParked(piece) ? 0 : piece.duration), 0),
    leavesAtOnce: !isParked(pieces[0]),
    photographs: allStepsOf(mission).some(
      (step) => step.verb === "photograph" && step.robots.includes(robot),
    ),
  };
}
