import { formatNumber } from "../../../../compiler/ir/format.ts";
import type { Mission } from "../../../../compiler/ir/mission.ts";
import type { Extreme } from "../../../../compiler/ir/plan.ts";
import type { Clock } from "../../../executor/clock.ts";
import { type Random, seededRandom } from "../../../planners/random.ts";
import type { Link } from "../../live.ts";
import { streamOf } from "../../sim/chance.ts";
import type { Collision } from "../../sim/truth.ts";
import { Wind } from "../../sim/wind.ts";
import type { Emulation, Emulator, Incident } from "../../emulation.ts";
import { Channel } from "./channel.ts";
import { Drone, type DroneTruth } from "./drone.ts";
import { NEWEST_PROTOCOL, OLDEST_PROTOCOL } from "./firmware/versions.ts";
import { Judge } from "./judge.ts";

export interface CrazyflieEmulation extends Emulation {
  /** Of the protocol, from 7 to 12. */
  version?: number;
  /** The drones do not arm themselves. */
  brushless?: boolean;
  /** The drones have no positioning deck, and know only the positions that they are sent. */
  mocap?: boolean;
}

/** Seconds: the period of the firmware's setpoints. */
const STEP = 0.01;
/** Seconds behind the clock at which this computer has stalled, which is no fault of the host's. */
const STALL = 0.1;
/** Seconds for which a drone may have been on before the emulator starts. */
const LONGEST_UPTIME = 600;
const ROUNDING = 1e-9;

interface Station {
  drone: Drone;
  up: Channel;
  down: Channel;
  /** The flight's time at which its link is to be cut. */
  cutAt: number;
  listener?: (packet: Uint8Array) => void;
}

/** Some of a mission's robots, as Crazyflies that speak CRTP. Robots go by the mission's indices. */
export class CrazyflieEmulator implements Emulator {
  readonly robots: readonly number[];
  readonly collisions: Collision[] = [];
  readonly incidents: Incident[] = [];
  /** Seconds since the first motor started, or 0. Cuts, incidents and moving obstacles go by it. */
  time = 0;
  worstLag = 0;
  private readonly stations = new Map<number, Station>();
  private readonly clock: Clock;
  private readonly wind: Wind;
  private readonly judge: Judge;
  private readonly garbage: Random;
  private readonly packetListeners: ((robot: number, packet: Uint8Array) => void)[] = [];
  private readonly incidentListeners: ((incident: Incident) => void)[] = [];
  private readonly stepListeners: ((time: number) => void)[] = [];
  private isStopped = false;
  /** Until this reading, a flood of packets is one that built up in a stall. */
  private lenientUntil = -Infinity;

  constructor(mission: Mission, robots: readonly number[], options: CrazyflieEmulation) {
    const {
      clock,
      seed = 0,
      version = NEWEST_PROTOCOL,
      brushless = false,
      mocap = false,
    } = options;
    const { loss = 0, latency = 0, noise = 0, wind = 0, battery = 1, cuts = [] } = options;
    if (!Number.isInteger(version) || version < OLDEST_PROTOCOL || version > NEWEST_PROTOCOL) {
      throw new RangeError(
        `the protocol is from ${OLDEST_PROTOCOL} to ${NEWEST_PROTOCOL}, not ${version}`,
      );
    }
    this.robots = robots;
    this.clock = clock;
    this.wind = new Wind(wind, streamOf(seed, "wind"));
    this.garbage = streamOf(seed, "radio");
    const fixes = { noise, random: streamOf(seed, "fixes") };
    const [commands, telemetry] = [streamOf(seed, "commands"), streamOf(seed, "telemetry")];
    const quality = { loss, delay: latency / 2 };
    const builds = seededRandom(seed);
    for (const robot of robots) {
      const drone = new Drone(
        mission,
        robot,
        { fixes, battery },
        {
          version,
          brushless,
          mocap,
          clock,
          booted: clock.now() - Math.ceil(LONGEST_UPTIME * builds()),
          // The drones of a fleet run one build, so their tables are alike.
          random: seededRandom(seed + version),
          send: (packet) => this.transmit(robot, packet),
          report: (kind, message) => this.record(kind, robot, message),
        },
      );
      this.stations.set(robot, {
        drone,
        up: new Channel(clock, quality, commands),
        down: new Channel(clock, quality, telemetry),
        cutAt: Math.min(...cuts.filter((cut) => cut.robot === drone.name).map(({ time }) => time)),
      });
    }
    this.judge = new Judge(
      { ...mission, robots: robots.map((robot) => mission.robots[robot]) },
      robots.map((robot) => this.stationOf(robot).drone.body),
    );
  }

  get closest(): Extreme | undefined {
    return this.judge.closest;
  }

  get clearance(): Extreme | undefined {
    return this.judge.clearance;
  }

  async run(): Promise<void> {
    const { clock } = this;
    const begun = clock.now();
    for (let steps = 1; !this.isStopped;) {
      await clock.sleepUntil(begun + steps * STEP);
      const lag = clock.now() - (begun + steps * STEP);
      this.worstLag = Math.max(this.worstLag, lag);
      if (lag > STALL) {
        // What the host sent meanwhile is heard first, or the watchdogs would blame it.
        this.lenientUntil = clock.now() + STALL;
        await clock.sleepUntil(clock.now() + STEP);
      }
      const now = clock.now() + ROUNDING;
      while (!this.isStopped && begun + steps * STEP <= now) this.step(begun + steps++ * STEP);
    }
  }

  stop(): void {
    this.isStopped = true;
  }

  receive(robot: number, packet: Uint8Array, isBroadcast = false): void {
    const { up, drone } = this.stationOf(robot);
    const copy = Uint8Array.from(packet);
    up.carry(() => {
      if (this.isStopped) return;
      drone.firmware.receive(copy, isBroadcast || this.clock.now() < this.lenientUntil);
    });
  }

  onPacket(listener: (robot: number, packet: Uint8Array) => void): void {
    this.packetListeners.push(listener);
  }

  onIncident(listener: (incident: Incident) => void): void {
    this.incidentListeners.push(listener);
  }

  /** Called after each step of 10 ms, with the flight's time. */
  onStep(listener: (time: number) => void): void {
    this.stepListeners.push(listener);
  }

  /** A link in memory. As over UDP, the drone answers whoever listened last. */
  linkTo(robot: number): Link {
    const station = this.stationOf(robot);
    let isOpen = true;
    return {
      send: (packet) => {
        if (isOpen) this.receive(robot, packet);
      },
      listen: (listener) => {
        station.listener = (packet) => {
          if (isOpen) listener(packet);
        };
      },
      close: () => {
        isOpen = false;
        return Promise.resolve();
      },
    };
  }

  truthOf(robot: number): DroneTruth {
    return this.stationOf(robot).drone.truth;
  }

  /** Sets the last byte of a drone's radio address, by which a broadcast of poses names it. */
  setAddress(robot: number, lastByte: number): void {
    this.stationOf(robot).drone.firmware.id = lastByte;
  }

  cut(robot: number): void {
    const { up, down } = this.stationOf(robot);
    up.isCut = down.isCut = true;
  }

  restore(robot: number): void {
    const { up, down } = this.stationOf(robot);
    up.isCut = down.isCut = false;
  }

  isCut(robot: number): boolean {
    return this.stationOf(robot).up.isCut;
  }

  /** Leaves a fraction of a full battery. With none, the motors stop. */
  drain(robot: number, level: number): void {
    this.stationOf(robot).drone.cell.charge.level = level;
  }

  /** Moves a drone at once, by metres along x, y and z. */
  push(robot: number, [x, y, z]: readonly number[]): void {
    const { pose } = this.stationOf(robot).drone.body;
    pose.set([pose[0] + x, pose[1] + y, Math.max(0, pose[2] + z)]);
  }

  /** A drone that waits on the floor is disarmed, and no request arms it again. */
  refuseArming(robot: number): void {
    this.stationOf(robot).drone.firmware.supervisor.refuseArming();
  }

  /** Sends the host packets of random bytes, some empty and some too long. */
  sendGarbage(robot: number, count = 1): void {
    const draw = (below: number): number => Math.floor(below * this.garbage());
    for (let sent = 0; sent < count; sent++) {
      this.transmit(
        robot,
        Uint8Array.from({ length: draw(36) }, () => draw(256)),
      );
    }
  }

  private stationOf(robot: number): Station {
    const station = this.stations.get(robot);
    if (!station) throw new RangeError(`robot ${robot} is not emulated`);
    return station;
  }

  private transmit(robot: number, packet: Uint8Array): void {
    const station = this.stationOf(robot);
    station.down.carry(() => {
      if (this.isStopped) return;
      station.listener?.(packet);
      for (const listener of this.packetListeners) listener(robot, packet);
    });
  }

  private step(reading: number): void {
    this.wind.blow(STEP);
    let hasBegun = this.time > 0;
    for (const [robot, station] of this.stations) {
      const { drone } = station;
      const impact = drone.step(STEP, reading, this.wind.velocity);
      hasBegun ||= drone.body.hasThrust;
      if (impact > 0) this.crash(robot, impact);
      if (this.time > 0 && this.time >= station.cutAt) {
        station.cutAt = Infinity;
        this.cut(robot);
      }
    }
    if (hasBegun) {
      this.time += STEP;
      for (const collision of this.judge.judge(this.time)) this.collide(collision);
    }
    for (const listener of this.stepListeners) listener(this.time);
  }

  private crash(robot: number, speed: number): void {
    const { name, body } = this.stationOf(robot).drone;
    const why = "off" in body.order ? `, with its motors off: ${body.order.off}` : "";
    this.collisions.push({ kind: "floor", time: this.time, robots: [name] });
    this.record("collision", robot, `hit the floor at ${formatNumber(speed, 2)} m/s${why}`);
  }

  /** What hits something solid tumbles. The bounds may be only a line on the floor. */
  private collide(collision: Collision): void {
    const { kind, robots: names } = collision;
    const struck = [...this.stations].filter(([, { drone }]) => names.includes(drone.name));
    if (kind !== "bounds") for (const [, { drone }] of struck) drone.body.isTumbled = true;
    const what = kind === "robot" ? struck[1][1].drone.name : "an obstacle";
    this.collisions.push(collision);
    this.record("collision", struck[0][0], kind === "bounds" ? "left the bounds" : `hit ${what}`);
  }

  private record(kind: Incident["kind"], robot: number, message: string): void {
    const isSame = (other: Incident): boolean => other.robot === robot && other.message === message;
    if (kind === "ignored" && this.incidents.some(isSame)) return;
    const incident = { kind, robot, time: this.time, message };
    this.incidents.push(incident);
    for (const listener of this.incidentListeners) listener(incident);
  }
}
