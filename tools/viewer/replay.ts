import type { Diagnostic } from "../../compiler/ir/diagnostic.ts";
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
  /** What the mission surveys. */
  areas: Exclude<Shape, Grid>[];
  robots: ReplayRobot[];
  tracks: PackedTracks;
  legs: ReplayLeg[];
  /** In order of time. */
  events: ReplayEvent[];
  /** The sets of robots that legs and events share. */
  groups: number[][];
  findings: Finding[];
  /** How many errors there were: the findings hold only the first. */
  errors: number;
  /** Absent with one robot. */
  separation?: Separation;
  tables: Table[];
  /** The files that hold steps. There are none where the plan comes without its source. */
  listings: Listing[];
}

/** Base 64. */
export type Bytes = string;

/** A grid's blocked cells, merged into boxes as `mergeCells` gives them, in varints. */
export interface CellBoxes extends Pick<Grid, "origin" | "cell"> {
  kind: "cells";
  boxes: Bytes;
  count: number;
  /** Reaches from floor to ceiling. */
  flat: boolean;
}

/** A flat grid too intricate to build, drawn on the floor: one bit a cell, lowest first. */
export interface CellImage extends Pick<Grid, "origin" | "cell"> {
  kind: "image";
  size: [number, number];
  bits: Bytes;
}

export interface ReplayObstacle {
  shape: Exclude<Shape, Grid> | CellBoxes | CellImage;
  /** Drawn with larger cells than the map has. */
  coarsened?: boolean;
  hidden?: boolean;
  velocity?: Vector3;
}

export interface ReplayRobot {
  name: string;
  vehicle: string;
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

/** Some lines of one of the listings. */
export interface Place {
  listing: number;
  line: number;
  endLine: number;
}

/** A leg during which an error was found is not proven, whatever its plan says. */
export type Status = Leg["status"] | "not proven";

export interface ReplayLeg extends Pick<
  Leg,
  "step" | "start" | "end" | "method" | "coverage" | "coordination"
> {
  status: Status;
  group: number;
  place?: Place;
}

export interface ReplayEvent {
  action: string;
  time: number;
  group: number;
  /** A light's, as the user wrote it. */
  colour?: string;
  place?: Place;
}

export interface Finding extends Pick<Diagnostic, "code" | "severity" | "message" | "hint"> {
  moment?: Moment;
}

/** When something happens, and to whom. */
export interface Moment {
  time: number;
  robots: number[];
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
  /** The closest approach that the prover found, which may fall between two rows. */
  least?: { time: number; distance: number; limit: number };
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
  moment?: Moment;
  /** The figure is beyond its limit. */
  breach?: boolean;
}

export interface Listing {
  file: string;
  firstLine: number;
  lines: string[];
}
