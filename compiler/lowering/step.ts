import type { Extern, Range, Step as StepNode } from "../../grammar/tree.ts";
import { bindArguments, type Bound } from "../evaluation/arguments.ts";
import { reportUnplaced } from "../evaluation/formation.ts";
import type { Scope } from "../evaluation/scope.ts";
import type { Parameter, Signature } from "../evaluation/signature.ts";
import { counted } from "../ir/format.ts";
import type { Step } from "../ir/mission.ts";
import type { Arguments } from "../ir/value.ts";
import { flies } from "../ir/vehicle.ts";
import { LANGUAGE_LIMITS } from "../limits.ts";
import type { Binding } from "../source/module.ts";
import { describeType, membersOf } from "../values/type.ts";
import { listOf } from "../values/value.ts";
import { append, listed, quoted, replaceWith, suggest } from "../wording.ts";
import { lowerArguments, sizeOf } from "./arguments.ts";
import { checkBackends, checkHeights, checkSpeed, unsuited } from "./capability.ts";
import type { Context, Gathered } from "./context.ts";
import { chooseLevel } from "./sources.ts";
import { subjectOf } from "./subject.ts";

/** A step, and its robots even where it has a mistake. */
export interface LoweredStep {
  step?: Step;
  robots: number[];
}

export function lowerStep(node: StepNode, scope: Scope, { mission, flight }: Context): LoweredStep {
  const heading: Range = { start: node.start, end: (node.object ?? node.verb).end };
  const verb = node.verb.text;
  const binding = scope.findGlobal(`step ${verb}`) as Binding<Extern> | undefined;
  const isRun = scope.mode === "run";
  if (!binding && isDeclaration(node, scope)) {
    const message = `a \`${scope.textOf(node.subject)}\` is declared outside the mission`;
    scope.error("misplaced-statement", heading, message, { hint: "move it above the mission" });
    scope.module.doubtful.add(verb);
    return { robots: [] };
  }
  const robots =
    binding || !isReversed(node, scope) ? subjectOf(node, scope, mission.roster) : undefined;
  if (!binding) {
    reportUnknownVerb(node, scope);
    flight.lose(robots);
    return { robots: robots ?? [] };
  }
  const given = bindStep(node, scope.program.signatureOf(binding), heading, scope);
  if (!robots) {
    flight.lose();
    return { robots: [] };
  }
  if (!isRun) return { robots: [] };

  const { role, models } = binding.declaration;
  const vehicles = mission.roster.vehiclesOf(robots);
  const problem = unsuited(
    verb,
    models.map(({ text }) => text),
    vehicles,
  );
  if (problem) {
    const isMixed = verb === "takeoff" && vehicles.some(flies);
    const hint = isMixed
      ? "name only the swarms that fly"
      : verb === "takeoff"
        ? "a ground robot can move at once: remove this step"
        : "give this step to other robots";
    const fix = verb === "takeoff" && !isMixed && { fix: replaceWith(scope.spanOf(node), "") };
    scope.error("wrong-vehicle", heading, problem, { hint, ...fix });
  }
  if (verb === "takeoff" && mission.map?.isFlat && !problem) {
    const message = `robots cannot take off on ${quoted(mission.map.world.name)}, since its bounds have no height`;
    scope.error("missing-ceiling", mission.map.world.span, message, {
      hint: "give both corners a z, as in `box((0, 0, 0) m, (5, 5, 2.5) m)`",
      related: [{ span: scope.spanOf(heading), message: "they take off here" }],
    });
  }
  const moves = role.text === "step" && (verb !== "hold" || given.values.has("spin"));
  flight.pass(node, robots, moves, heading, scope);
  checkBackends(given, vehicles);
  checkSpeed(verb, given, verb === "land" ? vehicles.filter(flies) : vehicles);
  checkPlaces(verb, given, robots.length);
  checkIdleOptions(given, robots.length);
  if (verb === "seek") chooseLevel(given);

  const lowered = lowerArguments(given, robots.length);
  count(robots.length, lowered ?? {}, heading, scope, mission);
  if (!lowered || (verb === "hold" && given.number("duration") === 0)) return { robots };
  checkHeights(lowered, given, vehicles);
  for (const { value, span } of Object.values(lowered)) {
    if (value.type === "formation" && span && !given.isFaulty)
      mission.arrangements.push({ slots: value.value.offsets, vehicles, span });
  }
  return {
    step: { kind: "step", verb, robots, arguments: lowered, span: scope.spanOf(heading) },
    robots,
  };
}

/** `swarm scouts { … }` reads as a step. */
function isDeclaration({ subject }: StepNode, scope: Scope): boolean {
  const word = scope.textOf(subject);
  return ["swarm", "map", "vehicle"].includes(word) && !scope.findGlobal(word);
}

/** Whether the verb comes first, as in `land scouts`. */
function isReversed({ subject }: StepNode, scope: Scope): boolean {
  return (
    subject.kind === "name" &&
    !scope.findGlobal(subject.text) &&
    scope.findGlobal(`step ${subject.text}`) !== undefined
  );
}

/** How to do what some verbs of other tools do. */
const FOREIGN_VERBS = [
  {
    words: ["turn", "rotate", "spin", "face", "yaw"],
    hint: "`hold 2 s { face: 90 deg }` turns each robot, and `hold 9 s { spin: 10 deg/s }` their formation",
  },
  {
    words: ["orbit", "circle", "loiter"],
    hint: "`surround` a point, then go round it with `hold 36 s { spin: 10 deg/s, about: (0, 0) m }`",
  },
  {
    words: ["fade", "blink", "flash"],
    hint: 'any step can change the lights as it goes: `hold 2 s { lights: ["red", "off"], light_time: 1 s }`',
  },
];

function reportUnknownVerb(node: StepNode, scope: Scope): void {
  const { subject, verb } = node;
  if (isReversed(node, scope)) {
    const words = { start: subject.start, end: verb.end };
    const isSubject = verb.text === "all" || scope.module.names.has(verb.text);
    const better = isSubject
      ? `${verb.text} ${scope.textOf(subject)}`
      : `all ${scope.textOf(words)}`;
    scope.error("syntax-error", words, "a step names its robots first, then what they do", {
      fix: replaceWith(scope.spanOf(words), better),
    });
    return;
  }
  const verbs = [...scope.program.library.names.keys()].flatMap(
    (key) => /^step (.*)/.exec(key)?.[1] ?? [],
  );
  const advice = suggest(
    verb.text,
    scope.spanOf(verb),
    verbs,
    FOREIGN_VERBS.find(({ words }) => words.includes(verb.text))?.hint ??
      `the steps are ${listed(verbs)}`,
  );
  scope.error(
    "unknown-step",
    verb,
    `there is no step ${quoted(verb.text)}`,
    advice,
    `${scope.module.source.file} ${verb.text}`,
  );
}

function bindStep(
  node: StepNode,
  { parameters: [object], options }: Signature,
  heading: Range,
  scope: Scope,
): Bound {
  const verb = node.verb.text;
  const items = node.options?.items ?? [];
  // The object may also be named among the options, as in `takeoff { height: 1 m }`.
  const isNamed =
    !node.object &&
    object &&
    items.some((item) => item.kind === "argument" && item.label?.text === object.name.text);
  const given = bindArguments(
    isNamed ? [object, ...options] : options,
    items,
    { name: verb, noun: "option", place: heading },
    scope,
  );
  if (object && node.object) given.set(object, node.object);
  else if (node.object) {
    const extra = scope.spanOf({ start: node.verb.end, end: node.object.end });
    const hint =
      verb === "wait"
        ? "`wait` is for the operator; to pause for a time, use `hold`"
        : verb === "land"
          ? "robots land where they are: `move` them first"
          : undefined;
    const fix =
      verb === "wait" ? replaceWith(scope.spanOf(node.verb), "hold") : replaceWith(extra, "");
    scope.error("extra-argument", node.object, `${quoted(verb)} takes nothing after it`, {
      ...(hint && { hint }),
      fix,
    });
  } else if (object?.default && !isNamed) given.values.set(object.name.text, object.default);
  else if (object?.isRequired && !isNamed && !given.isFaulty)
    reportNoObject(node, object, heading, scope);

  // The runtime gets a list wherever one may stand for a single backend.
  for (const { name, type } of options) {
    const value = given.get(name.text, "backend");
    if (value && membersOf(type).some(({ kind }) => kind === "list"))
      given.values.set(name.text, listOf([value]));
  }
  return given;
}

const EXAMPLES = new Map([
  ["takeoff", "to 1 m"],
  ["hold", "2 s"],
  ["light", '"red"'],
]);

function reportNoObject(
  { verb, to }: StepNode,
  object: Parameter,
  heading: Range,
  scope: Scope,
): void {
  const example = EXAMPLES.get(verb.text);
  scope.error("missing-argument", heading, `${quoted(verb.text)} needs its ${object.name.text}`, {
    hint: `follow it with ${describeType(object.type)}`,
    ...(example && !to && { fix: append(scope.spanOf(verb), ` ${example}`) }),
  });
}

/** The rules for where a group is sent, which types cannot express. */
function checkPlaces(verb: string, given: Bound, robots: number): void {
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
function checkIdleOptions(given: Bound, robots: number): void {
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

function count(
  robots: number,
  lowered: Arguments,
  heading: Range,
  scope: Scope,
  mission: Gathered,
): void {
  const { steps, stepItems } = LANGUAGE_LIMITS;
  const size = Object.values(lowered).reduce((sum, { value }) => sum + sizeOf(value), robots);
  mission.items += size;
  const hint = "repeat less often, or split the mission";
  if (++mission.steps > steps)
    scope.halt(heading, `the mission unrolls to more than ${counted(steps, "step")}`, hint);
  if (mission.items > stepItems)
    scope.halt(
      heading,
      `the steps hold more than ${counted(stepItems, "robot")} and points in all`,
      hint,
    );
  scope.spend(40 + size / 2, heading);
}
