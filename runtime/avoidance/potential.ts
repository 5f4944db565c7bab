// The repulsive potential of Agishev (2019), equation 4.11, which is Khatib's.
import { argumentOf, type Arguments } from "../../compiler/ir/value.ts";
import { marginOf, type Vehicle } from "../../compiler/ir/vehicle.ts";

/** Distances run from the robot's centre to a surface. The potential's slope is a speed. */
export interface Field {
  /** The distance beyond which nothing repels: the thesis's d0. */
  influence: number;
  /** The distance that the robot must keep. */
  clearance: number;
  /** The speed of the push at that distance. It fixes the thesis's eta. */
  strength: number;
}

/** The default strength, in top speeds: enough to outweigh any pull. */
const STRENGTH = 2;
/** The potential has a pole at the surface, so it is level within this share of the clearance. */
const CORE = 0.5;

/** `given` are the arguments of `potential_field`. The clearance may be raised by a requirement. */
export function resolveField(
  given: Arguments,
  vehicle: Vehicle,
  clearance = marginOf(vehicle),
): Field {
  return {
    influence: argumentOf(given, "influence", "quantity") ?? clearance + brakingOf(vehicle),
    clearance,
    strength: argumentOf(given, "strength", "quantity") ?? STRENGTH * vehicle.maxSpeed,
  };
}

/** The distance in which a vehicle stops from its top speed. */
export function brakingOf({ maxSpeed, maxAcceleration }: Vehicle): number {
  return maxSpeed ** 2 / (2 * maxAcceleration);
}

/** In square metres a second. It is finite at any distance, and 0 beyond the influence. */
export function repulsivePotential(distance: number, field: Field): number {
  return gainOf(field) * excessOf(Math.max(distance, CORE * field.clearance), field) ** 2;
}

/** The speed with which a surface pushes a robot away: how steeply the potential falls. */
export function repulsion(distance: number, field: Field): number {
  const from = Math.max(distance, CORE * field.clearance);
  return (2 * gainOf(field) * excessOf(from, field)) / from ** 2;
}

function excessOf(distance: number, { influence }: Field): number {
  return Math.max(0, 1 / distance - 1 / influence);
}

function gainOf(field: Field): number {
  const { strength, clearance } = field;
  const excess = excessOf(clearance, field);
  return excess > 0 ? (strength * clearance ** 2) / (2 * excess) : 0;
}
