import type { Span } from "./diagnostic.ts";
import type { Piece } from "./piece.ts";
import type { Point, Shape } from "./world.ts";

/**
 * An evaluated argument, tagged with its type. Steps and backends take their arguments by name in
 * this form, so that a new one, from the stdlib or a plugin, needs no new version of the IR.
 */
export type Value =
  /** In SI units, which `unit` spells out: "", "m", "s", "rad", "m/s", "rad/s", "m/s^2". */
  | { type: "quantity"; value: number; unit: string }
  | { type: "boolean"; value: boolean }
  | { type: "string"; value: string }
  | { type: "choice"; value: string }
  | { type: "point"; value: Point }
  | { type: "points"; value: Point[] }
  /** Offsets from an origin, which `at` places. */
  | { type: "formation"; value: { offsets: Point[]; at?: Point } }
  | { type: "shape"; value: Shape }
  | { type: "trajectory"; value: Piece[] }
  /** The emitter of a signal. Robots do not know its position. */
  | { type: "source"; value: { name: string; position: Point; signal: Backend } }
  | { type: "backend"; value: Backend }
  | { type: "list"; value: Value[] };

export interface Argument {
  value: Value;
  /** Where the user wrote it. A default from the declaration has none. */
  span?: Span;
}

/** By parameter name, with defaults filled in. An optional one that was not given is absent. */
export interface Arguments {
  [name: string]: Argument;
}

/** A use of something that is declared `extern` and implemented under the same kind and name. */
export interface Backend {
  /** "planner", "smoothing", "control", "avoidance", "signal", "sensor", "driver" or "link". */
  kind: string;
  name: string;
  arguments: Arguments;
}

/** What a value of each type holds. */
type Contents = { [Each in Value as Each["type"]]: Each["value"] };

/** An argument's value, if it is given and of the type named. */
export function argumentOf<Type extends keyof Contents>(
  given: Arguments,
  name: string,
  type: Type,
): Contents[Type] | undefined {
  const value = Object.hasOwn(given, name) ? given[name].value : undefined;
  return value?.type === type ? (value.value as Contents[Type]) : undefined;
}
