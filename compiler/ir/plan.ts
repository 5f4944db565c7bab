import type { Span } from "./diagnostic.ts";
import type { Mission } from "./mission.ts";
import type { Piece } from "./piece.ts";
import type { Arguments } from "./value.ts";
import type { Index, NonNegative } from "./world.ts";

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
  span: Span;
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
