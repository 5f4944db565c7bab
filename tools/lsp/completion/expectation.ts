// What belongs at the cursor: whose argument it is, of what type, and for which vehicles.
import { CONSTANT_TYPES } from "../../../compiler/declarations/constant.ts";
import { EVENTS, REQUIREMENTS } from "../../../compiler/lowering/conditions.ts";
import type { Binding } from "../../../compiler/source/module.ts";
import {
  FORMATION,
  INTEGER,
  membersOf,
  NAMED_TYPES,
  POINT,
  type Type,
} from "../../../compiler/values/type.ts";
import * as t from "../../../grammar/tokens.ts";
import type { Analysis } from "../analysis.ts";
import { calleeOf, findSlot, lookUp, optionsOf, parametersOf, type Slot } from "../slots.ts";
import { type Frame, is, labelOf, verbOf } from "./situation.ts";

/** The function, step or kind of block that takes a frame's present item. */
export function ownerOf(analysis: Analysis, frame: Frame): Binding | undefined {
  const [{ kind, outer }, module] = [frame, analysis.module!];
  if (kind === "statements") return lookUp(analysis, module, `step ${verbOf(frame)?.image}`);
  if (!outer) return undefined;
  if (kind === "call") return calleeOf(analysis, module, outer.item.at(-2)!.image);
  if (kind !== "fields") return undefined;
  return outer.kind === "file"
    ? lookUp(analysis, module, `fields ${outer.item[0].image}`)
    : ownerOf(analysis, outer);
}

export function slotsOf(analysis: Analysis, frame: Frame): Slot[] {
  return (frame.kind === "fields" ? optionsOf : parametersOf)(analysis, ownerOf(analysis, frame));
}

export function slotOf(analysis: Analysis, frame: Frame): Slot | undefined {
  const [slots, label] = [slotsOf(analysis, frame), labelOf(frame)];
  if (frame.kind === "statements") return slots.at(0);
  return label ? findSlot(slots, label) : frame.kind === "call" ? slots.at(frame.index) : undefined;
}

/** Nothing, where anything may stand. */
export function expectedIn(analysis: Analysis, frame: Frame): Type | undefined {
  const { kind, item, outer } = frame;
  const [first, second] = item;
  const isHead =
    is(first, t.For) && (kind === "statements" || !item.some((token) => is(token, t.Colon)));
  const isTest = is(
    item.findLast((token) => is(token, t.If, t.Then, t.Else)),
    t.If,
  );
  if (isHead || isTest || item.some((token) => is(token, t.Star, t.Slash, t.Caret)))
    return undefined;
  if (item.some((token) => is(token, t.At))) return POINT;
  if (kind === "index" || is(first, t.Repeat)) return INTEGER;
  if (kind === "group") {
    const whole = expectedIn(analysis, outer!);
    return whole && is(outer!.item.at(-1), t.OpenBracket) ? elementOf(whole) : whole;
  }
  if (is(first, t.Require, t.On) && kind === "statements")
    return (REQUIREMENTS.get(second?.image) ?? EVENTS.get(second?.image))?.type;
  if (kind !== "file" && !is(first, t.Let)) return slotOf(analysis, frame)?.type;
  if (is(item[2], t.Colon)) return NAMED_TYPES.get(item[3]?.image);
  if (is(first, t.Formation)) return item.some((token) => is(token, t.Of)) ? POINT : FORMATION;
  return is(first, t.Target, t.Avoidance, t.MapKeyword)
    ? CONSTANT_TYPES[first.image as "target"]
    : undefined;
}

function elementOf(type: Type): Type | undefined {
  const members = membersOf(type).flatMap((member) =>
    member.kind === "list" ? membersOf(member.element) : member.kind === "formation" ? POINT : [],
  );
  return members.length > 0 ? { kind: "union", members } : undefined;
}

/** Those of the robots that the step at the cursor is for. None, if that is not known. */
export function modelsOf(analysis: Analysis, frames: readonly Frame[]): string[] {
  const module = analysis.module!;
  let subject = frames.findLast(({ kind }) => kind === "statements")?.item[0]?.image;
  // In `for robot in crew { … }`, a robot is one of the crew.
  for (const { item } of frames.toReversed())
    if (is(item[0], t.For) && item[1]?.image === subject) subject = item[3]?.image;
  const bindings =
    subject === "all" ? [...module.names.values()] : [module.names.get(subject ?? "")];
  return bindings
    .map((binding) => analysis.declaredValueOf(binding))
    .flatMap((value) => (value?.kind === "robots" ? value.swarm.vehicle.model : []));
}

export function suits({ declaration }: Binding, models: readonly string[]): boolean {
  const own = declaration.kind === "extern" ? declaration.models.map(({ text }) => text) : [];
  return own.length === 0 || models.every((model) => own.includes(model));
}
