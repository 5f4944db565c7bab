import type { Step } from "../../compiler/ir/mission.ts";
import { argumentOf } from "../../compiler/ir/value.ts";
import type { Manoeuvre } from "../planning/manoeuvre.ts";
import type { Goals } from "../planning/travel/goals.ts";
import { travel } from "../planning/travel/travel.ts";
import { arrange, arrangementOf, placeAt, placeOn } from "./slots.ts";
import type { StepPlanner } from "./step.ts";

export const move = travelling((manoeuvre, step) => {
  const points = argumentOf(step.arguments, "destination", "points");
  if (points) return placeOn(manoeuvre, step, points);
  const point = argumentOf(step.arguments, "destination", "point");
  if (point) return placeAt(manoeuvre, step, arrangementOf(manoeuvre, step), point);
  return formationGoals(manoeuvre, step, "destination");
});

export const form = travelling((manoeuvre, step) => formationGoals(manoeuvre, step, "formation"));

function travelling(goalsOf: (manoeuvre: Manoeuvre, step: Step) => Goals): StepPlanner {
  return { goalsOf, plan: (manoeuvre) => travel(manoeuvre, goalsOf(manoeuvre, manoeuvre.step)) };
}

function formationGoals(manoeuvre: Manoeuvre, step: Step, parameter: string): Goals {
  const { offsets, at } = argumentOf(step.arguments, parameter, "formation")!;
  const arrangement = arrange(manoeuvre, step, offsets);
  return placeAt(manoeuvre, step, arrangement, at ?? arrangement.origin);
}
