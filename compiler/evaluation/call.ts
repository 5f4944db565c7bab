import type {
  Call,
  Extern,
  FormationDeclaration,
  FunctionDeclaration,
} from "../../grammar/tree.ts";
import { callBuiltin } from "../builtins/builtins.ts";
import { LANGUAGE_LIMITS } from "../limits.ts";
import { lowerArguments } from "../lowering/arguments.ts";
import type { Binding } from "../source/module.ts";
import {
  ANY,
  anyOf,
  BACKEND_ROLES,
  FORMATION,
  INTEGER,
  membersOf,
  POINT,
  type Type,
} from "../values/type.ts";
import { isKnown, quantity, UNKNOWN, type Value } from "../values/value.ts";
import { quoted, replaceWith } from "../wording.ts";
import { bindArguments, type Bound } from "./arguments.ts";
import { offsetsAtOnce } from "./columns.ts";
import { evaluateAs } from "./conform.ts";
import { formationOfSlots } from "./formation.ts";
import { isCallable, reportUnknownName } from "./names.ts";
import { Scope } from "./scope.ts";

export type Routine = FunctionDeclaration | FormationDeclaration;

/** What checking a routine's body, without arguments, has shown. */
export interface Sketch {
  result: Value;
  isSound: boolean;
}

export function evaluateCall(node: Call, scope: Scope, expected?: Type): Value {
  const { callee } = node;
  const { program, module } = scope;
  const own = scope.findGlobal(callee.text);
  // A value cannot be called, so it does not hide a built-in that can: `let box = box(…)`.
  const binding = own && isCallable(own) ? own : scope.findBuiltIn(callee.text);
  if (!binding || !isCallable(binding) || module.doubtful.has(callee.text))
    return refuseCall(node, scope, expected);

  const namesake = binding.module.isLibrary && namesakeOf(callee.text, expected);
  if (namesake) {
    const message = `${quoted(callee.text)} is a ${namesake.is}, but a ${namesake.wanted} is needed here`;
    const advice = {
      hint: `did you mean ${quoted(namesake.name)}?`,
      fix: replaceWith(scope.spanOf(callee), namesake.name),
    };
    return scope.error("wrong-type", callee, message, advice);
  }

  program.used.add(binding);
  const { parameters, result = ANY } = program.signatureOf(binding);
  const { failures } = program.reporter;
  const bound = bindArguments(
    parameters,
    node.arguments,
    { name: callee.text, noun: "parameter", place: node },
    scope,
  );
  // With a mistake in its arguments, even the function may not be the one that was meant.
  if (program.reporter.failures > failures && !bound.isKnown) return UNKNOWN;
  const { declaration } = binding;
  if (declaration.kind === "extern") {
    return declaration.role.text === "fn"
      ? callBuiltin(callee.text, bound, result)
      : useBackend(declaration, bound);
  }
  const isRun = scope.mode === "run" && bound.isKnown;
  if (!isRun || !binding.module.isLibrary) {
    const sketch = sketchOf(binding as Binding<Routine>, scope);
    if (!sketch.isSound || bound.isFaulty) return UNKNOWN;
    if (!isRun) return sketch.result;
  }

  const depth = (scope.caller?.depth ?? 0) + 1;
  if (depth > LANGUAGE_LIMITS.recursion) {
    const message = `calls are nested more than ${LANGUAGE_LIMITS.recursion} deep`;
    scope.halt(
      node,
      message,
      "a function that calls itself needs an `if` that ends it; a long loop is `[for i in 0..n: …]`",
    );
  }
  let inner = new Scope(program, binding.module);
  inner.caller = { name: callee.text, node, scope, depth };
  inner.frame = scope.frame;
  for (const { name } of parameters)
    inner = inner.with(name, bound.values.get(name.text) ?? UNKNOWN);
  const key =
    declaration.kind === "formation" && binding.module.isLibrary && keyOf(callee.text, bound);
  if (!key) return evaluateBody(declaration as Routine, result, inner);
  // A show comes back to its formations, and thousands of slots are worth keeping.
  const formation = program.formations.get(key) ?? evaluateBody(declaration, result, inner);
  program.formations.set(key, formation);
  return formation;
}

/** Formations and shapes whose names are taken for one another. */
const NAMESAKES = new Map([
  ["circle", { is: "formation", wanted: "shape", name: "cylinder" }],
  ["polygon", { is: "formation", wanted: "shape", name: "prism" }],
  ["ball", { is: "formation", wanted: "shape", name: "sphere" }],
  ["sphere", { is: "shape", wanted: "formation", name: "ball" }],
]);

function namesakeOf(
  name: string,
  expected?: Type,
): { is: string; wanted: string; name: string } | undefined {
  const namesake = NAMESAKES.get(name);
  if (!namesake || !expected) return undefined;
  const kinds: string[] = membersOf(expected).map(({ kind }) => kind);
  return kinds.includes(namesake.wanted) && !kinds.includes(namesake.is) && !kinds.includes("any")
    ? namesake
    : undefined;
}

/** Names a call whose arguments are all quantities. */
function keyOf(name: string, { values }: Bound): string | undefined {
  const parts = [...values].map(
    ([label, value]) => value.kind === "quantity" && `${label} ${value.value} ${value.dimension}`,
  );
  return parts.every(Boolean) ? `${name} ${parts.join(" ")}` : undefined;
}

function evaluateBody(routine: Routine, result: Type, scope: Scope): Value {
  const { name, body } = routine;
  if (routine.kind === "fn")
    return result === ANY
      ? scope.evaluate(body)
      : evaluateAs(body, result, scope, `the result of ${quoted(name.text)}`);
  const { index, count } = routine;
  if (!index || !count) return evaluateAs(body, FORMATION, scope, quoted(name.text));
  const slot = (place: Value, total: Value): Value =>
    evaluateAs(body, POINT, scope.with(count, total).with(index, place), "a slot's offset");
  if (scope.mode === "run")
    return formationOfSlots(
      (place, total) => slot(quantity(place), quantity(total)),
      (total) => offsetsAtOnce({ index, count, body }, total, scope),
    );
  slot(anyOf(INTEGER), anyOf(INTEGER));
  return anyOf(FORMATION);
}

/** Checks a routine's body once, for any arguments, whether or not it is called. */
export function sketchOf(binding: Binding<Routine>, { program }: Scope): Sketch {
  const known = program.sketches.get(binding);
  if (known) return known;
  const { declaration, module } = binding;
  const { parameters, result = ANY } = program.signatureOf(binding);
  // A call of itself sees only the declared result.
  const sketch = { result: anyOf(declaration.kind === "fn" ? result : FORMATION), isSound: true };
  program.sketches.set(binding, sketch);

  let scope = new Scope(program, module).inMode("sketch");
  for (const { name, type } of parameters) scope = scope.with(name, anyOf(type));
  const failures = program.reporter.failures;
  const value = evaluateBody(declaration, result, scope);
  sketch.isSound = program.reporter.failures === failures;
  if (declaration.kind === "fn" && result === ANY) sketch.result = value;
  for (let local = scope.locals; local; local = local.outer) {
    if (!local.isUsed) program.reportUnused(local.name, module);
  }
  return sketch;
}

/** The value of a formation that has no parameters. */
export function evaluateFormation(binding: Binding<FormationDeclaration>, scope: Scope): Value {
  const { declaration } = binding;
  if (declaration.index && !sketchOf(binding, scope).isSound) return UNKNOWN;
  return evaluateBody(declaration, FORMATION, scope);
}

function useBackend({ role, name, models }: Extern, bound: Bound): Value {
  if (!BACKEND_ROLES.includes(role.text)) return UNKNOWN;
  const lowered = bound.isKnown ? lowerArguments(bound) : undefined;
  if (!lowered) return { kind: "unknown", like: "backend" };
  const backend = { kind: role.text, name: name.text, arguments: lowered };
  return { kind: "backend", backend, models: models.map(({ text }) => text) };
}

function refuseCall(node: Call, scope: Scope, expected?: Type): Value {
  const { callee } = node;
  for (const { value } of node.arguments) if (value.kind !== "name") scope.evaluate(value);
  if (scope.module.doubtful.has(callee.text)) return UNKNOWN;
  if (!scope.findLocal(callee.text) && !scope.findGlobal(callee.text))
    return reportUnknownName(callee, scope, expected);
  const value = scope.evaluate(callee);
  if (!isKnown(value)) return UNKNOWN;
  const brackets = scope.spanOf({ start: callee.end, end: node.end });
  const isIndex = node.arguments.length === 1 && (value.kind === "list" || value.kind === "robots");
  const advice = isIndex
    ? {
        hint: "an index stands in square brackets",
        fix: replaceWith(brackets, `[${scope.textOf(node.arguments[0])}]`),
      }
    : { hint: "use its name alone", fix: replaceWith(brackets, "") };
  return scope.error(
    "wrong-type",
    callee,
    `${quoted(callee.text)} is not a function, and takes no arguments`,
    advice,
  );
}
