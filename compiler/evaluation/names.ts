import type { Name } from "../../grammar/tree.ts";
import type { Binding } from "../source/module.ts";
import { BACKEND_ROLES, describeType, fits, membersOf, type Type } from "../values/type.ts";
import { UNKNOWN, type Unknown, type Value } from "../values/value.ts";
import { listed, quoted, suggest } from "../wording.ts";
import { adviseOnName } from "./name-advice.ts";
import type { Scope } from "./scope.ts";

export function isCallable({ declaration }: Binding): boolean {
  if (declaration.kind === "formation") return declaration.parameters !== undefined;
  return declaration.kind === "fn" || declaration.kind === "extern";
}

export function wordsOf(expected?: Type): string[] {
  return expected
    ? membersOf(expected).flatMap((member) => (member.kind === "choice" ? member.words : []))
    : [];
}

export function evaluateName(node: Name, scope: Scope, expected?: Type): Value {
  const { text } = node;
  const local = scope.findLocal(text);
  if (local) local.isUsed = true;
  const mayBeChoice = expected?.kind === "choice" || expected?.kind === "union";
  if (mayBeChoice && wordsOf(expected).includes(text)) {
    // The user's own name wins only where it could be meant.
    const own = local ? undefined : scope.module.names.get(text);
    const isConstant = own?.declaration.kind === "constant" && !own.module.isLibrary;
    const value = local?.value ?? (isConstant ? scope.program.use(own, node, scope) : undefined);
    return value && fits(value, expected) ? value : { kind: "choice", value: text };
  }
  if (local) return local.value;
  if (scope.module.doubtful.has(text)) return UNKNOWN;
  const binding = scope.findGlobal(text);
  if (!binding) return reportUnknownName(node, scope, expected);
  if (!isCallable(binding)) return scope.program.use(binding, node, scope);
  return scope.evaluate(
    { kind: "call", callee: node, arguments: [], start: node.start, end: node.end },
    expected,
  );
}

/** The name of the type that a declaration gives, where that shows without evaluating it. */
export function roleOf({ declaration }: Binding): string {
  if (declaration.kind === "extern") return declaration.role.text;
  if (declaration.kind !== "description" && declaration.kind !== "constant")
    return declaration.kind;
  return declaration.keyword === "swarm" ? "robots" : declaration.keyword;
}

const ROLES = new Set([...BACKEND_ROLES, "vehicle", "map", "robots", "formation"]);

const PLUGIN_ROLES = new Set(["planner", "control", "avoidance"]);

export function reportUnknownName(node: Name, scope: Scope, expected?: Type): Unknown {
  const { module, program } = scope;
  const { text } = node;
  if (module.isIncomplete) return UNKNOWN;
  const span = scope.spanOf(node);
  const cause = `${module.source.file} ${text}`;
  const members = expected ? membersOf(expected) : [];
  const habit = expected?.kind !== "choice" && adviseOnName(node, members, scope);
  if (habit)
    return scope.error("unknown-name", node, `nothing is named ${quoted(text)}`, habit, cause);
  const words = wordsOf(expected);
  if (expected?.kind === "choice") {
    const message = `this must be ${describeType(expected)}, not ${quoted(text)}`;
    return scope.error("unknown-choice", node, message, suggest(text, span, words));
  }

  const visible = [...module.names, ...program.library.names].filter(
    ([name, binding]) => !/^_| /.test(name) && !program.isPending(binding),
  );
  scope.spend(visible.length * 10, node);
  const role =
    members.length > 0 && members.map(roleOfType).every((each) => each === roleOfType(members[0]))
      ? roleOfType(members[0])
      : "";
  const locals: string[] = [];
  for (let local = scope.locals; local; local = local.outer) locals.push(local.name.text);
  if (!ROLES.has(role)) {
    const candidates = [...locals, ...words, "true", "false", ...visible.map(([name]) => name)];
    const hint = members.some((member) => member.kind === "quantity" && member.dimension)
      ? `write ${describeType(expected ?? members[0])} here, or declare the name with \`let\``
      : "declare it with `let`, or import the file that does";
    const advice = suggest(text, span, candidates, hint);
    return scope.error("unknown-name", node, `nothing is named ${quoted(text)}`, advice, cause);
  }
  const noun = role === "robots" ? "swarm" : role;
  const suited = [
    ...new Set(visible.filter(([, binding]) => roleOf(binding) === role).map(([name]) => name)),
  ];
  const constants = visible
    .filter(([, binding]) => roleOf(binding) === "let" && !binding.module.isLibrary)
    .map(([name]) => name);
  const known =
    suited.length > 0
      ? `there ${suited.length > 1 ? "are" : "is"} ${listed(suited)}`
      : `no ${noun} is declared`;
  const hint = PLUGIN_ROLES.has(role)
    ? `${known}; load one of your own with \`--plugin FILE\``
    : known;
  const advice = suggest(
    text,
    span,
    [...suited, ...locals, ...constants, ...(role === "robots" ? ["all"] : [])],
    hint,
  );
  if (advice.fix && PLUGIN_ROLES.has(role))
    advice.hint += " If it is a plugin's, load that with `--plugin FILE`";
  return scope.error(
    "unknown-name",
    node,
    `there is no ${noun} named ${quoted(text)}`,
    advice,
    cause,
  );
}

function roleOfType(type: Type): string {
  if (type.kind === "list") return roleOfType(type.element);
  return type.kind === "backend" ? type.role : type.kind;
}
