import type { Setpoint } from "../../../executor/driver.ts";
import { clamp } from "../../../executor/model.ts";
import { wrapAngle } from "../../../geometry/vector.ts";
import { GroundRobot, HEADING_GAIN } from "./ground.ts";

/** How many times its declared rate of turn a base can reach. */
const TURN_RESERVE = 1.5;

/** A base that drives any way whatever its yaw, so the outer loop's velocity goes to the wheels. */
export class Holonomic extends GroundRobot {
  protected drive(seconds: number, setpoint: Setpoint): void {
    const { pose, velocity, virtual } = this;
    const response = this.responseIn(seconds);
    // Asking for the velocity of a moment ahead makes up for the wheels' lag.
    const lead = seconds / response;
    const east = virtual[0] + lead * setpoint.acceleration[0];
    const north = virtual[1] + lead * setpoint.acceleration[1];
    const allowed = Math.min(1, this.topSpeed / Math.sqrt(east * east + north * north));
    const eastGain = response * (allowed * east - velocity[0]);
    const northGain = response * (allowed * north - velocity[1]);
    const gripped = Math.min(1, (this.grip * seconds) / Math.sqrt(eastGain ** 2 + northGain ** 2));
    const turn =
      setpoint.velocity[3] +
      lead * setpoint.acceleration[3] +
      (HEADING_GAIN * wrapAngle(setpoint.pose[3] - pose[3])) / this.wheelLag;
    this.gain(0, gripped * eastGain, seconds);
    this.gain(1, gripped * northGain, seconds);
    const fastest = TURN_RESERVE * this.vehicle.maxTurnRate;
    this.gain(3, response * (clamp(turn, fastest) - velocity[3]), seconds);
  }

  private gain(axis: number, gain: number, seconds: number): void {
    this.pose[axis] += seconds * (this.velocity[axis] + gain / 2);
    this.velocity[axis] += gain;
  }
}
