// How near each leg's robots come to any other. The proof gives only the nearest of a whole plan.
import type { Leg, Plan } from "../../compiler/ir/plan.ts";
import { sweepPairs } from "./broad-phase.ts";
import type { Curve } from "./curve.ts";
import { Minimum } from "./minimum.ts";
import { Length } from "./objectives.ts";
import { visitOffsets } from "./separation.ts";
import { Track } from "./track.ts";

/** Centre to centre, in continuous time. Infinite for a robot that is alone. */
export function closestByLeg(plan: Plan): number[] {
  if (plan.robots.length < 2 || plan.duration === 0) return plan.legs.map(() => Infinity);
  const tracks = plan.robots.map(({ pieces }) => new Track(pieces));
  return plan.legs.map((leg) => closestIn(leg, tracks));
}

function closestIn({ robots, start, end }: Leg, tracks: readonly Track[]): number {
  const [own, minimum, length] = [new Set(robots), new Minimum(), new Length(1)];
  let closest = Infinity;
  const measure = (offset: Curve): boolean => {
    minimum.search(offset, length, 0, closest);
    closest = Math.min(closest, minimum.value);
    return true;
  };
  const meet = (first: number, second: number, from: number, to: number): boolean => {
    if (!own.has(first) && !own.has(second)) return true;
    visitOffsets(tracks[first], tracks[second], { distance: closest }, from, to, measure);
    return true;
  };
  // A first record keeps the sweep from pairing every robot with every other.
  for (const robot of robots) meet(robot, (robot + 1) % tracks.length, start, start);
  sweepPairs(tracks, () => closest / 2, start, end, meet);
  return closest;
}
