// The checks that a flight and an upload both begin with: which vehicle this is, and where it stands.
import { formatPoint } from "../../../../compiler/ir/format.ts";
import { toLocal } from "../../../../compiler/ir/geodesy.ts";
import type { GeoOrigin } from "../../../../compiler/ir/world.ts";
import type { Position } from "../../../geometry/vector.ts";
import type { Kind } from "../../../mavlink/messages.ts";
import { RobotFault } from "../../checklist.ts";
import { type Fence, isWithin } from "../fence.ts";
import { command, demand, isArmed } from "../link/requests.ts";
import type { Heard, Session } from "../link/session.ts";
import { AUTOPILOT, COMMAND, LANDED_STATE, MESSAGE_ID, RESULT } from "../protocol/numbers.ts";
import { fromWire, unproject } from "../protocol/places.ts";

/** The share of packets that must get through, and the seconds that a round trip may take. */
const [LEAST_QUALITY, SLOWEST] = [0.5, 0.5];
/** The most seconds: for measuring a link, for a message that is streamed, and for a first fix. */
const [SURVEY, FIRST_WORD, FIRST_FIX] = [10, 5, 20];
/** Hertz. A telemetry radio's own rates are far lower. */
const STREAMS = { LOCAL_POSITION_NED: 25, ATTITUDE: 10, EXTENDED_SYS_STATE: 5, SYS_STATUS: 2 };
/** Quadrotors, hexarotors, octorotors, tricopters and dodecarotors. */
const MULTICOPTERS = new Set([2, 13, 14, 15, 29]);

export async function checkLink(session: Session): Promise<string> {
  const { pings, system } = session;
  await session.until(() => pings.isMeasured, SURVEY);
  const found = `system ${system}, ${pings.description}`;
  if (pings.quality >= LEAST_QUALITY && pings.roundTrip <= SLOWEST) return found;
  throw new RobotFault(
    pings.quality > 0
      ? `${found}: move nearer, or use a faster link`
      : `system ${system} is heard but does not answer: PX4 answers the first program to reach a link, so restart it, or give Skein a link of its own`,
  );
}

export async function checkFirmware(session: Session): Promise<string> {
  const { autopilot, type } = await next(session, "HEARTBEAT");
  if (autopilot !== AUTOPILOT.px4)
    throw new RobotFault(`its autopilot is ${autopilot}, and not PX4`);
  if (!MULTICOPTERS.has(type)) throw new RobotFault(`its type is ${type}, and not a multicopter`);
  for (const [name, rate] of Object.entries(STREAMS)) {
    const values = [MESSAGE_ID[name as keyof typeof STREAMS], 1e6 / rate];
    await demand(session, `send ${name} at ${rate} Hz`, COMMAND.setInterval, values);
  }
  const version = (await fetch(session, "AUTOPILOT_VERSION"))?.flightSwVersion;
  const parts = [24, 16, 8].map((shift) => (version! >>> shift) & 0xff);
  return version === undefined ? "PX4" : `PX4 ${parts.join(".")}`;
}

export async function demandParked(session: Session): Promise<void> {
  const { landedState } = await next(session, "EXTENDED_SYS_STATE");
  if (isArmed(session) || landedState !== LANDED_STATE.ground) {
    throw new RobotFault("it is armed already, so someone else has it: land and disarm it");
  }
}

/** North, east and down from its own origin. */
export function localOf({ latest }: Session): Position {
  const { x, y, z } = latest.LOCAL_POSITION_NED!;
  return [x, y, z];
}

/** Where it takes itself to be on Earth. */
export async function locate(session: Session): Promise<GeoOrigin> {
  const began = session.clock.now();
  // The origin is not streamed, and is refused until there is one.
  while (!(await fetch(session, "GPS_GLOBAL_ORIGIN"))) {
    if (session.clock.now() - began > FIRST_FIX) {
      const advice = "wait for a GNSS fix, or indoors use `--mocap`";
      throw new RobotFault(`it has no place on Earth: ${advice}${session.words.quote(began)}`);
    }
    await session.until(() => false, 1);
  }
  await next(session, "LOCAL_POSITION_NED");
  return unproject(fromWire(session.latest.GPS_GLOBAL_ORIGIN!), localOf(session));
}

export function pointOf(site: GeoOrigin, { latitude, longitude }: GeoOrigin): Position {
  const [x, y] = toLocal(site, latitude, longitude);
  return [x, y, 0];
}

/** PX4 drops each zone that its home breaches, and yet gives the whole fence back. */
export async function demandHomeWithin(
  session: Session,
  fence: Fence,
  site: GeoOrigin,
): Promise<void> {
  const home = await fetch(session, "HOME_POSITION");
  const point = home && pointOf(site, fromWire(home));
  if (!point || isWithin(fence, point)) return;
  const [x, y] = point.map((part) => Number(part.toFixed(1)));
  throw new RobotFault(
    `its home is at ${formatPoint([x, y])}, outside its fence, so PX4 would drop that part of the fence: restart it where it stands`,
  );
}

/** The next of a kind that is streamed. */
export async function next<Name extends Kind>(session: Session, kind: Name): Promise<Heard<Name>> {
  const asked = session.clock.now();
  if (await session.until((message) => message?.kind === kind, FIRST_WORD)) {
    return session.latest[kind]!;
  }
  throw new RobotFault(`it sends no ${kind}${session.words.quote(asked)}`);
}

/** Nothing, if it has none to give. The acknowledgement may come though the message is lost. */
async function fetch<Name extends keyof typeof MESSAGE_ID>(
  session: Session,
  kind: Name,
): Promise<Heard<Name> | undefined> {
  const asked = session.clock.now();
  const fresh = (): Heard<Name> | undefined => {
    const heard: Heard<Name> | undefined = session.latest[kind];
    return heard && heard.time >= asked ? heard : undefined;
  };
  while (!fresh() && session.clock.now() - asked < FIRST_WORD) {
    const result = await command(session, COMMAND.requestMessage, [MESSAGE_ID[kind]]);
    if (result !== RESULT.accepted) break;
    await session.until(fresh, SLOWEST);
  }
  return fresh();
}
