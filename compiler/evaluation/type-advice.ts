// How to turn a value of the wrong type into the one that was meant.
import type { Expression } from "../../grammar/tree.ts";
import type { Span } from "../ir/diagnostic.ts";
import { PLAIN, SPEED } from "../values/dimension.ts";
import { fits, membersOf, NUMBER, POINT, type Type } from "../values/type.ts";
import type { Value } from "../values/value.ts";
import { type Advice, append, enclose, quoted, replaceWith } from "../wording.ts";
import type { Scope } from "./scope.ts";

/** The type that a loader gives, and the paths that it takes. */
const LOADERS: [Type["kind"], string, RegExp][] = [
  ["map", "load_map", /\.\w+$/],
  ["trajectory", "load_trajectory", /\.\w+$/],
  ["formation", "load_outline", /\.svg$/i],
  ["vector", "load_points", /\.(csv|tsv|txt)$/i],
  ["formation", "load_points", /\.(csv|tsv|txt)$/i],
  ["shape", "load_shapes", /\.(geo)?json$/i],
];

export function adviseOnType(value: Value, type: Type, node: Expression, scope: Scope): Advice {
  const members = membersOf(type);
  const [span, text] = [scope.spanOf(node), scope.textOf(node)];
  if (value.kind === "string" && node.kind === "string") {
    const isChoice = members.some(
      (member) => member.kind === "choice" && member.words.includes(value.value),
    );
    if (isChoice || scope.findGlobal(value.value))
      return { hint: "a name takes no quotes", fix: replaceWith(span, value.value) };
    if (/^-?[\d.]+ ?[a-z/]*$/.test(value.value) && type.kind === "quantity") {
      return { hint: "a quantity takes no quotes", fix: replaceWith(span, value.value) };
    }
  }
  const wanted = members.flatMap((member) =>
    member.kind === "list" ? membersOf(member.element) : member,
  );
  const advice = adviseOnText(value, wanted, span) ?? adviseOnShape(value, type, node, scope);
  if (advice) return advice;
  if (type.kind === "geo") return { hint: "write it as in `geo(47.3977 deg, 8.5456 deg)`" };
  if (type.kind === "source" && value.kind === "vector")
    return {
      hint: "a source is a point with a signal: `source((1, 2) m, signal: log_distance())`; to go to a known point, `move` there",
    };
  if (value.kind === "robots" && wanted.some(({ kind }) => kind === "vector"))
    return { hint: "robots are not a place; where they started is their `.starts`" };
  if (type.kind === "backend" && type.role === "smoothing")
    return { hint: "name a method, such as `min_snap`, or `none` for straight lines" };
  if (type.kind === "string" && type.isColour)
    return { hint: 'a colour is a CSS name such as "red", a code such as "#ff8800", or "off"' };
  if (type.kind === "list" && type.element.kind === "any" && fits(value, NUMBER)) {
    return { hint: "count with a range", fix: replaceWith(span, `0..${text}`) };
  }
  if (members.some((member) => member.kind === "list" && fits(value, member.element))) {
    const fix = enclose(span, "[", "]", "put it in a list");
    return { hint: "a list stands in square brackets, even with one item", fix };
  }
  const wantsPoint = members.some(({ kind }) => kind === "vector");
  if (
    wantsPoint &&
    value.kind === "list" &&
    [2, 3].includes(value.items.length) &&
    value.items[0].kind === "quantity"
  ) {
    const parts = /^\[([^[\]]*)\]([^[\]]*)$/.exec(text);
    const unit = value.items[0].dimension === PLAIN ? " m" : "";
    const hint = "a point stands in parentheses";
    return parts ? { hint, fix: replaceWith(span, `(${parts[1]})${parts[2] || unit}`) } : { hint };
  }
  if (wantsPoint && value.kind === "quantity") {
    const isVelocity = type.kind === "vector" && type.dimension === SPEED;
    return {
      hint: isVelocity
        ? "a velocity has a direction too, as in `(0.5, 0) m/s`"
        : "a point has two or three coordinates, as in `(1, 2) m`",
    };
  }

  if (type.kind === "boolean") return { hint: "compare it with something, as in `count > 3`" };
  return {};
}

/** A path or an address, where what it stands for is wanted. */
function adviseOnText(value: Value, wanted: readonly Type[], span: Span): Advice | undefined {
  const text = value.kind === "list" ? value.items[0] : value;
  if (text?.kind !== "string") return undefined;
  if (wanted.some((type) => type.kind === "backend" && type.role === "link"))
    return {
      hint: 'a link is written as in `radio("radio://…")` or `udp_listen("127.0.0.1", 14540)`',
    };
  const kinds = wanted.map(({ kind }) => kind);
  const [, loader] =
    LOADERS.find(([kind, , ends]) => kinds.includes(kind) && ends.test(text.value)) ?? [];
  if (!loader || value !== text) return undefined;
  // These would then ask for a size or an origin.
  const isWhole = !/\.(map|svg|geojson|json)$/i.test(text.value);
  const fix = enclose(span, `${loader}(`, ")", `read it with \`${loader}\``);
  return { hint: `a file is read with \`${loader}(…)\``, ...(isWhole && { fix }) };
}

function adviseOnShape(
  value: Value,
  type: Type,
  node: Expression,
  scope: Scope,
): Advice | undefined {
  const span = scope.spanOf(node);
  const text = quoted(scope.textOf(node)).slice(1, -1);
  const isList =
    type.kind === "list" && membersOf(type.element).some(({ kind }) => kind === "shape");
  if (value.kind === "map" && (isList || type.kind === "shape")) {
    const member = isList || (type.kind === "shape" && type.isObstacle) ? ".obstacles" : ".bounds";
    return { hint: `did you mean \`${text}${member}\`?`, fix: append(span, member) };
  }
  if (type.kind !== "shape") return undefined;
  const items = value.kind === "list" ? value.items : [];
  if (items[0]?.kind === "shape") {
    return {
      hint: "take one of them with an index such as `[0]`, or each in turn with `for`",
      ...(items.length === 1 && { fix: append(span, "[0]") }),
    };
  }
  if (items.length > 2 && fits(items[0], POINT))
    return {
      hint: "make the corners a shape with `prism`",
      fix: enclose(span, "prism(", ")", "make it a prism"),
    };
  return {
    hint: "a shape is a `box`, `cylinder`, `sphere` or `prism`, as in `box((0, 0, 0) m, (5, 5, 2) m)`",
  };
}
