import type { Argument, Broken, Expression, Range } from "../../grammar/tree.ts";
import type { Span } from "../ir/diagnostic.ts";
import { counted } from "../ir/format.ts";
import type { Point } from "../ir/world.ts";
import { anyOf, describeType, fits, POINT } from "../values/type.ts";
import {
  type Given,
  isKnown,
  kindOf,
  pointsOf,
  UNKNOWN,
  type Value,
  type ValueOf,
} from "../values/value.ts";
import { listed, quoted, suggest } from "../wording.ts";
import { conform } from "./conform.ts";
import type { Scope } from "./scope.ts";
import type { Parameter } from "./signature.ts";

/** What takes the arguments, for messages. */
export interface Receiver {
  name: string;
  noun: "parameter" | "option" | "field";
  /** Where a missing argument is reported, and what to say of it if not the usual. */
  place: Range;
  hint?: string;
}

/** Evaluated arguments, by name. Each is of its parameter's type, or else unknown. */
export class Bound {
  readonly values = new Map<string, Value>();
  readonly nodes = new Map<string, Expression>();
  /** Some argument could not be matched to a parameter. */
  isFaulty = false;
  readonly scope: Scope;
  readonly place: Range;
  /** A step may take a source for a point. Whether it has been sought by then is checked later. */
  private readonly isStep: boolean;

  constructor(scope: Scope, place: Range, isStep = false) {
    this.scope = scope;
    this.isStep = isStep;
    this.place = place;
  }

  get isKnown(): boolean {
    for (const value of this.values.values()) if (!isKnown(value)) return false;
    return !this.isFaulty;
  }

  get<Kind extends Value["kind"]>(name: string, kind: Kind): ValueOf<Kind> | undefined {
    const value = this.values.get(name);
    return value?.kind === kind ? (value as ValueOf<Kind>) : undefined;
  }

  /** An argument that is required or has a default, once all are known. */
  take<Kind extends Value["kind"]>(name: string, kind: Kind): ValueOf<Kind> {
    const value = this.get(name, kind);
    if (!value) throw new Error(`the stdlib does not declare \`${name}\` as a ${kind}`);
    return value;
  }

  number(name: string): number | undefined {
    return this.get(name, "quantity")?.value;
  }

  point(name: string): Point {
    return this.take(name, "vector").components as Point;
  }

  points(name: string): Point[] {
    return pointsOf(this.take(name, "list"));
  }

  /** Where an argument is written, or else where it could have been. */
  rangeOf(name: string): Range {
    return this.nodes.get(name) ?? this.place;
  }

  spanOf(name: string): Span {
    return this.scope.spanOf(this.rangeOf(name));
  }

  given(): Map<string, Given> {
    return new Map(
      [...this.values].map(([name, value]) => [
        name,
        this.nodes.has(name) ? { value, span: this.spanOf(name) } : { value },
      ]),
    );
  }

  set(parameter: Parameter, node: Expression): void {
    const { name, type, label } = parameter;
    const value = this.scope.evaluate(node, type);
    const isPlace = this.isStep && kindOf(value) === "source" && fits(anyOf(POINT), type);
    this.values.set(name.text, isPlace ? value : conform(value, type, node, this.scope, label));
    this.nodes.set(name.text, node);
  }
}

/** Matches positional, then named, arguments to parameters, and fills in the defaults. */
export function bindArguments(
  parameters: readonly Parameter[],
  items: readonly (Argument | Broken)[],
  receiver: Receiver,
  scope: Scope,
): Bound {
  const bound = new Bound(scope, receiver.place, receiver.noun === "option");
  scope.spend((parameters.length + 4) * (1 + items.length / 8), receiver.place);
  let isNamed = false;
  for (const [index, item] of items.entries()) {
    if (item.kind === "broken") {
      bound.isFaulty = true;
      continue;
    }
    const { label } = item;
    isNamed ||= label !== undefined;
    const parameter = label
      ? parameters.find(({ name }) => name.text === label.text)
      : isNamed
        ? undefined
        : parameters[index];
    if (parameter && !bound.values.has(parameter.name.text)) bound.set(parameter, item.value);
    else {
      if (label || !bound.isFaulty)
        reportUnmatched(item, isNamed, parameters, items, bound, receiver);
      // A bare word or a call may belong to the parameter that was meant, or to another tool's.
      if (!["name", "list", "call"].includes(item.value.kind)) scope.evaluate(item.value);
      bound.isFaulty = true;
    }
  }

  const missing: Parameter[] = [];
  for (const parameter of parameters) {
    if (bound.values.has(parameter.name.text)) continue;
    if (parameter.isRequired) missing.push(parameter);
    const value = parameter.isRequired ? UNKNOWN : parameter.default;
    if (value) bound.values.set(parameter.name.text, value);
  }
  if (missing.length > 0 && !bound.isFaulty) reportMissing(missing, receiver, scope);
  return bound;
}

function reportMissing(
  missing: readonly Parameter[],
  { name, noun, place, hint }: Receiver,
  scope: Scope,
): void {
  const names = missing.map((parameter) => parameter.name.text);
  const message = `${quoted(name)} needs the ${noun}${names.length > 1 ? "s" : ""} ${listed(names)}`;
  const example = `${names[0]}: …`;
  const written = { parameter: `${name}(${example})`, option: `{ ${example} }`, field: example }[
    noun
  ];
  hint ??= `write \`${written}\` with ${describeType(missing[0].type)}`;
  scope.error("missing-argument", place, message, { hint, details: { missing: names } });
}

/** What to do in place of some labels, for whatever takes the parameter `of`. */
const REMEDIES = [
  { of: "spacing", labels: ["count", "n"], hint: "a formation takes its count from the robots" },
  {
    of: "spacing",
    labels: ["heading", "angle", "rotation"],
    hint: "to turn it, write `turned(…, by: 45 deg)`",
  },
  {
    of: "spacing",
    labels: ["at", "centre", "center", "origin"],
    hint: "to place it, follow it with `at (0, 0) m`",
  },
  {
    of: "assign",
    labels: ["radius", "spacing"],
    hint: "a formation's size stands in its parentheses: `circle(radius: 1 m)`",
  },
  {
    of: "start",
    labels: ["formation"],
    hint: "a formation is part of the start: `start: line(spacing: 1 m) at (0, 0) m`",
  },
  {
    of: "spacing",
    labels: ["plane", "tilt", "vertical", "upright"],
    hint: "to stand it up, write `tilted(…, by: 90 deg)`",
  },
  {
    of: "swath",
    labels: ["altitude", "height"],
    hint: "a survey keeps the height that its robots have, so `move` them to it first",
  },
  {
    of: "velocity",
    labels: ["route", "path", "waypoints", "speed"],
    hint: "it keeps one velocity, so give each pass of a patrol a shape of its own that starts outside the bounds",
  },
  {
    of: "lights",
    labels: ["duration", "time"],
    hint: "`speed` slows a step, and `within` is a deadline",
  },
  { of: "goal_bias", labels: ["seed"], hint: "the seed is the command's `--seed`" },
];

function reportUnmatched(
  item: Argument,
  isNamed: boolean,
  parameters: readonly Parameter[],
  items: readonly (Argument | Broken)[],
  bound: Bound,
  { name, noun }: Receiver,
): void {
  const { scope } = bound;
  const { label } = item;
  const names = parameters.map((parameter) => parameter.name.text);
  const hint = names.length > 0 ? `it takes ${listed(names)}` : `it takes no ${noun}s`;
  if (!label) {
    const message = isNamed
      ? "an argument with no name cannot follow a named one"
      : `${quoted(name)} takes ${counted(names.length, "argument")}, but is given ${items.length}`;
    scope.error("extra-argument", item, message, { hint });
  } else if (names.includes(label.text)) {
    scope.error("duplicate-argument", label, `${quoted(label.text)} is given twice`, {
      related: [{ span: bound.spanOf(label.text), message: "first given here" }],
    });
  } else {
    const taken = new Set(items.map((each) => each.kind === "argument" && each.label?.text));
    const free = names.filter((each) => !taken.has(each) && !bound.values.has(each));
    const message = `${quoted(name)} has no ${noun} ${quoted(label.text)}`;
    const remedy = REMEDIES.find(
      ({ labels, of }) => labels.includes(label.text) && names.includes(of),
    );
    const advice = suggest(
      label.text,
      scope.spanOf(label),
      free,
      remedy ? `${hint}; ${remedy.hint}` : hint,
    );
    // Labels that share a remedy are one wrong guess at the call.
    const { file, line, column } = scope.spanOf(bound.place);
    const cause = advice.fix || noun !== "parameter" ? undefined : `${file} ${line} ${column}`;
    scope.error("unknown-argument", label, message, advice, cause);
  }
}
