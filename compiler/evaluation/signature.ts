import type {
  Extern,
  Name,
  Parameter as ParameterNode,
  TypeExpression,
} from "../../grammar/tree.ts";
import type { Binding } from "../source/module.ts";
import { ANY, NAMED_TYPES, type QuantityType, type Type } from "../values/type.ts";
import type { Value } from "../values/value.ts";
import { quoted, suggest } from "../wording.ts";
import { evaluateAs } from "./conform.ts";
import type { Scope } from "./scope.ts";

export interface Parameter {
  name: Name;
  /** Its name, as messages give it. */
  label: string;
  type: Type;
  isRequired: boolean;
  default?: Value;
}

/** What a function, formation, backend, step or block takes. */
export interface Signature {
  parameters: Parameter[];
  /** Those that stand in braces. */
  options: Parameter[];
  result?: Type;
}

export function resolveType(node: TypeExpression, scope: Scope): Type {
  if (node.kind === "list-type") return { kind: "list", element: resolveType(node.element, scope) };
  if (node.kind === "choice-type")
    return { kind: "choice", words: node.words.map(({ text }) => text) };
  if (node.kind === "union-type")
    return { kind: "union", members: node.members.map((member) => resolveType(member, scope)) };

  const { name, modifier, least, most } = node;
  const type = NAMED_TYPES.get(name.text);
  if (!type) {
    const hint =
      "the usual types are `number`, `integer`, `length`, `time`, `angle`, `speed`, `point` and lists such as `[point]`";
    const advice = suggest(name.text, scope.spanOf(name), [...NAMED_TYPES.keys()], hint);
    scope.error("unknown-type", name, `there is no type ${quoted(name.text)}`, advice);
    return ANY;
  }
  if (!modifier && !least) return type;
  if (type.kind !== "quantity") {
    scope.error(
      "unknown-type",
      node,
      `only a quantity can have limits, and ${quoted(name.text)} is none`,
    );
    return type;
  }
  const [low, high] = [least, most].map((limit) => {
    const value = limit && evaluateAs(limit, type, scope, "a limit");
    return value?.kind === "quantity" ? value.value : undefined;
  });
  return { ...type, sign: modifier?.text as QuantityType["sign"], least: low, most: high };
}

export function resolveSignature({ declaration }: Binding, scope: Scope): Signature {
  const seen = new Set<string>();
  const resolve = (node: ParameterNode): Parameter => {
    const { name } = node;
    const isTerse = name.text.length === 1 && declaration.kind === "extern";
    const label = isTerse ? `the argument of ${quoted(declaration.name.text)}` : quoted(name.text);
    if (seen.has(name.text))
      scope.error("duplicate-name", name, `there are two parameters named ${label}`);
    seen.add(name.text);
    if (node.optional && declaration.kind !== "extern") {
      scope.error(
        "misplaced-statement",
        name,
        "only an `extern` can have a parameter with no value",
        {
          hint: "give it a default instead of the `?`, as in `turn: angle = 0 deg`",
        },
      );
    }
    const type = resolveType(node.type, scope);
    const value = node.default && evaluateAs(node.default, type, scope, label);
    return { name, label, type, isRequired: !node.optional && !value, default: value };
  };
  const parameters = ("parameters" in declaration ? (declaration.parameters ?? []) : []).map(
    resolve,
  );
  const result =
    "result" in declaration && declaration.result
      ? resolveType(declaration.result, scope)
      : undefined;
  if (declaration.kind !== "extern") return { parameters, options: [], result };

  const options = (declaration.options?.items ?? [])
    .filter((item) => item.kind === "parameter")
    .map(resolve);
  const inherited = inheritedOptions(declaration, scope).filter(({ name }) => !seen.has(name.text));
  return { parameters, options: [...options, ...inherited], result };
}

function inheritedOptions({ base, role }: Extern, scope: Scope): Parameter[] {
  if (!base) return [];
  const binding = scope.findGlobal(`options ${base.text}`);
  // A set builds only on one above it, so that none comes round to itself.
  const isAbove = binding?.module === scope.module && binding.declaration.end <= role.start;
  if (binding && (role.text !== "options" || isAbove))
    return scope.program.signatureOf(binding).options;
  scope.error(
    "bad-extern",
    base,
    "`from` is followed by the name of an `extern options`, which for another such set must stand above it",
  );
  return [];
}
