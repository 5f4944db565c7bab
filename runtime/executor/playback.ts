// Plays proven pieces tick by tick, and can bring them to a stop without leaving their paths.
import type { Action, Plan } from "../../compiler/ir/plan.ts";
import { vehicleOf } from "../../compiler/ir/mission.ts";
import { dot } from "../geometry/vector.ts";
import { isStanding, type Pose } from "../trajectory/pieces.ts";
import { Trajectory } from "../trajectory/trajectory.ts";
import { TICK_RATE } from "./clock.ts";
import { type Command, createSetpoint, positionOf } from "./driver.ts";
import { clamp } from "./model.ts";

/** Times closer than this, in seconds, differ only by rounding and share a tick. */
const INSTANT = 1e-9;
/** The share of its acceleration with which a robot brakes, even if its path is using all of it. */
const LEAST_BRAKING = 0.3;
/** Seconds that a stop takes at the least, so that a turn on the spot ends smoothly too. */
const SHORTEST_STOP = 0.25;

/** What to send at one tick, and when the next is due. */
export interface Beat {
  time: number;
  waiting: boolean;
  until: number;
  commands: readonly Command[];
  due: number;
}

/** Work that lasts. It yields each tick's commands, and is resumed at the next. */
export type Flying<Result = void> = Generator<Beat, Result, void>;

/** What a playback needs of the flight that it is part of. */
export interface Cockpit {
  /** Seconds since the flight began. */
  readonly now: number;
  /** Performs an action. For a `wait`, it is asked at each tick until it says to go on. */
  act(action: Action): boolean;
  /** Asked at each tick. For all but `fly` the robots come to rest, and after a pause they go on. */
  wish(): "fly" | "pause" | "stop";
}

/** A stretch of a plan, from rest to rest. */
export interface Excerpt {
  from: number;
  to: number;
  /** In order of time. */
  actions: readonly Action[];
}

/** How the plan's clock runs against the flight's. */
interface Pace {
  rate: number;
  /** Of the rate, in a second. */
  change: number;
  /** It is just what a robot that holds the plan on board would do. */
  isOwn: boolean;
}

const AS_PLANNED: Pace = { rate: 1, change: 0, isOwn: true };

export class Playback {
  /** The place in the plan. */
  time = 0;
  readonly commands: readonly Command[];
  private readonly plan: Plan;
  private readonly trajectories: Trajectory[];
  /** The robots may hold this plan on board. */
  private readonly isCompiled: boolean;

  constructor(plan: Plan, isCompiled: boolean) {
    this.plan = plan;
    this.isCompiled = isCompiled;
    this.trajectories = plan.robots.map(({ pieces }) => new Trajectory(pieces));
    this.commands = plan.robots.map((_, robot) => {
      return { robot, setpoint: createSetpoint(), onPlan: isCompiled };
    });
  }

  poseAt(robot: number, time: number): Pose {
    const pose = new Float64Array(4);
    this.trajectories[robot].sample(time, pose);
    return { position: positionOf({ pose }), yaw: pose[3] };
  }

  posesAt(time: number): Pose[] {
    return this.trajectories.map((_, robot) => this.poseAt(robot, time));
  }

  /** The place in the plan from which a robot stands still until another. */
  restsFrom(robot: number, until: number): number {
    let [time, rest] = [0, 0];
    for (const piece of this.plan.robots[robot].pieces) {
      if (time >= until - INSTANT) break;
      time += piece.duration;
      if (!isStanding(piece)) rest = Math.min(time, until);
    }
    return rest;
  }

  /** Ends at the tick of the excerpt's end, which it leaves to whatever follows, or once stopped. */
  *play({ from, to, actions }: Excerpt, cockpit: Cockpit): Flying<"ended" | "stopped"> {
    // Rounding may put the last action just past the end.
    const agenda = actions.map((each) => ({ ...each, time: Math.min(each.time, to) })).reverse();
    /** The flight's time at the plan's time 0. Waiting moves it on. */
    let origin = cockpit.now - from;
    for (this.time = from; ;) {
      const nextRest = (): number => agenda.findLast(({ action }) => action === "wait")?.time ?? to;
      if (cockpit.wish() !== "fly" && (this.time < to || agenda.length > 0)) {
        if ((yield* this.ease(cockpit, nextRest(), this.time === from ? 0 : 1)) === "stop")
          return "stopped";
        origin = cockpit.now - this.time;
      }
      const { time } = this;
      const waiting = performDue(agenda, time, cockpit);
      if (!waiting && time >= to) return "ended";
      const until = nextRest();
      if (waiting) {
        yield this.beat(cockpit.now + 1 / TICK_RATE, until, { rate: 0, change: 0, isOwn: true });
        origin = cockpit.now - time;
        continue;
      }
      const next = agenda.at(-1)?.time ?? to;
      const stop = next < to - INSTANT ? next : to;
      const beat = (Math.floor((time + INSTANT) * TICK_RATE) + 1) / TICK_RATE;
      const due = beat < stop - INSTANT ? beat : stop;
      yield this.beat(origin + due, until);
      // After a late wake the plan keeps to the clock, but never runs past an action.
      const elapsed = cockpit.now - origin;
      this.time = elapsed > due + INSTANT ? Math.min(elapsed, stop) : due;
    }
  }

  /** The tick at the present place. */
  beat(due: number, until: number, { rate, change, isOwn }: Pace = AS_PLANNED): Beat {
    const { time, commands } = this;
    for (const command of commands) {
      const trajectory = this.trajectories[command.robot];
      const { pose, velocity, acceleration } = command.setpoint;
      trajectory.sample(time, pose);
      trajectory.sample(time, velocity, 1);
      trajectory.sample(time, acceleration, 2);
      command.onPlan = this.isCompiled && isOwn;
      if (rate === 1 && change === 0) continue;
      for (let axis = 0; axis < 4; axis++) {
        acceleration[axis] = rate * rate * acceleration[axis] + change * velocity[axis] + 0;
        velocity[axis] = rate * velocity[axis] + 0;
      }
    }
    return { time, waiting: rate === 0, until, commands, due };
  }

  /**
   * Slows the clock of all alike, so that they keep the distances that were proven, and speeds it up
   * again after a pause. It ends at rest to stop, or at the plan's own pace to fly.
   */
  private *ease(cockpit: Cockpit, until: number, rate: number): Flying<"fly" | "stop"> {
    const [tick, began] = [1 / TICK_RATE, this.time];
    const isAtStart = rate === 0;
    for (let wish = cockpit.wish(); ; wish = wish === "stop" ? wish : cockpit.wish()) {
      const isAtRest = this.time >= until || (isAtStart && this.time === began);
      const wanted = wish === "fly" ? 1 : 0;
      if (isAtRest) rate = wanted;
      if (rate === wanted && wish !== "pause") return wish;
      const next =
        rate + clamp(wanted - rate, this.mostChangeAt(rate, wanted > rate ? 1 : -1) * tick);
      const pace = { rate, change: (next - rate) / tick, isOwn: isAtRest };
      yield this.beat(cockpit.now + tick, until, pace);
      this.time = Math.min(until, this.time + ((rate + next) / 2) * tick);
      rate = Math.abs(next - wanted) < INSTANT ? wanted : next;
    }
  }

  /** How fast the clock's rate may rise (`way` is 1) or fall (-1), at both ends of this tick. */
  private mostChangeAt(rate: number, way: number): number {
    const [velocity, acceleration] = [new Float64Array(4), new Float64Array(4)];
    let least = 1 / SHORTEST_STOP;
    this.trajectories.forEach((trajectory, robot) => {
      const most = vehicleOf(this.plan.mission, robot).maxAcceleration;
      for (const time of [this.time, this.time + rate / TICK_RATE]) {
        trajectory.sample(time, velocity, 1);
        trajectory.sample(time, acceleration, 2);
        const speed = Math.sqrt(dot(velocity, velocity));
        if (speed === 0) continue;
        // A path that is speeding up leaves all of the vehicle's acceleration for braking.
        const along = (way * rate ** 2 * dot(acceleration, velocity)) / speed;
        const across = rate ** 4 * dot(acceleration, acceleration) - along ** 2;
        const spare = Math.sqrt(Math.max(0, most ** 2 - across)) - Math.max(0, along);
        least = Math.min(least, Math.max(spare, LEAST_BRAKING * most) / speed);
      }
    });
    return least;
  }
}

/** Takes the actions that are due off the agenda's end. Says whether a `wait` holds them up. */
function performDue(agenda: Action[], time: number, cockpit: Cockpit): boolean {
  for (let next = agenda.at(-1); next && next.time <= time + INSTANT; next = agenda.at(-1)) {
    if (!cockpit.act(next)) return true;
    agenda.pop();
  }
  return false;
}
