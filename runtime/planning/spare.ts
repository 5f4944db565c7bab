// Planners graze their limits, and a plan that is rounded or started late would then break them.
import type { Mission, Statement } from "../../compiler/ir/mission.ts";
import { marginOf, type Vehicle } from "../../compiler/ir/vehicle.ts";
import type { Heights, Obstacle, Shape, World } from "../../compiler/ir/world.ts";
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
  const drift = spare.delay * topSpeedOf(world);
  // Where the moving obstacles can be grown instead, a narrow door stays open.
  const grown = world.obstacles.flatMap((obstacle): Obstacle | [] => {
    const shape = obstacle.velocity ? grow(obstacle.shape, drift) : obstacle.shape;
    return shape ? { ...obstacle, shape } : [];
  });
  const areGrown = drift > 0 && grown.length === world.obstacles.length;
  const berth = spare.room + (areGrown ? 0 : drift);
  const least = Math.min(...vehicles.map(marginOf));
  const apart = Math.max(2 * least, separation?.value ?? 0) + 2 * spare.room + spare.gap;
  return {
    ...mission,
    world: areGrown ? { ...world, obstacles: grown } : world,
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

/** A shape that holds all within `room` of this one, where that is simple. */
function grow(shape: Shape, room: number): Shape | undefined {
  if (shape.kind === "prism" || shape.kind === "grid") return undefined;
  if (shape.kind === "sphere") return { ...shape, radius: shape.radius + room };
  const heights: Heights | undefined = shape.heights && [
    shape.heights[0] - room,
    shape.heights[1] + room,
  ];
  if (shape.kind === "cylinder") return { ...shape, heights, radius: shape.radius + room };
  const [[west, south], [east, north]] = [shape.min, shape.max];
  return { ...shape, heights, min: [west - room, south - room], max: [east + room, north + room] };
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
