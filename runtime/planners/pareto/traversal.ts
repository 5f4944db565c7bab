import type { Budget } from "../budget.ts";
import type { Conflict, Order } from "./conflicts.ts";
import type { Course, Projection } from "./projection.ts";
import type { Target, Timetable, Timing } from "./timetable.ts";

/** Two courses that meet, the first across and the second up. */
export interface Encounter {
  first: Course;
  second: Course;
  projection: Projection;
  /** If the two cannot pass at all, one conflict with no orders. */
  conflicts: readonly Conflict[];
}

/** The coordination space of some robots, as its pairwise projections (Roger, 2020, section 3.4). */
export interface CoordinationSpace {
  courses: readonly Course[];
  encounters: readonly Encounter[];
  /** Orders that served some of these robots, and are worth trying first. */
  hint: readonly Order[];
}

export interface Means {
  timetable: Timetable;
  budget: Budget;
  /** How much of the budget one traversal may spend before it gives up. */
  effort: number;
}

/** Looks for a way through a coordination space that meets a target. */
export type Traversal = (
  space: CoordinationSpace,
  target: Target,
  means: Means,
) => Timing | "none" | "gave up";
