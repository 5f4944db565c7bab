import type { Binary, Conditional, Expression } from "../../grammar/tree.ts";
import { BOOLEAN, type Type } from "../values/type.ts";
import { blur, isBlank, isNumeric, quantity, UNKNOWN, type Value } from "../values/value.ts";
import { evaluateIndex, evaluateMember } from "./access.ts";
import { evaluateCall } from "./call.ts";
import {
  evaluateComprehension,
  evaluateList,
  evaluateRange,
  evaluateTuple,
} from "./collections.ts";
import { evaluateAs } from "./conform.ts";
import { placeFormation } from "./formation.ts";
import { evaluateMeasure } from "./measure.ts";
import { agree } from "./mismatch.ts";
import { evaluateName } from "./names.ts";
import { calculate, compare, negate } from "./operators.ts";
import type { Scope } from "./scope.ts";

/** Reports each mistake where it is, and gives an unknown value in its place. */
export function evaluateExpression(node: Expression, scope: Scope, expected?: Type): Value {
  switch (node.kind) {
    case "number":
      return Number.isFinite(node.value)
        ? quantity(node.value)
        : scope.error("not-finite", node, "this number is too large");
    case "string":
      return { kind: "string", value: node.value, file: scope.module.source.file };
    case "boolean":
      return { kind: "boolean", value: node.value };
    case "name":
      return evaluateName(node, scope, expected);
    case "measure":
      return evaluateMeasure(node, scope);
    case "parentheses":
      return scope.evaluate(node.value, expected);
    case "tuple":
      return evaluateTuple(node, scope);
    case "list":
      return evaluateList(node, scope, expected);
    case "comprehension":
      return evaluateComprehension(node, scope, expected);
    case "unary": {
      if (node.operator !== "not") return negate(node, scope.evaluate(node.operand), scope);
      const operand = evaluateAs(node.operand, BOOLEAN, scope, "what follows `not`");
      return operand.kind === "boolean" ? { kind: "boolean", value: !operand.value } : operand;
    }
    case "binary":
      return evaluateBinary(node, scope);
    case "if":
      return evaluateConditional(node, scope, expected);
    case "call":
      return evaluateCall(node, scope, expected);
    case "index":
      return evaluateIndex(node, scope);
    case "member":
      return evaluateMember(node, scope);
    case "broken":
      return UNKNOWN;
  }
}

function evaluateBinary(node: Binary, scope: Scope): Value {
  switch (node.operator) {
    case "+":
    case "-":
    case "*":
    case "/":
    case "^":
      return calculate(node, scope.evaluate(node.left), scope.evaluate(node.right), scope);
    case "and":
    case "or":
      return evaluateLogic(node, scope);
    case "..":
      return evaluateRange(node, scope);
    case "at":
      return placeFormation(node, scope);
    default:
      return compare(node, scope);
  }
}

/** Whether code that is not reached still needs checking. A called function's body has had it. */
function needsSkim(node: Expression, { caller, program }: Scope): boolean {
  if (caller || program.skimmed.has(node)) return false;
  program.skimmed.add(node);
  return true;
}

function evaluateLogic(node: Binary, scope: Scope): Value {
  const what = `each side of \`${node.operator}\``;
  const left = evaluateAs(node.left, BOOLEAN, scope, what);
  if (left.kind === "boolean" && left.value === (node.operator === "and")) {
    return evaluateAs(node.right, BOOLEAN, scope, what);
  }
  if (needsSkim(node.right, scope)) evaluateAs(node.right, BOOLEAN, scope.inMode("skim"), what);
  return left;
}

function evaluateConditional(node: Conditional, scope: Scope, expected?: Type): Value {
  const condition = evaluateAs(node.condition, BOOLEAN, scope, "what follows `if`");
  const branches = [node.consequent, node.alternative];
  const taken = condition.kind === "boolean" ? Number(!condition.value) : undefined;
  if (taken !== undefined && !needsSkim(node, scope))
    return scope.evaluate(branches[taken], expected);

  const values = branches.map((branch, index) =>
    (index === taken ? scope : scope.inMode("skim")).evaluate(branch, expected),
  );
  if (values.every(isNumeric) && !agree(values, branches, scope, "the two results of an `if`"))
    return UNKNOWN;
  if (taken !== undefined) return values[taken];
  const [first, second] = values;
  if (isBlank(first) || isBlank(second)) return blur(isBlank(first) ? second : first);
  return first.kind === second.kind ? blur(first) : UNKNOWN;
}
