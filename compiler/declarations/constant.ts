import { parseValue } from "../../grammar/parse.ts";
import type { Constant } from "../../grammar/tree.ts";
import { conform, evaluateAs } from "../evaluation/conform.ts";
import type { Scope } from "../evaluation/scope.ts";
import { resolveType } from "../evaluation/signature.ts";
import { usualUnitOf } from "../values/dimension.ts";
import { ANY, describeType, POINT, type Type, typeOf } from "../values/type.ts";
import { isKnown, UNNAMED_SOURCE, type Value } from "../values/value.ts";
import { quoted } from "../wording.ts";

const AVOIDANCE: Type = { kind: "backend", role: "avoidance" };

export const CONSTANT_TYPES: Record<Constant["keyword"], Type> = {
  let: ANY,
  param: ANY,
  map: { kind: "map" },
  // A place on Earth stays one until a map is known.
  target: { kind: "union", members: [{ kind: "geo" }, POINT, { kind: "source" }] },
  avoidance: { kind: "union", members: [AVOIDANCE, { kind: "list", element: AVOIDANCE }] },
};

export function evaluateConstant(declaration: Constant, scope: Scope): Value {
  const { keyword, name } = declaration;
  const type = declaration.type ? resolveType(declaration.type, scope) : CONSTANT_TYPES[keyword];
  const what =
    keyword === "let" || keyword === "param"
      ? quoted(name.text)
      : `the ${keyword} ${quoted(name.text)}`;
  let value = evaluateAs(declaration.value, type, scope, what);
  if (declaration.type)
    value = conform(value, CONSTANT_TYPES[keyword], declaration.value, scope, what);

  const setting = keyword === "param" ? scope.program.settings.get(name.text) : undefined;
  if (setting !== undefined && isKnown(value)) {
    value = evaluateSetting(
      setting.trim(),
      declaration.type ? type : typeOf(value),
      declaration,
      scope,
    );
  }
  if (value.kind === "map" && keyword === "map")
    return { ...value, world: { ...value.world, name: name.text } };
  if (value.kind === "source" && value.name === UNNAMED_SOURCE)
    return { ...value, name: name.text };
  return value;
}

/** A value from `--set`, which must have the type of the one that it replaces. */
function evaluateSetting(setting: string, type: Type, { name }: Constant, scope: Scope): Value {
  // A shell takes the quotes off a text.
  const isBare = type.kind === "string" && !setting.startsWith('"');
  const { text, value: node } = parseValue(isBare ? `"${setting}"` : setting);
  const refuse = (reason: string, hint?: string): Value =>
    scope.error(
      "bad-parameter",
      name,
      `${quoted(`--set ${name.text}=${setting}`)} cannot be used: ${reason}`,
      {
        hint: hint ?? `${quoted(name.text)} is ${describeType(type)}`,
      },
    );
  const form = formOf(type);
  const shown = form && `write it as in ${quoted(`--set ${name.text}=${form}`)}`;
  if (!node) return refuse("that is not a value", shown);

  const inner = scope.reading(text, name);
  const [value, [problem]] = scope.program.reporter.intercept(() =>
    evaluateAs(node, type, inner, quoted(name.text)),
  );
  if (!problem) return value;
  if (problem.code === "wrong-type" && shown) return refuse(problem.message, shown);
  // A space would split the flag in a shell.
  const [, unit] = /^add `(.*)`$/.exec(problem.fix?.title ?? "") ?? [];
  const isBareNumber = problem.code === "missing-unit" && node.kind === "number" && unit;
  const hint = isBareNumber
    ? `did you mean ${quoted(`--set ${name.text}=${setting}${unit}`)}?`
    : problem.hint;
  return refuse(problem.message, hint);
}

/** A value of a type as a shell passes it on, for the types that are easily miswritten there. */
function formOf(type: Type): string | undefined {
  if (type.kind === "boolean") return "true";
  const unit = "dimension" in type && type.dimension && usualUnitOf(type.dimension);
  if (!unit) return undefined;
  return type.kind === "vector" ? `"(1, 2.5) ${unit}"` : `2.5${unit}`;
}
