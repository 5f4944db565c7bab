// What makes a Crazyflie fly or stop, in the form that each protocol version understands.
import type { Setpoint } from "../../../executor/driver.ts";
import type { Fix } from "../../live.ts";
import { pack, packet, PORT, readStatus, type Request, request } from "./packet.ts";

/** The first version to have each. */
const SINCE = { goTo2: 8, startTrajectory2: 10, supervisorPort: 12 };

/** Metres from the origin that setpoints and telemetry can name, in 16 bits of millimetres. */
export const REACH = 32.767;

/** The bits of `supervisor.info`. */
export const STATE = {
  canFly: 1 << 3,
  flying: 1 << 4,
  tumbled: 1 << 5,
  locked: 1 << 6,
  crashed: 1 << 7,
  deckFault: 1 << 11,
} as const;

/** Results of high-level commands, besides 0. */
export const [ALREADY_LANDING, CANNOT_FLY] = [1, 16];

/** The group that every drone is in. */
const EVERYONE = 0;

/** Truncates, as cflib does. A value out of range must not wrap round to the far side. */
function thousandths(values: number[]): number[] {
  return pack("i16", ...values.map((each) => Math.max(-32767, Math.min(32767, each * 1000))));
}

/** The index of the largest of x, y, z and w, then a sign and nine bits for each of the others. */
export function packQuaternion(parts: readonly number[]): number {
  const sizes = parts.map(Math.abs);
  const largest = sizes.indexOf(Math.max(...sizes));
  return parts.reduce((bits, part, at) => {
    if (at === largest) return bits;
    const sign = part < 0 !== parts[largest] < 0 ? 512 : 0;
    return bits * 1024 + sign + Math.round(511 * Math.SQRT2 * sizes[at]);
  }, largest);
}

/** The controller works out the tilt for itself, so the attitude is the yaw alone. */
export function fullState({ pose, velocity, acceleration }: Setpoint): Uint8Array {
  const motion = [pose, velocity, acceleration].flatMap(([x, y, z]) => [x, y, z]);
  const attitude = packQuaternion([0, 0, Math.sin(pose[3] / 2), Math.cos(pose[3] / 2)]);
  const rates = thousandths([0, 0, velocity[3]]);
  return packet(PORT.setpoint, 0, 6, ...thousandths(motion), ...pack("u32", attitude), ...rates);
}

/** Gives the drone back to its own planner. If that is idle, the motors stop. */
export function notifyStop(): Uint8Array {
  return packet(PORT.setpoint, 1, 0, ...pack("u32", 0));
}

/** The answer repeats three bytes of the request, of which a short request leaves one as junk. */
function highLevel(...payload: number[]): Request<number> {
  const prefix = payload.slice(0, 3);
  const read = (rest: Uint8Array): number | undefined =>
    readStatus(rest.subarray(3 - prefix.length));
  return request(packet(PORT.highLevel, 0, ...payload), read, prefix);
}

export function stopPlanner(): Request<number> {
  return highLevel(3, EVERYONE);
}

/** Straight down, keeping its yaw. The motors stop at the end. */
export function land(height: number, duration: number): Request<number> {
  return highLevel(8, EVERYONE, ...pack("f32", height, 0), 1, ...pack("f32", duration));
}

export function goTo(version: number, pose: Iterable<number>, duration: number): Request<number> {
  const goal = pack("f32", ...pose, duration);
  return version >= SINCE.goTo2
    ? highLevel(12, EVERYONE, 0, 0, ...goal)
    : highLevel(4, EVERYONE, 0, ...goal);
}

export function defineTrajectory(
  id: number,
  { offset, pieces, compressed }: { offset: number; pieces: number; compressed: boolean },
): Request<number> {
  return highLevel(6, id, 1, Number(compressed), ...pack("u32", offset), Math.min(pieces, 255));
}

/** In the map's frame, forwards, and at its own pace. */
export function startTrajectory(version: number, id: number, group = EVERYONE): Request<number> {
  const pace = pack("f32", 1);
  return version >= SINCE.startTrajectory2
    ? highLevel(13, group, 0, 0, 0, id, ...pace)
    : highLevel(5, group, 0, 0, id, ...pace);
}

/** The answer says that the request was heard. Whether it was granted shows in the drone's state. */
export function arm(version: number, isArmed: boolean): Request<true> {
  const read = ({ length }: Uint8Array): true | undefined =>
    length === 1 || length === 2 || undefined;
  return version >= SINCE.supervisorPort
    ? request(packet(PORT.supervisor, 1, 1, Number(isArmed)), read, [0x81])
    : request(packet(PORT.platform, 0, 1, Number(isArmed)), read, [1]);
}

/** Locks the drone until it is restarted. */
export function emergencyStop(version: number): Uint8Array {
  return packet(version >= SINCE.supervisorPort ? PORT.supervisor : PORT.localization, 1, 3);
}

export function externalFix({ position, orientation }: Fix): Uint8Array {
  return orientation
    ? packet(PORT.localization, 1, 8, ...pack("f32", ...position, ...orientation))
    : packet(PORT.localization, 0, ...pack("f32", ...position));
}
