// The moves that the high-level commander works out for itself.
import { createSetpoint, type Setpoint } from "../../../../executor/driver.ts";
import { clamp } from "../../../../executor/model.ts";
import { wrapAngle } from "../../../../geometry/vector.ts";
import { type Curve, moveBetween } from "./curves.ts";

export function restAt(pose: ArrayLike<number>): Setpoint {
  const setpoint = createSetpoint();
  setpoint.pose.set(pose);
  return setpoint;
}

/** It keeps the velocity and the acceleration that it finds, and turns the short way. */
export function goTo(from: Setpoint, goal: number[], duration: number, isLinear = false): Curve {
  const yaw = from.pose[3] + wrapAngle(goal[3] - from.pose[3]);
  const to = restAt(goal.with(3, yaw));
  if (!isLinear) return moveBetween(from, to, duration);
  const start = restAt(from.pose);
  to.velocity = start.velocity = to.pose.map((end, axis) => (end - from.pose[axis]) / duration);
  return moveBetween(start, to, duration);
}

/** `sense` is 1 clockwise and -1 anticlockwise. Only the two ends are really on the spiral. */
export function spiral(
  { pose }: Setpoint,
  isSideways: boolean,
  sense: number,
  [angle, firstRadius, lastRadius, climb, duration]: number[],
): Curve {
  const turn = -sense * clamp(angle, 2 * Math.PI);
  const [first, last] = [Math.max(0, firstRadius), Math.max(0, lastRadius)];
  const [spin, growth] = [turn / duration, (last - first) / duration];
  const outwardAt = (yaw: number): number[] =>
    isSideways
      ? [-sense * Math.cos(yaw), -sense * Math.sin(yaw)]
      : [-sense * Math.sin(yaw), sense * Math.cos(yaw)];
  const centre = outwardAt(pose[3]).map((part, axis) => pose[axis] - first * part);
  const stateAt = (share: number, radius: number): Setpoint => {
    const yaw = pose[3] + share * turn;
    const [x, y] = outwardAt(yaw);
    const polar = (out: number, round: number): number[] => [
      out * x - round * y,
      out * y + round * x,
    ];
    const state = restAt([
      centre[0] + radius * x,
      centre[1] + radius * y,
      pose[2] + share * climb,
      yaw,
    ]);
    state.velocity.set([...polar(growth, radius * spin), climb / duration, spin]);
    state.acceleration.set(polar(-radius * spin * spin, 2 * growth * spin));
    return state;
  };
  return moveBetween(stateAt(0, first), stateAt(1, last), duration);
}
