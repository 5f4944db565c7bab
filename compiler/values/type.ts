import { alternatives, quoted, withArticle } from "../wording.ts";
import {
  describeDimension,
  type Dimension,
  LENGTH,
  NAMED_DIMENSIONS,
  PLAIN,
  siUnitOf,
  SPEED,
} from "./dimension.ts";
import { isBlank, kindOf, listOf, quantity, UNKNOWN, type Value, vector } from "./value.ts";

/** With no dimension, it takes any. */
export interface QuantityType {
  kind: "quantity";
  dimension?: Dimension;
  isWhole?: boolean;
  sign?: "positive" | "nonnegative";
  least?: number;
  most?: number;
}

export type Type =
  | QuantityType
  | { kind: "vector"; dimension?: Dimension }
  | { kind: "list"; element: Type }
  | { kind: "choice"; words: string[] }
  | { kind: "union"; members: Type[] }
  | { kind: "backend"; role: string }
  | { kind: "string"; isColour?: boolean }
  /** An obstacle is a shape that may be hidden or moving. */
  | { kind: "shape"; isObstacle?: boolean }
  | { kind: "any" | "boolean" | "geo" | "formation" | "trajectory" | "source" }
  | { kind: "map" | "vehicle" | "robots" | "scenario" | "fleet" };

export const BACKEND_ROLES = [
  "planner",
  "smoothing",
  "control",
  "avoidance",
  "signal",
  "sensor",
  "driver",
  "link",
];

export const MODELS = ["quadrotor", "unicycle", "holonomic"];

export const ANY: Type = { kind: "any" };
export const BOOLEAN: Type = { kind: "boolean" };
export const NUMBER: Type = { kind: "quantity", dimension: PLAIN };
export const INTEGER: QuantityType = { kind: "quantity", dimension: PLAIN, isWhole: true };
export const POINT: Type = { kind: "vector", dimension: LENGTH };
export const FORMATION: Type = { kind: "formation" };

const PLAIN_KINDS = [
  "any",
  "boolean",
  "string",
  "geo",
  "shape",
  "formation",
  "trajectory",
  "source",
  "map",
  "vehicle",
  "robots",
  "scenario",
  "fleet",
] as const;

export const NAMED_TYPES: ReadonlyMap<string, Type> = new Map<string, Type>([
  ...NAMED_DIMENSIONS.map(
    ({ name, dimension }) => [name, { kind: "quantity", dimension }] as const,
  ),
  ...PLAIN_KINDS.map((kind) => [kind, { kind }] as const),
  ...BACKEND_ROLES.map((role) => [role, { kind: "backend", role }] as const),
  ["integer", INTEGER],
  ["quantity", { kind: "quantity" }],
  ["point", POINT],
  ["velocity", { kind: "vector", dimension: SPEED }],
  ["direction", { kind: "vector", dimension: PLAIN }],
  ["vector", { kind: "vector" }],
  ["colour", { kind: "string", isColour: true }],
  ["obstacle", { kind: "shape", isObstacle: true }],
]);

export function membersOf(type: Type): Type[] {
  return type.kind === "union" ? type.members : [type];
}

/** Whether a value is of a type, or can be made so. Of a list, only the first item counts. */
export function fits(value: Value, type: Type): boolean {
  if (isBlank(value)) return true;
  switch (type.kind) {
    case "any":
      return true;
    case "union":
      return type.members.some((member) => fits(value, member));
    case "quantity":
    case "vector":
      if (value.kind === "geo")
        return type.kind === "vector" && (type.dimension ?? LENGTH) === LENGTH;
      return value.kind === type.kind && (type.dimension ?? value.dimension) === value.dimension;
    case "list":
      return value.kind === "list" && fits(value.items[0] ?? UNKNOWN, type.element);
    case "formation":
      return value.kind === "list"
        ? fits(value.items[0] ?? UNKNOWN, POINT)
        : kindOf(value) === "formation";
    case "choice":
      return value.kind === "choice"
        ? type.words.includes(value.value)
        : kindOf(value) === "choice";
    case "backend":
      return value.kind === "backend"
        ? value.backend.kind === type.role
        : kindOf(value) === "backend";
    default:
      return kindOf(value) === type.kind;
  }
}

/** Stands for any value of a type. */
export function anyOf(type: Type): Value {
  switch (type.kind) {
    case "quantity":
      return type.dimension === undefined ? UNKNOWN : quantity(NaN, type.dimension);
    case "vector":
      return type.dimension === undefined ? UNKNOWN : vector([NaN, NaN, NaN], type.dimension);
    case "list":
      return listOf([anyOf(type.element)], true);
    case "any":
    case "union":
    case "geo":
      return UNKNOWN;
    default:
      return { kind: "unknown", like: type.kind };
  }
}

export function typeOf(value: Value): Type {
  switch (value.kind) {
    case "quantity":
    case "vector":
      return { kind: value.kind, dimension: value.dimension };
    case "list":
      return { kind: "list", element: typeOf(value.items[0] ?? UNKNOWN) };
    case "choice":
      return { kind: "choice", words: [value.value] };
    case "backend":
      return { kind: "backend", role: value.backend.kind };
    case "shape":
      return {
        kind: "shape",
        isObstacle: value.obstacle.hidden || value.obstacle.velocity !== undefined,
      };
    default:
      return NAMED_TYPES.get(kindOf(value)) ?? ANY;
  }
}

const NOUNS: Partial<Record<Type["kind"], string>> = {
  any: "a value",
  boolean: "a condition",
  geo: "a place on Earth",
  robots: "a swarm",
};

/** "a length", "a list of points", "`order` or `nearest`". */
export function describeType(type: Type): string {
  switch (type.kind) {
    case "quantity":
      if (type.dimension === undefined) return "a quantity";
      return type.isWhole ? "a whole number" : describeDimension(type.dimension);
    case "vector":
      if (type.dimension === undefined) return "a tuple";
      if (type.dimension === PLAIN) return "a tuple of plain numbers";
      if (type.dimension === LENGTH) return "a point";
      return type.dimension === SPEED ? "a velocity" : `a tuple in ${siUnitOf(type.dimension)}`;
    case "list": {
      const items = describeType(membersOf(type.element)[0]).replace(
        /^an? (whole \w+|turn \w+|\w+)/,
        "$1s",
      );
      return type.element.kind === "any" ? "a list" : `a list of ${items.replace(/tys\b/, "ties")}`;
    }
    case "choice":
      return alternatives(type.words.map(quoted));
    case "union":
      return alternatives(type.members.map(describeType));
    case "backend":
      return withArticle(type.role === "smoothing" ? "smoothing method" : type.role);
    case "string":
      return type.isColour ? "a colour" : "a text";
    case "shape":
      return type.isObstacle ? "an obstacle" : "a shape";
    default:
      return NOUNS[type.kind] ?? withArticle(type.kind);
  }
}

export function describeValue(value: Value): string {
  return describeType(typeOf(value));
}
