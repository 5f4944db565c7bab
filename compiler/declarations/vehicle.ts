import type { Description, Name } from "../../grammar/tree.ts";
import type { Bound } from "../evaluation/arguments.ts";
import { evaluateAs } from "../evaluation/conform.ts";
import { isCallable } from "../evaluation/names.ts";
import type { Scope } from "../evaluation/scope.ts";
import type { Vehicle } from "../ir/vehicle.ts";
import { LANGUAGE_LIMITS } from "../limits.ts";
import { checkBackends } from "../lowering/capability.ts";
import { type BackendValue, UNKNOWN, type Value } from "../values/value.ts";
import { bindFields, fieldsOf } from "./fields.ts";

export function evaluateVehicle(declaration: Description, scope: Scope): Value {
  const base = declaration.base && evaluateBase(declaration.base, declaration, scope);
  const inherited = base?.kind === "vehicle" ? base.fields : undefined;
  const fields = fieldsOf(declaration, scope).map((field) =>
    base ? { ...field, isRequired: false, default: inherited?.get(field.name.text)?.value } : field,
  );
  const given = bindFields(declaration, scope, fields);
  const downwash = downwashOf(given);
  if ((base && !inherited) || !given.isKnown || downwash === null) return UNKNOWN;

  const take = (name: string): number => given.take(name, "quantity").value;
  const maxSpeed = take("max_speed");
  const driver = given.get("driver", "backend")?.backend;
  const vehicle: Vehicle = {
    name: declaration.name.text,
    model: given.take("model", "choice").value as Vehicle["model"],
    radius: take("radius"),
    trackingError: take("tracking_error"),
    ...(downwash && { downwash }),
    maxSpeed,
    maxClimb: given.number("max_climb") ?? maxSpeed,
    maxDescent: given.number("max_descent") ?? maxSpeed,
    maxAcceleration: take("max_acceleration"),
    maxTurnRate: take("max_turn_rate"),
    endurance: take("endurance"),
    sensors: given.take("sensors", "list").items.map((item) => (item as BackendValue).backend),
    ...(driver && { driver }),
  };
  checkBackends(given, [vehicle]);
  return { kind: "vehicle", vehicle, fields: given.given() };
}

/** `vehicle crazyflie from crazyflie` starts from the built-in one that it hides. */
function evaluateBase(base: Name, { name }: Description, scope: Scope): Value {
  const hidden = base.text === name.text ? scope.findBuiltIn(base.text) : undefined;
  const value = hidden && !isCallable(hidden) ? scope.program.valueOf(hidden) : undefined;
  return value?.kind === "vehicle"
    ? value
    : evaluateAs(base, { kind: "vehicle" }, scope, "what follows `from`");
}

/** Null once an error is reported. Only what flies has any. */
function downwashOf(given: Bound): Vehicle["downwash"] | null {
  const radii = given.get("downwash", "vector")?.components;
  if (!radii) return undefined;
  if (radii.length === 3 && radii.every((radius) => radius >= LANGUAGE_LIMITS.smallest)) {
    return given.get("model", "choice")?.value === "quadrotor"
      ? [radii[0], radii[1], radii[2]]
      : undefined;
  }
  given.scope.error(
    "out-of-range",
    given.rangeOf("downwash"),
    "`downwash` must be three radii, each more than zero",
    {
      hint: "give them along x, y and z, as in `(0.12, 0.12, 0.3) m`",
    },
  );
  return null;
}
