// Version 1 of the flight log: what it holds besides Foxglove's messages. SI units throughout, and
// times in seconds since the flight began. Fields and channels may be added, but never changed.
import { LIMITS } from "../../compiler/formats/limits.ts";
import type { Diagnostic } from "../../compiler/ir/diagnostic.ts";
import type { Action, Leg } from "../../compiler/ir/plan.ts";
import type { Telemetry, Tick } from "../../runtime/executor/driver.ts";
import type { FlightEvent } from "../../runtime/executor/journal.ts";
import { POSE_SIZE } from "../../runtime/executor/trace.ts";
import type { LOG_LEVELS } from "./foxglove.ts";
import { choice, FLAG, INDEX, INTEGER, list, NUMBER, record, TEXT } from "./json-schema.ts";

/** The name of the file's first metadata record, and its `format`. */
export const LOG_FORMAT = "skein-log";
export const LOG_VERSION = 1;
export const PLAN_ATTACHMENT = "plan.json";
export const FLIGHT_ATTACHMENT = "flight.json";

export type Level = keyof typeof LOG_LEVELS;

/** What `flight.json` holds. */
export interface Heading {
  /** ISO 8601, in UTC. */
  openedAt: string;
  /** The robots that were simulated. */
  virtual: number[];
  sources: { file: string; text: string }[];
}

export interface Note {
  time: number;
  level: Level;
  text: string;
}

/** By the name of their schema. */
export interface Messages {
  "skein.Tick": Tick & { commands: { pose: number[]; onPlan: boolean; abandoned: boolean }[] };
  "skein.Telemetry": Pick<Telemetry, "status" | "reason" | "battery"> & {
    robot: number;
    measured: number;
    /** Absent where the robot gave one that is not a place. */
    pose?: number[];
    velocity: number[];
    /** -1 is no echo. */
    ranges?: number[];
    signals?: { source: string; strength: number }[];
  };
  /** These take the place of all from the one numbered `first` on. */
  "skein.Legs": { first: number; legs: Leg[] };
  /** One that lasts is written again, with the same number, as its end moves on. */
  "skein.Event": FlightEvent & { number: number };
  "skein.Action": Action;
  /** `obstacle` is an index into the map's, if it is one of those, and `shape` is the IR's JSON. */
  "skein.Sensed": { robot: number; time: number; obstacle?: number; shape: string };
  "skein.Diagnostic": Diagnostic;
  "skein.Note": Note;
  /** The last message of a log that was closed. */
  "skein.End": { completed: boolean };
}

const SECONDS = { ...NUMBER, minimum: -LIMITS.longest, maximum: LIMITS.longest };
const POSE = list({ ...NUMBER, minimum: -LIMITS.distance, maximum: LIMITS.distance }, POSE_SIZE);
const SPAN = record({ file: TEXT, line: INDEX, column: INDEX, endLine: INDEX, endColumn: INDEX });

const LEG = record(
  {
    step: TEXT,
    line: INDEX,
    start: SECONDS,
    end: SECONDS,
    status: choice("proven", "rehearsed"),
    index: INTEGER,
    robots: list(INDEX),
    span: SPAN,
  },
  {
    method: TEXT,
    coverage: NUMBER,
    coordination: record({ combinations: NUMBER, searched: INDEX }),
    figures: { ...record({}), additionalProperties: NUMBER },
  },
);

export const HEADING_SCHEMA = record({
  openedAt: TEXT,
  virtual: list(INDEX),
  sources: list(record({ file: TEXT, text: TEXT })),
});

export const SKEIN_SCHEMAS = {
  "skein.Tick": record({
    now: SECONDS,
    time: NUMBER,
    waiting: FLAG,
    until: NUMBER,
    commands: list(record({ pose: POSE, onPlan: FLAG, abandoned: FLAG })),
  }),
  "skein.Telemetry": record(
    {
      robot: INDEX,
      status: choice("active", "lost", "failed"),
      measured: NUMBER,
      velocity: list(NUMBER, POSE_SIZE),
    },
    {
      pose: POSE,
      reason: TEXT,
      battery: NUMBER,
      ranges: list(NUMBER),
      signals: list(record({ source: TEXT, strength: NUMBER })),
    },
  ),
  "skein.Legs": record({ first: INDEX, legs: list(LEG) }),
  "skein.Event": record(
    { number: INDEX, kind: TEXT, time: SECONDS, robots: list(INDEX) },
    { end: SECONDS, values: list(NUMBER) },
  ),
  "skein.Action": record({
    action: TEXT,
    time: SECONDS,
    robots: list(INDEX),
    line: INDEX,
    arguments: { ...record({}), additionalProperties: record({ value: record({ type: TEXT }) }) },
  }),
  "skein.Sensed": record({ robot: INDEX, time: SECONDS, shape: TEXT }, { obstacle: INDEX }),
  "skein.Diagnostic": record(
    { code: TEXT, severity: choice("error", "warning"), message: TEXT, span: SPAN },
    { hint: TEXT, related: list(record({ span: SPAN, message: TEXT })), details: record({}) },
  ),
  "skein.Note": record({ time: SECONDS, level: choice("info", "warning", "error"), text: TEXT }),
  "skein.End": record({ completed: FLAG }),
} satisfies Record<keyof Messages, object>;

/** Whether x, y, z and yaw are numbers that the log can hold. */
export function isPlace(pose: Float64Array): boolean {
  return pose.every((part) => Math.abs(part) <= LIMITS.distance);
}
