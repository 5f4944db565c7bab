import type { InlayHint, Range } from "vscode-languageserver";
import { formatLength, formatNumber } from "../../compiler/ir/format.ts";
import type { Module } from "../../compiler/source/module.ts";
import { walk } from "../../grammar/walk.ts";
import type { StepFigures } from "../background/job.ts";
import { rangeIn } from "./places.ts";

/** After each step that has been planned: how long it takes, and how near its robots come to another. */
export function inlayHintsIn(
  module: Module,
  steps: readonly StepFigures[],
  range: Range,
): InlayHint[] {
  const byPlace = new Map(
    steps.map((step) => [`${step.span.line - 1}:${step.span.column - 1}`, step]),
  );
  const hints: InlayHint[] = [];
  walk(module.tree, (node) => {
    if (node.kind !== "step") return;
    const { start, end: position } = rangeIn(module, node);
    const step = byPlace.get(`${start.line}:${start.character}`);
    if (!step || position.line < range.start.line || position.line > range.end.line) return;
    const { count, seconds, closest, isProven } = step;
    const parts = [
      `takes ${formatNumber(seconds)} s${count > 1 ? ` in ${count} passes` : ""}`,
      closest < Infinity && `closest ${formatLength(closest)}`,
      !isProven && "rehearsed",
    ];
    const tooltip = isProven
      ? "Proven. The closest approach is between planned centres."
      : "From one rehearsal. This step reacts in flight, under the guard.";
    hints.push({ position, label: parts.filter(Boolean).join(", "), tooltip, paddingLeft: true });
  });
  return hints;
}
