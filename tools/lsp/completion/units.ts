import { type CompletionItem, CompletionItemKind } from "vscode-languageserver";
import {
  ANGLE,
  describeDimension,
  type Dimension,
  LENGTH,
  SPEED,
  TIME,
  UNITS,
} from "../../../compiler/values/dimension.ts";
import type { Type } from "../../../compiler/values/type.ts";

const DIMENSIONS = new Map<string, Dimension>([
  ...Object.entries(UNITS).map(([name, { dimension }]) => [name, dimension] as const),
  ...["m/s", "cm/s", "km/h"].map((name) => [name, SPEED] as const),
  ...["deg/s", "rad/s"].map((name) => [name, ANGLE - TIME] as const),
  ["m/s^2", SPEED - TIME],
  ["m^2", 2 * LENGTH],
]);

/** Those of the type, or all where it may have any dimension. */
export function unitItems(expected: Type | undefined): CompletionItem[] {
  const wanted = dimensionsOf(expected);
  return [...DIMENSIONS]
    .filter(([, dimension]) => wanted.includes(dimension) || wanted.includes(undefined))
    .map(([label, dimension]) => ({
      label,
      kind: CompletionItemKind.Unit,
      detail: describeDimension(dimension),
    }));
}

function dimensionsOf(type: Type | undefined): (Dimension | undefined)[] {
  if (!type || type.kind === "any") return [undefined];
  if (type.kind === "union") return type.members.flatMap(dimensionsOf);
  if (type.kind === "list") return dimensionsOf(type.element);
  if (type.kind === "formation") return [LENGTH];
  if (type.kind === "quantity" && type.isWhole) return [];
  return type.kind === "quantity" || type.kind === "vector" ? [type.dimension] : [];
}
