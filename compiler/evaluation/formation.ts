import type { Binary, Expression } from "../../grammar/tree.ts";
import { counted } from "../ir/format.ts";
import type { Point } from "../ir/world.ts";
import { SPEED } from "../values/dimension.ts";
import { anyOf, FORMATION, POINT } from "../values/type.ts";
import { type Formation, isKnown, UNKNOWN, type Value } from "../values/value.ts";
import { append, replaceWith } from "../wording.ts";
import { conform } from "./conform.ts";
import { addPoints } from "./operators.ts";
import type { Scope } from "./scope.ts";

/** A formation that works out its offsets once for each number of robots. */
export function formationOf(offsets: Formation["offsets"]): Formation {
  const known = new Map<number, Point[] | undefined>();
  return {
    kind: "formation",
    offsets: (count) => {
      if (!known.has(count)) known.set(count, offsets(count));
      return known.get(count);
    },
  };
}

/** The slots that are taken one by one, which shows most mistakes, before the rest are tried at once. */
const FIRST_SLOTS = 16;

export function formationOfSlots(
  slot: (index: number, count: number) => Value,
  atOnce: Formation["offsets"],
): Formation {
  return formationOf((count) => {
    const offsets: Point[] = [];
    for (let index = 0; index < count; index++) {
      const all = index === FIRST_SLOTS && atOnce(count);
      if (all) return all;
      const offset = slot(index, count);
      if (offset.kind !== "vector" || !isKnown(offset)) return undefined;
      offsets.push(offset.components as Point);
    }
    return offsets;
  });
}

/** `formation at point`. One that is placed already moves to the new point. */
export function placeFormation(node: Binary, scope: Scope): Value {
  const [left, right] = [scope.evaluate(node.left, FORMATION), scope.evaluate(node.right, POINT)];
  const isSpeed = right.kind === "quantity" && right.dimension === SPEED;
  if (isSpeed || left.kind === "trajectory") {
    const [label, noun] = isSpeed ? ["speed", "a speed"] : ["at", "a trajectory's origin"];
    const span = scope.spanOf({ start: node.left.end, end: node.end });
    return scope.error(
      "wrong-type",
      node.right,
      `\`at\` places a formation, and does not give ${noun}`,
      {
        hint: `${noun} is an option of the step`,
        fix: replaceWith(span, ` { ${label}: ${scope.textOf(node.right)} }`),
      },
    );
  }
  const formation = conform(left, FORMATION, node.left, scope, "what stands before `at`");
  const place = conform(right, POINT, node.right, scope, "what follows `at`");
  if (formation.kind !== "formation" || place.kind !== "vector" || !isKnown(place)) return UNKNOWN;
  return scope.mode === "run" ? { ...formation, at: place.components as Point } : anyOf(FORMATION);
}

/** The offsets for some robots, or nothing once an error is reported. */
export function offsetsFor(
  formation: Formation,
  count: number,
  node: Expression,
  scope: Scope,
): Point[] | undefined {
  scope.spend(count, node);
  if (formation.count === undefined || formation.count === count) return formation.offsets(count);
  const message = `this formation has ${counted(formation.count, "slot")}, but is for ${counted(count, "robot")}`;
  scope.refuse(
    "wrong-count",
    node,
    message,
    {
      hint: "list one offset for each robot, or use a formation that suits any number, such as `line` or `circle`",
      details: { found: formation.count, robots: count },
    },
    `${scope.textOf(node)} ${count}`,
  );
  return undefined;
}

export function positionsOf(offsets: readonly Point[], at: Point): Point[] {
  return offsets.map((offset) => addPoints(at, offset));
}

export function reportUnplaced(node: Expression, scope: Scope, hint: string): void {
  scope.error("missing-position", node, "this formation does not say where it stands", {
    hint,
    fix: append(scope.spanOf(node), " at (0, 0) m"),
  });
}
