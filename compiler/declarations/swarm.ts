import type { Description } from "../../grammar/tree.ts";
import type { Bound } from "../evaluation/arguments.ts";
import { offsetsFor, positionsOf, reportUnplaced } from "../evaluation/formation.ts";
import type { Scope } from "../evaluation/scope.ts";
import { counted, formatLength } from "../ir/format.ts";
import type { Point } from "../ir/world.ts";
import { LANGUAGE_LIMITS } from "../limits.ts";
import { findLinkFaults } from "../links.ts";
import { checkBackends } from "../lowering/capability.ts";
import { checkSpacing } from "../lowering/spacing.ts";
import {
  isKnown,
  pointsOf,
  type Quantity,
  type Swarm,
  UNKNOWN,
  type Value,
} from "../values/value.ts";
import { quoted, replaceWith } from "../wording.ts";
import { bindFields } from "./fields.ts";
import { linksOf, reportLinkFaults } from "./links.ts";

export function evaluateSwarm(declaration: Description, scope: Scope): Value {
  const given = bindFields(declaration, scope);
  const points = startsOf(given);
  const vehicle = given.get("vehicle", "vehicle")?.vehicle;
  if (!points) return UNKNOWN;
  const headings = oneForEach("heading", points.length, given);
  const links = linksOf(given, points.length);
  if (!vehicle || !given.isKnown || !headings || links === null) return UNKNOWN;

  const swarm: Swarm = {
    name: declaration.name.text,
    vehicle,
    starts: points.map(([x, y]) => [x, y, 0]),
    startsInFormation: given.get("start", "formation") !== undefined,
    headings: headings.map((heading) => (heading as Quantity).value),
    links,
    span: given.spanOf("start"),
  };
  checkBackends(given, [vehicle]);
  const linked = (links ?? []).map((link, index) => {
    return { name: `${swarm.name}[${index}]`, vehicle, link, span: given.spanOf("links") };
  });
  reportLinkFaults(findLinkFaults(linked), scope);
  if (swarm.startsInFormation)
    checkSpacing({ slots: swarm.starts, vehicles: [vehicle], span: swarm.span }, scope);
  return { kind: "robots", swarm, indices: points.map((_, index) => index) };
}

function startsOf(given: Bound): Point[] | undefined {
  const { scope } = given;
  const [start, stated, node] = [
    given.values.get("start"),
    given.values.get("count"),
    given.nodes.get("start"),
  ];
  if (!start || !node || !isKnown(start) || (stated && !isKnown(stated))) return undefined;
  const listed =
    start.kind === "list"
      ? pointsOf(start)
      : start.kind === "vector"
        ? [start.components as Point]
        : [];
  const own = start.kind === "formation" ? start.count : listed.length;
  const count = given.number("count") ?? own;
  if (start.kind === "formation" && !start.at)
    reportUnplaced(node, scope, "a swarm starts in a formation `at` a point");

  if (count === undefined) {
    if (given.isFaulty) return undefined;
    scope.error(
      "missing-argument",
      given.place,
      "this swarm needs a `count`, since its formation suits any number",
      { hint: "write `count: 4`, or however many there are" },
    );
  } else if (count === 0) scope.error("no-robots", node, "this swarm has no robots");
  else if (count > LANGUAGE_LIMITS.robots) {
    const message = `a mission may have ${counted(LANGUAGE_LIMITS.robots, "robot")} at most`;
    scope.error("limit-exceeded", given.nodes.get("count") ?? node, message);
  } else if (start.kind === "formation") {
    const offsets = offsetsFor(start, count, node, scope);
    return offsets && start.at && onFloor(positionsOf(offsets, start.at), given);
  } else if (count === own) return onFloor(listed, given);
  else if (!given.isFaulty) {
    const message = `\`count\` is ${count}, but \`start\` has ${counted(listed.length, "point")}`;
    scope.error("wrong-count", given.rangeOf("count"), message, {
      hint: "give one point for each robot, or a formation such as `line(spacing: 1 m) at (0, 0) m`",
      related: [{ span: given.spanOf("start"), message: "the starts are here" }],
      ...(start.kind === "list" &&
        listed.length > 0 && { fix: replaceWith(given.spanOf("count"), String(listed.length)) }),
    });
  }
  return undefined;
}

function onFloor(points: Point[], given: Bound): Point[] | undefined {
  given.scope.spend(points.length * 40, given.place);
  const raised = points.findIndex(([, , z = 0]) => Math.abs(z) > 1e-9);
  if (raised < 0) return points;
  const message = `robots start on the floor, but robot ${raised} is given a height of ${formatLength(points[raised][2] ?? 0)}`;
  given.scope.error("bad-start", given.rangeOf("start"), message, {
    hint: "give each start as (x, y), then begin the mission with `takeoff`; robots cannot start or land on an obstacle",
  });
  return undefined;
}

/** A field that has a value for each robot, or one for all. Null once an error is reported. */
function oneForEach(name: string, count: number, given: Bound): Value[] | undefined | null {
  const value = given.values.get(name);
  if (!value || !isKnown(value)) return undefined;
  if (value.kind !== "list") return Array.from({ length: count }, () => value);
  if (value.items.length === count) return value.items;
  const message = `${quoted(name)} has ${counted(value.items.length, "item")}, but the swarm has ${counted(count, "robot")}`;
  given.scope.error("wrong-count", given.rangeOf(name), message, {
    hint: "give one for each robot",
  });
  return null;
}
