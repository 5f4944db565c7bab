import type { Constant, Expression } from "../../grammar/tree.ts";
import type { Fix, Span } from "../ir/diagnostic.ts";
import type { Source } from "../source/source.ts";
import {
  ANGLE,
  describeDimension,
  type Dimension,
  LENGTH,
  PLAIN,
  usualUnitOf,
} from "../values/dimension.ts";
import { describeType, describeValue, membersOf, type Type } from "../values/type.ts";
import { isNumeric, kindOf, leafOf, UNKNOWN, type Unknown, type Value } from "../values/value.ts";
import { type Advice, append, enclose, quoted, replaceWith } from "../wording.ts";
import type { Scope } from "./scope.ts";
import { adviseOnType } from "./type-advice.ts";

interface Culprit {
  declaration: Constant;
  source: Source;
}

/** The constant that an expression only scales, and that so gives it its unit. */
function culpritOf(node: Expression, scope: Scope): Culprit | undefined {
  if (node.kind === "parentheses") return culpritOf(node.value, scope);
  if (node.kind === "unary") return culpritOf(node.operand, scope);
  if (node.kind === "binary") {
    if (node.operator !== "*" && node.operator !== "/") return undefined;
    // In `robots * 0.5` or `robots * 2 s`, the unit more likely belongs to the number.
    const mayHaveUnit = (side: Expression): boolean =>
      side.kind === "measure" || (side.kind === "number" && !Number.isInteger(side.value));
    if (mayHaveUnit(node.left) || mayHaveUnit(node.right)) return undefined;
    const [left, right] = [culpritOf(node.left, scope), culpritOf(node.right, scope)];
    if (node.operator === "/") return left;
    return left && right ? undefined : (left ?? right);
  }
  if (node.kind !== "name") return undefined;
  const local = scope.findLocal(node.text);
  const { declaration, module } = local
    ? { ...local, module: scope.module }
    : (scope.findGlobal(node.text) ?? {});
  const isOpenToDoubt =
    declaration?.kind === "constant" && !declaration.type && module?.isLibrary === false;
  return isOpenToDoubt ? { declaration, source: module.source } : undefined;
}

/** Names the constant that is at fault, so that all its uses make one error. */
export function blame(node: Expression, scope: Scope): { advice: Advice; cause?: string } {
  const culprit = culpritOf(node, scope);
  if (!culprit) return { advice: {} };
  const { source, declaration } = culprit;
  const message = `${quoted(declaration.name.text)} is given its value here`;
  return {
    advice: { related: [{ span: source.spanOf(declaration.value), message }] },
    cause: `${source.file} ${declaration.start}`,
  };
}

function takesUnit(node: Expression): boolean {
  if (node.kind === "unary") return takesUnit(node.operand);
  return ["number", "tuple", "list", "comprehension", "parentheses"].includes(node.kind);
}

function addUnit(node: Expression, span: Span, unit: string): Fix {
  if (takesUnit(node)) return append(span, ` ${unit}`);
  return enclose(span, "(", `) ${unit}`, `give it the unit \`${unit}\``);
}

/** The first of `nodes` gets the error, and all get the fix. A bare constant gets both itself. */
function reportMissingUnit(
  nodes: Expression[],
  dimension: Dimension,
  usual: string | undefined,
  scope: Scope,
  message: string,
): Unknown {
  const [node] = nodes;
  // A multiple of π in degrees would compile, and be wrong.
  const unit = dimension === ANGLE && /\bpi\b|3\.14|6\.28/.test(scope.textOf(node)) ? "rad" : usual;
  const culprit = culpritOf(node, scope);
  if (unit && culprit && takesUnit(culprit.declaration.value)) {
    const { name, value } = culprit.declaration;
    const span = culprit.source.spanOf(value);
    const use = `it is used as ${describeDimension(dimension)} here`;
    return scope.error("missing-unit", span, `${quoted(name.text)} needs a unit`, {
      related: [{ span: scope.spanOf(node), message: use }],
      fix: addUnit(value, span, unit),
    });
  }
  if (!unit) return scope.error("missing-unit", node, message);
  const fixes = nodes.map((each) => addUnit(each, scope.spanOf(each), unit));
  const text = scope.textOf(node);
  const isShown = takesUnit(node) && text.length < 40 && !/[\r\n]/.test(text);
  return scope.error(
    "missing-unit",
    node,
    message,
    {
      hint: isShown ? `did you mean \`${text} ${unit}\`?` : `give it a unit, such as \`${unit}\``,
      fix: { title: fixes[0].title, edits: fixes.flatMap(({ edits }) => edits) },
    },
    `${lineOf(node, scope)} ${fixes[0].title}`,
  );
}

/** Slips of one kind on one line are one mistake, as in `box((0, 0), (1, 1))`. */
function lineOf(node: Expression, scope: Scope): string {
  const { file, line } = scope.spanOf(node);
  return `${file} ${line}`;
}

function unitIn(node: Expression, scope: Scope): string | undefined {
  if (node.kind === "unary") return unitIn(node.operand, scope);
  return node.kind === "measure" ? scope.textOf(node.unit) : undefined;
}

/** Whether the numeric ones among some values have one dimension. If not, it reports the odd one. */
export function agree(
  values: readonly Value[],
  nodes: readonly Expression[],
  scope: Scope,
  what: string,
): boolean {
  const lead = values.findIndex((value) => isNumeric(value) && value.dimension !== PLAIN);
  const model = values[lead];
  if (!model || !isNumeric(model)) return true;
  const { dimension } = model;
  const odd = values.findIndex((value) => isNumeric(value) && value.dimension !== dimension);
  const other = values[odd];
  if (!other || !isNumeric(other)) return true;

  const rule = `${what} must have the same kind of unit`;
  if (other.dimension === PLAIN && unitIn(nodes[odd], scope) === undefined) {
    const bare = nodes.filter((_, index) => {
      const value = values[index];
      return isNumeric(value) && value.dimension === PLAIN;
    });
    const unit = unitIn(nodes[lead], scope) ?? usualUnitOf(dimension);
    reportMissingUnit(bare, dimension, unit, scope, `this has no unit, but ${rule}`);
    return false;
  }
  // Of two quantities at odds, one that is written out is less likely the mistake.
  const suspect =
    [odd, lead].map((index) => nodes[index]).find((node) => culpritOf(node, scope)) ?? nodes[odd];
  const { advice, cause } = blame(suspect, scope);
  const found = `${describeDimension(dimension)} and ${describeDimension(other.dimension)}`;
  scope.error(
    "wrong-unit",
    suspect,
    `${rule}, but here are ${found}`,
    advice,
    cause && `${cause} ${dimension + other.dimension}`,
  );
  return false;
}

/** The dimension that a value would need to be of a type, if that is all that it lacks. */
function dimensionFor(value: Value, type: Type): Dimension | undefined {
  if (type.kind === "union") {
    return type.members
      .map((member) => dimensionFor(value, member))
      .find((found) => found !== undefined);
  }
  if (value.kind === "list" && value.items.length > 0) {
    if (type.kind === "formation") return value.items[0].kind === "vector" ? LENGTH : undefined;
    return type.kind === "list" ? dimensionFor(value.items[0], type.element) : undefined;
  }
  return isNumeric(value) && type.kind === value.kind ? type.dimension : undefined;
}

function holdsPoints(type: Type): boolean {
  return membersOf(type).some((member) =>
    member.kind === "list" ? holdsPoints(member.element) : member.kind === "vector",
  );
}

/** Reports a source where a place is needed as the mission is compiled. */
export function reportSourceUse(node: Expression, scope: Scope): Unknown {
  const message = "a source's place is known only in flight, so nothing can be worked out from it";
  return scope.error("unsought-source", node, message, {
    hint: "after a `seek`, the source can stand alone for a step's point: `move to beacon { formation: circle(radius: 1 m) }`",
  });
}

/** Reports a value that is not of the type that `what` must have. */
export function reportMismatch(
  value: Value,
  type: Type,
  node: Expression,
  scope: Scope,
  what: string,
): Unknown {
  const wanted = `${what} must be ${describeType(type)}`;
  const dimension = dimensionFor(value, type);
  const leaf = leafOf(value);
  const unit = dimension === undefined ? undefined : usualUnitOf(dimension);
  if (dimension && isNumeric(leaf) && leaf.dimension === PLAIN && node.kind !== "measure") {
    const message =
      type.kind === "formation"
        ? "a formation's offsets need a unit"
        : `${wanted}, but this has no unit`;
    return reportMissingUnit([node], dimension, unit, scope, message);
  }
  if (kindOf(leaf) === "source" && holdsPoints(type)) return reportSourceUse(node, scope);
  const { advice, cause } = blame(node, scope);
  const message = `${wanted}, but this is ${describeValue(value)}`;
  if (dimension === undefined) {
    scope.error(
      "wrong-type",
      node,
      message,
      { ...advice, ...adviseOnType(value, type, node, scope) },
      cause ?? `${lineOf(node, scope)} ${describeType(type)} ${describeValue(value)}`,
    );
    return UNKNOWN;
  }
  advice.hint = unit ? `it takes a unit such as \`${unit}\`` : "it takes no unit";
  if (node.kind === "measure" && unit !== undefined && scope.textOf(node.unit) !== "%") {
    // `speed: 50 cm` more likely lacks its `/s` than means 50 m/s.
    const written = scope.textOf(node.unit);
    const isRate = isNumeric(leaf) && unit.startsWith(`${usualUnitOf(leaf.dimension)}/`);
    const better = isRate ? written.replace(/(\/s)?$/, unit.slice(unit.indexOf("/"))) : unit;
    const range = unit ? node.unit : { start: node.value.end, end: node.end };
    const keepsScale =
      !isRate ||
      written
        .split("/")
        .slice(1)
        .every((part) => part === "s");
    advice.fix = replaceWith(scope.spanOf(range), keepsScale ? better : unit);
  }
  return scope.error("wrong-unit", node, message, advice, cause);
}
