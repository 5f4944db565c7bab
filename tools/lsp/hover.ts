import type { Hover } from "vscode-languageserver";
import { isKnown } from "../../compiler/values/value.ts";
import type { Node } from "../../grammar/tree.ts";
import { childrenOf, documentationOf } from "../../grammar/walk.ts";
import type { Analysis, Observed } from "./analysis.ts";
import { codeBlock, describeDeclared, describeSlot, type Description } from "./describe.ts";
import { type Definition, occurrenceAt } from "./occurrences.ts";
import { rangeIn } from "./places.ts";
import { showValue } from "./show-value.ts";

export function hoverAt(analysis: Analysis, offset: number): Hover | undefined {
  const { module } = analysis;
  if (!module) return undefined;
  const { name, definition } = occurrenceAt(analysis, offset) ?? {};
  const nodes = nodesAt(module.tree, offset);
  // A label has its argument's value, and a function's name that of the call.
  const valueOf = (node: Node): Observed | undefined =>
    analysis.values.get(node.kind === "argument" ? node.value : node);
  const holder = nodes.findLast(valueOf);
  const description = definition && describe(analysis, definition);
  const observed =
    definition && definition.name === name
      ? declaredValue(analysis, definition)
      : holder && valueOf(holder);
  const shown = observed && showValue(observed.value);
  const place = name ?? holder;
  if (!place || !(description || shown)) return undefined;
  const parts = [
    description && codeBlock(description.heading),
    description?.documentation,
    shown && codeBlock(shown.includes("\n") || !isKnown(observed.value) ? shown : `= ${shown}`),
    shown && observed.count > 1 && `That is the first of ${observed.count} evaluations.`,
  ];
  return {
    contents: { kind: "markdown", value: parts.filter(Boolean).join("\n\n") },
    range: rangeIn(module, place),
  };
}

/** Outermost first. */
function nodesAt(root: Node, offset: number): Node[] {
  const child = childrenOf(root).findLast(({ start, end }) => start <= offset && offset <= end);
  return [root, ...(child ? nodesAt(child, offset) : [])];
}

function describe(
  analysis: Analysis,
  { module, name, binding, parameter, constant }: Definition,
): Description {
  if (binding) return describeDeclared(analysis, binding);
  if (parameter) return describeSlot({ node: parameter, module });
  if (!constant) return { heading: `for ${name.text}`, documentation: "" };
  return {
    heading: `let ${name.text}`,
    documentation: documentationOf(module.tree, module.source.text, constant),
  };
}

function declaredValue(
  analysis: Analysis,
  { binding, constant }: Definition,
): Observed | undefined {
  if (constant) return analysis.values.get(constant.value);
  const value = analysis.declaredValueOf(binding);
  return value ? { value, count: 1 } : undefined;
}
