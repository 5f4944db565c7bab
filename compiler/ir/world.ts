import type { Span } from "./diagnostic.ts";

/** East and north, in metres. */
export type Vector2 = [number, number];
/** East, north and up, in metres. */
export type Vector3 = [number, number, number];
/** A point with no height keeps the robot's altitude. */
export type Point = Vector2 | Vector3;

/** @exclusiveMinimum 0 */
export type Positive = number;
/** @minimum 0 */
export type NonNegative = number;
/**
 * @asType integer
 * @minimum 0
 */
export type Index = number;

/** The lowest and highest z of an upright shape. One without them reaches from floor to ceiling. */
export type Heights = [number, number];

export interface Box {
  kind: "box";
  min: Vector2;
  max: Vector2;
  heights?: Heights;
}

export interface Cylinder {
  kind: "cylinder";
  centre: Vector2;
  radius: Positive;
  heights?: Heights;
}

export interface Sphere {
  kind: "sphere";
  centre: Vector3;
  radius: Positive;
}

/**
 * A polygon that does not cross itself, wound either way, with its first corner not repeated.
 * @minItems 3
 */
export type Ring = Vector2[];

export interface Prism {
  kind: "prism";
  outline: Ring;
  holes?: Ring[];
  heights?: Heights;
}

/** The blocked cells of an occupancy grid or a voxel map. */
export interface Grid {
  kind: "grid";
  /** The lowest south-west corner. */
  origin: Vector3;
  /** The side of a cell. */
  cell: Positive;
  /** Cells along x and y and, in a voxel map, z. A flat grid reaches from floor to ceiling. */
  size: [Index, Index] | [Index, Index, Index];
  /** Lengths of alternating free and blocked runs, free first: x runs fastest, then y, then z. */
  runs: Index[];
}

export type Shape = Box | Cylinder | Sphere | Prism | Grid;

export interface Obstacle {
  /** Where it is at time 0. */
  shape: Shape;
  /** In the world, but not on the planner's map. */
  hidden?: boolean;
  /** Constant for the whole mission, through walls and bounds. */
  velocity?: Vector3;
  span: Span;
}

/** A place on the WGS 84 ellipsoid, in radians and metres. */
export interface GeoOrigin {
  latitude: number;
  longitude: number;
  altitude: number;
}

export interface Bounds {
  min: Vector3;
  max: Vector3;
}

/** The floor is at z = 0. */
export interface World {
  name: string;
  bounds: Bounds;
  obstacles: Obstacle[];
  origin?: GeoOrigin;
  span: Span;
}
