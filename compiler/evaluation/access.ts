import type { Expression, Index, Member } from "../../grammar/tree.ts";
import { counted } from "../ir/format.ts";
import { describeValue, INTEGER, type Type } from "../values/type.ts";
import {
  blur,
  isBlank,
  isKnown,
  listOf,
  listOfPoints,
  type Quantity,
  quantity,
  UNKNOWN,
  type Value,
} from "../values/value.ts";
import { listed, quoted, replaceWith, suggest } from "../wording.ts";
import { evaluateAs } from "./conform.ts";
import { localise } from "./geo.ts";
import { reportSourceUse } from "./mismatch.ts";
import type { Scope } from "./scope.ts";

const INDICES: Type = { kind: "union", members: [INTEGER, { kind: "list", element: INTEGER }] };

export function evaluateIndex(node: Index, scope: Scope): Value {
  const target = localise(scope.evaluate(node.target), node.target, scope);
  const index = evaluateAs(node.index, INDICES, scope, "an index");
  if (target.kind === "unknown" && (isBlank(target) || target.like === "robots")) return target;
  if (target.kind !== "list" && target.kind !== "robots" && target.kind !== "vector") {
    return scope.error(
      "wrong-type",
      node.target,
      `only a list, a point or a swarm has an index, but this is ${describeValue(target)}`,
    );
  }
  if (isBlank(index)) return UNKNOWN;
  if (target.kind === "robots") {
    if (!isKnown(index)) return blur(target);
    const places = placesOf(index, target.indices.length, "robot", node, scope);
    if (places && new Set(places).size < places.length) {
      return scope.refuse("duplicate-argument", node.index, "this names a robot twice");
    }
    return places ? { ...target, indices: places.map((place) => target.indices[place]) } : UNKNOWN;
  }
  const list =
    target.kind === "list"
      ? target
      : listOf(target.components.map((value) => quantity(value, target.dimension)));
  if (list.isOpen || !isKnown(index))
    return blur(index.kind === "list" ? list : (list.items[0] ?? UNKNOWN));
  const places = placesOf(
    index,
    list.items.length,
    target.kind === "list" ? "item" : "coordinate",
    node,
    scope,
  );
  if (!places) return UNKNOWN;
  return index.kind === "list"
    ? listOf(places.map((place) => list.items[place]))
    : list.items[places[0]];
}

function placesOf(
  index: Value,
  length: number,
  noun: string,
  node: Index,
  scope: Scope,
): number[] | undefined {
  const places = (index.kind === "list" ? index.items : [index]).map(
    (item) => (item as Quantity).value,
  );
  scope.spend(places.length * 3, node);
  const outside = places.find((place) => place < 0 || place >= length);
  if (outside === undefined) return places;

  const name = quoted(scope.textOf(node.target));
  const range =
    node.index.kind === "binary" && node.index.operator === ".." ? node.index : undefined;
  const mend = (literal: Expression, value: number): object =>
    literal.kind === "number" || literal.kind === "unary"
      ? { fix: replaceWith(scope.spanOf(literal), String(value)) }
      : {};
  let advice = {};
  if (length > 0 && range) {
    const hint = `a slice leaves out its end, so \`0..${length}\` is all of them`;
    advice = { hint, ...(places[0] >= 0 && places[0] < length && mend(range.right, length)) };
  } else if (length > 0) {
    const hint = `counting starts at 0, so the last is ${length - 1}`;
    advice = { hint, ...((outside === length || outside === -1) && mend(node.index, length - 1)) };
  }
  const message = `${name} has ${counted(length, noun)}, so there is no ${noun} ${outside}`;
  scope.refuse("index-out-of-range", node.index, message, {
    ...advice,
    details: { index: outside, length },
  });
  return undefined;
}

export function evaluateMember(node: Member, scope: Scope): Value {
  const target = localise(scope.evaluate(node.target), node.target, scope);
  if (target.kind === "unknown") return UNKNOWN;
  if (target.kind === "source") return reportSourceUse(node, scope);
  const { text } = node.member;
  const members = membersOfValue(target);
  const member = members.get(text)?.();
  if (member?.kind === "list") scope.spend(member.items.length * 2, node);
  if (member) return member;
  if (target.kind === "vector" && text === "z") {
    return scope.refuse(
      "unknown-member",
      node.member,
      "this point has no height, so it has no `z`",
    );
  }
  const names = [...members.keys()];
  const hint = names.length > 0 ? `it has ${listed(names)}` : undefined;
  const message = `${describeValue(target)} has no member ${quoted(text)}`;
  return scope.error(
    "unknown-member",
    node.member,
    message,
    suggest(text, scope.spanOf(node.member), names, hint),
  );
}

export function membersOfValue(target: Value): Map<string, () => Value> {
  const members = new Map<string, () => Value>();
  switch (target.kind) {
    case "vector":
      target.components.forEach((value, axis) =>
        members.set("xyz"[axis], () => quantity(value, target.dimension)),
      );
      break;
    case "list":
      members.set("count", () => quantity(target.isOpen ? NaN : target.items.length));
      break;
    case "robots":
      members.set("count", () => quantity(target.indices.length));
      members.set("starts", () =>
        listOfPoints(
          target.indices.map((index) => target.swarm.starts[index]).map(([x, y]) => [x, y]),
        ),
      );
      break;
    case "scenario":
      members.set("starts", () => target.starts).set("goals", () => target.goals);
      break;
    case "fleet":
      members.set("starts", () => target.starts).set("links", () => target.links);
      members.set("count", () => quantity(target.links.items.length));
      break;
    case "vehicle":
      for (const [name, { value }] of target.fields) members.set(name, () => value);
      break;
    case "map": {
      const { bounds, obstacles, span } = target.world;
      const { min, max } = bounds;
      const { origin } = target;
      members.set("bounds", () => ({
        kind: "shape",
        obstacle: {
          shape: {
            kind: "box",
            min: [min[0], min[1]],
            max: [max[0], max[1]],
            ...(!target.isFlat && { heights: [min[2], max[2]] }),
          },
          span,
        },
      }));
      members.set("obstacles", () =>
        listOf(obstacles.map((obstacle) => ({ kind: "shape", obstacle }))),
      );
      if (origin) members.set("origin", () => origin);
      break;
    }
  }
  return members;
}
