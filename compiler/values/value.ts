import type { Span } from "../ir/diagnostic.ts";
import type { Piece } from "../ir/piece.ts";
import type { Backend } from "../ir/value.ts";
import type { Vehicle } from "../ir/vehicle.ts";
import type { Obstacle, Point, Vector3, World } from "../ir/world.ts";
import { type Dimension, LENGTH, PLAIN } from "./dimension.ts";

/** In SI units. While a function is checked without arguments, NaN stands for any number. */
export interface Quantity {
  kind: "quantity";
  value: number;
  dimension: Dimension;
}

export interface Vector {
  kind: "vector";
  components: number[];
  dimension: Dimension;
}

export interface List {
  kind: "list";
  items: Value[];
  depth: number;
  isKnown: boolean;
  /** Its length is not known, and its one item stands for all. */
  isOpen: boolean;
}

/** A place on Earth. It becomes a point where one is needed. */
export interface Geo {
  kind: "geo";
  latitude: number;
  longitude: number;
  altitude?: number;
}

export interface Formation {
  kind: "formation";
  /** Absent where it suits any number of robots. */
  count?: number;
  /** Gives nothing where an error has been reported. */
  offsets: (count: number) => Point[] | undefined;
  at?: Point;
}

export interface BackendValue {
  kind: "backend";
  backend: Backend;
  /** The vehicle models that can use it. With none, all can. */
  models: string[];
}

export interface MapValue {
  kind: "map";
  world: World;
  origin?: Geo;
  /** Its bounds are flat, so its ceiling is only a default. */
  isFlat?: boolean;
}

export interface VehicleValue {
  kind: "vehicle";
  vehicle: Vehicle;
  /** As written or inherited, for a vehicle that starts from this one. */
  fields: Map<string, Given>;
}

export interface Swarm {
  name: string;
  vehicle: Vehicle;
  starts: Vector3[];
  startsInFormation: boolean;
  headings: number[];
  links?: Backend[];
  /** Where its start is given. */
  span: Span;
}

/** A swarm, or some of it. */
export interface Robots {
  kind: "robots";
  swarm: Swarm;
  indices: number[];
}

/** What an error left behind, or what a parameter might be. It suits every use that `like` does. */
export interface Unknown {
  kind: "unknown";
  like?: Value["kind"];
}

export type Value =
  | Quantity
  | Vector
  | List
  | Geo
  | Formation
  | BackendValue
  | MapValue
  | VehicleValue
  | Robots
  | Unknown
  | { kind: "boolean"; value: boolean }
  /** `file` is where it was written, and so where it leads from as a path. */
  | { kind: "string"; value: string; file: string }
  | { kind: "choice"; value: string }
  | { kind: "shape"; obstacle: Obstacle }
  | { kind: "trajectory"; pieces: Piece[] }
  | { kind: "source"; name: string; position: Point; signal: Backend }
  | { kind: "scenario"; starts: List; goals: List }
  | { kind: "fleet"; starts: List; links: List };

export type ValueOf<Kind extends Value["kind"]> = Extract<Value, { kind: Kind }>;

/** An argument, option or field. A default has no span. */
export interface Given {
  value: Value;
  span?: Span;
}

/** The name of a source until a declaration gives it one. */
export const UNNAMED_SOURCE = "source";

export const UNKNOWN: Unknown = { kind: "unknown" };

export function quantity(value: number, dimension: Dimension = PLAIN): Quantity {
  return { kind: "quantity", value, dimension };
}

export function vector(components: number[], dimension: Dimension = LENGTH): Vector {
  return { kind: "vector", components, dimension };
}

export function listOf(items: Value[], isOpen = false): List {
  let [depth, known] = [1, !isOpen];
  for (const item of items) {
    if (item.kind === "list") depth = Math.max(depth, item.depth + 1);
    known &&= isKnown(item);
  }
  return { kind: "list", items, depth, isKnown: known, isOpen };
}

export function pointsOf({ items }: List): Point[] {
  return items.map((item) => (item as Vector).components as Point);
}

export function listOfPoints(points: readonly Point[]): List {
  return listOf(points.map((point) => vector(point)));
}

export function isNumeric(value: Value): value is Quantity | Vector {
  return value.kind === "quantity" || value.kind === "vector";
}

/** Whether nothing at all is known of it, so that no use of it is an error. */
export function isBlank(value: Value): boolean {
  return value.kind === "unknown" && value.like === undefined;
}

export function isKnown(value: Value): boolean {
  if (value.kind === "quantity") return !Number.isNaN(value.value);
  if (value.kind === "vector") return !value.components.some(Number.isNaN);
  return value.kind === "list" ? value.isKnown : value.kind !== "unknown";
}

export function kindOf(value: Value): Value["kind"] {
  return value.kind === "unknown" ? (value.like ?? "unknown") : value.kind;
}

/** Any value of the same type. */
export function blur(value: Value): Value {
  if (value.kind === "quantity") return quantity(NaN, value.dimension);
  if (value.kind === "vector") return vector([NaN, NaN, NaN], value.dimension);
  if (value.kind === "list") return listOf([blur(value.items[0] ?? UNKNOWN)], true);
  if (value.kind === "geo") return UNKNOWN;
  return value.kind === "unknown" ? value : { kind: "unknown", like: value.kind };
}

/** The first thing within a list, however deep, or else the value itself. */
export function leafOf(value: Value): Value {
  return value.kind === "list" && value.items.length > 0 ? leafOf(value.items[0]) : value;
}
