import type { Extern, FormationDeclaration } from "../../grammar/tree.ts";
import { BUILTIN_NAMES } from "../builtins/builtins.ts";
import { evaluateFormation, type Routine, sketchOf } from "../evaluation/call.ts";
import { isCallable } from "../evaluation/names.ts";
import type { Scope } from "../evaluation/scope.ts";
import type { Binding } from "../source/module.ts";
import { BACKEND_ROLES, MODELS } from "../values/type.ts";
import { UNKNOWN, type Value } from "../values/value.ts";
import { listed, quoted, replaceWith, suggest } from "../wording.ts";
import { evaluateConstant } from "./constant.ts";
import { evaluateMap } from "./map.ts";
import { evaluateSwarm } from "./swarm.ts";
import { evaluateVehicle } from "./vehicle.ts";

const DESCRIPTIONS = { map: evaluateMap, vehicle: evaluateVehicle, swarm: evaluateSwarm };

export function evaluateDeclaration(binding: Binding, scope: Scope): Value {
  const { declaration } = binding;
  switch (declaration.kind) {
    case "constant":
      return evaluateConstant(declaration, scope);
    case "description":
      return DESCRIPTIONS[declaration.keyword](declaration, scope);
    case "formation":
      return evaluateFormation(binding as Binding<FormationDeclaration>, scope);
    default:
      return UNKNOWN;
  }
}

/** Checks a declaration, whether or not anything uses it. Missions are checked as they are lowered. */
export function checkDeclaration(binding: Binding, scope: Scope): void {
  const { declaration } = binding;
  if (declaration.kind === "extern") checkExtern(binding as Binding<Extern>, scope);
  else if (isCallable(binding)) sketchOf(binding as Binding<Routine>, scope);
  else scope.program.valueOf(binding);
}

const ROLES = [...BACKEND_ROLES, "step", "action", "options", "fields", "fn"];

function checkExtern(binding: Binding<Extern>, scope: Scope): void {
  const { role, name, models, parameters = [], options } = binding.declaration;
  scope.program.signatureOf(binding);
  const isStep = role.text === "step" || role.text === "action";
  if (!ROLES.includes(role.text)) {
    const advice = suggest(role.text, scope.spanOf(role), ROLES, `the kinds are ${listed(ROLES)}`);
    scope.error("bad-extern", role, `${quoted(role.text)} is not a kind of \`extern\``, advice);
  } else if (role.text === "fn" && !BUILTIN_NAMES.includes(name.text)) {
    scope.error("bad-extern", name, `the compiler has no function ${quoted(name.text)}`, {
      hint: "write it in the language, with `fn`",
    });
  } else if (isStep && parameters.length > 1) {
    scope.error("bad-extern", parameters[1], "a step has one object at most", {
      hint: "declare the others as options, in braces",
    });
  } else if (options && BACKEND_ROLES.includes(role.text)) {
    scope.error("bad-extern", options, "a backend's parameters stand in parentheses");
  }
  for (const model of models.filter(({ text }) => !MODELS.includes(text))) {
    const [named, span] = [scope.findGlobal(model.text), scope.spanOf(model)];
    const value = named?.declaration.kind === "description" && scope.program.valueOf(named);
    const meant = value && value.kind === "vehicle" && value.vehicle.model;
    const advice = meant
      ? {
          hint: `that is a vehicle, and its model is ${quoted(meant)}`,
          fix: replaceWith(span, meant),
        }
      : suggest(model.text, span, MODELS, `the models are ${listed(MODELS)}`);
    scope.error("bad-extern", model, `there is no vehicle model ${quoted(model.text)}`, advice);
  }
}
