// Two driven wheels, Zamzam's (2019) equations 4.1 and 4.2, under his inner loop, 4.6 to 4.9: turn
// towards the velocity that is asked for, and drive at the part of it that lies ahead.
import type { Setpoint } from "../../../executor/driver.ts";
import { clamp, TICK } from "../../../executor/model.ts";
import { wrapAngle } from "../../../geometry/vector.ts";
import { GroundRobot, HEADING_GAIN } from "./ground.ts";
import type { Kinematics } from "./machine.ts";

/** From the centre to a wheel, as a share of the radius: that of an EyeBot. */
const HALF_TRACK = 0.5;
/** Metres a second. Slower than this, a robot minds its yaw more than its way. */
const CREEP = 0.045;
/** It turns and goes back once it is off to the side by this share of its tracking error. */
const ASTRAY = 0.6;
/** Metres. A smaller tracking error counts as this. */
const FINEST = 0.01;
/** It has got back when this share of that distance is left. */
const HOME = 0.2;
const TURN_RESERVE = 2;

export class Unicycle extends GroundRobot {
  private left = 0;
  private right = 0;
  private isHoming = false;

  protected drive(seconds: number, setpoint: Setpoint, estimate: Kinematics): void {
    const { pose, velocity, virtual, vehicle } = this;
    const { acceleration } = setpoint;
    const response = this.responseIn(seconds);
    // Asking for the speeds of a moment ahead makes up for the wheels' lag.
    const lead = seconds / response;
    const cos = Math.cos(pose[3]);
    const sin = Math.sin(pose[3]);
    const ahead =
      cos * (virtual[0] + lead * acceleration[0]) + sin * (virtual[1] + lead * acceleration[1]);
    const error = this.headingError(setpoint, estimate);
    const fed = this.isHoming ? 0 : setpoint.velocity[3] + lead * acceleration[3];
    const turn = fed + (HEADING_GAIN * error) / this.wheelLag;

    const halfTrack = HALF_TRACK * vehicle.radius;
    const speed = clamp(ahead, this.topSpeed);
    const difference = halfTrack * clamp(turn, TURN_RESERVE * vehicle.maxTurnRate);
    const leftGain = response * (speed - difference - this.left);
    const rightGain = response * (speed + difference - this.right);
    // The declared limits let the rate of turn jump, so the wheels have grip for that besides.
    const most = seconds * (this.grip + (halfTrack * vehicle.maxTurnRate) / TICK);
    const share = Math.min(1, most / Math.max(Math.abs(leftGain), Math.abs(rightGain)));
    const left = this.left + (share * leftGain) / 2;
    const right = this.right + (share * rightGain) / 2;
    this.left += share * leftGain;
    this.right += share * rightGain;

    const turned = (seconds * (right - left)) / (2 * halfTrack);
    pose[0] += ((seconds * (left + right)) / 2) * Math.cos(pose[3] + turned / 2);
    pose[1] += ((seconds * (left + right)) / 2) * Math.sin(pose[3] + turned / 2);
    pose[3] += turned;
    velocity[0] = ((this.left + this.right) / 2) * Math.cos(pose[3]);
    velocity[1] = ((this.left + this.right) / 2) * Math.sin(pose[3]);
    velocity[3] = (this.right - this.left) / (2 * halfTrack);
  }

  /** The direction of a velocity near zero means nothing, so there the setpoint's yaw takes over. */
  private headingError(setpoint: Setpoint, estimate: Kinematics): number {
    const { pose, virtual, vehicle } = this;
    const cos = Math.cos(setpoint.pose[3]);
    const sin = Math.sin(setpoint.pose[3]);
    const east = setpoint.pose[0] - estimate.pose[0];
    const north = setpoint.pose[1] - estimate.pose[1];
    const astray = ASTRAY * Math.max(FINEST, vehicle.trackingError);
    this.isHoming = this.isHoming
      ? east * east + north * north > (HOME * astray) ** 2
      : Math.abs(cos * north - sin * east) > astray;
    // Forwards or backwards, whichever is the lesser turn.
    if (this.isHoming) return wrapAngle(2 * (Math.atan2(virtual[1], virtual[0]) - pose[3])) / 2;

    const speed = cos * setpoint.velocity[0] + sin * setpoint.velocity[1];
    const aside = cos * virtual[1] - sin * virtual[0];
    const veer = Math.atan((aside * speed) / (speed * speed + CREEP * CREEP));
    return wrapAngle(setpoint.pose[3] + veer - pose[3]);
  }
}
