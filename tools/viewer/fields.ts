// The fields that robots steer by: an avoidance's potential, and a source's signal.
import { vehicleOf } from "../../compiler/ir/mission.ts";
import type { Leg } from "../../compiler/ir/plan.ts";
import { marginOf } from "../../compiler/ir/vehicle.ts";
import type { Vector2, Vector3 } from "../../compiler/ir/world.ts";
import { resolveField } from "../../runtime/avoidance/potential.ts";
import { distanceTo } from "../../runtime/metrics/aims.ts";
import { shapesOver } from "../../runtime/metrics/profile.ts";
import { strategiesIn } from "../../runtime/reactive/briefing.ts";
import { fieldOf, type Source } from "../../runtime/sensing/signals.ts";
import type { Flown } from "./as-flown.ts";
import { packGradients } from "./pack-spells.ts";
import { shift } from "./pack-world.ts";
import type { ReplayLeg, Search } from "./replay.ts";

/** So many lie between the source and where the search began, and half as many beyond. */
const CONTOURS = 6;

export function fieldsOf({ plan: { mission }, aims }: Flown, leg: Leg): ReplayLeg["fields"] {
  const step = aims.stepOf(leg);
  const backend = step && strategiesIn(step).find(({ name }) => name === "potential_field");
  if (!backend) return undefined;
  const required = mission.requirements.clearance?.value ?? 0;
  const vehicles = new Set(leg.robots.map((robot) => vehicleOf(mission, robot)));
  return Object.fromEntries(
    [...vehicles].map((vehicle) => {
      const clearance = Math.max(marginOf(vehicle), vehicle.radius + required);
      return [vehicle.name, resolveField(backend.arguments, vehicle, clearance)];
    }),
  );
}

export function searchesOf(flown: Flown, offset: Vector2): Search[] {
  return flown.legs.flatMap((leg) => {
    const source = leg.step === "seek" && flown.aims.sourceOf(leg);
    return source ? searchOf(flown, leg, source, offset) : [];
  });
}

function searchOf({ trace, events }: Flown, leg: Leg, source: Source, offset: Vector2): Search {
  const { start, end } = leg;
  const team = new Set(leg.robots);
  const own = events.filter(
    ({ time, robots }) => time > start && time <= end && team.has(robots[0]),
  );
  const { shapes } = shapesOver(trace, leg, Infinity);
  const [x, y, z = shapes.at(-1)!.centroid[2]] = source.position;
  const reach = Math.max(distanceTo([x, y], shapes[0].centroid), 2 * shapes[0].radius, 1);
  const spacing = Number((reach / CONTOURS).toPrecision(1));
  const strengthAt = fieldOf(source);
  const found = own.find(({ kind }) => kind === "found");
  return {
    source: source.name,
    start,
    end,
    position: shift<Vector3>([x, y, z], offset),
    found: found?.values && {
      time: found.time,
      estimate: shift<Vector3>(
        [found.values[0], found.values[1], source.position[2] === undefined ? z : found.values[2]],
        offset,
      ),
      error: Number(distanceTo(source.position, found.values).toFixed(4)),
    },
    contours: Array.from({ length: 1.5 * CONTOURS }, (_, level) => {
      const radius = (level + 1) * spacing;
      return { radius, strength: strengthAt([x + radius, y, z]) };
    }),
    gradients: packGradients(own.filter(({ kind }) => kind === "gradient")),
  };
}
