import { vehicleOf } from "../../../compiler/ir/mission.ts";
import type { Plan } from "../../../compiler/ir/plan.ts";
import {
  type Command,
  createSetpoint,
  createState,
  type Driver,
  type RobotState,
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
import { KinematicMotion, type Motion } from "./motion.ts";
import { Sightings } from "./sightings.ts";
import type { Truth } from "./truth.ts";

/** A command that starts a stretch of the plan is sent so many times, as real drivers repeat it. */
const REPEATS = 5;

interface SimulatedRobot {
  autopilot: Autopilot;
  motion: Motion;
  battery: Battery;
  downlink: Downlink;
  /** What it aims for at this tick. */
  setpoint: Setpoint;
  state: RobotState;
  /** When its link is cut for good. */
  cut: number;
}

/** All of a plan's robots, and the links to them. */
export class SimulatedDriver implements Driver, Truth {
  readonly robots: readonly number[];
  readonly holdsPlan = true;
  readonly sightings: Sightings;
  private readonly fleet: SimulatedRobot[];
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
    const fixes = streamOf(seed, "fixes");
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
        motion: new KinematicMotion(autopilot, noise, fixes),
        battery: new Battery(vehicle, conditions.battery),
        downlink: new Downlink(latency, timeouts.patience),
        setpoint: createSetpoint(),
        state: createState(robot, { position: [0, 0, 0], yaw: 0 }, 0),
        cut: Math.min(...cuts.filter((cut) => cut.robot === name).map(({ time }) => time)),
      };
    });
  }

  prepare(): Promise<void> {
    return Promise.resolve();
  }

  read(now: number): readonly Telemetry[] {
    const { pose } = this;
    const [isFirst, elapsed] = [this.now === undefined, now - (this.now ?? now)];
    this.now = now;
    return this.fleet.map(
      ({ autopilot, motion, battery, downlink, setpoint, state, cut }, robot) => {
        autopilot.aim(now, setpoint);
        motion.advance(now, setpoint);
        battery.drain(elapsed, setpoint);
        motion.locate(now, pose);
        const { sensed, ranges, signals } = this.senses.sense(robot, pose, now);
        this.sightings.note(robot, sensed, pose[2], now);
        if (isFirst || (now < cut && !this.isLost(this.telemetryLuck, 1))) {
          state.measured = now;
          motion.report(state);
          downlink.send({
            status: "active",
            state,
            battery: battery.level,
            sensed,
            ranges,
            signals,
          });
        }
        return downlink.receive(now);
      },
    );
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
  dueOf({ robot, setpoint, abandoned }: Command): Float64Array {
    const own = this.fleet[robot];
    return (abandoned || this.now! >= own.cut ? own.setpoint : setpoint).pose;
  }

  batteryOf(robot: number): number {
    return this.fleet[robot].battery.level;
  }

  private isLost(luck: Random, copies: number): boolean {
    return this.loss > 0 && luck() < this.loss ** copies;
  }
}
