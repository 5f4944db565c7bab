import type { Leg } from "../../compiler/ir/plan.ts";
import type { Bounds, Grid, Shape, Vector2, Vector3 } from "../../compiler/ir/world.ts";

/**
 * What the page is handed, as JSON. It travels with the code that reads it, and so is no file
 * format. Robots are named by their indices, and every position is relative to `offset`.
 */
export interface Replay {
  mission: string;
  map: string;
  /** Where the motion comes from, in words. */
  origin: string;
  duration: number;
  /** Keeps a map that lies far from (0, 0) within the single precision of drawing. */
  offset: Vector2;
  bounds: Bounds;
  obstacles: ReplayObstacle[];
  robots: ReplayRobot[];
  tracks: PackedTracks;
  legs: ReplayLeg[];
  /** In order of time. */
  events: ReplayEvent[];
  /** The sets of robots that legs and events share. */
  groups: number[][];
  /** How many there were: the events hold only the first. */
  collisions: number;
  /** Absent with one robot. */
  separation?: Separation;
  tables: Table[];
  /** Absent where the plan comes without its source. */
  source?: Listing;
}

/** Base 64. */
export type Bytes = string;

/** `bits` holds one bit a cell, lowest first, in the order of a grid's runs. */
export type PackedGrid = Omit<Grid, "runs"> & { bits: Bytes };

export interface ReplayObstacle {
  shape: Exclude<Shape, Grid> | PackedGrid;
  hidden?: boolean;
  velocity?: Vector3;
}

export interface ReplayRobot {
  name: string;
  radius: number;
  flies: boolean;
}

export interface PackedTracks {
  robots: number;
  /** The most by which a drawn position is off the trace's along any axis, in metres. */
  tolerance: number;
  keys: number;
  bytes: Bytes;
}

export interface ReplayLeg extends Pick<Leg, "step" | "start" | "end" | "status" | "method"> {
  line: number;
  endLine: number;
  group: number;
}

export interface ReplayEvent {
  /** "collision", or the name of an action. */
  kind: string;
  time: number;
  group: number;
  /** A light's colour as the user wrote it, or what a robot hit. */
  detail?: string;
  line?: number;
}

/** Columns of equal length, with a row for each moment that is plotted. */
export interface Separation {
  times: number[];
  /** The pair that is nearest to its limit, as a share of that limit. */
  first: number[];
  second: number[];
  /** That pair's distance, centre to centre. */
  distance: number[];
  /** The least that this pair may be apart in the direction in which it stands. */
  limit: number[];
  /** The least distance of any pair. */
  closest: number[];
  /** What the limit depends on. */
  varies: { withDirection: boolean; withPair: boolean };
}

export interface Table {
  title: string;
  columns: string[];
  rows: Row[];
  note?: string;
}

export interface Row {
  label: string;
  cells: string[];
  /** Who reaches the figure, and when. */
  moment?: { time: number; robots: number[] };
}

export interface Listing {
  file: string;
  firstLine: number;
  lines: string[];
}
