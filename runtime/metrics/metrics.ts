// The figures of section 7 of Agishev (2019), and what the shells and the guard did. SI units.

export interface Metrics {
  /** The least time between the poses that were differentiated. Briefer features are averaged. */
  interval: number;
  /** Of all robots, from the first tick to the last. */
  flight: Measures;
  /** Of each leg that takes time, as it was flown. */
  legs: LegMeasures[];
  /** Over the whole flight, in the plan's order. */
  robots: { name: string; length: number; speed: Magnitude }[];
  /** In order of time. */
  finds: Find[];
}

/** Of a group of robots over a stretch of time. */
export interface Measures {
  duration: number;
  /** Of the robots' paths, and of their centroid's. */
  length: { mean: number; max: number; centroid: number };
  speed: Magnitude;
  acceleration: Magnitude;
  jerk: Magnitude;
  snap: Magnitude;
  /** Absent with one robot. */
  formation?: FormationMeasures;
  shellContacts: Tally;
  /** Where the guard changed a command, and where it stopped a robot. */
  guardInterventions: Tally;
  guardStops: Tally;
}

export interface LegMeasures extends Measures {
  step: string;
  line: number;
  start: number;
  end: number;
  /** From the centroid to the goal, as the leg began and as it ended. A handler's leg has none. */
  goalDistance?: { start: number; end: number };
}

/** Over the robots and over time. Both are 0 where the stretch is too short to tell. */
export interface Magnitude {
  mean: number;
  max: number;
}

export interface FormationMeasures {
  /** Of the convex hull, seen from above. */
  area: Extent;
  /** From the centroid to the furthest robot. */
  radius: Extent;
  /** Between the closest two robots. */
  separation: Extent;
  /** The root mean square of the distances between all pairs. */
  spread: Extent;
}

export interface Extent extends Magnitude {
  min: number;
  /** Of the step's `formation`, or else of the shape in which the plan ends the leg. */
  nominal?: number;
  /** (mean - nominal) / nominal. Absent where the nominal is 0, as a line's area is. */
  deviation?: number;
}

/** The time is summed over the robots, or over the pairs in contact. */
export interface Tally {
  count: number;
  time: number;
}

/** Where a search took its source to be. Points have no height if the source has none. */
export interface Find {
  source: string;
  time: number;
  estimate: number[];
  position: number[];
  error: number;
}
