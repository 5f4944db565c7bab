import { builders } from "prettier/doc";
import type { Argument, Binary, Call, Expression } from "../tree.ts";
import type { Doc, Sequencer } from "./sequence.ts";

const { group, indent, line, softline } = builders;

/** Only within brackets may a line be broken. */
export function printExpression(node: Expression, source: Sequencer, isInBrackets = false): Doc {
  const print = (part: Expression): Doc => printExpression(part, source, isInBrackets);
  const inner = (part: Expression): Doc => printExpression(part, source, true);
  const gap = isInBrackets ? line : " ";
  switch (node.kind) {
    case "measure":
      return [
        print(node.value),
        " ",
        source.textOf(node.unit).replace(/[°º˚]/g, "deg").replaceAll("²", "^2"),
      ];
    case "parentheses":
      return group(["(", indent([softline, inner(node.value)]), softline, ")"]);
    case "tuple":
      if (isPlain(node) && source.commentsIn(node.start, node.end).length === 0) {
        return ["(", builders.join(", ", node.items.map(inner)), ")"];
      }
      return source.list(node, node.items, inner);
    case "list":
      return source.list(node, node.items, inner, node.items.every(isPlain));
    case "comprehension": {
      const head = ["for ", node.variable.text, " in ", inner(node.source), ":"];
      return group([
        "[",
        indent([softline, group([head, indent([line, inner(node.body)])])]),
        softline,
        "]",
      ]);
    }
    case "unary":
      return [node.operator === "not" ? "not " : node.operator, print(node.operand)];
    case "binary":
      if (isTight(node, source)) return [print(node.left), node.operator, print(node.right)];
      if (!isInBrackets) return [print(node.left), ` ${node.operator} `, print(node.right)];
      return [print(node.left), ` ${node.operator}`, group(indent([line, print(node.right)]))];
    case "if": {
      const branches = [
        gap,
        "then ",
        print(node.consequent),
        gap,
        "else ",
        print(node.alternative),
      ];
      return group(["if ", print(node.condition), isInBrackets ? indent(branches) : branches]);
    }
    case "call":
      return [node.callee.text, printArguments(node, source)];
    case "index":
      return [print(node.target), "[", print(node.index), "]"];
    case "member":
      return [print(node.target), ".", node.member.text];
    default:
      return source.textOf(node);
  }
}

export function printArgument(
  { label, value }: Argument,
  source: Sequencer,
  isInBrackets: boolean,
): Doc {
  return [label ? `${label.text}: ` : "", printExpression(value, source, isInBrackets)];
}

/** A lone list shares its lines with the parentheses. */
function printArguments({ callee, arguments: items, end }: Call, source: Sequencer): Doc {
  const range = { start: source.after("(", callee.end) - 1, end };
  const [first] = items;
  const value = first?.value.kind === "measure" ? first.value.value : first?.value;
  const isHugged =
    items.length === 1 &&
    (value.kind === "list" || value.kind === "comprehension") &&
    [...source.commentsIn(range.start, first.start), ...source.commentsIn(first.end, end)]
      .length === 0;
  if (isHugged) return ["(", printArgument(first, source, true), ")"];
  return source.list(range, items, (item) => printArgument(item, source, true));
}

/** Spaces keep `2 m ^ 2` from becoming an area, and `0 .. .5` from being misread. */
function isTight({ operator, left, right }: Binary, { text }: Sequencer): boolean {
  return operator === "^"
    ? left.kind !== "measure"
    : operator === ".." && text[right.start] !== ".";
}

/** A number, or a point of numbers. */
function isPlain(node: Expression): boolean {
  if (node.kind === "tuple") return node.items.length <= 3 && node.items.every(isPlain);
  if (node.kind === "measure") return isPlain(node.value);
  return node.kind === "unary" ? isPlain(node.operand) : node.kind === "number";
}
