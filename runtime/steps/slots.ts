// From what a step says of places and formations to a goal for each robot.
import { argumentOf } from "../../compiler/ir/value.ts";
import { flies, keepOutExtent } from "../../compiler/ir/vehicle.ts";
import type { Point, Vector3 } from "../../compiler/ir/world.ts";
import { add, centroid, type Position, subtract } from "../geometry/vector.ts";
import type { Manoeuvre } from "../planning/manoeuvre.ts";
import { settle } from "../planning/timeline.ts";
import { matchSlots } from "../planning/travel/assign.ts";
import type { Goals } from "../planning/travel/goals.ts";

/** A step's robots in some shape. */
export interface Arrangement {
  /** From the origin, in the order of the step's robots. */
  offsets: Position[];
  /** Where the origin is if the group as a whole stays where it is. */
  origin: Position;
}

/** The group's present shape, about its centroid. */
function presentShape(manoeuvre: Manoeuvre): Arrangement {
  const origin = centreOf(
    manoeuvre,
    manoeuvre.robots.map((robot) => manoeuvre.positionOf(robot)),
  );
  const offsets = manoeuvre.robots.map((robot) => subtract(manoeuvre.positionOf(robot), origin));
  return { offsets, origin };
}

/** A formation, with its slots given out. Where it will stand makes no difference to that. */
export function arrange(manoeuvre: Manoeuvre, slots: readonly Point[]): Arrangement {
  const present = presentShape(manoeuvre);
  const raised = slots.map(([x, y, z = 0]): Vector3 => [x, y, z]);
  const nearest = argumentOf(manoeuvre.step.arguments, "assign", "choice") !== "order";
  const offsets = nearest ? match(manoeuvre, present.offsets, raised) : raised;
  return { offsets, origin: subtract(present.origin, centreOf(manoeuvre, offsets)) };
}

/** The step's `formation`, or else the present shape. */
export function arrangementOf(manoeuvre: Manoeuvre): Arrangement {
  const formation = argumentOf(manoeuvre.step.arguments, "formation", "formation");
  return formation ? arrange(manoeuvre, formation.offsets) : presentShape(manoeuvre);
}

/** The robots' places with the origin at a point. */
export function placeAt(
  manoeuvre: Manoeuvre,
  { offsets, origin }: Arrangement,
  [x, y, z = origin[2]]: Readonly<Point>,
): Goals {
  const mixed = fliersOf(manoeuvre).length > 0;
  return new Map(
    manoeuvre.robots.map((robot, place) => {
      const goal = add([x, y, z], offsets[place]);
      // Among robots that fly, one that does not keeps to the floor below its slot.
      if (mixed && !flies(manoeuvre.stage.vehicleOf(robot))) goal[2] = 0;
      return [robot, settle(goal)];
    }),
  );
}

/** One point for each robot. */
export function placeOn(manoeuvre: Manoeuvre, points: readonly Point[]): Goals {
  const starts = manoeuvre.robots.map((robot) => manoeuvre.positionOf(robot));
  const nearest = argumentOf(manoeuvre.step.arguments, "assign", "choice") === "nearest";
  const given = nearest ? match(manoeuvre, starts, points) : points;
  return new Map(
    given.map(([x, y, z], place) => [
      manoeuvre.robots[place],
      settle([x, y, z ?? starts[place][2]]),
    ]),
  );
}

function match<Slot extends Point>(
  { stage, robots }: Manoeuvre,
  places: readonly Position[],
  slots: readonly Slot[],
): Slot[] {
  // Measured in keep-outs, so that the matching keeps robots out of each other's downwash too.
  const [across, , upright] = keepOutExtent(stage.keepOut(robots[0], robots[0]));
  return matchSlots(places, slots, across / upright).map((slot) => slots[slot]);
}

/** The places in a step of the robots that fly. */
function fliersOf({ stage, robots }: Manoeuvre): number[] {
  return [...robots.keys()].filter((place) => flies(stage.vehicleOf(robots[place])));
}

/** The centroid of one point for each robot, at the mean height of those of the robots that fly. */
function centreOf(manoeuvre: Manoeuvre, points: readonly Position[]): Position {
  const [x, y] = centroid(points);
  const flying = fliersOf(manoeuvre).map((place) => points[place]);
  return [x, y, flying.length > 0 ? centroid(flying)[2] : 0];
}
