import type { Bodies } from "./bodies.ts";
import type { Roadmap } from "./roadmap.ts";

/** A node of the roadmap for each robot. */
export type Configuration = Int32Array;

/** A group's problem on one roadmap. */
export interface Instance {
  roadmap: Roadmap;
  bodies: Bodies;
  starts: Configuration;
  goals: Configuration;
  /** For each robot, the edges from each node to its goal. */
  hops: readonly Uint16Array[];
}

/** No robot, or no node. */
export const NONE = -1;
