// What can be said against a goal without searching for a way to it.
import { formatLength, formatLengths, formatPoint } from "../../../compiler/ir/format.ts";
import { flies, keepOutRatio, marginOf } from "../../../compiler/ir/vehicle.ts";
import { ROUNDING } from "../../geometry/free-space.ts";
import { distance, type Position, subtract } from "../../geometry/vector.ts";
import { Track } from "../../proof/track.ts";
import { standing } from "../../trajectory/pieces.ts";
import type { Manoeuvre } from "../manoeuvre.ts";
import type { Finding } from "../refusal.ts";

/** Where each of some robots is sent. */
export type Goals = ReadonlyMap<number, Position>;

const EDGES = [
  ["the west edge of the map", "the east edge of the map"],
  ["the south edge of the map", "the north edge of the map"],
  ["the floor", "the ceiling"],
];
const normal = new Float64Array(3);

/** Throws unless the robots can all stand at their goals, with everyone else where they end up. */
export function checkGoals(manoeuvre: Manoeuvre, goals: Goals): void {
  checkPlaces(manoeuvre, goals, "goal");
  const { stage } = manoeuvre;
  const robots = [...goals.keys(), ...manoeuvre.outsiders([...goals.keys()])];
  const placeOf = (robot: number): Position => goals.get(robot) ?? manoeuvre.positionOf(robot);
  const tracks = robots.map((robot) => new Track([standing(placeOf(robot), 0, 0)]));
  const conflict = stage.findConflict(robots, tracks);
  if (!conflict) return;
  const [first, second] = [robots[conflict.first], robots[conflict.second]];
  const finding = describePair(
    manoeuvre,
    [first, second],
    [placeOf(first), placeOf(second)],
    goals,
  );
  throw manoeuvre.refusal(finding, first);
}

/** Throws unless each place is in the bounds and clear of the obstacles. */
export function checkPlaces(manoeuvre: Manoeuvre, places: Goals, noun: string): void {
  for (const [robot, place] of places) {
    const subject = `the ${noun} of ${manoeuvre.stage.nameOf(robot)}, ${formatPoint(place)},`;
    const finding =
      findOutOfBounds(manoeuvre, robot, place, subject) ??
      findObstacle(manoeuvre, robot, place, subject);
    if (finding) throw manoeuvre.refusal(finding, robot);
  }
}

function findOutOfBounds(
  { stage }: Manoeuvre,
  robot: number,
  place: Position,
  subject: string,
): Finding | undefined {
  const { min, max } = stage.regionOf(robot);
  const axis = place.findIndex(
    (value, each) => value < min[each] - ROUNDING || value > max[each] + ROUNDING,
  );
  if (axis < 0) return undefined;
  const vehicle = stage.vehicleOf(robot);
  const code = "goal-out-of-bounds";
  const details = { robots: [stage.nameOf(robot)], position: [...place] };
  if (axis === 2 && !flies(vehicle)) {
    const message = `${subject} is off the floor, and a ${vehicle.name} does not fly`;
    return { code, message, hint: "leave the height out of the point", details };
  }
  const high = place[axis] > max[axis];
  const limit = (high ? max : min)[axis];
  const room = marginOf(vehicle) - Math.abs(place[axis] - limit);
  const edge = EDGES[axis][high ? 1 : 0];
  const [found, needed] = formatLengths(room, marginOf(vehicle));
  const buried = room < 0 && Boolean(stage.mission.world.origin?.altitude);
  const datum = buried
    ? "; the altitude in `geo` is above sea level, as the map's origin's is"
    : "";
  const bound = `${"xyz"[axis]} at ${formatLength(limit, 4)} or ${high ? "less" : "more"}`;
  return {
    code,
    message:
      room < 0
        ? `${subject} is ${formatLength(-room)} beyond ${edge}`
        : `${subject} is ${found} from ${edge}, and it needs ${needed}`,
    hint: `keep ${bound}${edge === "the floor" ? datum : ", or widen the bounds"}`,
    related: [{ span: stage.mission.world.span, message: "the map" }],
    details: { ...details, found: room, needed: marginOf(vehicle) },
  };
}

function findObstacle(
  { stage }: Manoeuvre,
  robot: number,
  [x, y, z]: Position,
  subject: string,
): Finding | undefined {
  const { standing: solids } = stage;
  const clearance = stage.clearanceOf(robot);
  let [nearest, gap] = [-1, clearance - ROUNDING];
  for (const solid of solids.near(x - clearance, y - clearance, x + clearance, y + clearance)) {
    const measured = solids.measure(solid, x, y, z, normal);
    if (measured < gap) [nearest, gap] = [solid, measured];
  }
  if (nearest < 0) return undefined;
  const [found, needed] = formatLengths(Math.max(0, gap), clearance);
  const { shape, span } = solids.obstacleOf(nearest);
  const endless = z > 0 && shape.kind !== "grid" && solids.extents[6 * nearest + 5] === Infinity;
  return {
    code: "goal-in-obstacle",
    message:
      gap <= 0
        ? `${subject} is inside an obstacle`
        : `${subject} is ${found} from an obstacle, and it needs ${needed}`,
    hint: `choose a place at least ${needed} from the obstacle${endless ? ", which has no `height` and so reaches the ceiling" : ""}`,
    related: [{ span, message: "the obstacle" }],
    details: {
      robots: [stage.nameOf(robot)],
      position: [x, y, z],
      found: Math.max(0, gap),
      needed: clearance,
    },
  };
}

function describePair(
  { stage }: Manoeuvre,
  robots: [number, number],
  places: [Position, Position],
  goals: Goals,
): Finding {
  const names = robots.map((robot) => stage.nameOf(robot));
  const keepOut = stage.keepOut(...robots);
  const gap = distance(...places);
  const same = gap <= ROUNDING;
  const least = gap / keepOutRatio(keepOut, ...subtract(...places));
  const wanted = same ? Math.max(keepOut.distance, keepOut.downwash?.[0] ?? 0) : least;
  const [found, needed] = formatLengths(gap, wanted);
  const need = `they need ${needed}${wanted > keepOut.distance + ROUNDING ? " to keep out of the downwash" : ""}`;
  const details = { robots: names, position: [...places[0]], found: gap, needed: wanted };
  const where = formatPoint(places[0]);
  if (!goals.has(robots[1])) {
    return {
      code: "goal-occupied",
      message: same
        ? `${names[0]} is sent to ${where}, where ${names[1]} stays`
        : `${names[0]} is sent to ${where}, ${found} from where ${names[1]} stays, and ${need}`,
      hint: `move ${names[1]} away first, or choose a place at least ${needed} from it`,
      details,
    };
  }
  return {
    code: "goals-too-close",
    message: same
      ? `${names[0]} and ${names[1]} are both sent to ${where}`
      : `${names[0]} and ${names[1]} are sent to places ${found} apart, near ${where}, and ${need}`,
    hint: `give each robot a place of its own, at least ${needed} from the others`,
    details,
  };
}
