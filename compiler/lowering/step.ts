import type { Extern, Range, Step as StepNode } from "../../grammar/tree.ts";
import { bindArguments, type Bound } from "../evaluation/arguments.ts";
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
import { append, quoted, replaceWith } from "../wording.ts";
import { lowerArguments, sizeOf } from "./arguments.ts";
import { checkBackends, checkHeights, checkSpeed, unsuited } from "./capability.ts";
import type { Context, Gathered } from "./context.ts";
import { chooseLevel } from "./sources.ts";
import { checkIdleOptions, checkPlaces } from "./step-rules.ts";
import { subjectOf } from "./subject.ts";
import { isReversed, reportUnknownVerb } from "./unknown-verb.ts";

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
