import type { Condition } from "../../grammar/tree.ts";
import { evaluateAs } from "../evaluation/conform.ts";
import type { Scope } from "../evaluation/scope.ts";
import type { Span } from "../ir/diagnostic.ts";
import { formatLength } from "../ir/format.ts";
import type { Handler, Requirements } from "../ir/mission.ts";
import { LENGTH, PLAIN, TIME } from "../values/dimension.ts";
import type { Type } from "../values/type.ts";
import { append, listed, quoted, replaceWith, suggest } from "../wording.ts";
import type { Gathered } from "./context.ts";

/** How something is compared. One with no rule is an event that stands alone. */
export interface Rule {
  operator: string;
  type: Type;
  example: string;
}

const DISTANCE: Type = { kind: "quantity", dimension: LENGTH, sign: "nonnegative" };

export const REQUIREMENTS = new Map<string, Rule>([
  ["separation", { operator: ">=", type: DISTANCE, example: "50 cm" }],
  ["clearance", { operator: ">=", type: DISTANCE, example: "10 cm" }],
  [
    "duration",
    {
      operator: "<=",
      type: { kind: "quantity", dimension: TIME, sign: "positive" },
      example: "5 min",
    },
  ],
]);

export const EVENTS = new Map<string, Rule | undefined>([
  ["battery", { operator: "<", type: { kind: "quantity", dimension: PLAIN }, example: "20 %" }],
  ["link_lost", undefined],
]);

/** The limit in a condition, or 0 for a bare event. Nothing, once an error is reported. */
function limitOf(
  condition: Condition,
  rules: ReadonlyMap<string, Rule | undefined>,
  code: "bad-requirement" | "bad-handler",
  scope: Scope,
): number | undefined {
  const { name, operator, value } = condition;
  const rule = rules.get(name.text);
  const label = quoted(name.text);
  if (!rules.has(name.text)) {
    const names = [...rules.keys()];
    const noun = code === "bad-handler" ? "event" : "requirement";
    const advice = suggest(name.text, scope.spanOf(name), names, `there are ${listed(names)}`);
    const meant = advice.fix?.edits[0].text;
    const own = meant === undefined ? undefined : rules.get(meant);
    // The name alone would leave a limit that is missing, or that does not suit it.
    if (meant && own?.operator[0] !== operator?.value[0]) {
      const limit = own ? ` ${own.operator} ${value ? scope.textOf(value) : own.example}` : "";
      advice.hint = `did you mean ${quoted(meant + limit)}?`;
      advice.fix = replaceWith(scope.spanOf(condition), meant + limit);
    }
    scope.error(code, name, `there is no ${noun} ${label}`, advice);
  } else if (!rule) {
    if (!operator) return 0;
    scope.error(code, operator, `${label} is not compared with anything`, {
      fix: replaceWith(scope.spanOf({ start: name.end, end: condition.end }), ""),
    });
  } else if (!operator || !value) {
    scope.error(code, name, `${label} needs a limit`, {
      fix: append(scope.spanOf(name), ` ${rule.operator} ${rule.example}`),
    });
  } else if (value.kind === "binary" && (value.operator === "and" || value.operator === "or")) {
    const keyword = code === "bad-handler" ? "on" : "require";
    scope.error(code, value.right, `one \`${keyword}\` takes one condition`, {
      hint: `give each its own \`${keyword}\`, on its own line`,
    });
  } else {
    const limit = evaluateAs(value, rule.type, scope, `the limit on ${label}`);
    if (operator.value[0] === rule.operator[0])
      return limit.kind === "quantity" ? limit.value : undefined;
    const message = `${label} takes ${rule.operator[0] === ">" ? "a lower" : "an upper"} limit, written with \`${rule.operator}\``;
    scope.error(code, operator, message, {
      fix: replaceWith(scope.spanOf(operator), rule.operator),
    });
  }
  return undefined;
}

/** Of several limits on one thing, the strictest is kept. */
export function addRequirement(
  condition: Condition,
  span: Span,
  requirements: Requirements,
  scope: Scope,
): void {
  const value = limitOf(condition, REQUIREMENTS, "bad-requirement", scope);
  if (value === undefined || Number.isNaN(value)) return;
  const name = condition.name.text as keyof Requirements;
  const before = requirements[name]?.value;
  if (before === undefined || (name === "duration" ? value < before : value > before))
    requirements[name] = { value, span };
}

/** A clearance is of the planned path, and so does not add to a tracking error. */
export function checkClearance(
  { requirements: { clearance }, roster }: Gathered,
  scope: Scope,
): void {
  const errors = roster.swarms.map(({ vehicle }) => vehicle.trackingError);
  const least = Math.min(...errors);
  if (!clearance || errors.length === 0 || clearance.value <= 0 || clearance.value > least) return;
  const [asked, error, both] = [clearance.value, least, clearance.value + Math.max(...errors)].map(
    (each) => formatLength(each),
  );
  const message = `this asks for nothing more: a clearance is of the planned path, which keeps ${error} for the tracking error anyway`;
  scope.program.reporter.report("no-effect", clearance.span, message, {
    hint: `for ${asked} at the worst, write \`require clearance >= ${both}\``,
  });
}

export function eventOf(
  condition: Condition,
  others: readonly Handler[],
  scope: Scope,
): Handler["event"] | undefined {
  const below = limitOf(condition, EVENTS, "bad-handler", scope);
  if (below === undefined) return undefined;
  const { name, value } = condition;
  if (value && (below <= 0 || below >= 1)) {
    const isPercentage = value.kind === "number" && below > 0 && below < 100;
    const message = "a battery level is a share of a full one, between 0 % and 100 %";
    scope.error(
      isPercentage ? "missing-unit" : "out-of-range",
      value,
      message,
      isPercentage ? { fix: append(scope.spanOf(value), " %") } : {},
    );
    return undefined;
  }
  const event: Handler["event"] =
    name.text === "battery" ? { kind: "battery", below } : { kind: "link_lost" };
  scope.spend(others.length, condition);
  const first = others.find(
    (other) =>
      other.event.kind === event.kind &&
      (other.event.kind !== "battery" || other.event.below === below),
  );
  if (!first) return event;
  scope.error("bad-handler", condition, "this event has a handler already", {
    hint: "join the two",
    related: [{ span: first.span, message: "the first is here" }],
  });
  return undefined;
}
