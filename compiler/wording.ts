import { nearName } from "../grammar/near-name.ts";
import type { Diagnostic, Fix, Span } from "./ir/diagnostic.ts";
import { formatList } from "./ir/format.ts";

/** What a diagnostic may have besides its code, place and message. */
export type Advice = Pick<Diagnostic, "hint" | "related" | "fix" | "details">;

export function quoted(text: string): string {
  return `\`${text.length > 60 ? `${text.slice(0, 57)}...` : text}\``;
}

export function listed(words: readonly string[]): string {
  return formatList(words.map(quoted), 14);
}

/** "a", "a or b", "a, b or c". */
export function alternatives(items: readonly string[]): string {
  return items.length < 2 ? items.join("") : `${items.slice(0, -1).join(", ")} or ${items.at(-1)}`;
}

export function withArticle(noun: string): string {
  return `${/^[aeio]/.test(noun) ? "an" : "a"} ${noun}`;
}

export function replaceWith(span: Span, text: string): Fix {
  return { title: text ? `write ${quoted(text.trim())}` : "remove it", edits: [{ span, text }] };
}

export function startOf(span: Span): Span {
  return { ...span, endLine: span.line, endColumn: span.column };
}

export function endOf(span: Span): Span {
  return { ...span, line: span.endLine, column: span.endColumn };
}

export function append(span: Span, text: string): Fix {
  return { title: `add ${quoted(text.trim())}`, edits: [{ span: endOf(span), text }] };
}

export function enclose(span: Span, before: string, after: string, title: string): Fix {
  const edits = [
    { span: startOf(span), text: before },
    { span: endOf(span), text: after },
  ];
  return { title, edits };
}

/** Other words for ours, as people bring them from other tools. */
const SYNONYMS = new Map(
  Object.entries({
    move: "go goto fly drive navigate move_to",
    hold: "hover sleep pause delay stay",
    takeoff: "launch liftoff",
    return: "home rtl",
    photograph: "photo picture snap",
    light: "led lights",
    centre: "center",
    centred: "centered",
    colour: "color",
    count: "size number n length len robots",
    vehicle: "type model robot drone",
    start: "position positions at",
    speed: "velocity",
    within: "timeout deadline",
    face: "heading yaw",
    smooth: "smoothing",
    radius: "r",
    columns: "cols",
    pitch: "rise",
    corner: "min from",
    opposite: "max to",
    lat: "latitude",
    lon: "longitude lng long",
    alt: "altitude",
    min_snap: "minimum_snap",
    min_jerk: "minimum_jerk",
    min_acceleration: "minimum_acceleration",
    link_lost: "lost_link signal_lost connection_lost",
    spacing: "distance gap side",
    box: "cube rectangle rect",
    circle: "ring",
    vee: "v wedge",
    quadrotor: "drone quadcopter",
    integer: "int",
    boolean: "bool",
    number: "float double real",
    length: "distance",
    time: "duration",
    duration: "time",
    separation: "distance",
  }).map(([ours, theirs]) => [ours, theirs.split(" ")]),
);

/** Offers the candidate that a word most likely stands for, or else gives the hint. */
export function suggest(
  word: string,
  span: Span,
  candidates: readonly string[],
  hint?: string,
): Advice {
  const meant =
    candidates.find((candidate) => SYNONYMS.get(candidate)?.includes(word)) ??
    nearName(word, candidates);
  if (meant === undefined) return hint === undefined ? {} : { hint };
  return { hint: `did you mean ${quoted(meant)}?`, fix: replaceWith(span, meant) };
}
