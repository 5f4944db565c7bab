import type { Outgoing } from "../../mavlink/messages.ts";
import { type Fix, yawOf } from "../live.ts";
import { swapAxes, swapYaw } from "./protocol/places.ts";

/** A tracker's pose, in the one message for it that PX4's default estimator heeds. */
export function visionOf(fix: Fix, now: number): Outgoing {
  const { position, orientation } = fix;
  const [x, y, z] = swapAxes(position);
  const [i, j, k, w] = orientation ?? [NaN, NaN, NaN, NaN];
  const length = i * i + j * j + k * k + w * w;
  return {
    kind: "VISION_POSITION_ESTIMATE",
    usec: BigInt(Math.round(1e6 * now)),
    x,
    y,
    z,
    roll: Math.atan2(2 * (w * i + j * k), w * w - i * i - j * j + k * k),
    pitch: -Math.asin(Math.max(-1, Math.min(1, (2 * (w * j - k * i)) / length))),
    yaw: swapYaw(yawOf(fix) ?? NaN),
    covariance: [NaN],
  };
}
