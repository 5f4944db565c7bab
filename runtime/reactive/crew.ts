import { keepOutExtent } from "../../compiler/ir/vehicle.ts";
import type { Obstacle } from "../../compiler/ir/world.ts";
import { Chart } from "../executor/chart.ts";
import {
  type Command,
  copyState,
  createState,
  positionOf,
  type Telemetry,
} from "../executor/driver.ts";
import type { Journal } from "../executor/journal.ts";
import { type Course, Pilot } from "../executor/pilot.ts";
import type { Radio } from "../executor/radio.ts";
import { messageFrom } from "../executor/steering.ts";
import { ROUNDING } from "../geometry/free-space.ts";
import { Brakes } from "../guard/brakes.ts";
import type { Allowances } from "../guard/contract.ts";
import { createGuard } from "../guard/guard.ts";
import { oldestOf, paddingOf } from "../guard/padding.ts";
import { lookingTimeOf, scouts } from "../guard/scout.ts";
import type { Situation } from "../planning/situation.ts";
import type { Stage } from "../planning/stage.ts";
import type { Pose } from "../trajectory/pieces.ts";
import { bodyOf, fleetOf } from "./briefing.ts";
import type { Council } from "./council.ts";
import { Braking, Docking } from "./docking.ts";

/** The guards take a few round trips to make room, so patience grows by this many latencies. */
const ROUND_TRIPS = 10;

/** Work that lasts. It yields once it has set the courses for a tick. */
export type Routine<Result = void> = Generator<void, Result, void>;

export interface CrewOptions {
  stage: Stage;
  radio: Radio;
  journal: Journal;
  allowances: Allowances;
  /** Only the simulator may fly without the guard. */
  guarded: boolean;
  /** Where each robot has a process of its own. */
  council?: Council;
}

/** All of a mission's robots, for as long as they fly under the guard. */
export class Crew {
  readonly stage: Stage;
  readonly journal: Journal;
  readonly allowances: Allowances;
  readonly padding: number;
  /** The map's obstacles alone. */
  readonly chart: Chart;
  readonly pilots: readonly Pilot[];
  readonly commands: readonly Command[];
  /** What each robot does until it is told otherwise. */
  readonly courses: Course[];
  /** Robots that are out of the mission. */
  readonly lost: ReadonlySet<number>;
  /** Seconds since the flight began. */
  now: number;
  /** The same without the pauses. Patience and deadlines go by this. */
  working: number;
  /** The robots brake and hold, and keep their courses for afterwards. */
  isPaused = false;
  /** What a strategy threw, by the robot that it was steering. */
  readonly failures = new Map<number, unknown>();
  readonly council: Council | undefined;
  /** The robots that the council last took to be on their way somewhere else. */
  busy: readonly number[] = [];
  private readonly radio: Radio;

  /** The robots are at rest. */
  constructor(options: CrewOptions, poses: readonly Pose[], now: number, lost = new Set<number>()) {
    const { stage, radio, journal, allowances, guarded } = options;
    this.stage = stage;
    this.council = options.council;
    this.radio = radio;
    this.journal = journal;
    this.allowances = allowances;
    this.padding = paddingOf(allowances);
    this.chart = new Chart([stage.standing, stage.moving]);
    this.lost = lost;
    this.now = this.working = now;
    const [fleet, starts] = [fleetOf(stage), poses.map(({ position }) => position)];
    const berthOf = this.council && ((robot: number): number => this.berthOf(robot));
    const airspace = { radio, journal, chart: this.chart, berthOf };
    this.pilots = poses.map((pose, robot) => {
      const post = { robot, fleet, allowances, starts, scouts: this.scouts(robot) };
      const guard = guarded && this.isOwn(robot) ? createGuard(post) : undefined;
      return new Pilot(createState(robot, pose, now), airspace, guard);
    });
    this.commands = this.pilots.map(({ command }) => command);
    this.courses = poses.map((_, robot) => this.station(robot));
    for (const { command, state } of this.pilots) command.setpoint.pose.set(state.pose);
    radio.reset(this.pilots.map(({ state }) => messageFrom(copyState(state), {})));
  }

  /** Begins a tick. */
  advance(now: number): void {
    if (!this.isPaused) this.working += now - this.now;
    this.now = now;
  }

  /** Makes this tick's commands, but for the robots that are lost. */
  fly(swarm: readonly Telemetry[]): void {
    const { now, radio } = this;
    radio.deliver(now);
    this.pilots.forEach((pilot, robot) => {
      if (!this.lost.has(robot)) {
        return this.isOwn(robot)
          ? this.steer(pilot, swarm[robot])
          : pilot.shadow(now, swarm[robot]);
      }
      // It no longer takes part, but the others can still be told where it is.
      radio.send(messageFrom({ ...copyState(pilot.state), measured: now }, {}));
    });
  }

  /** A course that keeps the robot where it is, and brings it back if it has to dodge. */
  station(robot: number): Course {
    const body = bodyOf(this.stage.vehicleOf(robot));
    return new Docking(body, this.poseOf(robot), this.isLow(robot));
  }

  /** Whether the robot flies, and is too near the floor to go sideways. */
  isLow(robot: number): boolean {
    return this.pilots[robot].state.pose[2] < this.stage.regionOf(robot).min[2] - ROUNDING;
  }

  /** Whether the robot stops now and then to look round. */
  scouts(robot: number): boolean {
    const { stage } = this;
    return (
      scouts(stage.vehicleOf(robot), stage.clearanceOf(robot)) &&
      stage.mission.world.obstacles.some(({ hidden }) => hidden)
    );
  }

  /** The most seconds for which any of some robots may stand, and yet not be held up. */
  delayOf(robots: readonly number[]): number {
    const { stage, allowances } = this;
    const looks = robots
      .filter((robot) => this.scouts(robot))
      .map((robot) => lookingTimeOf(stage.vehicleOf(robot), stage.clearanceOf(robot)));
    return ROUND_TRIPS * allowances.latency + Math.max(0, ...looks);
  }

  poseOf(robot: number): Pose {
    const { state } = this.pilots[robot];
    return { position: positionOf(state), yaw: state.pose[3] };
  }

  get poses(): Pose[] {
    return this.pilots.map((_, robot) => this.poseOf(robot));
  }

  /** Those of some robots that are still in the mission. */
  present(robots: Iterable<number>): number[] {
    return [...robots].filter((robot) => !this.lost.has(robot));
  }

  /** Whether this process steers the robot. */
  isOwn(robot: number): boolean {
    return (this.council?.own ?? robot) === robot;
  }

  /** Those of some robots that are still in the mission, and that this process steers. */
  steered(robots: Iterable<number>): number[] {
    return this.present(robots).filter((robot) => this.isOwn(robot));
  }

  /** All that any robot has sensed. */
  get sensed(): Obstacle[] {
    return [...new Set(this.pilots.flatMap(({ chart }) => chart.sensed))];
  }

  get situation(): Situation {
    const sensed = [...this.sensed, ...[...this.lost].map((robot) => this.columnOf(robot))];
    return { time: this.now, poses: this.poses, sensed };
  }

  /** The radius about a lost robot that the guard has the others keep their clearance from. */
  berthOf(robot: number): number {
    const { stage, padding, allowances } = this;
    const brakes = new Brakes(stage.vehicleOf(robot), allowances.outage);
    // Another process's may have flown on unheard, until it found that it heard nobody.
    const reach = this.isOwn(robot)
      ? brakes.reachAfter(0, allowances.outage)
      : brakes.reachAfter(stage.vehicleOf(robot).maxSpeed, 2 * oldestOf(allowances));
    return stage.keepOut(robot, robot).distance + padding + reach;
  }

  /** A robot whose strategy fails must still get a command, and so must the others. */
  private steer(pilot: Pilot, telemetry: Telemetry): void {
    const { robot } = pilot.command;
    const course = this.courses[robot];
    const braking = (): Course => new Braking(course.body, course.vertical);
    try {
      pilot.fly(this.now, this.isPaused ? braking() : course, telemetry);
    } catch (error) {
      this.failures.set(robot, error);
      this.courses[robot] = braking();
      pilot.fly(this.now, this.courses[robot], telemetry);
    }
  }

  /**
   * A lost robot may be anywhere between where it was and the floor. A way round it must be as wide
   * as the guard's, but no way can be planned for a robot that is within an obstacle's margin.
   */
  private columnOf(robot: number): Obstacle {
    const { stage, padding } = this;
    const [x, y, z] = this.poseOf(robot).position;
    const top = z + keepOutExtent(stage.keepOut(robot, robot))[2] - stage.clearanceOf(robot);
    let radius = this.berthOf(robot);
    for (const other of this.present(this.pilots.keys())) {
      const [[east, north, up], clearance] = [
        this.poseOf(other).position,
        stage.clearanceOf(other),
      ];
      if (up > top + clearance) continue;
      radius = Math.min(radius, Math.hypot(east - x, north - y) - clearance - padding);
    }
    return {
      shape: {
        kind: "cylinder",
        centre: [x, y],
        radius: Math.max(padding, radius),
        heights: [0, top],
      },
      span: stage.mission.span,
    };
  }
}
