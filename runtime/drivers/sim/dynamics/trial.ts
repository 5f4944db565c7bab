// How closely the dynamic model can follow a vehicle's limits, found by flying it at them.
import { flies, type Vehicle } from "../../../../compiler/ir/vehicle.ts";
import { createSetpoint } from "../../../executor/driver.ts";
import { distanceBetween } from "../truth.ts";
import { GRAVITY } from "./airframe.ts";
import { Craft } from "./craft.ts";

/** Steps of the controller that a trial spends on each burst, at the most. */
const LONGEST_BURST = 150;
/** Each burst's share of the acceleration: off from rest, a stop, and back the other way. */
const BURSTS = [0, 1, -1, -1, 1, 0];
/** Metres. The floor is well out of the way. */
const HEIGHT = 1e4;
/** A trial has no turn or landing, so no less is promised than these metres, or share of the radius. */
const [CLOSEST, CLOSEST_SHARE] = [0.01, 0.075];

/** The worst error, in metres, as the acceleration is thrown from one limit to the other unannounced. */
export function closestTracking(vehicle: Vehicle): number {
  // It would have to fly upside down.
  if (flies(vehicle) && vehicle.maxAcceleration >= GRAVITY) return Infinity;
  const slopes = flies(vehicle) ? [0, Math.PI / 4, Math.PI / 2] : [0];
  return Math.max(
    CLOSEST,
    CLOSEST_SHARE * vehicle.radius,
    ...slopes.map((slope) => errorAlong(vehicle, slope)),
  );
}

function errorAlong(vehicle: Vehicle, slope: number): number {
  const setpoint = createSetpoint();
  const { pose, velocity, acceleration } = setpoint;
  pose[2] = flies(vehicle) ? HEIGHT : 0;
  const craft = new Craft(vehicle, pose);
  const seconds = craft.machine.longestStep;
  const toTopSpeed = vehicle.maxSpeed / vehicle.maxAcceleration;
  const steps = Math.min(LONGEST_BURST, Math.ceil(toTopSpeed / seconds));
  const most = Math.min(vehicle.maxAcceleration, vehicle.maxSpeed / (steps * seconds));
  let worst = 0;
  for (const [burst, share] of BURSTS.entries()) {
    for (let step = 0; step < (share === 0 ? LONGEST_BURST : steps); step++) {
      craft.step(seconds, setpoint);
      // The worst moment for a change is just after the controller has looked.
      acceleration[0] = share * most * Math.cos(slope);
      acceleration[2] = share * most * Math.sin(slope);
      for (let axis = 0; axis < 3; axis++) {
        pose[axis] += seconds * (velocity[axis] + (seconds * acceleration[axis]) / 2);
        velocity[axis] += seconds * acceleration[axis];
      }
      if (burst > 0) worst = Math.max(worst, distanceBetween(pose, 0, craft.machine.pose, 0));
    }
  }
  return worst;
}
