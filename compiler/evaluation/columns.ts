// Works out a formation's rule for all its slots at once. It knows only arithmetic, and reports
// nothing: at anything else, or anything wrong, it leaves the slots to the evaluator proper.
import type { Binary, Call, Conditional, Expression, Name } from "../../grammar/tree.ts";
import { FORMULAS } from "../builtins/mathematics.ts";
import type { Point } from "../ir/world.ts";
import { LANGUAGE_LIMITS } from "../limits.ts";
import type { Binding } from "../source/module.ts";
import { type Dimension, LENGTH, PLAIN, raise } from "../values/dimension.ts";
import { ANY, fits, POINT, type Type } from "../values/type.ts";
import { isNumeric, quantity, vector } from "../values/value.ts";
import { brokenRule } from "./conform.ts";
import { knownScale } from "./measure.ts";
import { isCallable } from "./names.ts";
import { ARITHMETIC, holds } from "./operators.ts";
import { Scope } from "./scope.ts";

/** A number for each slot, or one for all of them. */
type Column = Float64Array;

/** A quantity or a condition has one axis, and a tuple two or three. */
interface Columns {
  axes: Column[];
  dimension: Dimension;
}

interface Context {
  scope: Scope;
  names: ReadonlyMap<string, Columns>;
  /** The functions that are being worked out. */
  callers: readonly Binding[];
}

/** Stands for the dimension of a condition, which is 1 where it holds and 0 elsewhere. */
const CONDITION = 0.5;
/** The work that one number of a column counts as. */
const WORK = 1 / 16;

class Unsuited extends Error {}

function need(condition: unknown): asserts condition {
  if (!condition) throw new Unsuited();
}

/** Just the offsets that the evaluator would give one by one, or nothing. */
export function offsetsAtOnce(
  rule: { index: Name; count: Name; body: Expression },
  total: number,
  scope: Scope,
): Point[] | undefined {
  const indices = new Float64Array(total).map((_, index) => index);
  const names = new Map([
    [rule.count.text, constant(total, PLAIN)],
    [rule.index.text, { axes: [indices], dimension: PLAIN }],
  ]);
  try {
    const { axes, dimension } = admit(work(rule.body, { scope, names, callers: [] }), POINT);
    need(dimension === LENGTH);
    scope.spend(total, rule.body);
    const [x, y, z] = axes;
    const offsets: Point[] = [];
    for (let slot = 0; slot < total; slot++)
      offsets.push(z ? [at(x, slot), at(y, slot), at(z, slot)] : [at(x, slot), at(y, slot)]);
    return offsets;
  } catch (error) {
    if (error instanceof Unsuited) return undefined;
    throw error;
  }
}

function at(column: Column, slot: number): number {
  return column[column.length > 1 ? slot : 0];
}

function constant(value: number, dimension: Dimension): Columns {
  return { axes: [Float64Array.of(value)], dimension };
}

/** The commonest operators are written out, since a call would put each number on the heap. */
function combine(first: Column, second: Column, compute: (a: number, b: number) => number): Column {
  const result = new Float64Array(Math.max(first.length, second.length));
  const [firstStep, secondStep] = [Number(first.length > 1), Number(second.length > 1)];
  const kind = ["+", "-", "*", "/"].findIndex((operator) => ARITHMETIC.get(operator) === compute);
  for (let slot = 0; slot < result.length; slot++) {
    const a = first[slot * firstStep];
    const b = second[slot * secondStep];
    if (kind === 0) result[slot] = a + b;
    else if (kind === 1) result[slot] = a - b;
    else if (kind === 2) result[slot] = a * b + 0;
    else if (kind === 3) result[slot] = a / b + 0;
    else result[slot] = compute(a, b);
  }
  need(isWithin(result, Number.MAX_VALUE));
  return result;
}

function isWithin(column: Column, largest: number): boolean {
  for (let slot = 0; slot < column.length; slot++)
    if (!(Math.abs(column[slot]) <= largest)) return false;
  return true;
}

function change({ axes }: Columns, dimension: Dimension, compute: (a: number) => number): Columns {
  return { axes: axes.map((axis) => combine(axis, axis, compute)), dimension };
}

/** Passes values that are of a type just as they are. */
function admit(columns: Columns, type: Type): Columns {
  if (type.kind === "any") return columns;
  const { axes, dimension } = columns;
  const sample = axes.length > 1 ? vector([0, 0], dimension) : quantity(0, dimension);
  need(dimension !== CONDITION && type.kind === sample.kind && fits(sample, type));
  if (type.kind === "quantity" && (type.isWhole || type.sign || type.least !== undefined)) {
    const isAdmitted = (value: number): boolean =>
      !brokenRule(quantity(value, dimension), type) && (!type.isWhole || Number.isInteger(value));
    need(axes[0].every(isAdmitted));
  } else if (type.kind !== "quantity" || type.dimension) {
    need(axes.every((axis) => isWithin(axis, LANGUAGE_LIMITS.largest)));
  }
  return columns;
}

function work(node: Expression, context: Context): Columns {
  const { scope } = context;
  const result = scope.program.deeper(node, scope, () => workOut(node, context));
  const isFresh = node.kind !== "name" && node.kind !== "parentheses" && node.kind !== "tuple";
  scope.spend(4 + (isFresh ? result.axes.length * result.axes[0].length * WORK : 0), node);
  return result;
}

function workOut(node: Expression, context: Context): Columns {
  switch (node.kind) {
    case "number":
      return constant(node.value, PLAIN);
    case "name":
      return context.names.get(node.text) ?? lookUp(node, context.scope);
    case "parentheses":
      return work(node.value, context);
    case "measure": {
      const [content, scale] = [work(node.value, context), knownScale(node.unit)];
      need(scale && content.dimension === PLAIN);
      return change(content, scale.dimension, (value) => (value * scale.times) / scale.over);
    }
    case "tuple": {
      const items = node.items.map((item) => work(item, context));
      need(items.length === 2 || items.length === 3);
      const { dimension } = items[0];
      need(dimension !== CONDITION);
      need(items.every((item) => item.axes.length === 1 && item.dimension === dimension));
      return { axes: items.map(({ axes }) => axes[0]), dimension };
    }
    case "member": {
      const { axes, dimension } = work(node.target, context);
      const axis = axes[["x", "y", "z"].indexOf(node.member.text)];
      need(axis && axes.length > 1);
      return { axes: [axis], dimension };
    }
    case "unary": {
      const operand = work(node.operand, context);
      need((node.operator === "not") === (operand.dimension === CONDITION));
      if (node.operator === "+") return operand;
      const from = node.operator === "not" ? 1 : 0;
      return change(operand, operand.dimension, (value) => from - value);
    }
    case "binary":
      return operate(node.operator, work(node.left, context), work(node.right, context));
    case "if":
      return choose(node, context);
    case "call":
      return call(node, context);
    default:
      throw new Unsuited();
  }
}

function lookUp(node: Name, scope: Scope): Columns {
  const binding = scope.findGlobal(node.text);
  need(scope.findLocal(node.text) ?? (binding && !isCallable(binding)));
  const value = scope.evaluate(node);
  need(isNumeric(value));
  const numbers = value.kind === "quantity" ? [value.value] : value.components;
  need(numbers.every(Number.isFinite));
  return { axes: numbers.map((number) => Float64Array.of(number)), dimension: value.dimension };
}

function operate(operator: Binary["operator"], left: Columns, right: Columns): Columns {
  const [first, second] = [left.axes, right.axes];
  const isLogic = operator === "and" || operator === "or";
  need([left, right].every(({ dimension }) => (dimension === CONDITION) === isLogic));
  const compute = ARITHMETIC.get(operator);
  if (!compute) {
    need(operator !== "at" && operator !== "..");
    need(first.length + second.length === 2 && left.dimension === right.dimension);
    const decide = isLogic
      ? { and: Math.min, or: Math.max }[operator]
      : (a: number, b: number) => Number(holds(operator, a, b));
    return { axes: [combine(first[0], second[0], decide)], dimension: CONDITION };
  }

  let dimension: Dimension | undefined = left.dimension;
  if (operator === "+" || operator === "-") {
    need(first.length > 1 === second.length > 1 && dimension === right.dimension);
  } else if (operator === "^") {
    need(first.length + second.length === 2 && right.dimension === PLAIN);
    need(dimension === PLAIN || second[0].length === 1);
    dimension = raise(dimension, second[0][0]);
  } else {
    need(second.length === 1 || (operator === "*" && first.length === 1));
    dimension = raise(dimension + (operator === "*" ? right.dimension : -right.dimension), 1);
  }
  need(dimension !== undefined);
  const along = (axes: Column[], axis: number): Column =>
    axes.length === 1 ? axes[0] : (axes[axis] ?? Float64Array.of(0));
  const axes = (first.length > second.length ? first : second).map((_, axis) =>
    combine(along(first, axis), along(second, axis), compute),
  );
  return { axes, dimension };
}

function choose(node: Conditional, context: Context): Columns {
  const { axes, dimension } = work(node.condition, context);
  need(dimension === CONDITION);
  const [condition] = axes;
  if (!condition.includes(0)) return work(node.consequent, context);
  if (!condition.includes(1)) return work(node.alternative, context);
  const [yes, no] = [work(node.consequent, context), work(node.alternative, context)];
  need(yes.dimension === no.dimension && yes.axes.length === no.axes.length);
  const pick = (axis: number): Column =>
    condition.map((isTrue, slot) => at((isTrue ? yes : no).axes[axis], slot));
  return { axes: yes.axes.map((_, axis) => pick(axis)), dimension: yes.dimension };
}

function call({ callee, arguments: given }: Call, context: Context): Columns {
  const { scope, callers } = context;
  const binding = scope.findGlobal(callee.text);
  need(binding && isCallable(binding) && !callers.includes(binding));
  const { parameters, result = ANY } = scope.program.signatureOf(binding);
  const names = new Map<string, Columns>();
  parameters.forEach(({ name, type }, index) => {
    const argument = given.find(({ label }, place) =>
      label ? label.text === name.text : place === index,
    );
    need(argument);
    names.set(name.text, admit(work(argument.value, context), type));
  });

  const { declaration, module } = binding;
  if (declaration.kind === "fn") {
    const inner = new Scope(scope.program, module);
    inner.caller = { name: callee.text, node: callee, scope, depth: callers.length + 1 };
    const body = work(declaration.body, { scope: inner, names, callers: [...callers, binding] });
    return admit(body, result);
  }
  const formula = declaration.kind === "extern" && FORMULAS.get(callee.text);
  need(formula);
  const [first, second = first] = names.values();
  const dimension = formula.dimension(first.dimension);
  need(dimension !== undefined && first.dimension === second.dimension);
  const column = combine(first.axes[0], second.axes[0], (a, b) => formula.compute(a, b) + 0);
  return { axes: [column], dimension };
}
