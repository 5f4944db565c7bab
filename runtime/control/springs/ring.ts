// A ring of equally spaced places, and how far to turn it so that they are clear.
import { keepOutExtent, type KeepOut } from "../../../compiler/ir/vehicle.ts";
import type { Bounds, Vector3 } from "../../../compiler/ir/world.ts";
import type { Chart } from "../../executor/chart.ts";
import type { Position } from "../../geometry/vector.ts";

export interface Ring {
  centre: Position;
  radius: number;
  count: number;
}

/** What a robot on a ring must keep clear of. */
export interface Hindrances {
  chart: Chart;
  region: Bounds;
  clearance: number;
  /** Robots that stand, and are no part of the ring. */
  parked: readonly { position: Position; keepOut: KeepOut }[];
}

/** Bounds on how many turns are tried between one place and the next. */
const FEWEST_TURNS = 24;
const MOST_TURNS = 720;
/** Metres. Turns that differ by less in their room are as good as each other. */
const ALIKE = 1e-6;

/** The angle from one place to the next. */
export function pitchOf({ count }: Ring): number {
  return (2 * Math.PI) / count;
}

/** The distance from one place to the next: Zamzam's (3.5). */
export function chordOf(ring: Ring): number {
  return 2 * ring.radius * Math.sin(pitchOf(ring) / 2);
}

export function placeOf({ centre: [x, y, z], radius }: Ring, bearing: number): Vector3 {
  return [x + radius * Math.cos(bearing), y + radius * Math.sin(bearing), z];
}

/** How far apart two robots on one level must be, whichever way they lie. */
export function breadthOf(keepOut: KeepOut): number {
  const [east, north] = keepOutExtent(keepOut);
  return Math.max(east, north);
}

/**
 * For equal turns from none up to one pitch, about `stride` apart along the ring: by how much its
 * worst place lacks the room to `spare`.
 */
export function shortfallsOf(
  ring: Ring,
  hindrances: Hindrances,
  spare: number,
  stride: number,
): number[] {
  const arc = ring.radius * pitchOf(ring);
  const turns = Math.min(MOST_TURNS, Math.max(FEWEST_TURNS, Math.ceil(arc / stride)));
  const shortfalls = Array<number>(turns).fill(0);
  for (let sample = 0; sample < turns * ring.count;) {
    const place = placeOf(ring, (sample * pitchOf(ring)) / turns);
    const excess = roomAt(place, hindrances, spare + arc) - spare;
    shortfalls[sample % turns] = Math.max(shortfalls[sample % turns], -excess);
    // Room shrinks no faster than a point moves.
    sample += Math.max(1, Math.floor((excess * turns) / arc));
  }
  return shortfalls;
}

/** The bearing for a place that is nearest to one that is wanted, among the turns with most room. */
export function turnClear(ring: Ring, bearing: number, shortfalls: readonly number[]): number {
  const turns = shortfalls.length;
  const least = Math.min(...shortfalls);
  const isGood = (turn: number): boolean =>
    shortfalls[((turn % turns) + turns) % turns] <= least + ALIKE;
  const stride = pitchOf(ring) / turns;
  const wanted = bearing / stride;
  let [below, above] = [Math.floor(wanted), Math.floor(wanted) + 1];
  if (isGood(below) && isGood(above)) return bearing;
  while (!isGood(below)) below--;
  while (!isGood(above)) above++;
  return stride * (wanted - below < above - wanted ? below : above);
}

/** How far a robot could move from a place on the level, up to `most`. Negative if it cannot be there. */
function roomAt(place: Position, hindrances: Hindrances, most: number): number {
  const { chart, region, clearance, parked } = hindrances;
  let room = most;
  for (const axis of [0, 1]) {
    room = Math.min(room, place[axis] - region.min[axis], region.max[axis] - place[axis]);
  }
  for (const { distance, velocity } of chart.near(place, clearance + most, 0)) {
    if (velocity.every((part) => part === 0)) room = Math.min(room, distance - clearance);
  }
  for (const { position, keepOut } of parked) {
    if (Math.abs(position[2] - place[2]) >= keepOutExtent(keepOut)[2]) continue;
    const apart = Math.hypot(position[0] - place[0], position[1] - place[1]);
    room = Math.min(room, apart - breadthOf(keepOut));
  }
  return room;
}
