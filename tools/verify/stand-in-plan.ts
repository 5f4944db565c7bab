import type { Mission, Requirements } from "../../compiler/ir/mission.ts";
import type { Figures, Plan } from "../../compiler/ir/plan.ts";
import type { Vehicle } from "../../compiler/ir/vehicle.ts";
import type { Bounds, Vector3 } from "../../compiler/ir/world.ts";
import { add, boxAround } from "../../runtime/geometry/vector.ts";
import { positionAt } from "../../runtime/trajectory/pieces.ts";
import type { Setting } from "./setting.ts";
import type { Entrant } from "./timeline.ts";
import { spanIn } from "./verdict.ts";

/** The room that is drawn around a flight with no map, in metres beyond the robots' bodies. */
const ROOM = 0.5;

/** Other tools' trajectories in the form of a plan, so that they can be summarised and replayed. */
export function standInPlan(
  entrants: readonly Entrant[],
  setting: Setting & { vehicle: Vehicle },
  duration: number,
  proof: Figures,
): Plan {
  const { vehicle, world } = setting;
  const [{ member }] = entrants;
  const span = spanIn(member.path);
  const robots = entrants.map((_, robot) => robot);
  const requirements: Requirements = {};
  for (const name of ["separation", "clearance"] as const) {
    const value = setting[name];
    if (value !== undefined) requirements[name] = { value, span };
  }
  const files = new Set(entrants.map((entrant) => entrant.member.path)).size;
  const mission: Mission = {
    format: "skein-ir",
    version: 1,
    name: files === 1 ? member.path : `${files} files`,
    world: world ?? {
      name: "no map",
      bounds: boundsAround(entrants, vehicle),
      obstacles: [],
      span,
    },
    vehicles: [vehicle],
    swarms: [{ name: "files", vehicle: 0, span }],
    robots: entrants.map(({ name, pieces: [first] }) => ({
      name,
      swarm: 0,
      start: positionAt(first, 0),
      heading: first.yaw[0],
    })),
    requirements,
    handlers: [],
    body: [{ kind: "step", verb: "play", robots, arguments: {}, span }],
    span,
  };
  return {
    format: "skein-plan",
    version: 1,
    duration,
    seed: 0,
    robots: entrants.map(({ name, pieces }) => ({ name, pieces: [...pieces] })),
    legs: [
      { step: "play", line: 1, start: 0, end: duration, status: "proven", index: 0, robots, span },
    ],
    actions: [],
    proof,
    mission,
  };
}

function boundsAround(entrants: readonly Entrant[], { radius }: Vehicle): Bounds {
  const { min, max } = boxAround(
    entrants.flatMap(({ track: { extent } }) => [extent.slice(0, 3), extent.slice(3)] as Vector3[]),
  );
  const room = radius + ROOM;
  return { min: [min[0] - room, min[1] - room, 0], max: add(max, [room, room, room]) };
}
