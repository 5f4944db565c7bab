// What a robot aims for, on board: its plan, its last command, or its own way down.
import { flies, type Vehicle } from "../../../compiler/ir/vehicle.ts";
import { type Command, createSetpoint, type Setpoint, type Tick } from "../../executor/driver.ts";
import { TICK } from "../../executor/model.ts";
import { dot, wrapAngle } from "../../geometry/vector.ts";
import type { Trajectory } from "../../trajectory/trajectory.ts";
import { magnitudeOf } from "./truth.ts";

/** Seconds without a command. */
export interface Timeouts {
  /** After this long a streamed robot brakes. */
  outage: number;
  /** After this long, and a pause at rest, any robot lands. */
  patience: number;
}

/** Seconds that a robot holds still before it lands by itself. */
const PAUSE = 2;
/** The share of its limits with which a robot lands by itself, or makes up lost ground. */
const GENTLY = 0.5;
/** Per second: how fast the last of a gap is closed. */
const CLOSING = 6;
/** Metres, or metres a second, that count as none. */
const NEGLIGIBLE = 1e-6;
/** Metres below the floor that a landing aims for, so as to reach it. */
const UNDERSHOOT = 1e-3;
const ROUNDING = 1e-9;

/** Told at each tick what it heard, it gives the setpoint at any moment until the next. */
export class Autopilot {
  private readonly vehicle: Vehicle;
  private readonly trajectory: Trajectory;
  private readonly timeouts: Timeouts;
  /** The last tick heard, while the robot flies its plan. */
  private onBoard: Tick | undefined = { now: 0, time: 0, waiting: true, until: 0 };
  /** Off the plan: the setpoint at the last tick. */
  private readonly streamed = createSetpoint();
  /** What is added to the commands after a silence, and dies away, so that the setpoint never jumps. */
  private readonly gap = createSetpoint();
  private hasGap = false;
  private lastTick = 0;
  private lastHeard = 0;
  private lastMoved = 0;
  /** It had no command to follow at the last tick. */
  private isFending = false;
  private isLanding = false;
  private readonly own = createSetpoint();
  private readonly ahead = new Float64Array(4);
  private readonly wanted = new Float64Array(3);

  constructor(vehicle: Vehicle, trajectory: Trajectory, timeouts: Timeouts) {
    this.vehicle = vehicle;
    this.trajectory = trajectory;
    this.timeouts = timeouts;
  }

  /** It has given up waiting for commands, and stands on the floor. */
  get isDown(): boolean {
    return this.isLanding && (!flies(this.vehicle) || this.streamed.pose[2] <= 0);
  }

  /** Whether a command sets the robot off on a stretch of its plan that it has not been told of. */
  isStartedBy({ waiting, until }: Tick, { onPlan }: Command): boolean {
    const { onBoard } = this;
    return onPlan && (onBoard?.until !== until || onBoard.waiting !== waiting);
  }

  hear(tick: Tick, { setpoint, onPlan, abandoned }: Command): void {
    const { own, gap } = this;
    if (abandoned) return this.fend(tick.now, true);
    const isAstray = this.hasGap || this.isFending;
    if (isAstray) this.track(tick.now, own);
    this.lastTick = this.lastHeard = this.lastMoved = tick.now;
    this.isFending = this.isLanding = false;
    this.onBoard = onPlan ? tick : undefined;
    if (!onPlan) copy(setpoint, this.streamed);
    if (!isAstray) return;

    for (let axis = 0; axis < 3; axis++) {
      gap.pose[axis] = own.pose[axis] - setpoint.pose[axis];
      gap.velocity[axis] = own.velocity[axis] - setpoint.velocity[axis];
    }
    gap.pose[3] = wrapAngle(own.pose[3] - setpoint.pose[3]);
    this.closeGap();
  }

  /** A tick at which no command came. */
  miss(now: number): void {
    this.fend(now, false);
  }

  /**
   * `now` is any moment from the last tick on. On the plan, the acceleration across the floor is that
   * of `lead` seconds later, for a body that must tilt before it accelerates.
   */
  aim(now: number, setpoint: Setpoint, lead = 0): void {
    const { acceleration } = setpoint;
    const { ahead, gap } = this;
    this.track(now, setpoint);
    if (this.onBoard) this.planRate(now, acceleration, 2);
    else acceleration.set(this.streamed.acceleration);
    if (this.onBoard && lead > 0) {
      this.planRate(now + lead, ahead, 2);
      acceleration[0] = ahead[0];
      acceleration[1] = ahead[1];
    }
    if (this.hasGap)
      for (let axis = 0; axis < 3; axis++) acceleration[axis] += gap.acceleration[axis];
  }

  /** The pose and the velocity alone of the setpoint. */
  track(now: number, { pose, velocity }: Setpoint): void {
    this.locate(now, pose);
    if (this.onBoard) this.planRate(now, velocity, 1);
    else addVelocity(this.streamed, now - this.lastTick, velocity.fill(0));
    if (this.hasGap) addVelocity(this.gap, now - this.lastTick, velocity);
  }

  /** The pose alone of the setpoint. */
  locate(now: number, pose: Float64Array): void {
    if (this.onBoard) this.trajectory.sample(this.planTime(now), pose);
    else addPose(this.streamed, now - this.lastTick, pose.fill(0));
    if (this.hasGap) addPose(this.gap, now - this.lastTick, pose);
    // The floor stops a robot that is left to itself. One that is told to go through it is judged.
    if (this.hasGap || this.isFending) pose[2] = Math.max(0, pose[2]);
  }

  private planRate(now: number, rate: Float64Array, derivative: number): void {
    if (this.isFlyingPlan(now)) this.trajectory.sample(this.planTime(now), rate, derivative);
    else rate.fill(0);
  }

  private isFlyingPlan(now: number): boolean {
    const { onBoard } = this;
    return onBoard !== undefined && !onBoard.waiting && this.planTime(now) < onBoard.until;
  }

  private planTime(now: number): number {
    const { now: heard, time, waiting, until } = this.onBoard!;
    return waiting ? time : Math.min(until, time + (now - heard));
  }

  /** With no command to follow: on along the plan, or coasting; then braking, holding and landing. */
  private fend(now: number, isAbandoned: boolean): void {
    const { own, gap, streamed, timeouts, wanted } = this;
    const silence = now - this.lastHeard;
    this.track(now, own);
    const isMoving = this.isFlyingPlan(now) || magnitudeOf(own.velocity) > NEGLIGIBLE;
    if (isMoving && !this.isLanding) this.lastMoved = now;
    const isGivenUp = isAbandoned || silence > timeouts.patience;
    this.isLanding ||= isGivenUp && now - this.lastMoved >= PAUSE;
    const elapsed = now - this.lastTick;
    this.lastTick = now;
    this.isFending = true;

    if (this.onBoard && !this.isLanding && !isAbandoned) {
      if (!this.hasGap) return;
      addPose(gap, elapsed, own.pose.fill(0));
      addVelocity(gap, elapsed, own.velocity.fill(0));
      gap.pose.set(own.pose);
      gap.velocity.set(own.velocity);
      return this.closeGap();
    }
    const wasStreamed = !this.onBoard;
    [this.onBoard, this.hasGap] = [undefined, false];
    streamed.pose.set(own.pose);
    streamed.velocity.set(own.velocity);
    if (wasStreamed && !isAbandoned && silence <= timeouts.outage + ROUNDING) return this.coast();

    const { maxAcceleration, maxDescent, maxSpeed } = this.vehicle;
    wanted.fill(0);
    if (this.isLanding && flies(this.vehicle) && own.pose[2] > 0) {
      const descent = GENTLY * Math.min(maxDescent, maxSpeed);
      wanted[2] = -approach(own.pose[2] + UNDERSHOOT, descent, maxAcceleration);
    }
    if (own.pose[2] <= 0) streamed.velocity[2] = 0;
    streamed.velocity[3] = streamed.acceleration[3] = 0;
    accelerate(streamed, wanted, maxAcceleration);
  }

  /** Straight on, which is the way that the guard keeps clear. If it was slowing, it goes on slowing. */
  private coast(): void {
    const { streamed, wanted, vehicle } = this;
    const { velocity, acceleration } = streamed;
    const change = (TICK * dot(acceleration, velocity)) / (dot(velocity, velocity) || 1);
    const share = Math.min(1, Math.max(0, 1 + change));
    for (let axis = 0; axis < 3; axis++) wanted[axis] = share * velocity[axis];
    accelerate(streamed, wanted, vehicle.maxAcceleration);
    acceleration[3] = 0;
    if (vehicle.model === "unicycle") velocity[3] = 0;
  }

  private closeGap(): void {
    const { gap, wanted } = this;
    const { maxSpeed, maxAcceleration, maxTurnRate } = this.vehicle;
    const [length, turn] = [magnitudeOf(gap.pose), Math.abs(gap.pose[3])];
    this.hasGap = Math.max(length, turn, magnitudeOf(gap.velocity)) > NEGLIGIBLE;
    const speed = approach(length, GENTLY * maxSpeed, maxAcceleration);
    for (let axis = 0; axis < 3; axis++) wanted[axis] = (-speed * gap.pose[axis]) / (length || 1);
    accelerate(gap, wanted, maxAcceleration);
    gap.velocity[3] = -Math.sign(gap.pose[3]) * Math.min(CLOSING * turn, GENTLY * maxTurnRate);
  }
}

/** The speed at which to close a distance, so as to stop there with acceleration to spare. */
function approach(distance: number, speed: number, acceleration: number): number {
  return Math.min(speed, CLOSING * distance, Math.sqrt(2 * GENTLY * acceleration * distance));
}

/** Sets the acceleration that comes nearest to a velocity in one tick. */
function accelerate(
  { velocity, acceleration }: Setpoint,
  wanted: Float64Array,
  most: number,
): void {
  for (let axis = 0; axis < 3; axis++) acceleration[axis] = (wanted[axis] - velocity[axis]) / TICK;
  const share = Math.min(1, most / magnitudeOf(acceleration));
  for (let axis = 0; axis < 3; axis++) acceleration[axis] *= share;
}

function addPose(
  { pose, velocity, acceleration }: Setpoint,
  time: number,
  sum: Float64Array,
): void {
  for (let axis = 0; axis < 4; axis++) {
    sum[axis] += pose[axis] + (velocity[axis] + (acceleration[axis] * time) / 2) * time;
  }
}

function addVelocity({ velocity, acceleration }: Setpoint, time: number, sum: Float64Array): void {
  for (let axis = 0; axis < 4; axis++) sum[axis] += velocity[axis] + acceleration[axis] * time;
}

function copy(from: Setpoint, to: Setpoint): void {
  to.pose.set(from.pose);
  to.velocity.set(from.velocity);
  to.acceleration.set(from.acceleration);
}
