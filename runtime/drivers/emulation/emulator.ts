import type { Mission } from "../../../compiler/ir/mission.ts";
import type { Extreme } from "../../../compiler/ir/plan.ts";
import type { Clock } from "../../executor/clock.ts";
import { type Random, seededRandom } from "../../planners/random.ts";
import type { Link } from "../live.ts";
import { streamOf } from "../sim/chance.ts";
import type { Conditions } from "../sim/conditions.ts";
import type { Collision } from "../sim/truth.ts";
import { Wind } from "../sim/wind.ts";
import { Channel } from "./channel.ts";
import { Judge } from "./judge.ts";
import type { Berth, Incident, StandIn } from "./stand-in.ts";

type Disturbance = "seed" | "loss" | "latency" | "noise" | "wind" | "battery" | "cuts";

/** The simulator's conditions. A packet meets the whole loss, and half the latency, each way. */
export interface Emulation extends Partial<Pick<Conditions, Disturbance>> {
  clock: Clock;
}

/** Seconds: the period of a Crazyflie's setpoints. */
const STEP = 0.01;
/** Seconds behind the clock at which this computer has stalled, which is no fault of the host's. */
export const STALL = 0.1;
/** Seconds for which a robot may have been on before the emulator starts. */
const LONGEST_UPTIME = 600;
const ROUNDING = 1e-9;

interface Station<Robot> {
  name: string;
  standIn: Robot;
  up: Channel;
  down: Channel;
  /** The flight's time at which its link is to be cut. */
  cutAt: number;
  listener?: (packet: Uint8Array) => void;
}

/**
 * One world for stand-ins of any kinds: its clock, its wind, their links, and the judge of
 * collisions. Robots go by the mission's indices.
 */
export class Emulator<Robot extends StandIn = StandIn> {
  readonly robots: readonly number[];
  readonly collisions: Collision[] = [];
  readonly incidents: Incident[] = [];
  /** Seconds since the first motor started, or 0. Cuts, incidents and moving obstacles go by it. */
  time = 0;
  /** That time when a motor last ran. */
  flown = 0;
  /** The most seconds by which it has been behind its clock. */
  worstLag = 0;
  private readonly stations = new Map<number, Station<Robot>>();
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

  constructor(
    mission: Mission,
    robots: readonly number[],
    emulation: Emulation,
    switchOn: (berth: Berth) => Robot,
  ) {
    const { clock, seed = 0, loss = 0, latency = 0, noise = 0 } = emulation;
    const { wind = 0, battery = 1, cuts = [] } = emulation;
    this.robots = robots;
    this.clock = clock;
    this.wind = new Wind(wind, streamOf(seed, "wind"));
    this.garbage = streamOf(seed, "radio");
    const shared = { mission, clock, seed, battery };
    const fixes = { noise, random: streamOf(seed, "fixes") };
    const [commands, telemetry] = [streamOf(seed, "commands"), streamOf(seed, "telemetry")];
    const quality = { loss, delay: latency / 2 };
    const uptimes = seededRandom(seed);
    for (const robot of robots) {
      const { name } = mission.robots[robot];
      this.stations.set(robot, {
        name,
        standIn: switchOn({
          ...shared,
          robot,
          fixes,
          booted: clock.now() - Math.ceil(LONGEST_UPTIME * uptimes()),
          send: (packet) => this.transmit(robot, packet),
          report: (kind, message) => this.record(kind, robot, message),
        }),
        up: new Channel(clock, quality, commands),
        down: new Channel(clock, quality, telemetry),
        cutAt: Math.min(...cuts.filter((cut) => cut.robot === name).map(({ time }) => time)),
      });
    }
    this.judge = new Judge(
      { ...mission, robots: robots.map((robot) => mission.robots[robot]) },
      robots.map((robot) => this.standInOf(robot).body),
    );
  }

  /** Centre to centre, once something has flown. */
  get closest(): Extreme | undefined {
    return this.judge.closest;
  }

  /** Body to obstacle. */
  get clearance(): Extreme | undefined {
    return this.judge.clearance;
  }

  /** Keeps the robots up with the clock, until `stop`. */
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
    const { up, standIn } = this.stationOf(robot);
    const copy = Uint8Array.from(packet);
    up.carry(() => {
      if (!this.isStopped)
        standIn.receive(copy, isBroadcast || this.clock.now() < this.lenientUntil);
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

  /** A link in memory. As over UDP, the robot answers whoever listened last. */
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

  truthOf(robot: number): Robot["truth"] {
    return this.standInOf(robot).truth;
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

  /** Moves a robot at once, by metres along x, y and z. */
  push(robot: number, [x, y, z]: readonly number[]): void {
    const { pose } = this.standInOf(robot).body;
    pose.set([pose[0] + x, pose[1] + y, Math.max(0, pose[2] + z)]);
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

  protected standInOf(robot: number): Robot {
    return this.stationOf(robot).standIn;
  }

  private stationOf(robot: number): Station<Robot> {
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
    let isRunning = false;
    for (const [robot, station] of this.stations) {
      const { name, standIn } = station;
      const crash = standIn.step(STEP, reading, this.wind.velocity);
      isRunning ||= standIn.isRunning;
      if (crash !== undefined) {
        this.collisions.push({ kind: "floor", time: this.time, robots: [name] });
        this.record("collision", robot, crash);
      }
      if (this.time > 0 && this.time >= station.cutAt) {
        station.cutAt = Infinity;
        this.cut(robot);
      }
    }
    if (isRunning || this.time > 0) {
      this.time += STEP;
      if (isRunning) this.flown = this.time;
      for (const collision of this.judge.judge(this.time)) this.collide(collision);
    }
    for (const listener of this.stepListeners) listener(this.time);
  }

  /** The bounds may be only a line on the floor, so they strike nothing. */
  private collide(collision: Collision): void {
    const { kind, robots: names } = collision;
    const struck = [...this.stations].filter(([, { name }]) => names.includes(name));
    if (kind !== "bounds") for (const [, { standIn }] of struck) standIn.strike();
    const what = kind === "robot" ? struck[1][1].name : "an obstacle";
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
