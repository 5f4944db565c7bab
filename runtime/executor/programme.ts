import { type Statement, type Step, stepsOf } from "../../compiler/ir/mission.ts";
import type { Action, Leg, Plan } from "../../compiler/ir/plan.ts";
import { changesLights, Lights } from "../steps/lights.ts";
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
  const steps = stepsOf(mission.body);
  const owed = new Map(legs.map((leg) => [leg, actionsIn(leg, steps[leg.index])]));
  let place = 0;
  for (const action of actions) {
    const isOwn = (leg: Leg): boolean =>
      owed.get(leg)! > 0 && mayBeOf(action, leg, steps[leg.index]);
    while (place < acts.length - 1 && acts[place].to < action.time - ROUNDING) place++;
    for (let at = place; acts[at]?.from <= action.time + ROUNDING; at++) {
      const leg = acts[at].legs.find(isOwn);
      if (!leg) continue;
      owed.set(leg, owed.get(leg)! - 1);
      place = at;
      break;
    }
    (acts[place].actions as Action[]).push(action);
  }
  return acts;
}

/** How many actions a leg that acts has: one, or one for each colour that it shows. */
function actionsIn({ start, end }: Leg, step: Step): number {
  return Math.max(1, new Lights(step, start).endAt(end).length);
}

function mayBeOf({ action, line, time, robots }: Action, leg: Leg, step: Step): boolean {
  if (leg.line !== line) return false;
  if (leg.step === action) return Math.abs(leg.end - time) <= ROUNDING;
  const isDuring = leg.start - ROUNDING <= time && time <= leg.end + ROUNDING;
  return action === "light" && changesLights(step) && isDuring && leg.robots.includes(robots[0]);
}
