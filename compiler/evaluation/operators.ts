import type { Binary, Unary } from "../../grammar/tree.ts";
import type { Point } from "../ir/world.ts";
import { type Dimension, PLAIN, raise } from "../values/dimension.ts";
import { describeValue, typeOf } from "../values/type.ts";
import {
  isBlank,
  isKnown,
  isNumeric,
  kindOf,
  listOf,
  type Quantity,
  quantity,
  UNKNOWN,
  type Unknown,
  type Value,
  type Vector,
  vector,
} from "../values/value.ts";
import { checkedList } from "./collections.ts";
import { localise } from "./geo.ts";
import { agree, reportSourceUse } from "./mismatch.ts";
import type { Scope } from "./scope.ts";

export const NO_FINITE_RESULT = "the result is not a finite number";

const VERBS = new Map([
  ["+", "add"],
  ["-", "subtract"],
  ["*", "multiply"],
  ["/", "divide"],
  ["^", "raise"],
]);

/** Adding zero turns -0 into 0. */
export const ARITHMETIC = new Map<string, (left: number, right: number) => number>([
  ["+", (left, right) => left + right],
  ["-", (left, right) => left - right],
  ["*", (left, right) => left * right + 0],
  ["/", (left, right) => left / right + 0],
  ["^", (left, right) => left ** right + 0],
]);

export function negate(node: Unary, operand: Value, scope: Scope): Value {
  if (isBlank(operand)) return operand;
  if (operand.kind === "list") {
    scope.spend(operand.items.length * 4, node);
    return listOf(
      operand.items.map((item) => negate(node, item, scope)),
      operand.isOpen,
    );
  }
  if (!isNumeric(operand))
    return scope.error("wrong-type", node, `${describeValue(operand)} cannot have a sign`);
  if (node.operator === "+") return operand;
  // Subtracting from zero never gives -0.
  return operand.kind === "quantity"
    ? quantity(0 - operand.value, operand.dimension)
    : vector(
        operand.components.map((component) => 0 - component),
        operand.dimension,
      );
}

export function calculate(node: Binary, first: Value, second: Value, scope: Scope): Value {
  const left = localise(first, node.left, scope);
  const right = localise(second, node.right, scope);
  if (isNumeric(left) && isNumeric(right)) return calculateNumbers(node, left, right, scope);
  if (isBlank(left) || isBlank(right)) return UNKNOWN;
  const { operator } = node;
  if (left.kind === "list" && right.kind === "list") {
    if (operator !== "+") return refuseOperands(node, left, right, scope);
    scope.spend(left.items.length + right.items.length, node);
    return checkedList([...left.items, ...right.items], left.isOpen || right.isOpen, node, scope);
  }
  const list = [left, right].find((side) => side.kind === "list");
  if (list) {
    scope.spend(list.items.length * 4, node);
    const items: Value[] = [];
    for (const item of list.items) {
      const result =
        list === left ? calculate(node, item, right, scope) : calculate(node, left, item, scope);
      if (isBlank(result)) return UNKNOWN;
      items.push(result);
    }
    return listOf(items, list.isOpen);
  }
  return refuseOperands(node, left, right, scope);
}

function calculateNumbers(
  node: Binary,
  left: Quantity | Vector,
  right: Quantity | Vector,
  scope: Scope,
): Value {
  const { operator } = node;
  const isSum = operator === "+" || operator === "-";
  const suits = isSum
    ? left.kind === right.kind
    : operator === "*"
      ? left.kind === "quantity" || right.kind === "quantity"
      : right.kind === "quantity" && (operator === "/" || left.kind === "quantity");
  const apply = ARITHMETIC.get(operator);
  if (!suits || !apply) return refuseOperands(node, left, right, scope);
  const dimension = dimensionOf(node, left, right, scope);
  if (dimension === undefined) return UNKNOWN;

  let result: Quantity | Vector;
  if (left.kind === "quantity" && right.kind === "quantity") {
    result = quantity(apply(left.value, right.value), dimension);
    if (Number.isFinite(result.value)) return result;
  } else {
    scope.spend(2, node);
    const axes = sizeOf(left) === 3 || sizeOf(right) === 3 ? [0, 1, 2] : [0, 1];
    const components = axes.map((axis) => apply(componentOf(left, axis), componentOf(right, axis)));
    result = vector(components, dimension);
    if (components.every(Number.isFinite)) return result;
  }
  const dividesByZero = operator === "/" && componentOf(right, 0) === 0;
  if (!dividesByZero && !(isKnown(left) && isKnown(right))) return result;
  return scope.refuse(
    "not-finite",
    node,
    dividesByZero ? "this divides by zero" : NO_FINITE_RESULT,
  );
}

function sizeOf(value: Quantity | Vector): number {
  return value.kind === "vector" ? value.components.length : 1;
}

/** A flat tuple counts as level beside one that has a height. */
function componentOf(value: Quantity | Vector, axis: number): number {
  return value.kind === "vector" ? (value.components[axis] ?? 0) : value.value;
}

function dimensionOf(
  node: Binary,
  left: Quantity | Vector,
  right: Quantity | Vector,
  scope: Scope,
): Dimension | undefined {
  const { operator } = node;
  if (operator === "+" || operator === "-") {
    if (left.dimension === right.dimension) return left.dimension;
    agree([left, right], [node.left, node.right], scope, `both sides of \`${operator}\``);
    return undefined;
  }
  let dimension: Dimension | undefined;
  if (operator !== "^") {
    dimension =
      operator === "*" ? left.dimension + right.dimension : left.dimension - right.dimension;
    if (left.dimension !== PLAIN && right.dimension !== PLAIN) dimension = raise(dimension, 1);
  } else if (right.dimension !== PLAIN) {
    scope.error(
      "wrong-unit",
      node.right,
      `a power must be a plain number, but this is ${describeValue(right)}`,
    );
    return undefined;
  } else {
    dimension = raise(left.dimension, componentOf(right, 0));
    if (!isKnown(right)) return dimension;
  }
  if (dimension === undefined)
    scope.error("wrong-unit", node, "this gives a unit a power that is not a small whole number");
  return dimension;
}

function refuseOperands(node: Binary, left: Value, right: Value, scope: Scope): Unknown {
  if (kindOf(left) === "source") return reportSourceUse(node.left, scope);
  if (kindOf(right) === "source") return reportSourceUse(node.right, scope);
  const verb = VERBS.get(node.operator);
  const message = `cannot ${verb ?? "compare"} ${describeValue(left)} and ${describeValue(right)}`;
  const kinds = [kindOf(left), kindOf(right)];
  let hint: string | undefined;
  if (verb && kinds.includes("formation"))
    hint = "place a formation with `at`, and resize it with `scaled`";
  else if (verb && kinds.includes("vector") && kinds.includes("quantity")) {
    hint = "a point is shifted by another, as in `p + (0, 0, 1) m`, and scaled by a number";
  } else if (!verb && kinds[0] === "boolean") hint = "join two comparisons with `and`";
  return scope.error("wrong-type", node, message, hint ? { hint } : {});
}

/** Numbers this close, for their size, are equal: 0.1 m + 0.2 m is 0.3 m. */
const TOLERANCE = 1e-12;

function isClose(left: number, right: number): boolean {
  return Math.abs(left - right) <= TOLERANCE * Math.max(Math.abs(left), Math.abs(right));
}

/** Whether a comparison of two numbers is true. */
export function holds(operator: string, left: number, right: number): boolean {
  if (isClose(left, right)) return operator.endsWith("=") && operator !== "!=";
  return operator === "!=" || operator[0] === (left < right ? "<" : ">");
}

export function compare(node: Binary, scope: Scope): Value {
  const { operator } = node;
  const left = scope.evaluate(node.left);
  const isChoice = kindOf(left) === "choice";
  const isWord = node.right.kind === "name" && !scope.findLocal(node.right.text);
  const right = scope.evaluate(
    node.right,
    isChoice && isWord ? { kind: "choice", words: [scope.textOf(node.right)] } : typeOf(left),
  );
  const undecided: Unknown = { kind: "unknown", like: "boolean" };
  if (isBlank(left) || isBlank(right)) return UNKNOWN;

  const isEquality = operator === "==" || operator === "!=";
  const comparable = isEquality
    ? ["quantity", "vector", "boolean", "string", "choice"]
    : ["quantity"];
  if (kindOf(left) !== kindOf(right) || !comparable.includes(kindOf(left)))
    return refuseOperands(node, left, right, scope);
  const what = `both sides of \`${operator}\``;
  if (!agree([left, right], [node.left, node.right], scope, what)) return UNKNOWN;
  if (!isKnown(left) || !isKnown(right)) return undecided;

  if (left.kind === "quantity" && right.kind === "quantity")
    return { kind: "boolean", value: holds(operator, left.value, right.value) };
  const isSame =
    isNumeric(left) && isNumeric(right)
      ? [0, 1, 2].every((axis) => isClose(componentOf(left, axis), componentOf(right, axis)))
      : "value" in left && "value" in right && left.value === right.value;
  return { kind: "boolean", value: isSame === (operator === "==") };
}

/** The sum of two points, which has a height if either has. */
export function addPoints(first: Point, second: Point): Point {
  const [x, y] = [first[0] + second[0], first[1] + second[1]];
  return first.length + second.length === 4 ? [x, y] : [x, y, (first[2] ?? 0) + (second[2] ?? 0)];
}
