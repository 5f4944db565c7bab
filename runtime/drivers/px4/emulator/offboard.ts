import type { Position } from "../../../geometry/vector.ts";
import type { Message } from "../../../mavlink/messages.ts";
import { FRAME, IGNORE } from "../protocol/numbers.ts";
import { fromWire, swapAxes, swapYaw } from "../protocol/places.ts";
import type { Aim } from "./airframe.ts";
import type { Estimator } from "./estimator.ts";

type Target = Message<"SET_POSITION_TARGET_LOCAL_NED" | "SET_POSITION_TARGET_GLOBAL_INT">;

/** Nothing, if the setpoint's frame is one that it does not take. */
export function aimOf(target: Target, estimator: Estimator, home: Position): Aim | undefined {
  const { typeMask, vx, vy, vz, afx, afy, afz, yaw, yawRate } = target;
  const unless = (bits: number, value: number): number => (typeMask & bits ? NaN : value);
  const masked = ([x, y, z]: Position, across: number, up: number): Position => [
    unless(across, x),
    unless(across, y),
    unless(up, z),
  ];
  const position = placeOf(target, estimator, home);
  const acceleration = swapAxes([afx, afy, afz]);
  return (
    position && {
      position: masked(position, IGNORE.across, IGNORE.height),
      velocity: masked(swapAxes([vx, vy, vz]), IGNORE.velocityAcross, IGNORE.climb),
      acceleration: masked(acceleration, IGNORE.accelerationAcross, IGNORE.accelerationUp),
      yaw: unless(IGNORE.yaw, swapYaw(yaw)),
      yawRate: unless(IGNORE.yawRate, -yawRate),
    }
  );
}

function placeOf(target: Target, estimator: Estimator, home: Position): Position | undefined {
  const { coordinateFrame: frame } = target;
  if (target.kind === "SET_POSITION_TARGET_LOCAL_NED") {
    const { x, y, z } = target;
    return frame === FRAME.local ? estimator.fromLocal([x || 0, y || 0, z || 0]) : undefined;
  }
  const { latInt: latitude, lonInt: longitude, alt } = target;
  const [x, y, z] = estimator.fromPlace(fromWire({ latitude, longitude, altitude: 1000 * alt }));
  if (frame === FRAME.globalInteger) return [x, y, z];
  // PX4 takes the height of home over its origin with the wrong sign.
  const base = 2 * estimator.fromLocal([0, 0, 0])[2] - home[2];
  return frame === FRAME.aboveHomeInteger ? [x, y, base + alt] : undefined;
}
