// The lines of the checklist. Each gives what it found, or throws a RobotFault that says what to do.
import { formatLength, formatNumber, formatPoint } from "../../../../compiler/ir/format.ts";
import type { Mission, Robot } from "../../../../compiler/ir/mission.ts";
import { type Position, wrapAngle } from "../../../geometry/vector.ts";
import { describeLink, judgeBattery, PLACING, RobotFault } from "../../checklist.ts";
import type { Course } from "../course.ts";
import type { Drone } from "../drone.ts";
import { PINGS, type Session } from "../link/session.ts";
import { REACH, STATE } from "../protocol/commands.ts";

/** The share of packets that must get through, and the seconds that a round trip may take. */
const [LEAST_QUALITY, SLOWEST] = [0.6, 0.4];
/** The most seconds: for measuring a link, and for the first telemetry to come. */
const [SURVEY, FIRST_WORD] = [15, 5];
/** Metres from its start's height within which a drone is on the floor. */
const FLOOR = 0.1;
/** Radians from its heading. */
export const ASKEW = Math.PI / 9;

export async function checkLink(session: Session): Promise<string> {
  const end = session.clock.now() + SURVEY;
  for (let count = 0; count < PINGS && session.clock.now() < end; count++) {
    await session.ping();
    session.demandOpen();
  }
  const [quality, time] = [Math.min(session.quality, session.delivery), session.roundTrip(0.9)];
  const found = describeLink(quality, time);
  if (quality >= LEAST_QUALITY && time <= SLOWEST) return found;
  throw new RobotFault(`${found}: move nearer, change channel, or share the dongle among fewer`);
}

export async function checkState(drone: Drone): Promise<string> {
  const { session, feed } = drone;
  const asked = session.clock.now();
  while (!feed.motion || !feed.status || feed.status.measured < asked) {
    if (session.clock.now() > asked + FIRST_WORD) throw new RobotFault("it sends no telemetry");
    await session.pause(1 / drone.rates.motion);
  }
  if (drone.fault) throw new RobotFault(drone.fault);
  if (drone.is(STATE.flying)) {
    throw new RobotFault(
      "its motors are running: land it from another client, or catch it and turn it over",
    );
  }
  return "upright, at rest and not locked";
}

export function checkBattery({ feed }: Drone, course: Course, mission: Mission): string {
  const [{ level }, volts] = [feed.gauge, feed.status?.volts];
  if (level === undefined || volts === undefined) {
    return "unknown: this firmware logs no pm.vbat, so no battery failsafe can fire";
  }
  return judgeBattery(mission, course.robot, { level, volts, airtime: course.airtime });
}

export function checkPosition(
  drone: Drone,
  position: Position,
  { start, heading }: Robot,
  { vehicle, extent }: Course,
): string {
  if (extent > REACH) {
    throw new RobotFault(
      `its path goes ${formatLength(extent)} from the origin, and the protocol reaches ${REACH} m: move the map's origin`,
    );
  }
  const across = Math.hypot(position[0] - start[0], position[1] - start[1]);
  const allowed = Math.max(PLACING, vehicle.trackingError);
  if (across > allowed || Math.abs(position[2] - start[2]) > FLOOR) {
    throw new RobotFault(
      `it is at ${formatPoint(position)}: put it within ${formatLength(allowed)} of its start, ${formatPoint(start)}`,
    );
  }
  const { yaw } = drone.feed.status!;
  if (Math.abs(wrapAngle(yaw - heading)) > ASKEW) {
    const [is, ought] = [yaw, heading].map((angle) => formatNumber((angle * 180) / Math.PI));
    throw new RobotFault(`it faces ${is} deg: turn it to its heading, ${ought} deg`);
  }
  return `${formatLength(Number(across.toFixed(3)), 2)} from its start`;
}
