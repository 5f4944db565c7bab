import type { Binary, Comprehension, Expression, Items, Range } from "../../grammar/tree.ts";
import { LANGUAGE_LIMITS } from "../limits.ts";
import { ANY, anyOf, describeValue, INTEGER, membersOf, type Type } from "../values/type.ts";
import {
  blur,
  isBlank,
  isKnown,
  type List,
  listOf,
  type Quantity,
  quantity,
  UNKNOWN,
  type Value,
  vector,
} from "../values/value.ts";
import { replaceWith } from "../wording.ts";
import { conform, evaluateAs } from "./conform.ts";
import { agree } from "./mismatch.ts";
import type { Scope } from "./scope.ts";

const { items: MOST_ITEMS, listDepth: MOST_DEPTH } = LANGUAGE_LIMITS;
/** The work that keeping an item counts as, so that the limit on work also bounds memory. */
const ITEM_WORK = 6;

function reportLength(length: number, node: Range, scope: Scope): Value {
  const [found, most] = [length, MOST_ITEMS].map((count) => count.toLocaleString("en"));
  return scope.refuse(
    "limit-exceeded",
    node,
    `this list has ${found} items, and may have ${most} at most`,
  );
}

export function checkedList(items: Value[], isOpen: boolean, node: Range, scope: Scope): Value {
  if (items.length > MOST_ITEMS) return reportLength(items.length, node, scope);
  const list = listOf(items, isOpen);
  if (list.depth <= MOST_DEPTH) return list;
  return scope.error("limit-exceeded", node, `lists may be nested ${MOST_DEPTH} deep at most`);
}

export function evaluateTuple(node: Items<"tuple">, scope: Scope): Value {
  const values = node.items.map((item) => scope.evaluate(item));
  const odd = values.findIndex((value) => value.kind !== "quantity" && !isBlank(value));
  if (odd >= 0) {
    const message = `a coordinate must be a quantity, but this is ${describeValue(values[odd])}`;
    if (values.some(({ kind }) => kind === "quantity")) {
      return scope.error("wrong-type", node.items[odd], message, {
        hint: "a point's own coordinates are `.x`, `.y` and `.z`",
      });
    }
    const [open, close] = [node.start, node.end - 1].map((start) =>
      scope.spanOf({ start, end: start + 1 }),
    );
    return scope.error("wrong-type", node.items[odd], message, {
      hint: "a list stands in square brackets",
      fix: {
        title: "make it a list",
        edits: [
          { span: open, text: "[" },
          { span: close, text: "]" },
        ],
      },
    });
  }
  if (values.length !== 2 && values.length !== 3) return reportSize(node, scope);
  if (values.some(isBlank) || !agree(values, node.items, scope, "a point's coordinates"))
    return UNKNOWN;
  const quantities = values as Quantity[];
  return vector(
    quantities.map(({ value }) => value),
    quantities[0].dimension,
  );
}

function reportSize(node: Items<"tuple">, scope: Scope): Value {
  const message = `a point has two or three coordinates, but this has ${node.items.length}`;
  const text = scope.textOf(node);
  if (!/\d,\d/.test(text) || !/[,;] /.test(text)) return scope.error("wrong-type", node, message);
  return scope.error("wrong-type", node, message, {
    hint: "a decimal number takes a point, not a comma",
    fix: replaceWith(scope.spanOf(node), text.replace(/(\d),(\d)/g, "$1.$2")),
  });
}

function elementOf(expected?: Type): Type | undefined {
  return expected && membersOf(expected).find((member) => member.kind === "list")?.element;
}

export function evaluateList(node: Items<"list">, scope: Scope, expected?: Type): Value {
  if (node.items.length > MOST_ITEMS) return reportLength(node.items.length, node, scope);
  scope.spend(node.items.length * ITEM_WORK, node);
  const element = elementOf(expected);
  const items = node.items.map((item) => scope.evaluate(item, element));
  if (!agree(items, node.items, scope, "the items of a list")) return UNKNOWN;
  return checkedList(items, false, node, scope);
}

export function evaluateRange(node: Binary, scope: Scope): Value {
  const [from, to] = [node.left, node.right].map((end) =>
    evaluateAs(end, INTEGER, scope, "each end of a range"),
  );
  if (
    from.kind !== "quantity" ||
    to.kind !== "quantity" ||
    !isKnown(from) ||
    !isKnown(to) ||
    scope.mode === "skim"
  ) {
    return listOf([anyOf(INTEGER)], true);
  }
  const length = Math.max(0, to.value - from.value);
  if (length > MOST_ITEMS) return reportLength(length, node, scope);
  scope.spend(length * 2, node);
  const items: Value[] = [];
  for (let index = 0; index < length; index++) items.push(quantity(from.value + index));
  return listOf(items);
}

/** What a `for` runs over: a list's items, or a swarm's robots. */
export function evaluateSequence(node: Expression, scope: Scope): List {
  const source = scope.evaluate(node);
  if (source.kind === "robots") {
    scope.spend(source.indices.length * ITEM_WORK, node);
    return listOf(source.indices.map((index) => ({ ...source, indices: [index] })));
  }
  const isSwarm = source.kind === "unknown" && source.like === "robots";
  const list = isSwarm
    ? UNKNOWN
    : conform(source, { kind: "list", element: ANY }, node, scope, "what follows `in`");
  return list.kind === "list" ? list : listOf([UNKNOWN], true);
}

/** Stands for any item of a list, where a loop's body is checked but not run. */
export function anyItemOf({ items }: List): Value {
  return blur(items[0] ?? UNKNOWN);
}

export function evaluateComprehension(node: Comprehension, scope: Scope, expected?: Type): Value {
  const source = evaluateSequence(node.source, scope);
  const element = elementOf(expected);
  if (source.isOpen || source.items.length === 0 || scope.mode === "skim") {
    const inner = scope.with(node.variable, anyItemOf(source));
    const sample = (source.isOpen ? inner : inner.inMode("skim")).evaluate(node.body, element);
    return source.items.length === 0 ? source : checkedList([sample], true, node, scope);
  }
  scope.spend(source.items.length * ITEM_WORK, node);
  const items: Value[] = [];
  for (const item of source.items) {
    const value = scope.with(node.variable, item).evaluate(node.body, element);
    if (isBlank(value)) return listOf([value], true);
    items.push(value);
  }
  return checkedList(items, false, node, scope);
}
