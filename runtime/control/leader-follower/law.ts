// The tracking law of Loria, Dasdemir and Alvarez Jarquin (2016), as Fink (2019) gives it in 3.6.
import { type Arguments, argumentOf } from "../../../compiler/ir/value.ts";
import { wrapAngle } from "../../geometry/vector.ts";

/** A unicycle's pose and its two inputs. */
export interface Lead {
  x: number;
  y: number;
  yaw: number;
  speed: number;
  turnRate: number;
}

/** His c_a, c_b and c_c, and the period of the pulse. */
export interface Gains {
  along: number;
  heading: number;
  across: number;
  period: number;
}

/** The share of its period for which the pulse is on. */
const DUTY = 0.75;

export function gainsOf(given: Arguments): Gains {
  const [along, heading, across, period] = ["along", "heading", "across", "period"].map((name) =>
    argumentOf(given, name, "quantity")!,
  );
  return { along, heading, across, period };
}

/** The speed and the rate of turn. The pulse keeps the error across excited, even on a straight line. */
export function track(
  { along, heading, across, period }: Gains,
  lead: Lead,
  pose: ArrayLike<number>,
  time: number,
): [number, number] {
  const [east, north, yaw] = [lead.x - pose[0], lead.y - pose[1], pose[3]];
  const ahead = Math.cos(yaw) * east + Math.sin(yaw) * north;
  const aside = Math.cos(yaw) * north - Math.sin(yaw) * east;
  const pulse = Number(time % period < DUTY * period);
  return [
    lead.speed + along * ahead,
    lead.turnRate + across * pulse * Math.tanh(aside) + heading * wrapAngle(lead.yaw - yaw),
  ];
}
