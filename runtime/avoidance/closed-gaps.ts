// What is said of a field that is too narrow to act, or too wide for a gap: Agishev (2019), 6.2.
import { formatLength, formatLengths, formatPoint } from "../../compiler/ir/format.ts";
import { argumentOf, type Arguments } from "../../compiler/ir/value.ts";
import type { Brief, Remark } from "../executor/brief.ts";
import {
  advance,
  centroid,
  distance,
  dot,
  mix,
  type Position,
  subtract,
} from "../geometry/vector.ts";
import { type Bearing, nearestOf, sidesOf, standingNear } from "./surroundings.ts";

interface Gap {
  centre: Position;
  width: number;
}

/** Two sides face each other where the cosine between the ways from them is below this. */
const FACING = -0.95;
/** Metres. A field may overreach the middle of a gap by this much. */
const SLACK = 0.001;
/** The routes of so many of a team are looked at, each at so many points of a line at most. */
const MOST_ROBOTS = 8;
const MOST_SAMPLES = 2000;
/** Samples to a clearance. */
const DENSITY = 4;

/** Refuses a radius that lies within the clearance, where a strategy would act too late. */
export function reviewReach(
  brief: Brief,
  given: Arguments,
  name: string,
  radius: number,
): Remark[] {
  if (!Object.hasOwn(given, name)) return [];
  const { fleet, team } = brief;
  const robot = team.reduce((a, b) => (fleet.clearanceOf(b) > fleet.clearanceOf(a) ? b : a));
  const needed = fleet.clearanceOf(robot);
  if (radius > needed) return [];
  return [
    {
      code: "backend-failed",
      severity: "error",
      message: `\`${name}\` is ${formatLength(radius)}, and ${fleet.nameOf(robot)} must keep ${formatLength(needed)} from any obstacle, so it would be turned away too late`,
      hint: `it is measured from the robot's centre: make it more than ${formatLength(needed)}, or leave it out`,
      details: { robots: [fleet.nameOf(robot)], found: radius, needed },
    },
  ];
}

/** Warns of the narrowest gap on the team's ways, if the fields of its two sides overlap. */
export function reviewGaps(brief: Brief, influence: number): Remark[] {
  const gaps = waysOf(brief).flatMap((way) => gapsOn(way, brief, 2 * influence));
  if (gaps.length === 0) return [];
  const { centre, width } = gaps.reduce((a, b) => (b.width < a.width ? b : a));
  if (influence <= width / 2 + SLACK) return [];
  const opening = Math.floor((width / 2) * 1000 + 1e-6) / 1000;
  const [found, most] = formatLengths(influence, opening);
  const canOpen = opening > brief.fleet.clearanceOf(brief.robot);
  return [
    {
      code: "gap-closed-by-field",
      severity: "warning",
      message: `an influence radius of ${found} closes the ${formatLength(width)} gap at ${formatPoint(centre)}, which the robots pass through`,
      hint: canOpen
        ? `the fields of its two sides overlap, and may stall them: \`potential_field(influence: ${most})\` opens it`
        : `only a radius of ${most} would open it, which is within the robots' margin: widen the gap, or do without the field`,
      details: { position: [...centre], width, found: influence, limit: opening },
    },
  ];
}

/** The planner's routes for a fair sample of the team, through any waypoints. */
function waysOf(brief: Brief): (readonly Position[])[] {
  const { starts, goals, options } = brief;
  const waypoints = argumentOf(options, "waypoints", "points") ?? [];
  const [origin, stride] = [centroid(starts), Math.ceil(starts.length / MOST_ROBOTS)];
  return starts.flatMap((start, place) => {
    if (place % stride !== 0) return [];
    const offset = subtract(start, origin);
    const between = waypoints
      .slice(0, -1)
      .map(([x, y, z = origin[2]]) => advance([x, y, z], offset, 1));
    const stops = [start, ...between, goals[place]];
    return stops.slice(1).map((stop, at) => brief.route(stops[at], stop) ?? []);
  });
}

function gapsOn(way: readonly Position[], { chart, fleet, robot }: Brief, widest: number): Gap[] {
  const walls = sidesOf(fleet.bounds, 2);
  const gapAt = (point: Position): Gap[] => {
    const parts = standingNear(chart, point, widest);
    if (parts.length === 0) return [];
    const sides = [...parts, ...walls.map((bearingFrom) => bearingFrom(point))];
    const near = nearestOf(sides);
    const far = nearestOf(sides.filter(({ away }) => dot(away, near.away) < FACING));
    if (far.distance > widest) return [];
    const footOf = (side: Bearing): Position => advance(point, side.away, -side.distance);
    const [here, there] = [footOf(near), footOf(far)];
    return [{ centre: mix(here, there, 0.5), width: distance(here, there) }];
  };
  return way.slice(1).flatMap((to, line) => {
    const samples = (DENSITY * distance(way[line], to)) / fleet.clearanceOf(robot);
    const count = Math.min(MOST_SAMPLES, Math.ceil(samples));
    return Array.from({ length: count }, (_, at) => mix(way[line], to, at / count)).flatMap(gapAt);
  });
}
