// Planners graze their limits, and a plan that is rounded or started late would then break them.
import type { Mission, Statement } from "../../compiler/ir/mission.ts";
import { marginOf, type Vehicle } from "../../compiler/ir/vehicle.ts";
import type { World } from "../../compiler/ir/world.ts";
import { norm } from "../geometry/vector.ts";

/** What a plan keeps in hand. */
export interface Spare {
  /** Metres around each robot. */
  room: number;
  /** Metres more between two robots. */
  gap: number;
  /** Seconds by which a robot may be late for a moving obstacle. */
  delay: number;
  /** The shares of its speeds, and of its acceleration, that a robot may use. */
  speed: number;
  acceleration: number;
}

/** Of any obstacle. */
export function topSpeedOf({ obstacles }: World): number {
  return obstacles.reduce((most, { velocity }) => Math.max(most, velocity ? norm(velocity) : 0), 0);
}

/** A mission whose every plan keeps to the given one's rules, with that much to spare. */
export function tighten(mission: Mission, spare: Spare): Mission {
  const { vehicles, world, requirements, span } = mission;
  const { separation, clearance } = requirements;
  const berth = spare.room + spare.delay * topSpeedOf(world);
  const least = Math.min(...vehicles.map(marginOf));
  const apart = Math.max(2 * least, separation?.value ?? 0) + 2 * spare.room + spare.gap;
  return {
    ...mission,
    // The separation holds the gap between the smallest robots, and a margin that of the larger.
    vehicles: vehicles.map((vehicle) =>
      tightenVehicle(vehicle, spare, berth + (marginOf(vehicle) > least ? spare.gap : 0)),
    ),
    requirements: {
      ...requirements,
      separation: { span, ...separation, value: apart },
      ...(clearance && { clearance: { ...clearance, value: clearance.value + berth } }),
    },
    body: slowDown(mission.body, spare.speed),
  };
}

function tightenVehicle(vehicle: Vehicle, spare: Spare, berth: number): Vehicle {
  const { downwash } = vehicle;
  const wider = spare.room + spare.gap / 2;
  return {
    ...vehicle,
    trackingError: vehicle.trackingError + berth,
    ...(downwash && { downwash: [downwash[0] + wider, downwash[1] + wider, downwash[2] + wider] }),
    maxSpeed: vehicle.maxSpeed * spare.speed,
    maxClimb: vehicle.maxClimb * spare.speed,
    maxDescent: vehicle.maxDescent * spare.speed,
    maxTurnRate: vehicle.maxTurnRate * spare.speed,
    maxAcceleration: vehicle.maxAcceleration * spare.acceleration,
  };
}

function slowDown(statements: readonly Statement[], share: number): Statement[] {
  return statements.map((statement) => {
    if (statement.kind === "together") {
      return { ...statement, branches: statement.branches.map((each) => slowDown(each, share)) };
    }
    const { speed } = statement.arguments;
    if (speed?.value.type !== "quantity") return statement;
    const value = { ...speed.value, value: speed.value.value * share };
    return { ...statement, arguments: { ...statement.arguments, speed: { ...speed, value } } };
  });
}
