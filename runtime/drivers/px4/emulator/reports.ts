// What a vehicle says of itself, and how often.
import type { Outgoing } from "../../../mavlink/messages.ts";
import type { Battery } from "../../sim/battery.ts";
import { customModeOf, isAutomatic } from "../protocol/modes.ts";
import {
  ARMED,
  AUTOPILOT,
  LANDED_STATE,
  LIST,
  MESSAGE_ID,
  READY_TO_ARM,
  SYSTEM_STATUS,
  VEHICLE_TYPE,
} from "../protocol/numbers.ts";
import { swapAxes, swapYaw, toWire } from "../protocol/places.ts";
import { BOOT, type Commander, type Fittings } from "./commander.ts";

type Report = keyof typeof MESSAGE_ID;

/** Hertz, on the link for a companion computer. The rest are sent only on request. */
const RATES: Partial<Record<Report, number>> = {
  ATTITUDE: 100,
  GLOBAL_POSITION_INT: 50,
  LOCAL_POSITION_NED: 30,
  SYS_STATUS: 5,
  EXTENDED_SYS_STATE: 5,
  HEARTBEAT: 1,
  MISSION_CURRENT: 1,
  HOME_POSITION: 0.5,
  BATTERY_STATUS: 0.5,
};
/** 1.16.0. */
const VERSION = 0x011000ff;
/** A heartbeat's base mode, less the bit for being armed. */
const BASE_MODE = { automatic: 29, offboard: 17, byHand: 81, starved: 1 };
const NO_MISSION = 65535;
/** Millivolts of four cells: empty, and what a full charge adds. */
const [FLAT, CHARGE] = [14400, 2400];
const ROUNDING = 1e-6;

export class Reports {
  private readonly streams = new Map<Report, { period: number; due: number }>();
  private readonly craft: Fittings;
  private readonly commander: Commander;
  private readonly battery: Battery;
  private now = 0;

  constructor(craft: Fittings, commander: Commander, battery: Battery) {
    [this.craft, this.commander, this.battery] = [craft, commander, battery];
    for (const [name, rate] of Object.entries(RATES)) {
      this.streams.set(name as Report, { period: 1 / rate, due: 0 });
    }
  }

  /** `now` is in seconds since it was switched on. */
  due(now: number): Outgoing[] {
    const messages: Outgoing[] = [];
    this.now = now;
    for (const [name, stream] of this.streams) {
      if (now < stream.due - ROUNDING) continue;
      stream.due = Math.max(stream.due + stream.period, now + stream.period / 2);
      const message = this.make(name);
      if (message) messages.push(message);
    }
    return messages;
  }

  fetch(id: number): Outgoing | undefined {
    const name = reportOf(id);
    return name && this.make(name);
  }

  /** 0 is its own rate, and less is never. Says whether it has such a stream. */
  setInterval(id: number, microseconds: number): boolean {
    const name = reportOf(id);
    if (!name || name === "HEARTBEAT") return false;
    const period = microseconds / 1e6 || 1 / (RATES[name] ?? 0);
    if (period > 0 && period < Infinity) this.streams.set(name, { period, due: this.now });
    else this.streams.delete(name);
    return true;
  }

  private make(kind: Report): Outgoing | undefined {
    const { craft, commander, battery } = this;
    const { airframe, estimator, store } = craft;
    const timeBootMs = Math.round(1000 * this.now);
    const [vx, vy, vz] = swapAxes(airframe.velocity);
    const batteryRemaining = Math.round(100 * battery.level);
    const voltage = Math.round(FLAT + CHARGE * battery.level);
    switch (kind) {
      case "HEARTBEAT":
        return this.heartbeat();
      case "ATTITUDE":
        return { kind, timeBootMs, yaw: swapYaw(airframe.pose[3]) };
      case "LOCAL_POSITION_NED": {
        const [x, y, z] = estimator.local;
        return estimator.isValid ? { kind, timeBootMs, x, y, z, vx, vy, vz } : undefined;
      }
      case "GLOBAL_POSITION_INT": {
        const { latitude: lat, longitude: lon, altitude: alt } = toWire(estimator.place);
        const relativeAlt = Math.round(
          1000 * (estimator.position[2] - commander.navigator.home[2]),
        );
        return estimator.origin && { kind, timeBootMs, lat, lon, alt, relativeAlt };
      }
      case "GPS_GLOBAL_ORIGIN":
        return estimator.origin && { kind, ...toWire(estimator.origin) };
      case "HOME_POSITION": {
        const place = toWire(estimator.toPlace(commander.navigator.home));
        return estimator.origin && this.now >= BOOT - 1 ? { kind, ...place } : undefined;
      }
      case "SYS_STATUS": {
        const onboardControlSensorsHealth = commander.canArm ? READY_TO_ARM : 0;
        return { kind, onboardControlSensorsHealth, batteryRemaining, voltageBattery: voltage };
      }
      case "BATTERY_STATUS":
        return { kind, batteryRemaining, voltages: [voltage] };
      case "EXTENDED_SYS_STATE": {
        const state = airframe.isLanded ? "ground" : (commander.navigator.phase ?? "air");
        return { kind, landedState: LANDED_STATE[state] };
      }
      case "MISSION_CURRENT": {
        const [{ items, checksum }, fence] = [store.lists[LIST.mission], store.lists[LIST.fence]];
        const [seq, total] = [commander.navigator.current, items.length || NO_MISSION];
        return { kind, seq, total, missionId: checksum, fenceId: fence.checksum };
      }
      case "AUTOPILOT_VERSION":
        return { kind, flightSwVersion: VERSION };
    }
  }

  private heartbeat(): Outgoing {
    const { mode, isArmed, isKilled, canArm, failsafe } = this.commander;
    const offboard = isArmed || this.commander.hasStreamed ? "offboard" : "starved";
    const base = isAutomatic(mode) ? "automatic" : mode === "offboard" ? offboard : "byHand";
    const status = isArmed ? (failsafe ? "failsafe" : "armed") : canArm ? "ready" : "unready";
    return {
      kind: "HEARTBEAT",
      type: VEHICLE_TYPE.quadrotor,
      autopilot: AUTOPILOT.px4,
      baseMode: BASE_MODE[base] | (isArmed ? ARMED : 0),
      customMode: customModeOf(mode),
      systemStatus: SYSTEM_STATUS[isKilled ? "killed" : status],
      mavlinkVersion: 3,
    };
  }
}

function reportOf(id: number): keyof typeof MESSAGE_ID | undefined {
  const names = Object.keys(MESSAGE_ID) as (keyof typeof MESSAGE_ID)[];
  return names.find((name) => MESSAGE_ID[name] === id);
}
