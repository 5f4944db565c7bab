import type { Span } from "./diagnostic.ts";
import type { Mission } from "./mission.ts";
import type { Piece } from "./piece.ts";
import type { Arguments } from "./value.ts";
import type { Index, NonNegative, Vector2 } from "./world.ts";

/** A mission's motion on one clock, with all that proving it again or flying it needs. */
export interface Plan {
  format: "skein-plan";
  version: 1;
  duration: NonNegative;
  seed: Index;
  /** In the order of the mission's robots. */
  robots: PlannedRobot[];
  /** In order of their start. Those of a `together` overlap. */
  legs: Leg[];
  /** In order of time. */
  actions: Action[];
  proof: Figures;
  mission: Mission;
}

export interface PlannedRobot {
  name: string;
  /** Without gaps, from time 0 to the plan's duration. */
  pieces: Piece[];
}

/** One step's motion. */
export interface Leg {
  step: string;
  line: Index;
  start: NonNegative;
  end: NonNegative;
  /** Over a rehearsed leg the pieces hold the nominal rehearsal, and prove nothing. */
  status: "proven" | "rehearsed";
  /** The step's place among the steps of the mission's body, in source order. */
  index: Index;
  /** Indices into the plan's robots. */
  robots: Index[];
  /** How the motion was found: "straight", or the name of a planner. */
  method?: string;
  coordination?: Coordination;
  /** Of a survey: the share of the area within reach that its swaths cover, from 0 to 1. */
  coverage?: NonNegative;
  /** What the step's strategies work out beforehand, by name, in SI units. */
  figures?: { [name: string]: number };
  span: Span;
}

/** What a search in coordination space found. */
export interface Coordination {
  /** The ways to give each robot one of its routes. */
  combinations: NonNegative;
  /** How many of those were searched. The rest were pruned. */
  searched: Index;
  /** For some of the pairs whose routes meet, the most entangled first. */
  diagrams: CoordinationDiagram[];
}

/** Two robots' progress along their routes, the first's across and the second's up. */
export interface CoordinationDiagram {
  /** Indices into the plan's robots. */
  robots: [Index, Index];
  /** Of the two routes. The cells divide them evenly. */
  lengths: [NonNegative, NonNegative];
  size: [Index, Index];
  /** Lengths of alternating runs of free and blocked cells, free first, the first robot's fastest. */
  runs: Index[];
  /** The distances that the two have come, at evenly spaced steps of the schedule. */
  path: Vector2[];
}

/** Something that robots do at an instant, other than move. */
export interface Action {
  /** "light", "photograph" or "wait". At a wait, the plan's clock stops for the operator. */
  action: string;
  time: NonNegative;
  robots: Index[];
  arguments: Arguments;
  line: Index;
}

/** The most or least of something over a whole plan, with who reaches it and when. */
export interface Extreme {
  value: number;
  time: NonNegative;
  robots: string[];
}

export interface Approach extends Extreme {
  /** The least that the rules allow here. */
  limit: number;
  /** What is left of the value if the robots stray towards it by their whole tracking error. */
  worstCase: number;
}

/** What the prover measured, of planned positions. */
export interface Figures {
  /** Centre to centre, of the closest pair. Absent with one robot. */
  separation?: Approach;
  /** Body to obstacle. Absent with no obstacles. */
  clearance?: Approach;
  speed: Extreme;
  climb: Extreme;
  descent: Extreme;
  acceleration: Extreme;
  turnRate: Extreme;
}
