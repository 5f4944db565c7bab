// A multicopter under PX4's position controller: a point mass that tilts with a lag.
import { DEGREE } from "../../../../compiler/ir/geodesy.ts";
import type { Vector3 } from "../../../../compiler/ir/world.ts";
import { clamp, shorten } from "../../../executor/model.ts";
import { type Position, wrapAngle } from "../../../geometry/vector.ts";
import { GRAVITY } from "../../sim/dynamics/airframe.ts";
import type { Parameters } from "./parameters.ts";

/** In the map's axes. What is NaN is left to the controller. */
export interface Aim {
  position: Position;
  velocity: Position;
  acceleration: Position;
  yaw: number;
  yawRate: number;
}

export const FREE: Position = [NaN, NaN, NaN];

export function aimAt(position: Position, velocity = FREE, yaw = NaN): Aim {
  return { position, velocity, acceleration: FREE, yaw, yawRate: NaN };
}

/** PX4's default gains on velocity, for x, y and z; on height; and on yaw. */
const [PROPORTIONAL, INTEGRAL] = [
  [1.8, 1.8, 4],
  [0.4, 0.4, 2],
];
const [HEIGHT_GAIN, YAW_GAIN] = [1, 2.8];
/** Seconds that thrust takes to turn, and per second, the drag. */
const [LAG, DRAG] = [0.15, 0.2];
/** Seconds: in which motors start, and in which the limit on climbing then rises to its top. */
const [SPOOL_UP, RAMP] = [1, 3];
/** Metres a second: of a descent that counts as wanting to land, and of one that breaks it. */
const [DESCENDING, HARD] = [0.275, 3];
/** Seconds of pressing on the ground after which it has landed. */
const TOUCHDOWN = 1;

export class Airframe {
  readonly pose: Float64Array;
  readonly velocity: Vector3 = [0, 0, 0];
  readonly agility = 2 * GRAVITY;
  /** As its land detector has it. */
  isLanded = true;
  isWrecked = false;
  private readonly parameters: Parameters;
  private readonly thrust: Vector3 = [0, 0, 0];
  private readonly trim: Vector3 = [0, 0, 0];
  private running = 0;
  private ramped = 0;
  private pressed = 0;

  constructor(pose: readonly number[], parameters: Parameters) {
    this.pose = Float64Array.from(pose);
    this.parameters = parameters;
  }

  /** With no `aim`, its motors are off. Gives the speed at which it hit the ground, if that broke it. */
  step(seconds: number, aim: Aim | undefined, estimate: Position, wind: Float64Array): number {
    const { pose, velocity, thrust } = this;
    const wanted = this.control(seconds, this.isWrecked ? undefined : aim, estimate);
    for (let axis = 0; axis < 3; axis++) {
      thrust[axis] += ((wanted[axis] - thrust[axis]) * seconds) / LAG;
      velocity[axis] += seconds * (thrust[axis] + DRAG * (wind[axis] - velocity[axis]));
      pose[axis] += seconds * velocity[axis];
    }
    if (pose[2] > 0) return 0;
    const impact = -velocity[2];
    pose[2] = 0;
    velocity.fill(0);
    if (impact <= HARD) return 0;
    this.isWrecked = true;
    return impact;
  }

  /** The acceleration that it asks of its thrust, gravity included. */
  private control(seconds: number, aim: Aim | undefined, estimate: Position): Position {
    this.running = aim ? this.running + seconds : 0;
    if (!aim) [this.ramped, this.isLanded] = [0, true];
    const rises = aim && (aim.position[2] > estimate[2] || aim.velocity[2] > 0);
    if (this.ramped > 0 || (rises && this.running >= SPOOL_UP)) this.ramped += seconds;
    if (!aim || this.ramped === 0) {
      this.trim.fill(0);
      return [0, 0, -GRAVITY];
    }

    const wanted = this.velocityFor(aim, estimate);
    const isDown = this.pose[2] === 0;
    const [x, y, z] = wanted.map((speed, axis) => {
      const error = speed - this.velocity[axis];
      if (!isDown) this.trim[axis] += INTEGRAL[axis] * error * seconds;
      return PROPORTIONAL[axis] * error + this.trim[axis] + (aim.acceleration[axis] || 0);
    });
    const turn = (aim.yawRate || 0) + YAW_GAIN * (wrapAngle(aim.yaw - this.pose[3]) || 0);
    if (!isDown) this.pose[3] += seconds * turn;
    this.detectLanding(seconds, isDown && aim.velocity[2] <= -DESCENDING, z);
    const [east, north] = shorten(
      [x, y, 0],
      GRAVITY * Math.tan(this.parameters.MPC_TILTMAX_AIR * DEGREE),
    );
    return [east, north, clamp(z, GRAVITY)];
  }

  private velocityFor({ position, velocity }: Aim, estimate: Position): Position {
    const { MPC_XY_P, MPC_XY_VEL_MAX, MPC_Z_VEL_MAX_UP, MPC_Z_VEL_MAX_DN } = this.parameters;
    const [x, y, z] = [MPC_XY_P, MPC_XY_P, HEIGHT_GAIN].map(
      (gain, axis) => (gain * (position[axis] - estimate[axis]) || 0) + (velocity[axis] || 0),
    );
    // The ramp begins at the descent that takes no thrust.
    const idle = -GRAVITY / PROPORTIONAL[2];
    const climb = idle + (MPC_Z_VEL_MAX_UP - idle) * Math.min(1, this.ramped / RAMP);
    const [east, north] = shorten([x, y, 0], MPC_XY_VEL_MAX);
    return [east, north, Math.min(climb, Math.max(-MPC_Z_VEL_MAX_DN, z))];
  }

  private detectLanding(seconds: number, isPressing: boolean, lift: number): void {
    this.pressed = isPressing ? this.pressed + seconds : 0;
    if (this.pressed >= TOUCHDOWN) [this.isLanded, this.ramped] = [true, 0];
    else if (lift > -GRAVITY / 4 && !isPressing) this.isLanded = false;
  }
}
