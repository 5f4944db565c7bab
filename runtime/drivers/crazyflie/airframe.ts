// What differs between the drones that run this firmware, by the name that each gives itself.

export interface Airframe {
  name: string;
  /** Volts by which its cell sags in a hover. The firmware's own low warning then reads 9 %. */
  sag: number;
  /** The gains that Mellinger's controller comes with are for a drone of a Crazyflie's size. */
  suitsMellinger: boolean;
  /** Newtons of all four motors at full command, if the controller's own figure is far from that. */
  thrust?: number;
}

/** The firmware warns of a low battery at 3.2 V, and on a Brushless at 3.35 V. */
const [SAG, BRUSHLESS_SAG] = [0.55, 0.4];
const BRUSHLESS_THRUST = 0.8;

export function airframeNamed(name: string): Airframe {
  if (name.includes("Brushless")) {
    return { name, sag: BRUSHLESS_SAG, suitsMellinger: true, thrust: BRUSHLESS_THRUST };
  }
  return { name, sag: SAG, suitsMellinger: !/Bolt|Flapper/.test(name) };
}
