// What a step whose verb is none of the stdlib's may have meant.
import type { Step as StepNode } from "../../grammar/tree.ts";
import type { Scope } from "../evaluation/scope.ts";
import { listed, quoted, replaceWith, suggest } from "../wording.ts";

/** Whether the verb comes first, as in `land scouts`. */
export function isReversed({ subject }: StepNode, scope: Scope): boolean {
  return (
    subject.kind === "name" &&
    !scope.findGlobal(subject.text) &&
    scope.findGlobal(`step ${subject.text}`) !== undefined
  );
}

/** How to do what some verbs of other tools do. */
const FOREIGN_VERBS = [
  {
    words: ["turn", "rotate", "spin", "face", "yaw"],
    hint: "`hold 2 s { face: 90 deg }` turns each robot, and `hold 9 s { spin: 10 deg/s }` their formation",
  },
  {
    words: ["orbit", "circle", "loiter"],
    hint: "`surround` a point, then go round it with `hold 36 s { spin: 10 deg/s, about: (0, 0) m }`",
  },
  {
    words: ["fade", "blink", "flash"],
    hint: 'any step can change the lights as it goes: `hold 2 s { lights: ["red", "off"], light_time: 1 s }`',
  },
];

export function reportUnknownVerb(node: StepNode, scope: Scope): void {
  const { subject, verb } = node;
  if (isReversed(node, scope)) {
    const words = { start: subject.start, end: verb.end };
    const isSubject = verb.text === "all" || scope.module.names.has(verb.text);
    const better = isSubject
      ? `${verb.text} ${scope.textOf(subject)}`
      : `all ${scope.textOf(words)}`;
    scope.error("syntax-error", words, "a step names its robots first, then what they do", {
      fix: replaceWith(scope.spanOf(words), better),
    });
    return;
  }
  const verbs = [...scope.program.library.names.keys()].flatMap(
    (key) => /^step (.*)/.exec(key)?.[1] ?? [],
  );
  const advice = suggest(
    verb.text,
    scope.spanOf(verb),
    verbs,
    FOREIGN_VERBS.find(({ words }) => words.includes(verb.text))?.hint ??
      `the steps are ${listed(verbs)}`,
  );
  scope.error(
    "unknown-step",
    verb,
    `there is no step ${quoted(verb.text)}`,
    advice,
    `${scope.module.source.file} ${verb.text}`,
  );
}
