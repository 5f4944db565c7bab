// A source stands for a place only once it has been found.
import type { Bound } from "../evaluation/arguments.ts";
import type { Scope } from "../evaluation/scope.ts";
import type { Span } from "../ir/diagnostic.ts";
import { type Statement, type Step, stepsOf } from "../ir/mission.ts";
import type { Argument, Value } from "../ir/value.ts";

interface Use {
  source: Extract<Value, { type: "source" }>["value"];
  span: Span;
}

/** The robots are told nothing of the source, so the step itself says whether to search in space. */
export function chooseLevel(given: Bound): void {
  const isFlat = given.get("source", "source")?.position.length === 2;
  if (isFlat || !given.values.has("level"))
    given.values.set("level", { kind: "boolean", value: isFlat });
}

/**
 * Gives unlike sources unlike names, and refuses each that is used before it is sure to have been
 * found. `runs` are the mission's body, then each handler's, which may begin at any time.
 */
export function checkSources(runs: readonly Statement[][], scope: Scope): void {
  const steps = stepsOf(runs.flat());
  nameApart(steps.flatMap(usesIn));
  const searches = new Map<string, Span>();
  for (const step of steps.filter(({ verb }) => verb === "seek").toReversed())
    for (const { source } of usesIn(step)) searches.set(source.name, step.span);
  if (searches.size > 0) for (const step of steps) refuseLeaks(step, scope);

  const follow = (statements: readonly Statement[], before: Set<string>): Set<string> => {
    let found = before;
    for (const statement of statements) {
      if (statement.kind === "together") {
        const start = found;
        const ends = new Set(statement.branches.map((branch) => follow(branch, start)));
        found = new Set([...ends].flatMap((names) => [...names]));
        continue;
      }
      for (const { source, span } of usesIn(statement)) {
        if (found.has(source.name)) continue;
        if (statement.verb === "seek") found = new Set([...found, source.name]);
        else reportUnsought(span, searches.get(source.name), scope);
      }
      scope.spend(found.size, statement.span);
    }
    return found;
  };
  if (steps.some((step) => usesIn(step).length > 0)) for (const run of runs) follow(run, new Set());
}

function usesIn(step: Step): Use[] {
  return Object.values(step.arguments).flatMap(({ value, span = step.span }) =>
    value.type === "source" ? [{ source: value.value, span }] : [],
  );
}

/** A backend that is handed a source has its true position, which would make a search a sham. */
function refuseLeaks(step: Step, scope: Scope): void {
  const visit = ({ value, span = step.span }: Argument, isHanded: boolean): void => {
    if (value.type === "list")
      for (const item of value.value) visit({ value: item, span }, isHanded);
    if (value.type === "backend")
      for (const given of Object.values(value.value.arguments)) visit(given, true);
    if (value.type !== "source" || !isHanded) return;
    scope.error("unsought-source", span, "this would tell the robots where the source is", {
      hint: "in a mission that has a `seek`, only a step can take a source",
    });
  };
  for (const given of Object.values(step.arguments)) visit(given, false);
}

/** The runtime tells sources apart by name, and those of a list or a function have the same. */
function nameApart(uses: readonly Use[]): void {
  const namesakes = new Map<string, Map<string, string>>();
  for (const { source } of uses) {
    const names = namesakes.get(source.name) ?? new Map<string, string>();
    namesakes.set(source.name, names);
    const identity = JSON.stringify(source, (key, value) => (key === "span" ? undefined : value));
    if (!names.has(identity))
      names.set(identity, names.size === 0 ? source.name : `${source.name} ${names.size + 1}`);
    source.name = names.get(identity)!;
  }
}

function reportUnsought(span: Span, search: Span | undefined, scope: Scope): void {
  const advice = search
    ? {
        hint: "it must be found first: not later, in another branch of a `together`, or outside a handler that uses it",
        related: [{ span: search, message: "it is sought here" }],
      }
    : { hint: "`seek` it first; a place that they know is a plain point: `target pad = (1, 2) m`" };
  scope.error("unsought-source", span, "the robots do not know where this source is", advice);
}
