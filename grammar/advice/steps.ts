// Steps read like English, so people go on in English. This says what to write instead.
import { type IToken, tokenMatcher } from "chevrotain";
import { isCloser, isOpener } from "../layout.ts";
import { replacement } from "../problem.ts";
import * as t from "../tokens.ts";
import { isUnitName } from "../units.ts";
import { type Advice, canStartValue, restOf, type Scene, show } from "./scene.ts";

const words = (text: string): Set<string> => new Set(text.split(" "));

const PLACINGS = words("at on onto in over above near around about");
const FILLERS = words("for into towards toward through along via a an the path");
const DIRECTIONS = words(
  "by up down left right forward forwards back backward backwards north south east west",
);
/** The verbs that read best with `to`. */
const GOINGS = words("move takeoff");
const OPTIONS = words("speed within planner smooth face assign formation swath spin avoid control");

export function stepSlip(scene: Scene): Advice {
  const { context, expected, head, layout, first } = scene;
  const isStep = context === "statements" && head.tokenType === t.Identifier;
  if (!isStep || expected !== t.Newline.LABEL) return undefined;
  let [verb, depth] = [first + 1, 0];
  for (; depth > 0 || isOpener(layout.tokens[verb]); verb++)
    depth += Number(isOpener(layout.tokens[verb])) - Number(isCloser(layout.tokens[verb]));
  return wordAfterVerb(scene, verb) ?? wordsAfterObject(scene, layout.tokens[verb]);
}

function wordAfterVerb(scene: Scene, index: number): Advice {
  const { text, head, layout } = scene;
  const [verb, word, value]: (IToken | undefined)[] = layout.tokens.slice(index, index + 3);
  if (!word || !value || !(canStartValue(value) || tokenMatcher(value, t.Sign))) return undefined;
  // The word is then the step's value: `follow path speed 1 m/s`.
  if (value.tokenType === t.At || OPTIONS.has(value.image)) return undefined;
  const step = text.slice(head.startOffset, t.endOf(verb));
  const subject = text.slice(head.startOffset, verb.startOffset);
  const range = t.rangeOf(word);

  if (verb.image === "move" && DIRECTIONS.has(word.image)) {
    return {
      message: "`move` takes a place on the map, not an offset or a direction",
      hint: `say where to arrive, as in \`${step} to (1, 2) m\`; to shift a place, add to it: \`pad + (0, 1) m\``,
      ...range,
    };
  }
  const rest = restOf(scene, index + 2);
  const written = text.slice(rest.start, rest.end);
  if (word.tokenType === t.From) {
    const to = /\sto\b/.exec(written);
    return {
      message: "a step starts from wherever its robots are",
      hint: "leave out `from` and its place",
      ...range,
      ...(to && { fix: replacement({ start: t.endOf(verb), end: rest.start + to.index }, "") }),
    };
  }
  if (PLACINGS.has(word.image) && (verb.image === "land" || verb.image === "hold")) {
    const isPlain = verb.image === "land" && !/[{\r\n]|\/s/.test(written);
    const indent = /[ \t]*$/.exec(
      text.slice(Math.max(0, head.startOffset - 100), head.startOffset),
    );
    const better = `${subject}move to ${written}\n${indent?.[0] ?? ""}${step}`;
    const edits = [{ start: head.startOffset, end: rest.end, text: better }];
    return {
      message: `robots ${verb.image} where they are, so \`${verb.image}\` takes no place`,
      hint: `send them there first, with \`${subject}move to …\``,
      ...range,
      ...(isPlain && { fix: { title: "move there first", edits } }),
    };
  }
  if (!PLACINGS.has(word.image) && !FILLERS.has(word.image) && word.image !== "up")
    return undefined;
  const isGoing = GOINGS.has(verb.image) && value.tokenType !== t.To;
  return {
    message: `${show(word)} has no place after ${show(verb)}`,
    hint: `write \`${step} ${isGoing ? "to " : ""}…\``,
    ...range,
    fix: replacement({ start: word.startOffset, end: value.startOffset }, isGoing ? "to " : ""),
  };
}

function wordsAfterObject(scene: Scene, verb: IToken): Advice {
  const { text, head, found, previous, next, index } = scene;
  if (isUnitName(found.image) || found.tokenType === t.Percent) return undefined;
  const rest = { start: t.endOf(previous), end: restOf(scene, index).end };
  const written = text.slice(rest.start, rest.end).trim();

  const [, bracket, word = "", colon, value] =
    /^(?:,|([([])|with\b|using\b)?\s*(\w+)\b(\s*[:=])?\s*(.+)$/.exec(written) ?? [];
  const label = word === "in" && /^[\d.]+ ?(s|ms|min)$/.test(value) ? "within" : word;
  if (colon || OPTIONS.has(label)) {
    const options = `{ ${label}: ${bracket ? value.slice(0, -1) : value} }`;
    const isSure = OPTIONS.has(label) && !/[{}]/.test(value) && previous.tokenType !== t.CloseBrace;
    return {
      hint: `options go in braces after the step: \`${isSure ? options : `{ ${label}: … }`}\``,
      ...(isSure && { fix: replacement(rest, ` ${options}`) }),
    };
  }
  if (found.tokenType === t.Colon && tokenMatcher(previous, t.Word))
    return { hint: `options go in braces after the step: \`{ ${previous.image}: … }\`` };

  const [, joint] =
    /^((?:,|then\b|and then\b)?\s*)(?:all|\w+\[.*?\]|\w+) +[a-z]{3}/.exec(written) ?? [];
  if (joint || (joint === "" && (found.image === head.image || found.image === "all"))) {
    const end = found.startOffset + joint.length;
    return {
      message: "each step stands on a line of its own",
      fix: { title: "start a new line", edits: [{ start: rest.start, end, text: "\n" }] },
    };
  }
  const isPlacing = PLACINGS.has(found.image) || found.tokenType === t.To;
  if (
    verb.image === "form" &&
    previous.tokenType === t.CloseParenthesis &&
    next &&
    (isPlacing || isOpener(found))
  ) {
    const end = isPlacing ? next.startOffset : found.startOffset;
    return {
      hint: "a formation is placed with `at`",
      fix: replacement({ start: rest.start, end }, " at "),
    };
  }
  if (!tokenMatcher(found, t.Word)) return undefined;
  return {
    hint:
      verb.image === "form"
        ? "a formation's size stands in parentheses: `circle(radius: 1 m)`"
        : "a step takes one value, and then its options in braces: `{ speed: 1 m/s }`",
  };
}
