// All that a plugin sees of Skein. It imports nothing, so that it can be published as it stands.
// Figures are in SI units, angles in radians, and the frame is east, north, up.

export type Vector = [x: number, y: number, z: number];

/** A plugin may leave z out: a point is then at the height of `from`, and a velocity is level. */
export type VectorLike = readonly number[];

/**
 * By the names in the declaration, with defaults filled in. A quantity is a number, a point an array
 * of numbers, and a choice its word.
 */
// oxlint-disable-next-line typescript/no-explicit-any -- their types are in text that TypeScript cannot read
export type Arguments = Record<string, any>;

/** The default export of a plugin's module. */
export interface Plugin {
  /** One `extern planner`, `extern control` or `extern avoidance` for each function below. */
  declarations: string;
  planner?: Record<string, Planner>;
  control?: Record<string, Strategy>;
  avoidance?: Record<string, Strategy>;
  /** The path of the module, for diagnostics to point into. `--plugin` fills it in. */
  file?: string;
}

/** Gives the corners of a clear route from `from` to `to`, both included, or nothing if it has none. */
export type Planner = (
  problem: Problem,
  given: Arguments,
) => readonly VectorLike[] | undefined | null;

export interface Problem {
  from: Vector;
  to: Vector;
  space: Space;
  /** Draws from 0 up to 1, as the mission's seed dictates. */
  random: () => number;
}

/** Where the robot's centre may be. Its size and the mission's requirements are allowed for. */
export interface Space {
  /** Opposite corners of a box that holds it. In a plane, their z is the same. */
  min: Vector;
  max: Vector;
  /** Whether a point is in the space, or all of the straight line between two. */
  isClear: (from: VectorLike, to?: VectorLike) => boolean;
}

/** Called once for each robot of a step. What it gives steers that robot, and may keep state. */
export type Strategy = (robot: Robot, given: Arguments) => Steer;

/** Called at each tick. It gives the velocity that the robot should take up. */
export type Steer = (tick: Tick) => VectorLike;

export interface Robot {
  /** `scouts[0]` */
  name: string;
  model: "quadrotor" | "unicycle" | "holonomic";
  radius: number;
  /** The radius and the tracking error together. */
  margin: number;
  maxSpeed: number;
  maxAcceleration: number;
}

export interface Motion {
  position: Vector;
  velocity: Vector;
}

export interface Tick extends Motion {
  /** Seconds since the step began. */
  time: number;
  /** Where the plan has the robot now. After the plan's end, that is its goal. */
  reference: Motion;
  /** What the strategy before this one gave. The first gets a velocity that follows the reference. */
  wanted: Vector;
  /** The other robots whose centres are within a distance of this one's. */
  neighbours: (range: number) => Neighbour[];
  /** The obstacles within a distance of the centre. A concave one, or a grid, comes in convex parts. */
  obstacles: (range: number) => Nearby[];
}

export interface Nearby {
  /** From this robot's centre: to an obstacle's surface, or to a neighbour's centre. */
  distance: number;
  /** The direction that leads away from it, of length 1. */
  away: Vector;
  velocity: Vector;
}

export interface Neighbour extends Nearby, Motion {
  name: string;
  margin: number;
}
