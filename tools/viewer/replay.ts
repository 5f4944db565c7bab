import type { Diagnostic } from "../../compiler/ir/diagnostic.ts";
import type { Leg } from "../../compiler/ir/plan.ts";
import type { Bounds, Grid, Shape, Vector2, Vector3 } from "../../compiler/ir/world.ts";
import type { Field } from "../../runtime/avoidance/potential.ts";

/**
 * What the page is handed, as JSON. It travels with the code that reads it, and so is no file
 * format. Robots are named by their indices, and every position is relative to `offset`.
 */
export interface Replay {
  mission: string;
  map: string;
  /** Where the motion comes from, in words. */
  origin: string;
  /** Only a real flight has this. `strayed`: a robot was beyond its declared tracking error. */
  real?: { caveats: string[]; cutShort: boolean; strayed: boolean };
  /** The guard was off. */
  unguarded: boolean;
  /** Every statement was flown to its end. */
  completed: boolean;
  duration: number;
  /** Keeps a map that lies far from (0, 0) within the single precision of drawing. */
  offset: Vector2;
  bounds: Bounds;
  obstacles: ReplayObstacle[];
  /** What the mission surveys. */
  areas: Exclude<Shape, Grid>[];
  robots: ReplayRobot[];
  tracks: PackedTracks;
  /** Absent where the flight kept to the plan too closely to tell them apart. */
  planned?: PackedTracks;
  /** As they were flown. */
  legs: ReplayLeg[];
  /** In order of time. */
  events: ReplayEvent[];
  /** The sets of robots that legs and events share. */
  groups: number[][];
  findings: Finding[];
  /** How many errors there were: the findings hold only the first. */
  errors: number;
  /** None of them is a collision or a breach of a rule. */
  safe: boolean;
  /** Absent with one robot. */
  separation?: Separation;
  plots: Plot[];
  /** What lasted. `Spells` reads it. */
  spells: Bytes;
  searches: Search[];
  tables: Table[];
  /** Of the whole flight. */
  metrics?: Table[];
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
  /** When a hidden one was first sensed. */
  sensed?: number;
  velocity?: Vector3;
}

export interface ReplayRobot {
  name: string;
  vehicle: string;
  radius: number;
  flies: boolean;
  /** It was simulated, in a real flight. */
  virtual?: boolean;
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
  /** Why a leg that is no step of the mission's body was flown. */
  cause?: "handler" | "failsafe";
  /** By the name of each vehicle in it, if it avoids by `potential_field`. */
  fields?: Record<string, Field>;
  metrics?: Table[];
}

/** An action of the mission, or an incident of the flight. */
export interface ReplayEvent {
  action: string;
  /** Only an incident has one. */
  tone?: Tone;
  time: number;
  group: number;
  /** A light's, as the user wrote it. */
  colour?: string;
  place?: Place;
}

/** One of the page's colours. */
export type Tone =
  "accent" | "safe" | "caution" | "danger" | "unmapped" | "shell" | "text" | "muted";

export interface Plot {
  name: string;
  unit: string;
  /** A dashed one is what the others are measured against. */
  lines: { label: string; tone: Tone; dashed?: boolean }[];
  runs: Run[];
}

/** A plot's lines for one group of robots over a stretch of time. */
export interface Run {
  group: number;
  times: number[];
  /** For each line: a value for each time, one for all of them, or none. */
  values: number[][];
}

/** A leg that seeks a source. */
export interface Search {
  source: string;
  start: number;
  end: number;
  /** One that has no height is drawn at the robots'. */
  position: Vector3;
  found?: { time: number; estimate: Vector3; error: number };
  /** Every signal depends on distance alone, so these are circles. The innermost is first. */
  contours: { radius: number; strength: number }[];
  /** The robots' estimates of the signal's gradient. `Gradients` reads them. */
  gradients: Bytes;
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
  /** The robots stray from their planned positions, and the limit allows for that. */
  strays: boolean;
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
