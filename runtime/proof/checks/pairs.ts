import type { Approach } from "../../../compiler/ir/plan.ts";
import { type KeepOut, keepOutExtent, keepOutOf } from "../../../compiler/ir/vehicle.ts";
import { distance as distanceBetween } from "../../geometry/vector.ts";
import { positionAt } from "../../trajectory/pieces.ts";
import { sweepPairs } from "../broad-phase.ts";
import type { Curve } from "../curve.ts";
import { DownwashRatio } from "../downwash.ts";
import type { Findings } from "../findings.ts";
import { improvementOn, Minimum } from "../minimum.ts";
import { Length } from "../objectives.ts";
import { visitOffsets } from "../separation.ts";
import type { Subject } from "../subject.ts";
import { TOLERANCE } from "../tolerance.ts";
import { timeAt } from "../track.ts";

/** With this many breaches found, the flight is refused, and only the closest pair is still sought. */
const MOST_CONFLICTS = 10_000;

const minimum = new Minimum();
const distance = new Length(1);

/** Checks separation and downwash, and gives the closest approach. */
export function checkPairs(
  subjects: readonly Subject[],
  separation: number,
  duration: number,
  findings: Findings,
): Approach | undefined {
  if (subjects.length < 2) return undefined;
  const vehicles = [...new Set(subjects.map(({ vehicle }) => vehicle))];
  const kinds = subjects.map(({ vehicle }) => vehicles.indexOf(vehicle));
  const keepOuts = vehicles.map((a) => vehicles.map((b) => keepOutOf(a, b, separation)));
  const ratios = vehicles.map((a) => vehicles.map((b) => new DownwashRatio(a, b)));
  // A pair's keep-out lies within the reach of each of the two, so half of each is enough padding.
  const reaches = keepOuts.map((row) =>
    row
      .map(keepOutExtent)
      .reduce<number[]>((a, b) => a.map((x, axis) => Math.max(x, b[axis])), [0, 0, 0]),
  );
  const full = findings.breaches.length + MOST_CONFLICTS;
  const isJudging = (): boolean => findings.breaches.length < full;
  const closest = closestNeighbours(subjects);

  function judge(
    robots: number[],
    keepOut: KeepOut,
    offset: Curve,
    from: number,
    to: number,
  ): void {
    const least = isJudging() ? keepOut.distance - TOLERANCE : 0;
    const apart = minimum.search(offset, distance, least, closest.value);
    if (minimum.value < improvementOn(closest.value, distance)) {
      Object.assign(closest, {
        value: minimum.value,
        time: timeAt(from, to, minimum.share),
        robots,
      });
    }
    if (!isJudging()) return;
    if (!apart) {
      const claim = { rule: "separation", robots, limit: keepOut.distance } as const;
      findings.addApproach(claim, minimum, offset, distance, from, to);
    }
    const ratio = ratios[kinds[robots[0]]][kinds[robots[1]]];
    if (keepOut.downwash && !minimum.search(offset, ratio, 1 - TOLERANCE)) {
      findings.addApproach(
        { rule: "downwash", robots, limit: 1 },
        minimum,
        offset,
        ratio,
        from,
        to,
      );
    }
  }

  sweepPairs(
    subjects.map(({ track }) => track),
    (robot, axis) => Math.max(isJudging() ? reaches[kinds[robot]][axis] : 0, closest.value) / 2,
    0,
    duration,
    (first, second, start, end) => {
      const keepOut = keepOuts[kinds[first]][kinds[second]];
      const reach = isJudging()
        ? { distance: Math.max(keepOut.distance, closest.value), downwash: keepOut.downwash }
        : { distance: closest.value };
      const robots = [first, second];
      visitOffsets(subjects[first].track, subjects[second].track, reach, start, end, (...span) => {
        judge(robots, keepOut, ...span);
        return true;
      });
      return isJudging() || closest.value > TOLERANCE;
    },
  );

  const [first, second] = closest.robots;
  const errors = subjects[first].vehicle.trackingError + subjects[second].vehicle.trackingError;
  return {
    value: closest.value,
    time: closest.time,
    robots: [subjects[first].name, subjects[second].name],
    limit: keepOuts[kinds[first]][kinds[second]].distance,
    worstCase: Math.max(0, closest.value - errors),
  };
}

/** A first record to beat: the closest at time 0 of those that follow each other in the list. */
function closestNeighbours(subjects: readonly Subject[]): {
  value: number;
  time: number;
  robots: number[];
} {
  const starts = subjects.map(({ pieces }) => positionAt(pieces[0], 0));
  let closest = { value: Infinity, time: 0, robots: [0, 1] };
  for (let robot = 1; robot < starts.length; robot++) {
    const value = distanceBetween(starts[robot - 1], starts[robot]);
    if (value < improvementOn(closest.value, distance)) {
      closest = { value, time: 0, robots: [robot - 1, robot] };
    }
  }
  return closest;
}
