import { vehicleOf } from "../../../compiler/ir/mission.ts";
import type { Plan } from "../../../compiler/ir/plan.ts";
import type { Vehicle } from "../../../compiler/ir/vehicle.ts";
import {
  type Command,
  createSetpoint,
  type Driver,
  type Setpoint,
  type Telemetry,
  type Tick,
} from "../../executor/driver.ts";
import { POSE_SIZE } from "../../executor/trace.ts";
import type { Random } from "../../planners/random.ts";
import { Senses } from "../../sensing/senses.ts";
import { Trajectory } from "../../trajectory/trajectory.ts";
import { Autopilot } from "./autopilot.ts";
import { Battery } from "./battery.ts";
import { streamOf } from "./chance.ts";
import { allowancesOf, type Conditions, patienceOf } from "./conditions.ts";
import { Downlink } from "./downlink.ts";
import { DynamicMotion, KinematicMotion, type Motion } from "./motion.ts";
import { Sightings } from "./sightings.ts";
import { type Collision, magnitudeOf, type Truth } from "./truth.ts";
import { Wind } from "./wind.ts";

/** A command that starts a stretch of the plan is sent so many times, as real drivers repeat it. */
const REPEATS = 5;
/** Metres a second by which a touch of the floor may be faster than a landing, and not be a crash. */
const SOFT_TOUCH = 0.5;

interface SimulatedRobot {
  name: string;
  /** A touch of the floor that is faster is a crash. Infinite once it has had one. */
  hardTouch: number;
  autopilot: Autopilot;
  motion: Motion;
  battery: Battery;
  downlink: Downlink;
  /** The pose and the velocity that it aims for at this tick. */
  setpoint: Setpoint;
  /** When its link is cut for good. */
  cut: number;
}

/** All of a plan's robots, and the links to them. */
export class SimulatedDriver implements Driver, Truth {
  readonly robots: readonly number[];
  readonly holdsPlan = true;
  readonly agility: number;
  readonly sightings: Sightings;
  /** Each robot's first hard touch of the floor. */
  readonly crashes: Collision[] = [];
  private readonly fleet: SimulatedRobot[];
  private readonly wind: Wind;
  private readonly senses: Senses;
  private readonly loss: number;
  private readonly commandLuck: Random;
  private readonly telemetryLuck: Random;
  private now: number | undefined;
  private readonly pose = new Float64Array(POSE_SIZE);

  constructor(plan: Plan, conditions: Conditions) {
    const { mission } = plan;
    const { latency, noise, seed, cuts } = conditions;
    const timeouts = { outage: allowancesOf(conditions).outage, patience: patienceOf(conditions) };
    const fixes = { noise, random: streamOf(seed, "fixes") };
    this.wind = new Wind(conditions.wind, streamOf(seed, "wind"));
    this.robots = [...plan.robots.keys()];
    this.sightings = new Sightings(mission.world);
    this.senses = new Senses(mission, seed, noise);
    this.loss = conditions.loss;
    this.commandLuck = streamOf(seed, "commands");
    this.telemetryLuck = streamOf(seed, "telemetry");
    this.fleet = plan.robots.map(({ name, pieces }, robot) => {
      const vehicle = vehicleOf(mission, robot);
      const autopilot = new Autopilot(vehicle, new Trajectory(pieces), timeouts);
      return {
        autopilot,
        motion:
          conditions.model === "dynamic"
            ? new DynamicMotion(vehicle, autopilot, fixes, this.wind.velocity)
            : new KinematicMotion(vehicle, autopilot, fixes),
        name,
        hardTouch: hardTouchOf(vehicle),
        battery: new Battery(vehicle, conditions.battery),
        downlink: new Downlink(robot, latency, timeouts.patience),
        setpoint: createSetpoint(),
        cut: Math.min(...cuts.filter((cut) => cut.robot === name).map(({ time }) => time)),
      };
    });
    this.agility = this.fleet.reduce((most, { motion }) => Math.max(most, motion.agility), 0);
  }

  prepare(): Promise<void> {
    return Promise.resolve();
  }

  read(now: number): readonly Telemetry[] {
    const [isFirst, elapsed] = [this.now === undefined, now - (this.now ?? now)];
    this.now = now;
    this.wind.blow(elapsed);
    return this.fleet.map((each, robot) => {
      this.move(each, now, elapsed);
      return this.listen(robot, now, isFirst);
    });
  }

  send(tick: Tick, commands: readonly Command[]): void {
    for (const command of commands) {
      const { autopilot, cut } = this.fleet[command.robot];
      const copies = autopilot.isStartedBy(tick, command) ? REPEATS : 1;
      if (tick.now >= cut || this.isLost(this.commandLuck, copies)) autopilot.miss(tick.now);
      else autopilot.hear(tick, command);
    }
  }

  /** Lights and cameras change nothing that is simulated. */
  act(): void {}

  release(): Promise<void> {
    return Promise.resolve();
  }

  locate(robot: number, now: number, pose: Float64Array): void {
    this.fleet[robot].motion.locate(now, pose);
  }

  /** Where a robot ought to be at this tick. One that is out of the mission is its own judge. */
  dueOf(command: Command): Float64Array {
    return (this.isOnItsOwn(command) ? this.fleet[command.robot] : command).setpoint.pose;
  }

  /** Where a robot means to be at this tick, by the commands that have reached it. */
  aimOf(robot: number): Float64Array {
    return this.fleet[robot].setpoint.pose;
  }

  /** Whether a robot that is out of the mission has yet to come down. */
  isAdrift(command: Command): boolean {
    return this.isOnItsOwn(command) && !this.fleet[command.robot].autopilot.isDown;
  }

  batteryOf(robot: number): number {
    return this.fleet[robot].battery.level;
  }

  private isOnItsOwn({ robot, abandoned = false }: Command): boolean {
    return abandoned || this.now! >= this.fleet[robot].cut;
  }

  private move(robot: SimulatedRobot, now: number, elapsed: number): void {
    const { autopilot, motion, battery, setpoint } = robot;
    autopilot.track(now, setpoint);
    motion.advance(now, setpoint);
    battery.drain(elapsed, setpoint, magnitudeOf(this.wind.velocity));
    if (motion.impact <= robot.hardTouch) return;
    this.crashes.push({ kind: "floor", time: now, robots: [robot.name] });
    robot.hardTouch = Infinity;
  }

  private listen(robot: number, now: number, isFirst: boolean): Telemetry {
    const { motion, battery, downlink, cut } = this.fleet[robot];
    motion.locate(now, this.pose);
    const { sensed, ranges, signals } = this.senses.sense(robot, this.pose, now);
    this.sightings.note(robot, sensed, this.pose[2], now);
    if (isFirst || (now < cut && !this.isLost(this.telemetryLuck, 1))) {
      const telemetry = downlink.send(now);
      motion.report(telemetry.state);
      telemetry.battery = battery.level;
      telemetry.sensed = sensed;
      telemetry.ranges = ranges;
      telemetry.signals = signals;
    }
    return downlink.receive(now);
  }

  private isLost(luck: Random, copies: number): boolean {
    return this.loss > 0 && luck() < this.loss ** copies;
  }
}

/** The fastest landing is one that meets the floor early by the whole tracking error. */
function hardTouchOf({ maxAcceleration, maxDescent, trackingError }: Vehicle): number {
  return SOFT_TOUCH + Math.min(maxDescent, Math.sqrt(2 * maxAcceleration * trackingError));
}
