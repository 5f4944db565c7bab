// What is asked of the thread that plans while a person edits, and what it answers.
import type { Diagnostic, Span } from "../../compiler/ir/diagnostic.ts";
import type { Conditions } from "../../runtime/drivers/sim/conditions.ts";

export interface Job {
  path: string;
  /** Unsaved texts, by path, which stand in for the files. */
  buffers?: ReadonlyMap<string, string>;
  /** One after another. `undefined` is the file's only one. */
  missions: readonly (string | undefined)[];
  set?: Record<string, string>;
  seed: number;
  pluginFiles: readonly string[];
  /** Asks for the first mission to be simulated too, and for its replay. */
  replay?: { conditions: Partial<Conditions>; run: number };
}

/** One step as it is written, over all the times that it is flown. */
export interface StepFigures {
  span: Span;
  count: number;
  seconds: number;
  /** Centre to centre, between one of its robots and any other. */
  closest: number;
  isProven: boolean;
}

export interface Findings {
  diagnostics: Diagnostic[];
  sources: Map<string, string>;
}

export type Answer =
  /** A file that the job depends on, whether or not it is there. */
  | { kind: "read"; path: string }
  | (Findings & { kind: "plan"; steps: StepFigures[] })
  /** With no page, the mission is refused. `starts` has the time at which each step's line is reached. */
  | (Findings & { kind: "replay"; page?: string; starts: [line: number, time: number][] })
  | { kind: "failure"; message: string }
  | { kind: "done" };
