import { argumentOf } from "../../compiler/ir/value.ts";
import type { Manoeuvre } from "../planning/manoeuvre.ts";
import type { Goals } from "../planning/travel/goals.ts";
import { arrange, arrangementOf, placeAt, placeOn } from "./slots.ts";
import type { StepPlanner } from "./step.ts";

export const move: StepPlanner = {
  goalsOf(manoeuvre) {
    const { step } = manoeuvre;
    const points = argumentOf(step.arguments, "destination", "points");
    if (points) return placeOn(manoeuvre, points);
    const point = argumentOf(step.arguments, "destination", "point");
    if (point) return placeAt(manoeuvre, arrangementOf(manoeuvre), point);
    return formationGoals(manoeuvre, "destination");
  },
  onlyArrives: true,
};

export const form: StepPlanner = {
  goalsOf: (manoeuvre) => formationGoals(manoeuvre, "formation"),
  onlyArrives: true,
};

function formationGoals(manoeuvre: Manoeuvre, parameter: string): Goals {
  const { offsets, at } = argumentOf(manoeuvre.step.arguments, parameter, "formation")!;
  const arrangement = arrange(manoeuvre, offsets);
  return placeAt(manoeuvre, arrangement, at ?? arrangement.origin);
}
