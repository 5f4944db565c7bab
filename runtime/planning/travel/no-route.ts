// Says why a robot has no way to its goal, by finding the way that it would have if things were
// otherwise: with another planner, without the robots that stand about, or if it were smaller.
import { formatLength, formatLengths, formatPoint } from "../../../compiler/ir/format.ts";
import { marginOf } from "../../../compiler/ir/vehicle.ts";
import type { Vector3 } from "../../../compiler/ir/world.ts";
import type { FreeSpace, Pinch } from "../../geometry/free-space.ts";
import { mix, type Position } from "../../geometry/vector.ts";
import type { Route } from "../../planners/planner.ts";
import type { Manoeuvre } from "../manoeuvre.ts";
import type { Finding } from "../refusal.ts";
import { measureGap, SURE, withRoomToSpare } from "./gap.ts";
import { Router } from "./router.ts";

/** The least share of its size at which a robot is tried, and how often the rest is halved. */
const SMALLEST = 0.02;
const BISECTIONS = 4;

/** `planner` is the name of the one that found no way, unless that was the default. */
export function explainNoRoute(
  manoeuvre: Manoeuvre,
  robot: number,
  space: FreeSpace,
  [from, to]: readonly Position[],
  planner?: string,
): Finding {
  const name = manoeuvre.stage.nameOf(robot);
  const router = new Router(manoeuvre);
  const routeIn = (trial: FreeSpace): Route | undefined => router.findRoutes(trial, from, to).at(0);
  const details = { robots: [name], position: [...to] };
  if (planner !== undefined && routeIn(space)) {
    return {
      code: "planner-failed",
      message: `\`${planner}\` found no way for ${name} to ${formatPoint(to)}, though there is one`,
      hint: "give the planner more to work with, try another `--seed`, or leave out `planner:`",
      details,
    };
  }

  const deserted = space.with({ parked: [] });
  const open = space.parked.length > 0 ? routeIn(deserted) : undefined;
  const blocker = open && space.parkedOf(tightestOn(open, space)?.pinch.barrier ?? 0);
  if (blocker?.robot !== undefined) {
    const other = manoeuvre.stage.nameOf(blocker.robot);
    return {
      code: "blocked-by-robot",
      message: `${name} cannot get to ${formatPoint(to)}: ${other} stands in the way, at ${formatPoint(blocker.position)}`,
      hint: `move ${other} aside first, or include it in this step`,
      details: { ...details, robots: [name, other] },
    };
  }

  const margin = marginOf(manoeuvre.stage.vehicleOf(robot));
  const squeeze = widestRoute((share) => routeIn(shrink(deserted, margin, share)));
  const gap = squeeze && findNarrowGap(manoeuvre, robot, deserted, squeeze);
  return (
    gap ?? {
      code: "no-route",
      message: `${name} has no way from ${formatPoint(from)} to ${formatPoint(to)}`,
      hint: `leave an opening at least ${formatLength(withRoomToSpare(2 * space.clearance))} wide between the two`,
      related: [{ span: manoeuvre.stage.mission.world.span, message: "the map" }],
      details,
    }
  );
}

/** The space of a robot that is a share of the size. */
function shrink(space: FreeSpace, margin: number, share: number): FreeSpace {
  const gain = (axis: number): number => (axis === 2 && space.planar ? 0 : margin * (1 - share));
  const min = space.region.min.map((low, axis) => low - gain(axis)) as Vector3;
  const max = space.region.max.map((high, axis) => high + gain(axis)) as Vector3;
  return space.with({ region: { min, max }, clearance: share * space.clearance });
}

/** The route of about the largest robot that has one, which goes through the widest of the gaps. */
function widestRoute(routeAt: (share: number) => Route | undefined): Route | undefined {
  let best: Route | undefined;
  let [low, high] = [0, 1];
  for (let round = 0; round < BISECTIONS; round++) {
    const route = routeAt((low + high) / 2);
    if (route) [best, low] = [route, (low + high) / 2];
    else high = (low + high) / 2;
  }
  return best ?? routeAt(SMALLEST);
}

function pinchesOn(route: Route, space: FreeSpace): { pinch: Pinch; point: Position }[] {
  return route.slice(1).flatMap((to, line) => {
    const pinch = space.pinchOn(route[line], to, 0);
    return pinch ? [{ pinch, point: mix(route[line], to, pinch.share) }] : [];
  });
}

function tightestOn(route: Route, space: FreeSpace): { pinch: Pinch } | undefined {
  return pinchesOn(route, space).sort((a, b) => a.pinch.slack - b.pinch.slack)[0];
}

function findNarrowGap(
  { stage }: Manoeuvre,
  robot: number,
  space: FreeSpace,
  route: Route,
): Finding | undefined {
  const vehicle = stage.vehicleOf(robot);
  const { world, requirements } = stage.mission;
  const gap = measureGap(space, world.bounds, marginOf(vehicle), route);
  if (!gap || gap.width >= gap.needed + SURE) return undefined;

  const name = stage.nameOf(robot);
  const [width, needed] = formatLengths(gap.width, gap.needed);
  const enough = withRoomToSpare(gap.needed);
  const required = space.clearance > marginOf(vehicle) ? requirements.clearance : undefined;
  const spans = new Set(gap.solids.map((solid) => space.solids.obstacleOf(solid).span));
  const related = [...spans].map((span) => ({ span, message: "beside the gap" }));
  if (required) related.push({ span: required.span, message: "this adds to the width" });
  const place = formatPoint(gap.upright ? [gap.centre[0], gap.centre[1]] : gap.centre);
  const need = gap.width < gap.needed ? `needs ${needed}` : `needs ${needed} and room to find it`;
  return {
    code: "narrow-gap",
    message: `the gap at ${place} is too narrow for ${name}: it is ${width} wide, and a ${vehicle.name} ${need}`,
    hint: `a gap of ${formatLength(enough, 4)} would do`,
    related,
    details: {
      robots: [name],
      position: [...gap.centre],
      found: gap.width,
      needed: gap.needed,
      enough,
    },
  };
}
