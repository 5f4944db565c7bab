import type { Bodies } from "./bodies.ts";
import type { HopTables } from "./hop-tables.ts";
import type { Roadmap } from "./roadmap.ts";

/** A node of the roadmap for each robot. */
export type Configuration = Int32Array;

/** A group's problem on one roadmap. */
export interface Instance {
  roadmap: Roadmap;
  bodies: Bodies;
  starts: Configuration;
  goals: Configuration;
  hops: HopTables;
  /** See `Search`. */
  isSecond?: boolean;
}

/** No robot, or no node. */
export const NONE = -1;
