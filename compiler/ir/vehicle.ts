import type { Backend } from "./value.ts";
import type { NonNegative, Positive, Vector3 } from "./world.ts";

export interface Vehicle {
  name: string;
  model: "quadrotor" | "unicycle" | "holonomic";
  radius: Positive;
  /** How far the robot may stray from its planned position. */
  trackingError: NonNegative;
  /** The radii of the ellipsoid that no other robot's may overlap. */
  downwash?: [Positive, Positive, Positive];
  /** Bounds the length of the velocity vector. */
  maxSpeed: Positive;
  maxClimb: Positive;
  maxDescent: Positive;
  /** Bounds the length of the acceleration vector, gravity aside. */
  maxAcceleration: Positive;
  maxTurnRate: Positive;
  /** Seconds from a full battery to an empty one. */
  endurance: Positive;
  sensors: Backend[];
  driver?: Backend;
}

export function flies(vehicle: Vehicle): boolean {
  return vehicle.model === "quadrotor";
}

/** How far a planned centre stays from anything solid. */
export function marginOf(vehicle: Vehicle): number {
  return vehicle.radius + vehicle.trackingError;
}

/** The space around one robot's centre that another's must stay out of: a ball and an ellipsoid. */
export interface KeepOut {
  distance: number;
  /** Absent where neither has downwash, or the ball already holds the ellipsoid. */
  downwash?: Vector3;
}

/** `separation` is the distance that the mission requires besides, centre to centre. */
export function keepOutOf(first: Vehicle, second: Vehicle, separation = 0): KeepOut {
  const distance = Math.max(marginOf(first) + marginOf(second), separation);
  if (!first.downwash && !second.downwash) return { distance };

  // Unlike ellipsoids can overlap while the sum of their radii says not. This ellipsoid holds their
  // Minkowski sum (Kurzhanski's outer bound), is tight along x, and is exact for like ones.
  const [a, b] = [radiiOf(first), radiiOf(second)];
  const ratio = a[0] / b[0];
  const radius = (axis: number): number =>
    Math.sqrt((1 + 1 / ratio) * a[axis] ** 2 + (1 + ratio) * b[axis] ** 2);
  const downwash: Vector3 = [radius(0), radius(1), radius(2)];
  return Math.max(...downwash) > distance ? { distance, downwash } : { distance };
}

function radiiOf({ downwash, radius }: Vehicle): Vector3 {
  return downwash ?? [radius, radius, radius];
}

/** The factor by which an offset between two centres exceeds the keep-out: below 1, it is inside. */
export function keepOutRatio(keepOut: KeepOut, dx: number, dy: number, dz: number): number {
  const ratio = Math.sqrt(dx * dx + dy * dy + dz * dz) / keepOut.distance;
  const radii = keepOut.downwash;
  if (!radii) return ratio;
  const scaled = (dx / radii[0]) ** 2 + (dy / radii[1]) ** 2 + (dz / radii[2]) ** 2;
  return Math.min(ratio, Math.sqrt(scaled));
}

/** How far the keep-out reaches along each axis. */
export function keepOutExtent({ distance, downwash = [0, 0, 0] }: KeepOut): Vector3 {
  return downwash.map((radius) => Math.max(radius, distance)) as Vector3;
}
