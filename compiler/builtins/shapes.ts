import type { Bound } from "../evaluation/arguments.ts";
import { LIMITS } from "../formats/limits.ts";
import { holeProblem, ringProblem, tidyRing } from "../ir/ring.ts";
import type { Heights, Point, Shape, Vector2 } from "../ir/world.ts";
import { type List, pointsOf, UNNAMED_SOURCE, type Value } from "../values/value.ts";
import type { Builtin } from "./builtins.ts";

export function shapeValue(shape: Shape, { scope, place }: Bound): Value {
  scope.spend(20, place);
  return { kind: "shape", obstacle: { shape, span: scope.spanOf(place) } };
}

function refuse(given: Bound, name: string, message: string, hint: string): Value {
  return given.scope.refuse("bad-shape", given.rangeOf(name), message, { hint });
}

function flatten([x, y]: Point): Vector2 {
  return [x, y];
}

/** A shape that stands at `base`, and is `height` tall or else reaches the ceiling. */
function upright(
  shape: Exclude<Shape, { kind: "sphere" | "grid" }>,
  base: number,
  given: Bound,
): Value {
  const height = given.number("height");
  if (height !== undefined) return shapeValue({ ...shape, heights: [base, base + height] }, given);
  if (base === 0) return shapeValue(shape, given);
  return refuse(
    given,
    "height",
    `this ${shape.kind} starts off the floor, but has no \`height\``,
    "give it a `height:`, or leave out the z so that it reaches from floor to ceiling",
  );
}

function box(given: Bound): Value {
  const [first, second] = [given.point("corner"), given.point("opposite")];
  if (first.length !== second.length) {
    return refuse(
      given,
      first.length < second.length ? "corner" : "opposite",
      "one corner of this box has a height, and the other has none",
      "give both a z, or neither for a box from floor to ceiling",
    );
  }
  const flat = first.findIndex((value, axis) => value === second[axis]);
  if (flat >= 0) {
    return refuse(
      given,
      "opposite",
      `this box has no size along ${"xyz"[flat]}`,
      "a box is given by two opposite corners, which differ in every coordinate",
    );
  }
  const [min, max] = [Math.min, Math.max].map(
    (pick) => first.map((value, axis) => pick(value, second[axis])) as Point,
  );
  const shape = { kind: "box", min: flatten(min), max: flatten(max) } as const;
  if (first.length === 2) return upright(shape, 0, given);
  if (given.values.has("height"))
    return refuse(
      given,
      "height",
      "the corners already give this box its height",
      "leave out `height`",
    );
  return shapeValue({ ...shape, heights: [min[2], max[2]] as Heights }, given);
}

function prism(given: Bound): Value {
  const corners = given.points("outline");
  const gaps = (given.get("holes", "list")?.items ?? []).map((hole) => pointsOf(hole as List));
  const count = gaps.reduce((sum, hole) => sum + hole.length, corners.length);
  if (count > LIMITS.corners) {
    const message = `a prism may have ${LIMITS.corners.toLocaleString("en")} corners at most`;
    return given.scope.refuse("limit-exceeded", given.place, message);
  }
  // At worst, each edge is tried against every other.
  given.scope.spend(count * 8 + (count * count) / 32, given.place);
  const base = corners[0]?.[2] ?? 0;
  if (corners.some((corner) => (corner[2] ?? 0) !== base)) {
    return refuse(
      given,
      "outline",
      "the corners of this outline are at different heights",
      "give each as (x, y), and the prism a `height:`",
    );
  }
  const [outline, ...holes] = [corners, ...gaps].map((ring) => tidyRing(ring.map(flatten)));
  const hint = "list the corners in the order in which you would walk round them";
  const problem = ringProblem(outline);
  if (problem) return refuse(given, "outline", `this outline is no polygon: ${problem}`, hint);
  const inHole = holes.map(ringProblem).find(Boolean);
  if (inHole) return refuse(given, "holes", `a hole is no polygon: ${inHole}`, hint);
  const misplaced = holeProblem(outline, holes);
  if (misplaced)
    return refuse(
      given,
      "holes",
      misplaced,
      "each hole lies inside the outline, apart from the others",
    );
  return upright({ kind: "prism", outline, ...(holes.length > 0 && { holes }) }, base, given);
}

export const SHAPES: Record<string, Builtin> = {
  box,
  prism,
  cylinder: (given) => {
    const centre = given.point("centre");
    const radius = given.take("radius", "quantity").value;
    return upright({ kind: "cylinder", centre: flatten(centre), radius }, centre[2] ?? 0, given);
  },
  sphere: (given) => {
    const centre = given.point("centre");
    if (centre.length === 3)
      return shapeValue(
        { kind: "sphere", centre, radius: given.take("radius", "quantity").value },
        given,
      );
    return refuse(
      given,
      "centre",
      "the centre of a sphere needs a height",
      "give it a z, or use a `cylinder`",
    );
  },
  hidden: (given) => ({
    kind: "shape",
    obstacle: { ...given.take("shape", "shape").obstacle, hidden: true },
  }),
  moving: (given) => {
    const { obstacle } = given.take("shape", "shape");
    if (obstacle.shape.kind === "grid")
      return refuse(given, "shape", "a grid cannot move", "move a box, cylinder, sphere or prism");
    if (obstacle.velocity)
      return refuse(given, "shape", "this shape moves already", "give it one velocity");
    const [x, y, z = 0] = given.point("velocity");
    return { kind: "shape", obstacle: { ...obstacle, velocity: [x, y, z] } };
  },
  geo: (given) => ({
    kind: "geo",
    latitude: given.take("lat", "quantity").value,
    longitude: given.take("lon", "quantity").value,
    altitude: given.number("alt"),
  }),
  source: (given) => ({
    kind: "source",
    name: UNNAMED_SOURCE,
    position: given.point("position"),
    signal: given.take("signal", "backend").backend,
  }),
};
