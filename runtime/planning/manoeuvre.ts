import type { Diagnostic } from "../../compiler/ir/diagnostic.ts";
import type { Step } from "../../compiler/ir/mission.ts";
import type { Leg } from "../../compiler/ir/plan.ts";
import { argumentOf } from "../../compiler/ir/value.ts";
import type { Vehicle } from "../../compiler/ir/vehicle.ts";
import { FreeSpace, type Parked } from "../geometry/free-space.ts";
import type { Position } from "../geometry/vector.ts";
import type { Stopwatch } from "../planners/budget.ts";
import { type Random, seededRandom } from "../planners/random.ts";
import type { Rates } from "../proof/rates.ts";
import type { Backends } from "./backends.ts";
import { type Finding, Refusal } from "./refusal.ts";
import type { Stage } from "./stage.ts";
import type { Timeline } from "./timeline.ts";
import { Traffic } from "./traffic.ts";

/** Which of a mission's two attempts this is, where `lacam` has a part in it. */
export interface Luck {
  isSecond: boolean;
  /** Set once `lacam` has run. */
  matters: boolean;
}

/** What all the steps of one attempt at a mission share. */
export interface Planning {
  stage: Stage;
  timeline: Timeline;
  backends: Backends;
  seed: number;
  /** Robots arrive only where no moving obstacle will pass later, even if that means waiting. */
  patient: boolean;
  luck?: Luck;
  /** For a planner's `budget`. Without one, as in flight, all effort is counted in work. */
  clock?: Stopwatch;
}

/** A step, its place among the mission's steps, and when it begins. */
export interface Cue {
  step: Step;
  index: number;
  start: number;
}

/** Keeps rounding in a stretched or fitted curve from passing a limit. */
export const CAUTION = 1 - 1e-9;

/** Of all robots together. A plan of this size takes about 2 GB to make and prove. */
const MOST_PIECES = 3_000_000;

/** A vehicle's limits, and the `speed` of the step that it is in. */
export function limitsOf(vehicle: Vehicle, step?: Step): Rates {
  const asked = (step && argumentOf(step.arguments, "speed", "quantity")) ?? Infinity;
  return {
    speed: CAUTION * Math.min(vehicle.maxSpeed, asked),
    climb: CAUTION * vehicle.maxClimb,
    descent: CAUTION * vehicle.maxDescent,
    acceleration: CAUTION * vehicle.maxAcceleration,
    turnRate: vehicle.model === "unicycle" ? CAUTION * vehicle.maxTurnRate : Infinity,
  };
}

/** The planning of one step, or of a few simultaneous ones that depend on each other. */
export class Manoeuvre {
  readonly stage: Stage;
  readonly timeline: Timeline;
  readonly backends: Backends;
  readonly random: Random;
  readonly clock: Stopwatch | undefined;
  readonly luck: Luck;
  readonly cues: readonly Cue[];
  readonly robots: readonly number[];
  /** What the legs will say of how their motion was found. */
  report: Pick<Leg, "method" | "coordination" | "coverage" | "figures"> = {};
  private readonly steps = new Map<number, Step>();
  private notBefore: number;
  private readonly planning: Planning;
  /** Robots that are to be planned next, and must then get out of the way of this. */
  private yielding: ReadonlySet<number> = new Set();

  constructor(planning: Planning, cues: readonly Cue[]) {
    this.stage = planning.stage;
    this.timeline = planning.timeline;
    this.backends = planning.backends;
    this.clock = planning.clock;
    this.luck = planning.luck ?? { isSecond: false, matters: false };
    this.planning = planning;
    this.random = seededRandom((planning.seed + Math.imul(cues[0].index, 0x9e3779b9)) | 0);
    this.cues = cues;
    this.robots = cues.flatMap(({ step }) => step.robots);
    this.notBefore = cues.reduce((latest, { start }) => Math.max(latest, start), 0);
    for (const { step } of cues) for (const robot of step.robots) this.steps.set(robot, step);
  }

  /** The same planning for some of its steps, with no regard to the robots that are `yielding`. */
  part(cues: readonly Cue[], yielding: readonly number[] = []): Manoeuvre {
    const part = new Manoeuvre(this.planning, cues);
    part.report = this.report;
    part.notBefore = this.notBefore;
    part.yielding = new Set([...this.yielding, ...yielding]);
    return part;
  }

  /** The same planning, begun afresh among other rules. */
  on(stage: Stage): Manoeuvre {
    const other = new Manoeuvre({ ...this.planning, stage }, this.cues);
    other.putOff(this.now);
    other.yielding = this.yielding;
    return other;
  }

  get step(): Step {
    return this.cues[0].step;
  }

  stepOf(robot: number): Step {
    return this.steps.get(robot) ?? this.step;
  }

  /** When the robots have all done what is planned for them so far. */
  get now(): number {
    return this.endOf(this.robots);
  }

  /** Lets nothing begin before a time. */
  putOff(time: number): void {
    this.notBefore = Math.max(this.notBefore, time);
  }

  get legs(): Leg[] {
    return this.cues.map(({ step: { verb, span, robots }, index, start }) => ({
      step: verb,
      line: span.line,
      start,
      end: this.endOf(robots),
      status: "proven",
      index,
      robots,
      ...this.report,
      span,
    }));
  }

  positionOf(robot: number): Position {
    return this.timeline.poseOf(robot).position;
  }

  /** What the robot's path must keep to. Only a unicycle has to turn in order to go. */
  limitsOf(robot: number): Rates {
    return limitsOf(this.stage.vehicleOf(robot), this.stepOf(robot));
  }

  /** The space of one of a group, among the obstacles and the other robots that stand from a time on. */
  spaceOf(robot: number, group: readonly number[], time: number): FreeSpace {
    const { stage, timeline } = this;
    const parked: Parked[] = this.outsiders(group)
      .filter((other) => timeline.restOf(other) <= time)
      .map((other) => ({
        robot: other,
        position: this.positionOf(other),
        keepOut: stage.keepOut(robot, other),
      }));
    const [region, clearance] = [stage.regionOf(robot), stage.clearanceOf(robot)];
    return new FreeSpace({ region, solids: stage.standing, clearance, parked });
  }

  /** What moves around a group from a time on. With `all`, the robots that stand are in it too. */
  trafficOf(group: readonly number[], time: number, all = false): Traffic {
    const { stage, timeline } = this;
    const movers = this.outsiders(group)
      .filter((robot) => all || timeline.restOf(robot) > time)
      .map((robot) => ({ robot, track: timeline.trackOf(robot, time) }));
    return new Traffic(stage, time, movers, this.planning.patient ? stage.quietFrom : time);
  }

  outsiders(group: readonly number[]): number[] {
    const members = new Set([...group, ...this.yielding]);
    return [...this.stage.mission.robots.keys()].filter((robot) => !members.has(robot));
  }

  /** Throws if the plan is too large, or would be with so many more pieces. */
  checkSize(more = 0): void {
    if (this.timeline.size + more <= MOST_PIECES) return;
    throw this.refusal({
      code: "plan-too-large",
      message: `with this step the plan has more than ${MOST_PIECES.toLocaleString("en")} polynomial pieces`,
      hint: "make the mission shorter, or split it into several",
    });
  }

  /** To be thrown. It is said of the step that `robot` is in. */
  refusal(finding: Finding, robot = this.robots[0]): Refusal {
    return new Refusal([this.diagnose(finding, "error", robot)]);
  }

  warn(finding: Finding, robot = this.robots[0]): void {
    this.timeline.add(this.timeline.warnings, this.diagnose(finding, "warning", robot));
  }

  private endOf(robots: readonly number[]): number {
    return robots.reduce(
      (last, robot) => Math.max(last, this.timeline.endOf(robot)),
      this.notBefore,
    );
  }

  private diagnose(finding: Finding, severity: Diagnostic["severity"], robot: number): Diagnostic {
    const { code, span = this.stepOf(robot).span, ...rest } = finding;
    return { code, severity, span, ...rest };
  }
}
