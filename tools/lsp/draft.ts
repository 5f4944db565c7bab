// A long mission takes longer to check than a keystroke may wait. So the first answer is for a draft of
// it, in which the steps that were sound, and are far from the edit, are blanked.
import type { Range, Statement } from "../../grammar/tree.ts";
import type { Analysis } from "./analysis.ts";

/** With fewer steps to leave out, the whole is as quick. */
const FEWEST = 150;
/** Characters on each side of the edit that are kept. */
const NEAR = 400;
/** Whether later steps are allowed depends on these. */
const DECISIVE = new Set(["takeoff", "land", "return", "seek"]);

/** Every place in it is the same as in `text`. `basis` is of an earlier text. */
export function draftOf(text: string, basis: Analysis): string | undefined {
  const { module, checked } = basis;
  if (!module || module.isLibrary) return undefined;
  const { source } = module;
  const [head, tail] = unchanged(source.text, text);
  const marked = new Set(
    checked.diagnostics
      .flatMap(({ span, related = [] }) => [span, ...related.map((note) => note.span)])
      .map(({ line }) => line),
  );
  const isSound = (step: Range): boolean => {
    if (marked.size === 0) return true;
    const { line, endLine } = source.spanOf(step);
    return ![...marked].some((each) => line <= each && each <= endLine);
  };
  const growth = text.length - source.text.length;
  const far = module.missions
    .flatMap(({ declaration }) => plainSteps(declaration.body.items))
    .filter(
      (step) =>
        (step.end < head - NEAR || step.start > source.text.length - tail + NEAR) && isSound(step),
    );
  if (far.length < FEWEST) return undefined;

  let [draft, end] = ["", 0];
  for (const step of far) {
    const shift = step.start < head ? 0 : growth;
    draft += text.slice(end, step.start + shift);
    end = step.end + shift;
    draft += text
      .slice(step.start + shift, end)
      .replace(/[^\r\n]+/g, ({ length }) => " ".repeat(length));
  }
  return draft + text.slice(end);
}

/** How many characters two texts share at their start, and then at their end. */
function unchanged(before: string, after: string): [number, number] {
  const most = Math.min(before.length, after.length);
  let [head, tail] = [0, 0];
  while (head < most && before.charCodeAt(head) === after.charCodeAt(head)) head++;
  while (
    head + tail < most &&
    before.charCodeAt(before.length - 1 - tail) === after.charCodeAt(after.length - 1 - tail)
  )
    tail++;
  return [head, tail];
}

/** A handler's are not among them, since it may not be empty. */
function plainSteps(
  items: readonly (Statement | (Range & { kind: "broken" }))[],
  steps: Range[] = [],
): Range[] {
  for (const item of items) {
    if (item.kind === "step" && !DECISIVE.has(item.verb.text)) steps.push(item);
    else if ("body" in item && item.kind !== "handler") plainSteps(item.body.items, steps);
  }
  return steps;
}
