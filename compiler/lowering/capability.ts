import type { Bound } from "../evaluation/arguments.ts";
import { blame } from "../evaluation/mismatch.ts";
import { formatLength } from "../ir/format.ts";
import type { Arguments } from "../ir/value.ts";
import { flies, type Vehicle } from "../ir/vehicle.ts";
import { formatQuantity, SPEED } from "../values/dimension.ts";
import { MODELS } from "../values/type.ts";
import type { Value } from "../values/value.ts";
import { alternatives, quoted, replaceWith, withArticle } from "../wording.ts";

/** Why something that is declared for some models does not suit these vehicles, if it does not. */
export function unsuited(
  name: string,
  models: readonly string[],
  vehicles: readonly Vehicle[],
): string | undefined {
  // A model that does not exist is reported where it is declared.
  const isLimited = models.length > 0 && models.every((model) => MODELS.includes(model));
  const vehicle = isLimited ? vehicles.find(({ model }) => !models.includes(model)) : undefined;
  if (!vehicle) return undefined;
  const describe = (model: string): string =>
    withArticle(model === "holonomic" ? "holonomic robot" : model);
  return `${quoted(name)} is for ${alternatives(models.map(describe))}, but ${quoted(vehicle.name)} is ${describe(vehicle.model)}`;
}

/** Refuses the backends, among some arguments, that one of the vehicles cannot use. */
export function checkBackends(given: Bound, vehicles: readonly Vehicle[]): void {
  const check = (value: Value, name: string): void => {
    if (value.kind === "list") for (const item of value.items) check(item, name);
    const problem =
      value.kind === "backend" && unsuited(value.backend.name, value.models, vehicles);
    if (problem)
      given.scope.error("wrong-vehicle", given.rangeOf(name), problem, {
        hint: `choose another ${value.backend.kind}`,
      });
  };
  for (const [name, value] of given.values) check(value, name);
}

export function checkSpeed(verb: string, given: Bound, vehicles: readonly Vehicle[]): void {
  const speed = given.get("speed", "quantity");
  if (speed?.dimension !== SPEED) return;
  const limits = vehicles.flatMap((vehicle) => [
    { vehicle, field: "max_speed", most: vehicle.maxSpeed },
    ...(verb === "takeoff" ? [{ vehicle, field: "max_climb", most: vehicle.maxClimb }] : []),
    ...(verb === "land" ? [{ vehicle, field: "max_descent", most: vehicle.maxDescent }] : []),
  ]);
  const [limit] = limits.toSorted((first, second) => first.most - second.most);
  if (!limit || !(speed.value > limit.most * (1 + 1e-9))) return;
  const [asked, most] = [speed.value, limit.most].map((value) => formatQuantity(value, SPEED));
  const message = `${asked} is too fast for ${quoted(limit.vehicle.name)}, whose \`${limit.field}\` is ${most}`;
  const node = given.nodes.get("speed");
  const { advice, cause } = node ? blame(node, given.scope) : {};
  given.scope.error(
    "too-fast",
    given.rangeOf("speed"),
    message,
    {
      hint: `ask for ${most} or less, or leave out \`speed\``,
      fix: replaceWith(
        given.spanOf("speed"),
        formatQuantity(Math.floor(limit.most * 1e3 + 1e-6) / 1e3 || limit.most, SPEED),
      ),
      details: { found: speed.value, limit: limit.most },
      ...advice,
    },
    cause,
  );
}

/** Refuses places off the floor for a group in which nothing flies. */
export function checkHeights(lowered: Arguments, given: Bound, vehicles: readonly Vehicle[]): void {
  if (vehicles.some(flies)) return;
  for (const [
    name,
    {
      value: { type, value },
    },
  ] of Object.entries(lowered)) {
    if (name === "face") continue;
    let heights: number[] = [];
    if (type === "point") heights = [value[2] ?? 0];
    if (type === "points") heights = value.map(([, , z = 0]) => z);
    if (type === "formation")
      heights = value.offsets.map((offset) => (offset[2] ?? 0) + (value.at?.[2] ?? 0));
    const height = heights.find((z) => Math.abs(z) > 1e-9);
    if (height === undefined) continue;
    const message = `${quoted(vehicles[0].name)} stays on the ground, but this has a height of ${formatLength(height)}`;
    given.scope.error("wrong-vehicle", given.rangeOf(name), message, {
      hint: "give a ground robot's places as (x, y)",
    });
  }
}
