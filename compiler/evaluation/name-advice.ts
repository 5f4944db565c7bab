// What a name that means nothing may have meant, other than another name.
import type { Name } from "../../grammar/tree.ts";
import { nearName } from "../../grammar/near-name.ts";
import { isUnitName } from "../../grammar/units.ts";
import { COLOUR_NAMES } from "../values/colours.ts";
import type { Type } from "../values/type.ts";
import { type Advice, listed, quoted, replaceWith } from "../wording.ts";
import type { Scope } from "./scope.ts";

const FOREIGN_NAMES = new Map([
  ["len", "the length of a list is its `.count`"],
  ["range", "a range is written `0..n`"],
  ["by", "a step takes a place on the map, not an offset: `move to (1, 2) m`"],
  ["all", "`all` stands alone at the start of a step; for some of the robots, name their swarm"],
  ...["order", "nearest"].map(
    (name) =>
      [
        name,
        "to keep a choice in a name, give its type: `param way: choice(order, nearest) = …`",
      ] as const,
  ),
  ...["east", "north", "west", "south"].map(
    (name, quarter) =>
      [name, `a heading is an angle, anticlockwise from east: \`${quarter * 90} deg\``] as const,
  ),
]);

const FOREIGN_CALLS = new Map([
  ["distance", "the distance between two points is `norm(a - b)`"],
  ["point", "a point is its coordinates alone: `(1, 2) m`"],
]);

const LOADER_OF = new Map([
  ["svg", "load_outline"],
  ["geojson", "load_shapes"],
  ["csv", "load_points"],
]);

/** `expected` are the types that may stand in its place. */
export function adviseOnName(
  node: Name,
  expected: readonly Type[],
  scope: Scope,
): Advice | undefined {
  const { text, start, end } = node;
  if (expected.some(({ kind }) => kind === "string")) {
    const hint = "a colour stands in double quotes";
    if (COLOUR_NAMES.includes(text) || text === "off")
      return { hint, fix: replaceWith(scope.spanOf(node), `"${text}"`) };
    if (text === "on") return { hint: `${hint}, as in \`light "white"\`` };
  }

  const before = scope.textOf({ start: Math.max(0, start - 20), end: start });
  const [, unit, slash] = /[\d)\]] *([a-z]+)( *\/ *)$/.exec(before) ?? [];
  const divisor = text.replace(/^([a-z]+)(\d)$/, "$1^$2");
  if (unit && isUnitName(unit) && isUnitName(divisor.split("^")[0])) {
    const span = scope.spanOf({ start: start - slash.length - unit.length, end });
    const better = `${unit}/${divisor}`;
    return { hint: `the unit is written ${quoted(better)}`, fix: replaceWith(span, better) };
  }

  if (/^(load|read)_/.test(text)) {
    const loaders = [...scope.program.library.names.keys()].filter((name) =>
      name.startsWith("load_"),
    );
    const format = /svg|geojson|csv/.exec(text)?.[0] ?? "";
    const meant = LOADER_OF.get(format) ?? nearName(text, loaders);
    return meant
      ? { hint: `did you mean ${quoted(meant)}?`, fix: replaceWith(scope.spanOf(node), meant) }
      : { hint: `files are read by ${listed(loaders)}` };
  }
  const isCalled = scope.textOf({ start: end, end: end + 1 }) === "(";
  const hint = FOREIGN_NAMES.get(text) ?? (isCalled ? FOREIGN_CALLS.get(text) : undefined);
  return hint === undefined ? undefined : { hint };
}
