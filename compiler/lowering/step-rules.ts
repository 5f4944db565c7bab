// What a step's arguments must keep to besides their types.
import type { Bound } from "../evaluation/arguments.ts";
import { reportUnplaced } from "../evaluation/formation.ts";
import { counted } from "../ir/format.ts";

/** Where a group is sent. */
export function checkPlaces(verb: string, given: Bound, robots: number): void {
  const { scope } = given;
  const [destination, node] = [given.values.get("destination"), given.nodes.get("destination")];
  const formation = given.get("formation", "formation");
  if (verb === "move" && destination && node) {
    if (destination.kind === "formation" && !destination.at)
      reportUnplaced(node, scope, "say where with `at`, or take the shape on the spot with `form`");
    if (destination.kind === "list" && destination.isKnown && destination.items.length !== robots) {
      const found = destination.items.length;
      scope.error(
        "wrong-count",
        node,
        `this has ${counted(found, "point")}, but is for ${counted(robots, "robot")}`,
        {
          hint: "`move to` a list gives each robot its own goal; to pass through points in turn, use `follow`",
          details: { found, robots },
        },
      );
    } else if (formation && (destination.kind === "list" || destination.kind === "formation")) {
      scope.error(
        "extra-argument",
        given.rangeOf("formation"),
        "the destination already gives each robot its place",
        { hint: "leave out `formation`, or move to one point" },
      );
    }
  }
  if (formation?.at && verb !== "form") {
    scope.error(
      "extra-argument",
      given.rangeOf("formation"),
      "this formation travels with the group, so it takes no `at`",
      { hint: "leave out the `at`" },
    );
  }
  if (verb === "follow" && given.get("waypoints", "list")?.items.length === 0) {
    scope.error("wrong-count", given.rangeOf("waypoints"), "`follow` needs at least one waypoint");
  }
  const area = verb === "survey" ? given.get("area", "shape")?.obstacle.shape.kind : undefined;
  if (area === "sphere" || area === "grid") {
    scope.error("bad-shape", given.rangeOf("area"), `a ${area} cannot be surveyed`, {
      hint: "an area is a `box`, a `cylinder` or a `prism`",
    });
  }
}

/** Options that mean something only with another. */
export function checkIdleOptions(given: Bound, robots: number): void {
  const has = (name: string): boolean => given.nodes.has(name);
  const warn = (name: string, message: string, hint: string): void =>
    void given.scope.error("no-effect", given.rangeOf(name), message, { hint });
  if (has("about") && !has("spin")) {
    warn("about", "`about` does nothing without `spin`", "add a rate: `spin: 10 deg/s`");
  }
  if (has("spin") && !has("about") && robots === 1) {
    const hint = "to orbit a point, add `about: (x, y) m`; to turn on the spot, use `face`";
    warn("spin", "one robot is its own centroid, so `spin` does not move it", hint);
  }
  if (has("light_time") && !has("lights")) {
    warn(
      "light_time",
      "`light_time` does nothing without `lights`",
      'add some: `lights: ["red", "blue"]`',
    );
  }
}
