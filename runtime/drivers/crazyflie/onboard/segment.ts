/** One drone's motion between two times of the plan at which all robots rest. */
export interface Segment {
  from: number;
  to: number;
  /** In bytes, from the start of the trajectory memory. */
  offset: number;
  pieces: number;
  compressed: boolean;
}

/** What is written to one drone's trajectory memory, from its start. */
export interface Upload {
  memory: Uint8Array;
  /** In order of time. Each is in the map's frame, and is started as it is: absolute, at timescale 1. */
  segments: Segment[];
}
