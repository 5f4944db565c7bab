import type { Position } from "../geometry/vector.ts";
import type { Gait, Guard } from "../guard/contract.ts";
import type { Chart } from "./chart.ts";
import {
  type Command,
  copyState,
  createSetpoint,
  type RobotState,
  type Setpoint,
  type Telemetry,
} from "./driver.ts";
import type { Journal } from "./journal.ts";
import { type Body, respond, TICK } from "./model.ts";
import { pursue } from "./pursuit.ts";
import type { Radio } from "./radio.ts";
import { messageFrom, type Notes, type Perception, type Strategy } from "./steering.ts";

/** What a robot is doing: a way to choose its next state. */
export interface Course extends Gait {
  reference?: Setpoint;
  /** The name of the source that is sought. */
  source?: string;
  /** Moves `next`, a copy of the present state, on by one tick. */
  propose(next: RobotState, perception: Perception): void;
}

/** What the pilots of a flight share. */
export interface Airspace {
  radio: Radio;
  journal: Journal;
  /** With nothing sensed. */
  chart: Chart;
  berthOf?: Perception["berthOf"];
}

const NO_RANGES: readonly number[] = [];
/** Seconds for which a robot that is not heard is taken to go on. */
const LONGEST_GUESS = 0.25;

/**
 * Flies one robot that reacts. It keeps a commanded state, which moves only as the vehicle can, and
 * the robot's own controller follows that. So the link's delay is in no feedback loop.
 */
export class Pilot {
  readonly command: Command;
  state: RobotState;
  chart: Chart;
  private readonly airspace: Airspace;
  private readonly guard: Guard | undefined;

  constructor(state: RobotState, airspace: Airspace, guard?: Guard) {
    this.command = { robot: state.robot, setpoint: createSetpoint(), onPlan: false };
    this.state = state;
    this.chart = airspace.chart;
    this.airspace = airspace;
    this.guard = guard;
  }

  /** Makes this tick's command, and tells the others where it leads. */
  fly(now: number, course: Course, telemetry: Telemetry): void {
    const { state, command, airspace } = this;
    const { setpoint } = command;
    state.measured = now;
    setpoint.pose.set(state.pose);
    setpoint.velocity.set(state.velocity);
    setpoint.acceleration.fill(0);
    this.chart = this.chart.with(telemetry.sensed);

    const notes: Notes = {};
    const perception = this.perceive(course, telemetry, notes);
    const next = copyState(state);
    course.propose(next, perception);
    const verdict = this.guard?.protect(next, course, perception) ?? "passed";
    if (verdict !== "passed") perception.mark(verdict === "changed" ? "guard" : "guard-stop");

    for (let axis = 0; axis < 3; axis++) {
      setpoint.acceleration[axis] = (next.velocity[axis] - state.velocity[axis]) / TICK;
    }
    setpoint.velocity[3] = next.velocity[3];
    next.measured = now + TICK;
    this.state = next;
    airspace.radio.send(messageFrom(next, notes));
  }

  /** For a robot that another process flies: takes on what that has commanded, as last heard. */
  shadow(now: number, { state }: Telemetry): void {
    const { pose, velocity } = this.command.setpoint;
    const age = Math.min(now - state.measured, LONGEST_GUESS);
    this.state = copyState(state);
    pose.set(state.pose.map((part, axis) => part + age * state.velocity[axis]));
    velocity.set(state.velocity);
  }

  private perceive(course: Course, telemetry: Telemetry, notes: Notes): Perception {
    const { state: self, chart } = this;
    const { robot, measured: now } = self;
    const { radio, journal, berthOf } = this.airspace;
    return {
      now,
      self,
      measured: telemetry.state,
      reference: course.reference ?? this.command.setpoint,
      chart,
      ranges: telemetry.ranges ?? NO_RANGES,
      signal: course.source === undefined ? undefined : telemetry.signals?.get(course.source),
      neighbours: (range) => radio.heardBy(robot, self.pose, range),
      berthOf,
      say: (topic, values) => void (notes[topic] = values),
      record: (kind, values) => journal.record(kind, now, [robot], values),
      mark: (kind, other) =>
        journal.mark(kind, now, now + TICK, other === undefined ? [robot] : [robot, other]),
    };
  }
}

/** Passes a reference through strategies, in order: the control first, then each avoidance. */
export class Steered implements Course {
  readonly body: Body;
  /** Whoever sets the course keeps this up to date. */
  readonly reference = createSetpoint();
  readonly strategies: readonly Strategy[];
  readonly source: string | undefined;
  wish: Position | undefined;
  private readonly wanted = createSetpoint();

  constructor(body: Body, strategies: readonly Strategy[], source?: string) {
    this.body = body;
    this.strategies = strategies;
    this.source = source;
  }

  propose(next: RobotState, perception: Perception): void {
    const { reference, wanted } = this;
    wanted.pose.set(reference.pose);
    wanted.velocity.set(reference.velocity);
    wanted.acceleration.set(reference.acceleration);
    for (const strategy of this.strategies) strategy.steer(wanted, perception);
    this.wish = pursue(wanted, next);
    respond(this.body, next, wanted);
  }
}
