// A quadrotor's physical figures, from the little that its declaration says.
import type { Vehicle } from "../../../../compiler/ir/vehicle.ts";

export const GRAVITY = 9.81;

/** An X of four rotors. SI units. */
export interface Airframe {
  mass: number;
  /** From the centre to a rotor. */
  arm: number;
  /** About the forward axis, and alike about the sideways one. */
  tiltInertia: number;
  yawInertia: number;
  /** The most of one rotor. */
  thrust: number;
  /** A rotor's torque for each newton of its thrust. */
  torqueRatio: number;
  /** The time constant of a rotor's thrust. */
  motorLag: number;
  /** Deceleration for each metre a second of airspeed. */
  drag: number;
}

/** Bitcraze's figures for the Crazyflie 2.x. The motor lag and the drag are our estimates. */
const SMALL: Airframe = {
  mass: 0.029,
  arm: 0.046,
  tiltInertia: 16.6e-6,
  yawInertia: 29.26e-6,
  thrust: 0.12,
  torqueRatio: 0.0065,
  motorLag: 0.03,
  drag: 0.35,
};
/** The mass and the drag are those of a run of PX4's simulator. The rest suit a 500 mm frame. */
const LARGE: Airframe = {
  mass: 1,
  arm: 0.25,
  tiltInertia: 0.02,
  yawInertia: 0.035,
  thrust: 5,
  torqueRatio: 0.03,
  motorLag: 0.075,
  drag: 0.2,
};
/** The radii that those two are declared with. */
const [SMALL_RADIUS, LARGE_RADIUS] = [0.065, 0.4];
/** A frame has this much more thrust than its declared limits take. */
const THRUST_RESERVE = 1.3;
/** The most of its weight that drag comes to at a frame's top speed. */
const MOST_DRAG = 0.3;

/** Each figure is a power of the radius, through the two known frames. None is under a Crazyflie's. */
export function airframeOf({ radius, maxSpeed, maxAcceleration }: Vehicle): Airframe {
  const size = Math.max(0, Math.log(radius / SMALL_RADIUS) / Math.log(LARGE_RADIUS / SMALL_RADIUS));
  const scaled = (figure: keyof Airframe): number =>
    SMALL[figure] * (LARGE[figure] / SMALL[figure]) ** size;
  const mass = scaled("mass");
  const drag = Math.min(scaled("drag"), (MOST_DRAG * GRAVITY) / maxSpeed);
  const needed = (mass * (GRAVITY + maxAcceleration + drag * maxSpeed)) / 4;
  return {
    mass,
    arm: scaled("arm"),
    tiltInertia: scaled("tiltInertia"),
    yawInertia: scaled("yawInertia"),
    thrust: Math.max(scaled("thrust"), THRUST_RESERVE * needed),
    torqueRatio: scaled("torqueRatio"),
    motorLag: scaled("motorLag"),
    drag,
  };
}
