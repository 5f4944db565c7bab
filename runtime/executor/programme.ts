import { type Statement, stepsOf } from "../../compiler/ir/mission.ts";
import type { Action, Leg, Plan } from "../../compiler/ir/plan.ts";
import type { Excerpt } from "./playback.ts";

/** One statement of a mission's body, as the plan has it. All are at rest at both of its ends. */
export interface Act extends Excerpt {
  statement: Statement;
  /** Of its first step, among the mission's. */
  index: number;
  legs: Leg[];
}

/** Rounding may part an action from its leg by this many seconds. */
const ROUNDING = 1e-6;

export function programmeOf({ mission, legs, actions, duration }: Plan): Act[] {
  let index = 0;
  const owners: Act[] = [];
  const acts = mission.body.map((statement) => {
    const act: Act = { statement, index, from: 0, to: 0, legs: [], actions: [] };
    for (const _ of stepsOf([statement])) owners[index++] = act;
    return act;
  });
  if (acts.length === 0) return acts;
  for (const leg of legs) owners[leg.index].legs.push(leg);
  acts.forEach((act, place) => {
    act.from = acts[place - 1]?.to ?? 0;
    act.to = act.legs.reduce((last, { end }) => Math.max(last, end), act.from);
  });
  acts[acts.length - 1].to = duration;

  // Several statements may share an instant, and an action is its step's.
  let place = 0;
  const steps = stepsOf(mission.body);
  const isLit = (leg: Leg): boolean => Object.hasOwn(steps[leg.index].arguments, "lights");
  const taken = new Set<Leg>();
  for (const action of actions) {
    const isOwn = (leg: Leg): boolean =>
      leg.line === action.line &&
      (leg.step === action.action
        ? !taken.has(leg) && Math.abs(leg.end - action.time) <= ROUNDING
        : isLit(leg) && leg.start - ROUNDING <= action.time && action.time <= leg.end + ROUNDING);
    while (place < acts.length - 1 && acts[place].to < action.time - ROUNDING) place++;
    for (let at = place; acts[at]?.from <= action.time + ROUNDING; at++) {
      const leg = acts[at].legs.find(isOwn);
      if (!leg) continue;
      taken.add(leg);
      place = at;
      break;
    }
    (acts[place].actions as Action[]).push(action);
  }
  return acts;
}
