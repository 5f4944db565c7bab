import type { Argument, Broken, Description } from "../../grammar/tree.ts";
import type { Bound } from "../evaluation/arguments.ts";
import { toGeoOrigin } from "../evaluation/geo.ts";
import { type Frame, Scope } from "../evaluation/scope.ts";
import { ceilingOf } from "../formats/loaded-map.ts";
import { formatLength } from "../ir/format.ts";
import type { Bounds, Obstacle } from "../ir/world.ts";
import type { Program } from "../program.ts";
import type { Binding } from "../source/module.ts";
import { isKnown, UNKNOWN, type Value } from "../values/value.ts";
import { bindFields } from "./fields.ts";

/** A map's origin. The rest of the map is left alone, since it may need the origin itself. */
export function frameOf(binding: Binding, program: Program): Frame {
  const scope = new Scope(program, binding.module);
  const { declaration } = binding;
  const map = declaration.name.text;
  if (declaration.kind === "description") return frameAmong(declaration.fields.items, map, scope);
  if (
    declaration.kind === "constant" &&
    declaration.value.kind === "call" &&
    declaration.value.callee.text === "load_map"
  ) {
    const frame = frameAmong(declaration.value.arguments, map, scope);
    if (frame.origin) return frame;
  }
  const aliased =
    declaration.kind === "constant" && declaration.value.kind === "name"
      ? scope.findGlobal(declaration.value.text)
      : undefined;
  if (aliased?.declaration.kind === "description") return { ...frameOf(aliased, program), map };
  const value = program.valueOf(binding);
  return { map, origin: value.kind === "map" ? value.origin : UNKNOWN };
}

function frameAmong(fields: readonly (Argument | Broken)[], map: string, scope: Scope): Frame {
  const field = fields.find((item) => item.kind === "argument" && item.label?.text === "origin");
  if (field?.kind === "argument") {
    const origin = scope.evaluate(field.value);
    return { map, origin: origin.kind === "geo" ? origin : UNKNOWN };
  }
  // A line with a mistake in it may have been meant as the origin.
  const isInDoubt = fields.some(
    (item) =>
      item.kind === "broken" || (item.value.kind === "call" && item.value.callee.text === "geo"),
  );
  return { map, origin: isInDoubt ? UNKNOWN : undefined };
}

/** An altitude that is taken for a height hides an obstacle from the proof. */
function warnIfBuried({ shape, velocity, span }: Obstacle, isOnEarth: boolean, scope: Scope): void {
  if (shape.kind === "grid" || velocity) return;
  const top = shape.kind === "sphere" ? shape.centre[2] + shape.radius : (shape.heights?.[1] ?? 0);
  if (top >= 0) return;
  const message = `the top of this obstacle is ${formatLength(-top)} below the floor, so nothing keeps clear of it`;
  const hint = isOnEarth
    ? "z is up from the floor, and the third argument of `geo` is above sea level: leave that out to stand on the floor"
    : "z is up, and the floor is at z = 0";
  scope.program.reporter.report("no-effect", span, message, { hint });
}

export function evaluateMap(declaration: Description, scope: Scope): Value {
  const name = declaration.name.text;
  const given = bindFields(
    declaration,
    scope.inFrame(frameAmong(declaration.fields.items, name, scope)),
  );
  const box = boundsOf(given);
  if (!box || !given.isKnown) return UNKNOWN;

  const origin = given.get("origin", "geo");
  const obstacles: Obstacle[] = [];
  const collect = (value: Value): void => {
    if (value.kind === "shape") obstacles.push(value.obstacle);
    if (value.kind === "list") value.items.forEach(collect);
  };
  collect(given.take("obstacles", "list"));
  for (const obstacle of obstacles) warnIfBuried(obstacle, origin !== undefined, scope);
  const span = given.spanOf("bounds");
  const world = {
    name,
    bounds: box.bounds,
    obstacles,
    ...(origin && { origin: toGeoOrigin(origin) }),
    span,
  };
  return { kind: "map", world, origin, isFlat: box.isFlat };
}

function boundsOf(given: Bound): { bounds: Bounds; isFlat: boolean } | undefined {
  const value = given.get("bounds", "shape");
  if (!value || !isKnown(value)) return undefined;
  const { shape } = value.obstacle;
  const refuse = (message: string, hint: string): undefined => {
    given.scope.error("bad-shape", given.rangeOf("bounds"), message, { hint });
  };
  if (shape.kind !== "box") {
    return refuse(
      `a map's bounds must be a box, not a ${shape.kind}`,
      "put a box around it, and list what is out of bounds as obstacles",
    );
  }
  const [bottom, top] = shape.heights ?? [0, ceilingOf({})];
  if (bottom > 0 || top <= 0) {
    return refuse(
      "a map's bounds must reach from the floor upwards",
      "robots start on the floor, so give the lower corner a z of 0",
    );
  }
  return { bounds: { min: [...shape.min, 0], max: [...shape.max, top] }, isFlat: !shape.heights };
}
