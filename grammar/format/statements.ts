import { builders } from "prettier/doc";
import type * as tree from "../tree.ts";
import { printArgument, printExpression } from "./expressions.ts";
import type { Doc, Sequencer } from "./sequence.ts";

const { group, indent, join, line } = builders;

type Item = tree.Declaration | tree.Statement | tree.Argument | tree.Parameter;

/** Whatever can stand on a line of its own. */
export function printItem(node: Item, source: Sequencer): Doc {
  const value = (part?: tree.Expression): Doc => (part ? printExpression(part, source) : "");
  const block = (body?: tree.Block<Item>, areFields = false): Doc =>
    body ? [" ", source.block(body, body.items, (item) => printItem(item, source), areFields)] : "";
  const base = (name?: tree.Name): Doc => (name ? ` from ${name.text}` : "");
  switch (node.kind) {
    case "import":
      return ["import ", value(node.path)];
    case "constant":
      return [
        node.keyword,
        " ",
        node.name.text,
        annotation(node.type, source),
        assignment(node.value, source),
      ];
    case "fn":
      return [
        "fn ",
        signature(node, source),
        annotation(node.result, source),
        assignment(node.body, source, true),
      ];
    case "formation": {
      const slots = node.index && node.count ? ` for ${node.index.text} of ${node.count.text}` : "";
      return [
        "formation ",
        signature(node, source),
        slots,
        assignment(node.body, source, slots !== ""),
      ];
    }
    case "description":
      return [node.keyword, " ", node.name.text, base(node.base), block(node.fields, true)];
    case "mission":
      return [`mission ${node.name.text} on ${node.map.text}`, block(node.body)];
    case "extern": {
      const models =
        node.models.length > 0 ? ` for ${node.models.map(({ text }) => text).join(", ")}` : "";
      const head = [
        `extern ${node.role.text} `,
        signature(node, source),
        annotation(node.result, source),
      ];
      return [head, base(node.base), models, block(node.options, true)];
    }
    case "step": {
      const object = node.object ? [" ", value(node.object)] : "";
      return [
        value(node.subject),
        " ",
        node.verb.text,
        node.to ? " to" : "",
        object,
        block(node.options, true),
      ];
    }
    case "together":
    case "sequence":
      return [node.kind, block(node.body)];
    case "repeat":
      return ["repeat ", value(node.count), block(node.body)];
    case "for":
      return [`for ${node.variable.text} in `, value(node.source), block(node.body)];
    case "require":
      return ["require ", condition(node.condition, source)];
    case "handler":
      return ["on ", condition(node.condition, source), block(node.body)];
    case "argument":
      return printArgument(node, source, false);
    case "parameter": {
      const given = node.default ? [" = ", value(node.default)] : "";
      return [node.name.text, node.optional ? "?" : "", annotation(node.type, source), given];
    }
    case "broken":
      return source.textOf(node);
  }
}

/** What is in brackets begins beside its `=`, and so does a call. Anything else that is too long goes under it. */
function assignment(node: tree.Expression, source: Sequencer, isBody = false): Doc {
  const { kind } = node.kind === "measure" ? node.value : node;
  const doc = printExpression(node, source);
  const isBeside = kind === "call" ? !isBody : ["list", "tuple", "parentheses"].includes(kind);
  return isBeside ? [" = ", doc] : [" =", group(indent([line, doc]))];
}

function signature(
  { name, parameters }: { name: tree.Name; parameters?: tree.Parameter[] },
  source: Sequencer,
): Doc {
  if (!parameters) return name.text;
  const start = source.after("(", name.end) - 1;
  const end = source.after(")", parameters.at(-1)?.end ?? start);
  return [name.text, source.list({ start, end }, parameters, (item) => printItem(item, source))];
}

function condition({ name, operator, value }: tree.Condition, source: Sequencer): Doc {
  return operator && value
    ? [`${name.text} ${source.textOf(operator)} `, printExpression(value, source)]
    : name.text;
}

function annotation(type: tree.TypeExpression | undefined, source: Sequencer): Doc {
  return type ? [": ", printType(type, source)] : "";
}

function printType(node: tree.TypeExpression, source: Sequencer): Doc {
  if (node.kind === "list-type") return ["[", printType(node.element, source), "]"];
  if (node.kind === "choice-type") {
    const range = { start: source.after("(", node.start) - 1, end: node.end };
    return ["choice", source.list(range, node.words, ({ text }) => text)];
  }
  if (node.kind === "union-type")
    return join(
      " | ",
      node.members.map((member) => printType(member, source)),
    );
  const { modifier, name, least, most } = node;
  const limits =
    least && most
      ? [" from ", printExpression(least, source), " to ", printExpression(most, source)]
      : "";
  return [modifier ? `${modifier.text} ` : "", name.text, limits];
}
