// Waypoint missions share no clock, so a robot may be anywhere on its route at any time.
import Flatbush from "flatbush";
import type { Diagnostic } from "../../../../compiler/ir/diagnostic.ts";
import { formatLength, formatLengths, formatPoint } from "../../../../compiler/ir/format.ts";
import type { Leg } from "../../../../compiler/ir/plan.ts";
import { type KeepOut, keepOutExtent } from "../../../../compiler/ir/vehicle.ts";
import type { Vector3 } from "../../../../compiler/ir/world.ts";
import { ROUNDING } from "../../../geometry/free-space.ts";
import { nearestBetween, type Segment } from "../../../geometry/segments.ts";
import { moves } from "../../../geometry/solids.ts";
import { boxAround, distance, type Position } from "../../../geometry/vector.ts";
import type { Stage } from "../../../planning/stage.ts";
import { LANDED } from "../../../reactive/settle.ts";
import type { Waypoint } from "./route.ts";

interface Stretch {
  robot: number;
  ends: Segment;
  leg?: Leg;
}

/** The nearest that two robots may come. */
export interface Encounter {
  stretches: [Stretch, Stretch];
  places: Segment;
  /** Of their keep-out. Below 1 they are within it. */
  ratio: number;
}

const MOST_SHOWN = 3;
const OTHERWISE = "`skein fly` keeps the timing, and `--unsynchronised` exports it unproven";

/** For each pair that may come too close, the worst first. `routes` has one for every robot. */
function findEncounters(stage: Stage, routes: readonly Waypoint[][]): Encounter[] {
  const stretches = routes.flatMap((route, robot) =>
    route.map(({ position, leg }, at): Stretch => {
      return { robot, leg, ends: [route[Math.max(0, at - 1)].position, position] };
    }),
  );
  const boxes = stretches.map(({ ends }) => boxAround(ends));
  const index = new Flatbush(boxes.length);
  for (const { min, max } of boxes) index.add(min[0], min[1], max[0], max[1]);
  index.finish();

  const [x, y] = stage.reach;
  const worst = new Map<number, Encounter>();
  stretches.forEach((second, at) => {
    const { min, max } = boxes[at];
    for (const near of index.search(min[0] - x, min[1] - y, max[0] + x, max[1] + y)) {
      const first = stretches[near];
      if (first.robot >= second.robot) continue;
      const key = first.robot * routes.length + second.robot;
      const found = approach(first.ends, second.ends, stage.keepOut(first.robot, second.robot));
      if (found.ratio < (worst.get(key)?.ratio ?? 1) - ROUNDING)
        worst.set(key, { ...found, stretches: [first, second] });
    }
  });
  return [...worst.values()].sort((a, b) => a.ratio - b.ratio);
}

/** What keeps the routes from being safe whatever their timing. */
export function checkUntimed(
  stage: Stage,
  routes: readonly Waypoint[][],
  severity: Diagnostic["severity"],
): Diagnostic[] {
  const ending = severity === "error" ? `; ${OTHERWISE}` : "; until then, keep them apart yourself";
  const encounters = findEncounters(stage, routes);
  const found = encounters.slice(0, MOST_SHOWN).map((each) => describe(stage, each));
  if (encounters.length > MOST_SHOWN) {
    found.at(-1)!.message +=
      `; the same holds for ${encounters.length - MOST_SHOWN} more of the pairs`;
  }
  const traffic = stage.mission.world.obstacles.find(moves);
  if (traffic) {
    found.push({
      message: "this obstacle moves, and a waypoint mission cannot be timed to miss it",
      span: traffic.span,
      hint: "put a shape that stands still over its whole way",
    });
  }
  return found.map((each) => ({
    ...each,
    code: "unsynchronised",
    severity,
    hint: each.hint + ending,
  }));
}

function approach(
  first: Segment,
  second: Segment,
  { distance: least, downwash }: KeepOut,
): Omit<Encounter, "stretches"> {
  const shapes: Vector3[] = [[least, least, least], ...(downwash ? [downwash] : [])];
  const found = shapes.map((radii) => {
    const resize = (ends: Segment, power: number): Segment => {
      const [from, to] = ends.map((end) => end.map((part, axis) => part * radii[axis] ** power));
      return [from as Vector3, to as Vector3];
    };
    const nearest = nearestBetween(resize(first, -1), resize(second, -1));
    return { ratio: distance(...nearest), places: resize(nearest, 1) };
  });
  return found.reduce((best, each) => (each.ratio < best.ratio ? each : best));
}

function describe(
  stage: Stage,
  { stretches, places }: Encounter,
): Pick<Diagnostic, "message" | "span" | "hint" | "related" | "details"> {
  const isUpright = ({ ends }: Stretch): boolean => ends.some(([, , z]) => z <= LANDED);
  // The blame goes to the one that is free to go elsewhere, or else to the later step.
  const [other, own] = stretches.toSorted(
    (a, b) =>
      Number(isUpright(b)) - Number(isUpright(a)) || (a.leg?.start ?? 0) - (b.leg?.start ?? 0),
  );
  const [name, otherName] = [own, other].map(({ robot }) => stage.nameOf(robot));
  const keepOut = stage.keepOut(own.robot, other.robot);
  const [across, , upright] = keepOutExtent(keepOut);
  const gap = distance(...places);
  const [found, needed] = formatLengths(gap, keepOut.distance);
  const shortfall = gap < keepOut.distance ? `where ${needed} is needed` : "within their downwash";
  const [x, y, z] = places[stretches.indexOf(own)].map((part) => Number(part.toFixed(1)));
  const top = Math.max(...other.ends.map((end: Position) => end[2]));
  const column = `where ${otherName} ${other.ends[0][2] <= LANDED ? "starts" : "lands"}`;
  const hint = isUpright(own)
    ? `have ${name} take off and land at least ${formatLength(across)} from ${column}`
    : isUpright(other)
      ? `keep ${name} ${formatLength(across)} to the side of ${column}, or pass over it at ${formatLength(top + upright)} or higher`
      : `fly one of them ${formatLength(upright)} above the other here, or keep their ways ${formatLength(across)} apart`;
  const spanOf = ({ leg, robot }: Stretch): Diagnostic["span"] =>
    leg?.span ?? stage.mission.swarms[stage.mission.robots[robot].swarm].span;
  const isSameStep = JSON.stringify(spanOf(own)) === JSON.stringify(spanOf(other));
  return {
    message: `only timing keeps ${name} and ${otherName} apart, and waypoint missions share no clock: their ways are ${found} apart at ${formatPoint([x, y, z])}, ${shortfall}`,
    span: spanOf(own),
    hint,
    ...(!isSameStep && { related: [{ span: spanOf(other), message: `the way of ${otherName}` }] }),
    details: { robots: [name, otherName], distance: gap },
  };
}
