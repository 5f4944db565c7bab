// Plays proven pieces tick by tick, and can bring them to a stop without leaving their paths.
import type { Action, Plan } from "../../compiler/ir/plan.ts";
import { vehicleOf } from "../../compiler/ir/mission.ts";
import type { Pose } from "../trajectory/pieces.ts";
import { Trajectory } from "../trajectory/trajectory.ts";
import { TICK_RATE } from "./clock.ts";
import { type Command, createSetpoint, positionOf } from "./driver.ts";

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
  /** Asked at each tick. Once it is true, the robots are brought to rest. */
  mustStop(): boolean;
}

/** A stretch of a plan, from rest to rest. */
export interface Excerpt {
  from: number;
  to: number;
  /** In order of time. */
  actions: readonly Action[];
}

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

  posesAt(time: number): Pose[] {
    const pose = new Float64Array(4);
    return this.trajectories.map((trajectory) => {
      trajectory.sample(time, pose);
      return { position: positionOf({ pose }), yaw: pose[3] };
    });
  }

  /** Ends at the tick of the excerpt's end, which it leaves to whatever follows, or once stopped. */
  *play({ from, to, actions }: Excerpt, cockpit: Cockpit): Flying<"ended" | "stopped"> {
    // Rounding may put the last action just past the end.
    const agenda = actions.map((each) => ({ ...each, time: Math.min(each.time, to) })).reverse();
    /** The flight's time at the plan's time 0. Waiting moves it on. */
    let origin = cockpit.now - from;
    for (this.time = from; ;) {
      const { time } = this;
      if (cockpit.mustStop()) {
        yield* this.stop(cockpit, to);
        return "stopped";
      }
      const waiting = performDue(agenda, time, cockpit);
      if (!waiting && time >= to) return "ended";
      const until = agenda.findLast(({ action }) => action === "wait")?.time ?? to;
      if (waiting) {
        yield this.beat(cockpit.now + 1 / TICK_RATE, until, 0);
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

  /** The tick at the present place, on a clock that runs at some rate and slows by so much. */
  beat(due: number, until: number, rate = 1, slowing = 0): Beat {
    const { time, commands } = this;
    for (const command of commands) {
      const [trajectory, { pose, velocity, acceleration }] = [
        this.trajectories[command.robot],
        command.setpoint,
      ];
      trajectory.sample(time, pose);
      trajectory.sample(time, velocity, 1);
      trajectory.sample(time, acceleration, 2);
      command.onPlan = this.isCompiled && slowing === 0;
      if (rate === 1 && slowing === 0) continue;
      for (let axis = 0; axis < 4; axis++) {
        acceleration[axis] = rate * rate * acceleration[axis] - slowing * velocity[axis] + 0;
        velocity[axis] = rate * velocity[axis] + 0;
      }
    }
    return { time, waiting: rate === 0, until, commands, due };
  }

  /** Slows the clock of all alike, so that they keep the distances that were proven. */
  private *stop(cockpit: Cockpit, until: number): Flying {
    const tick = 1 / TICK_RATE;
    for (let rate = 1; rate > 0 && this.time < until;) {
      const slowing = Math.min(this.slowingAt(rate), rate / tick);
      yield this.beat(cockpit.now + tick, until, rate, slowing);
      this.time = Math.min(until, this.time + (rate - (slowing * tick) / 2) * tick);
      rate = slowing === rate / tick ? 0 : rate - slowing * tick;
    }
  }

  private slowingAt(rate: number): number {
    const part = new Float64Array(4);
    return this.trajectories.reduce((least, trajectory, robot) => {
      const [speed, used] = [1, 2].map((derivative) => {
        trajectory.sample(this.time, part, derivative);
        return Math.hypot(part[0], part[1], part[2]);
      });
      const most = vehicleOf(this.plan.mission, robot).maxAcceleration;
      return Math.min(least, Math.max(most - rate * rate * used, LEAST_BRAKING * most) / speed);
    }, 1 / SHORTEST_STOP);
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
