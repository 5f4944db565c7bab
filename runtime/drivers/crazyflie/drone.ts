import { NEWEST_PROTOCOL, OLDEST_PROTOCOL } from "../../../compiler/ir/link.ts";
import { RobotFault } from "../checklist.ts";
import { type Airframe, airframeNamed } from "./airframe.ts";
import type { Session } from "./link/session.ts";
import { STATE } from "./protocol/commands.ts";
import { deviceName, readParam, writeParam } from "./protocol/queries.ts";
import type { Rates } from "./rates.ts";
import type { Tables, Variables } from "./tables.ts";
import { Gauge } from "./telemetry/battery.ts";
import { Feed, LOGGED } from "./telemetry/feed.ts";

const PARAMS = [
  "stabilizer.estimator",
  "stabilizer.controller",
  "ctrlMel.mass",
  "ctrlMel.massThrust",
  "kalman.resetEstimation",
  "kalman.initialX",
  "kalman.initialY",
  "kalman.initialZ",
  "kalman.initialYaw",
  "hlCommander.groupmask",
  "deck.bcLedRing",
  "ring.effect",
  "ring.solidRed",
  "ring.solidGreen",
  "ring.solidBlue",
] as const;

export type Param = (typeof PARAMS)[number];

/** Seconds between pings. They measure the link, and on UDP nothing else keeps the log alive. */
const [PING_PERIOD, RADIO_PING_PERIOD] = [0.1, 1];

const FAULTS = [
  [STATE.locked, "it is locked, after an emergency stop or a lapse in its setpoints: restart it"],
  [STATE.tumbled, "it has tumbled: set it upright"],
  [STATE.crashed, "it has crashed: look it over and restart it"],
  [STATE.deckFault, "one of its decks reports a fault"],
] as const;

/** A Crazyflie that is connected, and is sending its telemetry. */
export class Drone {
  readonly session: Session;
  readonly version: number;
  readonly airframe: Airframe;
  readonly rates: Rates;
  readonly feed: Feed;
  private readonly params: Variables;
  private nextPing = 0;

  private constructor(
    session: Session,
    version: number,
    airframe: Airframe,
    rates: Rates,
    [log, params]: Variables[],
  ) {
    this.session = session;
    this.version = version;
    this.airframe = airframe;
    this.rates = rates;
    this.params = params;
    this.feed = new Feed(session, log, rates, new Gauge(airframe.sag));
  }

  /** Rejects with a RobotFault. */
  static async connect(
    session: Session,
    version: number,
    rates: Rates,
    tables: Tables,
  ): Promise<Drone> {
    if (version < OLDEST_PROTOCOL || version > NEWEST_PROTOCOL) {
      throw new RobotFault(
        `it speaks protocol ${version}, and Skein knows ${OLDEST_PROTOCOL} to ${NEWEST_PROTOCOL}: flash a firmware release that speaks one of those`,
      );
    }
    const airframe = airframeNamed(await session.ask(deviceName()));
    const fetched = [tables.fetch(session, "log", LOGGED), tables.fetch(session, "param", PARAMS)];
    const drone = new Drone(session, version, airframe, rates, await Promise.all(fetched));
    await drone.feed.start();
    return drone;
  }

  /** Why its supervisor will not let it fly, whether it is armed or not. */
  get fault(): string | undefined {
    return FAULTS.find(([bit]) => this.is(bit))?.[1];
  }

  /** By the latest status. */
  is(bit: number): boolean {
    return ((this.feed.status?.state ?? 0) & bit) !== 0;
  }

  has(name: Param): boolean {
    return this.params.has(name);
  }

  async get(name: Param): Promise<number | undefined> {
    const param = this.params.get(name);
    return param && this.session.ask(readParam(param.id, param.type!));
  }

  async set(name: Param, value: number): Promise<void> {
    const param = this.params.get(name);
    if (!param) throw new RobotFault(`it has no parameter ${name}: flash Bitcraze's own build`);
    await this.session.ask(writeParam(param.id, param.type!, value));
  }

  maintain(now: number): void {
    this.feed.maintain(now);
    if (now < this.nextPing) return;
    const period = this.session.link.radio ? RADIO_PING_PERIOD : PING_PERIOD;
    this.nextPing = Infinity;
    void this.session.ping().then(() => (this.nextPing = now + period));
  }
}
