import type { Expression } from "../../grammar/tree.ts";
import type { Bound } from "../evaluation/arguments.ts";
import { offsetsFor } from "../evaluation/formation.ts";
import { localise } from "../evaluation/geo.ts";
import type { Scope } from "../evaluation/scope.ts";
import type { Argument, Arguments, Value as Lowered } from "../ir/value.ts";
import type { Point } from "../ir/world.ts";
import { LENGTH, siUnitOf } from "../values/dimension.ts";
import { describeValue } from "../values/type.ts";
import { isKnown, pointsOf, type Value } from "../values/value.ts";

/**
 * Arguments as the IR holds them, or nothing if one is unknown. `robots` is the number that a
 * formation is for.
 */
export function lowerArguments(given: Bound, robots?: number): Arguments | undefined {
  const entries: [string, Argument][] = [];
  for (const [name, { value, span }] of given.given()) {
    const node = given.nodes.get(name) ?? {
      kind: "broken",
      names: [],
      start: given.place.start,
      end: given.place.end,
    };
    const lowered = isKnown(value) ? lowerValue(value, node, given.scope, robots) : undefined;
    if (lowered) entries.push([name, { value: lowered, ...(span && { span }) }]);
  }
  // Unlike assignment, this makes an own property even of `__proto__`.
  return entries.length === given.values.size ? Object.fromEntries(entries) : undefined;
}

function lowerValue(
  value: Value,
  node: Expression,
  scope: Scope,
  robots?: number,
): Lowered | undefined {
  scope.spend(12, node);
  switch (value.kind) {
    case "quantity":
      return { type: "quantity", value: value.value, unit: siUnitOf(value.dimension) };
    case "boolean":
      return { type: "boolean", value: value.value };
    case "string":
    case "choice":
      return { type: value.kind, value: value.value };
    case "geo":
      return lowerValue(localise(value, node, scope), node, scope);
    case "vector": {
      if (value.dimension === LENGTH) return { type: "point", value: value.components as Point };
      const unit = siUnitOf(value.dimension);
      return {
        type: "list",
        value: value.components.map((each) => ({ type: "quantity", value: each, unit })),
      };
    }
    case "list": {
      const isPoints = value.items.every(
        (item) => item.kind === "vector" && item.dimension === LENGTH,
      );
      if (isPoints && value.items.length > 0) return { type: "points", value: pointsOf(value) };
      // A step's points are placed as it is compiled, which a list of sources cannot be.
      if (robots !== undefined && value.items.some(({ kind }) => kind === "source")) break;
      const items = value.items.flatMap((item) => lowerValue(item, node, scope, robots) ?? []);
      return items.length === value.items.length ? { type: "list", value: items } : undefined;
    }
    case "formation": {
      const count = robots ?? value.count;
      if (count === undefined) break;
      const offsets = offsetsFor(value, count, node, scope);
      return (
        offsets && { type: "formation", value: { offsets, ...(value.at && { at: value.at }) } }
      );
    }
    case "shape":
      return { type: "shape", value: value.obstacle.shape };
    case "trajectory":
      return { type: "trajectory", value: value.pieces };
    case "source":
      return {
        type: "source",
        value: { name: value.name, position: value.position, signal: value.signal },
      };
    case "backend":
      return { type: "backend", value: value.backend };
    case "unknown":
      return undefined;
  }
  scope.error("wrong-type", node, `${describeValue(value)} cannot be handed to the runtime here`);
  return undefined;
}

/** How many points, corners and pieces a value adds to the IR. A piece is as large as ten points. */
export function sizeOf({ type, value }: Lowered): number {
  if (type === "points") return value.length;
  if (type === "formation") return value.offsets.length;
  if (type === "trajectory") return value.length * 10;
  if (type === "string") return 1 + value.length / 20;
  if (type === "list") return value.reduce((sum, item) => sum + sizeOf(item), 1);
  if (type === "backend")
    return Object.values(value.arguments).reduce((sum, each) => sum + sizeOf(each.value), 1);
  if (type === "shape" && value.kind === "prism")
    return [value.outline, ...(value.holes ?? [])].reduce((sum, ring) => sum + ring.length, 0);
  return 1;
}
