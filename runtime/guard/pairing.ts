import { keepOutExtent, type Vehicle } from "../../compiler/ir/vehicle.ts";
import { type Fleet, oneOfEachVehicle } from "../executor/brief.ts";
import { TICK } from "../executor/model.ts";
import { norm, type Position, subtract } from "../geometry/vector.ts";
import { Brakes } from "./brakes.ts";
import type { Allowances, Post } from "./contract.ts";
import { paddingOf } from "./padding.ts";
import { type Shape, thicknessOf } from "./siting.ts";

/** The one-way trips that it takes to see the need for a wall, offer it and hear the answer. */
const TRIPS = 3;
/** The share of the slower's top speed that counts as creeping. */
const CREEP = 0.1;

/** What follows from the vehicles of a pair of robots. Only `brakes` differs between the two. */
export interface Pairing {
  /** The ball and the ellipsoid of downwash, less the ball if the ellipsoid holds it. */
  shapes: Shape[];
  /** The radius of a ball that holds them, padded. */
  extent: number;
  /**
   * With less than this between their keep-outs, the two need a wall. With more, their claims cannot
   * meet in the time that it takes to hear from the other and be heard.
   */
  near: number;
  /** Seconds for which a wall should serve. */
  horizon: number;
  creep: number;
  /** Those of the other robot. */
  brakes: Brakes;
}

/** One robot's pairings, by the other's vehicle. */
export function pairingsOf({ robot, fleet, allowances }: Post): Map<Vehicle, Pairing> {
  return new Map(
    oneOfEachVehicle(fleet).map((other) => [
      fleet.vehicleOf(other),
      pair(fleet, robot, other, allowances),
    ]),
  );
}

/** How far apart two places are, less the padded keep-out. It is the same from either. */
export function spareBetween({ shapes }: Pairing, own: Position, other: Position): number {
  const offset = subtract(other, own);
  const length = norm(offset);
  let most = 0;
  for (const shape of shapes) {
    const bare = (thicknessOf(shape, offset) - shape.padding) / length || 0;
    most = Math.max(most, bare + shape.padding);
  }
  return length - most;
}

function pair(fleet: Fleet, robot: number, other: number, allowances: Allowances): Pairing {
  const { latency, outage } = allowances;
  const keepOut = fleet.keepOut(Math.min(robot, other), Math.max(robot, other));
  const { distance: radius, downwash } = keepOut;
  const padding = 2 * paddingOf(allowances);
  const shapes: Shape[] = downwash ? [{ radii: downwash, padding }] : [];
  if (!downwash || Math.min(...downwash) < radius) {
    shapes.push({ radii: [radius, radius, radius], padding });
  }
  const vehicles = [fleet.vehicleOf(robot), fleet.vehicleOf(other)];
  const brakes = vehicles.map((vehicle) => new Brakes(vehicle, outage));
  const speeds = vehicles.map(({ maxSpeed }) => maxSpeed);
  const talk = TRIPS * (latency + TICK);
  const stopping = vehicles.map(({ maxSpeed, maxAcceleration }) => maxSpeed / maxAcceleration);
  return {
    shapes,
    extent: Math.max(...keepOutExtent(keepOut)) + padding,
    near: brakes[0].longest + brakes[1].longest + (speeds[0] + speeds[1]) * (talk + 2 * outage),
    horizon: talk + Math.max(...stopping),
    creep: CREEP * Math.min(...speeds),
    brakes: brakes[1],
  };
}
