// Brings down a drone that is out of the mission, where it is, as soon as it can be reached.
import type { Vehicle } from "../../../../compiler/ir/vehicle.ts";
import { createSetpoint, type Setpoint } from "../../../executor/driver.ts";
import { shorten } from "../../../executor/model.ts";
import { advance, distance, norm, type Position, scale } from "../../../geometry/vector.ts";
import type { Drone } from "../drone.ts";
import { ALREADY_LANDING, land } from "../protocol/commands.ts";
import type { Commander } from "./commander.ts";

/** Metres below which the motors may be stopped. */
export const LOW = 0.06;
/** Seconds for which telemetry is fresh. */
export const FRESH = 0.3;
/** The firmware's landing is this many times as fast at its fastest as on average. */
const PEAK = 2.19;
/** The share of the vehicle's rate of descent that is used, and the seconds that a landing takes at least. */
const [GENTLY, SHORTEST] = [0.6, 1];
/** Metres a second above which the drone is braked first, for the firmware's landing assumes rest. */
const MOVING = 0.15;
/** Seconds of braking at least: enough for one setpoint of several to arrive. */
const LEAST_BRAKING = 0.15;
/** Seconds without an answer after which a streamed drone is handed over all the same. */
const BLIND = 0.2;

export class Descent {
  private readonly drone: Drone;
  private readonly commander: Commander;
  private readonly vehicle: Vehicle;
  private braking: { from: Position; velocity: Position; began: number } | undefined;
  private landing: { ordered: number; duration: number; confirmed?: number } | undefined;
  private height: number;

  /** `height` is the one that it was last commanded to. */
  constructor(drone: Drone, commander: Commander, vehicle: Vehicle, height: number, now: number) {
    this.drone = drone;
    this.commander = commander;
    this.vehicle = vehicle;
    const { measured, position, velocity, target } = drone.feed.motion!;
    this.height = Math.max(height, position[2]);
    // The firmware would land it below its setpoint, which need not be where it is.
    const isAstray = distance(position, target) > vehicle.radius + vehicle.trackingError;
    if (now - measured < FRESH && (isAstray || norm(velocity) > MOVING)) {
      const limited = shorten([...velocity], vehicle.maxSpeed);
      this.braking = {
        from: advance(position, limited, now - measured),
        velocity: limited,
        began: now,
      };
    }
  }

  /** Says whether the drone is down, so that its motors may be stopped. */
  step(now: number): boolean {
    const { commander, vehicle, braking } = this;
    const { measured, position } = this.drone.feed.motion!;
    const isHeard = now - measured < FRESH;
    if (isHeard && position[2] < LOW && !this.landing?.confirmed) return true;
    if (braking && now < braking.began + this.brakingTime) {
      commander.stream(now, (time) => this.brake(time));
      return false;
    }
    if (!this.landing) {
      const speed = GENTLY * Math.min(vehicle.maxDescent, vehicle.maxSpeed);
      this.landing = { ordered: now, duration: Math.max(SHORTEST, (PEAK * this.height) / speed) };
      commander.give(now, land(0, this.landing.duration));
    }
    const { landing } = this;
    const { result } = commander;
    if (result === undefined) {
      // A streamed drone falls if nothing is done, and may well hear what it cannot answer.
      const waited = now - landing.ordered;
      const isBlind = waited > BLIND && commander.isOutranked;
      if (isBlind) commander.yield(now, true);
      if (isBlind || isHeard || waited < SHORTEST)
        commander.insist(now, 1 / this.drone.rates.setpoints);
      return false;
    }
    // Any other answer is from a supervisor that has stopped the motors itself.
    if (result !== 0 && result !== ALREADY_LANDING) return true;
    commander.yield(now);
    if (measured < (landing.confirmed ??= now) + landing.duration) return false;
    if (position[2] < 2 * LOW || !this.drone.feed.motion!.target.some(Boolean)) return true;
    [this.landing, this.height] = [undefined, position[2]];
    return false;
  }

  private get brakingTime(): number {
    return Math.max(LEAST_BRAKING, norm(this.braking!.velocity) / this.vehicle.maxAcceleration);
  }

  private brake(time: number): Setpoint {
    const { from, velocity, began } = this.braking!;
    const [setpoint, whole] = [createSetpoint(), this.brakingTime];
    const share = Math.min(1, (time - began) / whole);
    const [x, y, z] = advance(from, velocity, whole * share * (1 - share / 2));
    setpoint.pose.set([x, y, Math.max(0, z), this.drone.feed.status!.yaw]);
    setpoint.velocity.set(scale(velocity, 1 - share));
    setpoint.acceleration.set(scale(velocity, share < 1 ? -1 / whole : 0));
    return setpoint;
  }
}
