// One PX4 multicopter, as its MAVLink link shows it.
import { formatNumber } from "../../../../compiler/ir/format.ts";
import { DEGREE, toGeo } from "../../../../compiler/ir/geodesy.ts";
import { systemOf } from "../../../../compiler/ir/link.ts";
import { vehicleOf } from "../../../../compiler/ir/mission.ts";
import type { GeoOrigin } from "../../../../compiler/ir/world.ts";
import { createSetpoint } from "../../../executor/driver.ts";
import type { Codec, Message, Outgoing, Sender } from "../../../mavlink/messages.ts";
import { seededRandom } from "../../../planners/random.ts";
import type { Berth, RobotTruth, StandIn } from "../../emulation/stand-in.ts";
import { Battery } from "../../sim/battery.ts";
import { magnitudeOf } from "../../sim/truth.ts";
import type { Mode } from "../protocol/modes.ts";
import {
  AUTOPILOT_COMPONENT,
  CHUNK,
  COMMAND,
  MESSAGE_ID,
  RESULT,
  VEHICLE_TYPE,
} from "../protocol/numbers.ts";
import { fromWire, toWire } from "../protocol/places.ts";
import { Airframe } from "./airframe.ts";
import { Commander } from "./commander.ts";
import { Estimator } from "./estimator.ts";
import { aimOf } from "./offboard.ts";
import { answerParameter, factoryParameters, type Parameters } from "./parameters.ts";
import { Reports } from "./reports.ts";
import { Store } from "./store.ts";

export interface Build {
  codec: Codec;
  /** It has no GNSS, and knows only the poses that it is sent. */
  mocap?: boolean;
}

export interface VehicleTruth extends RobotTruth {
  mode: Mode;
  failsafe: boolean;
  photographs: number;
}

/** Where PX4's own simulator flies. It serves a map that has no origin. */
const ZURICH = { latitude: 47.397742 * DEGREE, longitude: 8.545594 * DEGREE, altitude: 488 };
/** The most metres, along x, y and z, that it was carried after its estimator started. */
const CARRIED = [20, 20, 3];
const SEVERITY = { critical: 2, information: 6 };
/** Seconds: for which a ground station's heartbeat counts, and for which a text waits for one. */
const [ATTENDED, KEPT] = [2.5, 3];
/** Seconds after which it notices that a parameter has changed. */
const NOTICED = 0.05;
/** Of `EKF2_EV_CTRL` and `EKF2_HGT_REF`: a tracker gives position, height and yaw. */
const TRACKED = { EKF2_EV_CTRL: 11, EKF2_HGT_REF: 3 };

export class Px4Vehicle implements StandIn {
  readonly system: number;
  readonly parameters: Parameters;
  readonly body: Airframe;
  readonly estimator: Estimator;
  readonly commander: Commander;
  readonly store: Store;
  readonly battery: Battery;
  private readonly berth: Berth;
  private readonly codec: Codec;
  private readonly reports: Reports;
  private readonly motion = createSetpoint();
  private readonly texts: { severity: number; text: string; time: number }[] = [];
  private readonly changes: { value: Outgoing; time: number }[] = [];
  private announced: GeoOrigin | undefined;
  private partner: Sender = { system: 0, component: 0 };
  private counts = { frames: 0, texts: 0 };
  private uptime: number;
  private attended = -Infinity;

  constructor(berth: Berth, { codec, mocap = false }: Build) {
    const { mission, robot, fixes } = berth;
    const { start, heading, link } = mission.robots[robot];
    const site = mission.world.origin ?? ZURICH;
    const say = (text: string): void => this.say(SEVERITY.information, text);
    const complain = (text: string): void => this.say(SEVERITY.critical, text);
    [this.berth, this.codec] = [berth, codec];
    this.system = (link && systemOf(link)) ?? (robot % 200) + 1;
    this.uptime = berth.clock.now() - berth.booted;
    this.parameters = { ...factoryParameters(), ...(mocap && TRACKED) };
    this.body = new Airframe([...start, heading], this.parameters);
    this.estimator = new Estimator(
      this.body,
      site,
      fixes,
      mocap ? undefined : originOf(berth, site),
    );
    this.store = new Store({ answer: (message) => this.answer(message), complain });
    this.battery = new Battery(vehicleOf(mission, robot), berth.battery);
    const { body: airframe, estimator, parameters, store } = this;
    const report = (message: string): void => berth.report("watchdog", message);
    const craft = { airframe, estimator, parameters, store, say, complain, report };
    this.commander = new Commander(craft);
    this.reports = new Reports(craft, this.commander, this.battery);
  }

  get isRunning(): boolean {
    return this.commander.isArmed;
  }

  get truth(): VehicleTruth {
    const { body, commander, battery } = this;
    return {
      pose: [...body.pose],
      motors: commander.isArmed,
      crashed: body.isWrecked,
      battery: battery.level,
      mode: commander.mode,
      failsafe: commander.failsafe !== undefined,
      photographs: commander.navigator.photographs,
    };
  }

  /** A pilot takes it with the mode switch, and holds it where it is. */
  takeOver(): void {
    this.commander.hasPilot = true;
    this.commander.choose("position");
  }

  /** Of a low battery, say. PX4 words a warning as it does a failsafe, and flies on. */
  warn(): void {
    this.say(SEVERITY.critical, "Failsafe activated\t");
  }

  strike(): void {
    this.body.isWrecked = true;
  }

  receive(packet: Uint8Array): void {
    for (const { message, system, component } of this.codec.decode(packet).frames) {
      const target = message && "targetSystem" in message ? message.targetSystem : 0;
      if (!message || (target !== 0 && target !== this.system)) continue;
      this.partner = { system, component };
      this.hear(message);
    }
  }

  step(seconds: number, reading: number, wind: Float64Array): string | undefined {
    const { body, commander, estimator, battery, motion } = this;
    const [wasLanded, { reached }] = [body.isLanded, commander.navigator];
    this.uptime = reading - this.berth.booted;
    estimator.step(seconds);
    this.store.step(this.uptime);
    const aim = commander.step(seconds, this.uptime);
    const impact = body.step(
      seconds,
      battery.level > 0 && !commander.isKilled ? aim : undefined,
      estimator.position,
      wind,
    );
    motion.pose.set(body.pose);
    battery.drain(seconds, motion, magnitudeOf(wind));
    if (aim && body.isLanded !== wasLanded)
      this.say(SEVERITY.information, `${wasLanded ? "Takeoff" : "Landing"} detected\t`);
    const { reached: seq } = commander.navigator;
    if (seq !== reached) this.send({ kind: "MISSION_ITEM_REACHED", seq });
    for (const message of this.reports.due(this.uptime)) this.send(message);
    this.announce();
    this.tell();
    return impact === 0 ? undefined : `hit the ground at ${formatNumber(impact, 2)} m/s`;
  }

  private hear(message: Message): void {
    const { estimator, commander, parameters } = this;
    switch (message.kind) {
      case "HEARTBEAT":
        if (message.type === VEHICLE_TYPE.groundStation) this.attended = this.uptime;
        return;
      case "PING":
        return message.targetSystem === 0 ? this.answer(message) : undefined;
      case "COMMAND_LONG": {
        const result = commander.obey(message) ?? this.serve(message);
        return this.answer({ kind: "COMMAND_ACK", command: message.command, result });
      }
      case "PARAM_REQUEST_READ":
      case "PARAM_SET": {
        const value = answerParameter(parameters, message);
        if (value && message.kind === "PARAM_SET") this.changes.push({ value, time: this.uptime });
        return this.send(value);
      }
      case "MISSION_ACK":
      case "MISSION_COUNT":
      case "MISSION_ITEM_INT":
      case "MISSION_REQUEST_LIST":
      case "MISSION_REQUEST_INT":
        return this.store.hear(message, this.uptime);
      case "SET_POSITION_TARGET_LOCAL_NED":
      case "SET_POSITION_TARGET_GLOBAL_INT": {
        const aim = aimOf(message, estimator, commander.navigator.home);
        if (aim) return commander.follow(aim);
        const text = `${message.kind} coordinate frame ${message.coordinateFrame} unsupported\t`;
        return this.say(SEVERITY.critical, text);
      }
      case "SET_GPS_GLOBAL_ORIGIN":
        // What it sends at once is still the old one.
        this.send(this.reports.fetch(MESSAGE_ID.GPS_GLOBAL_ORIGIN));
        estimator.origin &&= fromWire(message);
        return;
      case "VISION_POSITION_ESTIMATE":
        if (parameters.EKF2_EV_CTRL !== 0) estimator.track([message.x, message.y, message.z]);
        return;
      default:
    }
  }

  /** The commands that are not the commander's. */
  private serve({ command, param1, param2 }: Message<"COMMAND_LONG">): number {
    if (command === COMMAND.triggerCamera) {
      this.commander.navigator.photographs++;
      return RESULT.accepted;
    }
    if (command === COMMAND.setInterval)
      return this.reports.setInterval(param1, param2) ? RESULT.accepted : RESULT.denied;
    if (command !== COMMAND.requestMessage) return RESULT.unsupported;
    const message = this.reports.fetch(param1);
    this.send(message);
    return message ? RESULT.accepted : RESULT.denied;
  }

  private say(severity: number, text: string): void {
    this.texts.push({ severity, text, time: this.uptime });
  }

  /** What has changed goes out unasked. */
  private announce(): void {
    const { changes, estimator } = this;
    while (changes.length > 0 && this.uptime - changes[0].time > NOTICED)
      this.send(changes.shift()!.value);
    if (this.announced !== estimator.origin)
      this.send(this.reports.fetch(MESSAGE_ID.GPS_GLOBAL_ORIGIN));
    this.announced = estimator.origin;
  }

  /** Texts go only to a ground station. */
  private tell(): void {
    const { texts, uptime } = this;
    while (texts.length > 0 && uptime - texts[0].time > KEPT) texts.shift();
    if (uptime - this.attended > ATTENDED) return;
    for (const { severity, text } of texts.splice(0)) {
      const id = this.counts.texts++ & 0xffff;
      for (let chunkSeq = 0; chunkSeq * CHUNK < text.length; chunkSeq++) {
        const part = text.slice(chunkSeq * CHUNK, (chunkSeq + 1) * CHUNK);
        this.send({ kind: "STATUSTEXT", severity, text: part, id, chunkSeq });
      }
    }
  }

  private answer(message: Outgoing): void {
    const { system: targetSystem, component: targetComponent } = this.partner;
    this.send({ ...message, targetSystem, targetComponent } as Outgoing);
  }

  private send(message: Outgoing | undefined): void {
    const sender = { system: this.system, component: AUTOPILOT_COMPONENT };
    if (message) this.berth.send(this.codec.encode(message, sender, this.counts.frames++));
  }
}

/** Each vehicle's differs, and is as MAVLink can give it. */
function originOf({ mission, robot, seed }: Berth, site: GeoOrigin): GeoOrigin {
  const random = seededRandom(seed + 7919 * (robot + 1));
  const place = mission.robots[robot].start.map(
    (at, axis) => at + CARRIED[axis] * (2 * random() - 1),
  );
  return fromWire(toWire(toGeo(site, place)));
}
