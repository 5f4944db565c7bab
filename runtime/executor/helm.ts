// Who has the robots: a playback of proven pieces, or the crew, under the guard. They change hands
// only at rest.
import type { Plan } from "../../compiler/ir/plan.ts";
import type { Allowances } from "../guard/contract.ts";
import { Stage } from "../planning/stage.ts";
import { Crew, type Routine } from "../reactive/crew.ts";
import type { Pose } from "../trajectory/pieces.ts";
import { type Command, positionOf, type Telemetry } from "./driver.ts";
import { Journal } from "./journal.ts";
import { TICK } from "./model.ts";
import { type Beat, type Cockpit, type Excerpt, type Flying, Playback } from "./playback.ts";
import type { Radio } from "./radio.ts";

export interface HelmOptions {
  radio: Radio;
  allowances: Allowances;
  guarded: boolean;
  /** Whether a robot flies on to the end of a proven statement without its link. */
  holdsPlan(robot: number): boolean;
}

export class Helm {
  /** Seconds since the flight began. */
  now = 0;
  swarm: readonly Telemetry[] = [];
  readonly journal = new Journal();
  readonly compiled: Playback;
  /** Robots that are out of the mission. */
  readonly lost = new Set<number>();
  /** Those of them that go on with the proven statement that they were in. */
  readonly flyingOn = new Set<number>();
  private readonly plan: Plan;
  private readonly options: HelmOptions;
  /** The last to have played. The crew, if there is one, has taken over from it. */
  private playback: Playback;
  private crew: Crew | undefined;
  private began = 0;
  private knownStage: Stage | undefined;

  constructor(plan: Plan, options: HelmOptions) {
    this.plan = plan;
    this.options = options;
    this.playback = this.compiled = new Playback(plan, true);
  }

  /** A plan that is only played needs none. */
  get stage(): Stage {
    return (this.knownStage ??= new Stage(this.plan.mission));
  }

  /** Those of the last tick. */
  get commands(): readonly Command[] {
    return (this.crew ?? this.playback).commands;
  }

  get poses(): Pose[] {
    const { crew, playback } = this;
    return crew ? crew.poses : playback.posesAt(playback.time);
  }

  /** The robots are where the compiled plan has left them. */
  get isOnPlan(): boolean {
    return !this.crew && this.playback === this.compiled;
  }

  observe(now: number, swarm: readonly Telemetry[]): void {
    this.now = now;
    this.swarm = swarm;
    this.crew?.advance(now);
  }

  lose(robot: number): void {
    const { status, state } = this.swarm[robot];
    const hasStarted = this.isOnPlan && state.measured > this.began;
    if (status === "lost" && hasStarted && this.options.holdsPlan(robot)) this.flyingOn.add(robot);
    else if (!this.crew) this.playback.commands[robot].abandoned = true;
    this.lost.add(robot);
  }

  play(playback: Playback, excerpt: Excerpt, cockpit: Cockpit): Flying<"ended" | "stopped"> {
    [this.playback, this.crew, this.began] = [playback, undefined, this.now];
    return playback.play(excerpt, cockpit);
  }

  /** Puts the robots under the guard, unless they are already. */
  muster(): Crew {
    if (this.crew) return this.crew;
    const { stage, journal, swarm, lost, now } = this;
    const poses = this.poses.map((pose, robot) => {
      const isAdrift = lost.has(robot) && !this.flyingOn.has(robot);
      return isAdrift ? { ...pose, position: positionOf(swarm[robot].state) } : pose;
    });
    this.flyingOn.clear();
    this.crew = new Crew({ ...this.options, stage, journal }, poses, now, lost);
    for (const pilot of this.crew.pilots) {
      pilot.chart = pilot.chart.with(swarm[pilot.command.robot].sensed);
    }
    return this.crew;
  }

  /** Runs one of the crew's routines. `mayGoOn` is asked first at each tick, and may throw. */
  *steer<Result>(routine: Routine<Result>, mayGoOn: () => boolean): Flying<Result> {
    const crew = this.muster();
    try {
      for (;;) {
        crew.isPaused = !mayGoOn();
        const progress = crew.isPaused ? undefined : routine.next();
        if (progress?.done) return progress.value;
        yield this.beat(this.now + TICK);
      }
    } finally {
      crew.isPaused = false;
    }
  }

  /** The commands of this tick, from whoever has the robots. */
  beat(due: number): Beat {
    const { crew, playback, compiled } = this;
    if (!crew) return playback.beat(due, playback.time);
    crew.fly(this.swarm);
    return {
      time: compiled.time,
      waiting: true,
      until: compiled.time,
      commands: crew.commands,
      due,
    };
  }
}
