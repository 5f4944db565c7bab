import type { Breach } from "./findings.ts";

/** One error's worth of breaches. */
export interface Cause<Place> {
  /** The worst of them. */
  breach: Breach;
  place: Place;
  /** How many more robots, or pairs, break the same rule there. */
  others: number;
}

/** Groups breaches by rule and by place, in order of time. Places with one key are one place. */
export function groupBreaches<Place>(
  breaches: readonly Breach[],
  placeOf: (breach: Breach) => Place,
  keyOf: (place: Place) => string,
): Cause<Place>[] {
  const groups = new Map<string, { breach: Breach; place: Place; robots: Set<string> }>();
  // Two that come too close are in each other's downwash on the way.
  const tooClose = new Set(
    breaches.filter(({ rule }) => rule === "separation").map(({ robots }) => robots.join()),
  );
  for (const breach of breaches) {
    const robots = breach.robots.join();
    if (breach.rule === "downwash" && tooClose.has(robots)) continue;
    const place = placeOf(breach);
    const key = `${breach.rule} ${keyOf(place)}`;
    const group = groups.get(key) ?? { breach, place, robots: new Set() };
    if (isWorse(breach, group.breach)) Object.assign(group, { breach, place });
    groups.set(key, group);
    group.robots.add(robots);
  }
  return [...groups.values()]
    .map(({ breach, place, robots }) => ({ breach, place, others: robots.size - 1 }))
    .sort((a, b) => a.breach.time - b.breach.time);
}

/** Excesses that differ by less are alike, and the earlier or the lower-numbered robot is named. */
const ALIKE = 1e-6;

function isWorse(a: Breach, b: Breach): boolean {
  if (Boolean(a.undecided) !== Boolean(b.undecided)) return !a.undecided;
  const excess = excessOf(a) - excessOf(b);
  if (Math.abs(excess) > ALIKE) return excess > 0;
  return Math.abs(a.time - b.time) > ALIKE ? a.time < b.time : a.robots[0] < b.robots[0];
}

/** All that are inside an obstacle are equally wrong. */
function excessOf({ rule, found, limit }: Breach): number {
  return Math.abs((rule === "clearance" ? Math.max(0, found) : found) - limit);
}
