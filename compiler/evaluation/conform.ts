import type { Expression } from "../../grammar/tree.ts";
import { nearName } from "../../grammar/near-name.ts";
import { LANGUAGE_LIMITS } from "../limits.ts";
import { COLOUR_NAMES, normaliseColour } from "../values/colours.ts";
import { formatQuantity } from "../values/dimension.ts";
import { fits, POINT, type QuantityType, type Type } from "../values/type.ts";
import {
  isKnown,
  type List,
  listOf,
  pointsOf,
  type Quantity,
  quantity,
  UNKNOWN,
  type Value,
  type ValueOf,
} from "../values/value.ts";
import { quoted, replaceWith } from "../wording.ts";
import { localise } from "./geo.ts";
import { blame, reportMismatch } from "./mismatch.ts";
import type { Scope } from "./scope.ts";

const { largest, smallest } = LANGUAGE_LIMITS;
/** By which a computed number may miss a whole one or a limit. */
const ROUNDING = 1e-9;

/** `what` names the place in a message: "`radius`", "an index". */
export function evaluateAs(node: Expression, type: Type, scope: Scope, what: string): Value {
  return conform(scope.evaluate(node, type), type, node, scope, what);
}

/** Gives the value as one of the type, or reports why it is none. */
export function conform(
  value: Value,
  type: Type,
  node: Expression,
  scope: Scope,
  what: string,
): Value {
  if (!fits(value, type)) return reportMismatch(value, type, node, scope, what);
  if (value.kind === "unknown" || type.kind === "any") return value;
  if (type.kind === "union") {
    return conform(
      value,
      type.members.find((member) => fits(value, member)) ?? type,
      node,
      scope,
      what,
    );
  }
  if (value.kind === "quantity" && type.kind === "quantity")
    return conformQuantity(value, type, node, scope, what);
  if (value.kind === "geo" && type.kind === "vector") return localise(value, node, scope);
  if (
    value.kind === "vector" &&
    value.components.some((component) => Math.abs(component) > largest)
  ) {
    return scope.refuse(
      "out-of-range",
      node,
      `${what} must be within ${formatQuantity(largest, value.dimension)} of zero`,
    );
  }
  if (value.kind === "list") {
    if (type.kind === "list") return conformItems(value, type.element, node, scope, what);
    const slots = conformItems(value, POINT, node, scope, what);
    if (slots.kind !== "list" || !slots.isKnown) return { kind: "unknown", like: "formation" };
    const offsets = pointsOf(slots);
    return { kind: "formation", count: offsets.length, offsets: () => offsets };
  }
  if (value.kind === "string" && type.kind === "string" && type.isColour)
    return conformColour(value, node, scope);
  if (value.kind === "shape" && type.kind === "shape" && !type.isObstacle) {
    if (value.obstacle.hidden || value.obstacle.velocity) {
      return scope.error(
        "wrong-type",
        node,
        `${what} must be a plain shape, not a hidden or moving one`,
      );
    }
  }
  return value;
}

function conformItems(
  list: List,
  element: Type,
  node: Expression,
  scope: Scope,
  what: string,
): Value {
  if (element.kind === "any") return list;
  scope.spend(list.items.length * 2, node);
  const written = node.kind === "list" ? node.items : undefined;
  const label = `each item of ${what}`;
  const items: Value[] = [];
  for (const [index, item] of list.items.entries()) {
    const conformed = conform(item, element, written?.[index] ?? node, scope, label);
    // Items that share one expression share one mistake.
    if (!written && isKnown(item) && !isKnown(conformed)) return UNKNOWN;
    items.push(conformed);
  }
  return listOf(items, list.isOpen);
}

function conformQuantity(
  given: Quantity,
  type: QuantityType,
  node: Expression,
  scope: Scope,
  what: string,
): Value {
  const { value, dimension } = given;
  if (Number.isNaN(value)) return given;
  const rule = brokenRule(given, type);
  if (rule === undefined)
    return type.isWhole && !Number.isInteger(value) ? quantity(Math.round(value) + 0) : given;
  const { advice, cause } = blame(node, scope);
  if (rule === "a whole number") advice.hint = "round it with `floor`, `ceil` or `round`";
  const message = `${what} must be ${rule}, but is ${formatQuantity(value, dimension)}`;
  return scope.refuse("out-of-range", node, message, advice, cause);
}

export function brokenRule({ value, dimension }: Quantity, type: QuantityType): string | undefined {
  const { isWhole, sign, least, most } = type;

  if (isWhole && Math.abs(value - Math.round(value)) > ROUNDING) return "a whole number";
  if (least !== undefined && most !== undefined) {
    return value < least - ROUNDING || value > most + ROUNDING
      ? `from ${formatQuantity(least, dimension)} to ${formatQuantity(most, dimension)}`
      : undefined;
  }
  if (sign === "positive" && value < smallest)
    return value > 0 ? `at least ${formatQuantity(smallest, dimension)}` : "more than zero";
  if (sign === "nonnegative" && value < 0) return "zero or more";
  // Plain numbers are free to be large, as in a hash: only what is flown must be within reach.
  return type.dimension && Math.abs(value) > largest
    ? `within ${formatQuantity(largest, dimension)} of zero`
    : undefined;
}

function conformColour(text: ValueOf<"string">, node: Expression, scope: Scope): Value {
  const value = normaliseColour(text.value);
  if (value !== undefined) return { ...text, value };
  const meant = nearName(text.value, COLOUR_NAMES);
  return scope.refuse("unknown-choice", node, `there is no colour ${quoted(text.value)}`, {
    hint: meant
      ? `did you mean "${meant}"?`
      : 'a colour is a CSS name such as "red", a code such as "#ff8800", or "off"',
    ...(meant && node.kind === "string" && { fix: replaceWith(scope.spanOf(node), `"${meant}"`) }),
  });
}
