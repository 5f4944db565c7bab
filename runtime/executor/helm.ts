// Who has the robots: a playback of proven pieces, or the crew, under the guard. They change hands
// only at rest.
import type { Plan } from "../../compiler/ir/plan.ts";
import type { Allowances } from "../guard/contract.ts";
import { Stage } from "../planning/stage.ts";
import type { Council } from "../reactive/council.ts";
import { Crew, type Routine } from "../reactive/crew.ts";
import { isAtRest } from "../reactive/docking.ts";
import type { Pose } from "../trajectory/pieces.ts";
import { Casualty, likelyStopOf } from "./casualty.ts";
import { type Command, createState, type RobotState, type Telemetry } from "./driver.ts";
import { Journal } from "./journal.ts";
import { TICK } from "./model.ts";
import { type Beat, type Cockpit, type Excerpt, type Flying, Playback } from "./playback.ts";
import type { Radio } from "./radio.ts";
import { Silences } from "./silences.ts";

export interface HelmOptions {
  radio: Radio;
  allowances: Allowances;
  guarded: boolean;
  council?: Council;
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
  readonly silences: Silences;
  /** The lost robots, once the crew has them. Until then they stop on their paths with the rest. */
  private readonly casualties = new Map<number, Casualty>();
  private readonly plan: Plan;
  private readonly options: HelmOptions;
  /** The last to have played. The crew, if there is one, has taken over from it. */
  private playback: Playback;
  private crew: Crew | undefined;
  private knownStage: Stage | undefined;

  constructor(plan: Plan, options: HelmOptions) {
    this.plan = plan;
    this.options = options;
    this.playback = this.compiled = new Playback(plan, true);
    this.silences = new Silences(options.allowances, (robot) => options.holdsPlan(robot));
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
    this.silences.observe(now, swarm);
    this.crew?.advance(now);
  }

  /** What the robots that are not heard, or are not ready, ask of the playback. */
  get demand(): "fly" | "pause" | undefined {
    return this.silences.demandAt(this.playback.time) ?? (this.isHeldUp ? "pause" : undefined);
  }

  get isHeldUp(): boolean {
    return this.swarm.some(({ isStarting }, robot) => isStarting && !this.lost.has(robot));
  }

  /** Whether a lost drone may yet be brought down. */
  get awaitsCasualty(): boolean {
    return [...this.casualties.values()].some((each) => each.isAwaited(this.muster()));
  }

  /** Whether a lost robot is heard, and is not yet down. */
  get hasDescent(): boolean {
    return [...this.casualties.values()].some((each) => each.isDescending(this.muster()));
  }

  /** Metres from its last known place at which a lost robot may come down. */
  doubtOf(robot: number): number {
    return this.casualties.get(robot)!.doubtOf(this.muster());
  }

  lose(robot: number): void {
    this.lost.add(robot);
    if (this.crew) this.hold(this.crew.pilots[robot].state);
  }

  /** Takes back the lost robots that can be flown again, and gives them. */
  readmit(): number[] {
    const crew = this.muster();
    const fit = [...this.casualties].filter(([, casualty]) => casualty.isFit(crew));
    const isStill = (robot: number): boolean => isAtRest(crew.pilots[robot].state);
    if (fit.length === 0 || !crew.present(crew.pilots.keys()).every(isStill)) return [];
    const { poses } = crew;
    for (const [robot, casualty] of fit) {
      poses[robot] = casualty.pose;
      this.casualties.delete(robot);
      this.lost.delete(robot);
    }
    this.enlist(poses);
    return fit.map(([robot]) => robot);
  }

  /** Whatever is below them, the lost robots are to land. */
  abandonAll(): void {
    for (const casualty of this.casualties.values()) casualty.isAbandoned = true;
  }

  /** `onMove` is called at each tick, once the playback has taken its place in the plan. */
  *play(
    playback: Playback,
    excerpt: Excerpt,
    cockpit: Cockpit,
    onMove: () => void,
  ): Flying<"ended" | "stopped"> {
    [this.playback, this.crew] = [playback, undefined];
    const beats = playback.play(excerpt, cockpit);
    for (let next = beats.next(); ; next = beats.next()) {
      onMove();
      if (next.done) return next.value;
      this.silences.note(this.now, next.value, playback);
      yield next.value;
    }
  }

  /** Puts the robots under the guard, unless they are already. */
  muster(): Crew {
    if (this.crew) return this.crew;
    const { silences, swarm, lost, now, poses } = this;
    for (const robot of lost) {
      if (silences.quiet.has(robot)) {
        poses[robot] =
          silences.destinationOf(robot) ??
          likelyStopOf(swarm[robot].state, this.stage.vehicleOf(robot), this.options.allowances);
      }
      this.hold(createState(robot, poses[robot], now));
    }
    return this.enlist(poses);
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
    const { crew, playback, compiled, swarm, silences } = this;
    if (!crew) return playback.beat(due, playback.time);
    for (const [robot, casualty] of this.casualties) {
      casualty.tend(crew, swarm[robot], silences.quiet.has(robot));
    }
    crew.fly(swarm);
    const { time } = compiled;
    const beat = { time, waiting: true, until: time, commands: crew.commands, due };
    silences.note(this.now, beat);
    return beat;
  }

  private enlist(poses: readonly Pose[]): Crew {
    const { stage, journal, swarm, lost, now } = this;
    this.crew = new Crew({ ...this.options, stage, journal }, poses, now, lost);
    for (const pilot of this.crew.pilots) {
      pilot.chart = pilot.chart.with(swarm[pilot.command.robot].sensed);
    }
    return this.crew;
  }

  private hold(state: RobotState): void {
    const { robot } = state;
    const { silences, swarm } = this;
    const [isQuiet, keepsPlace] = [silences.quiet.has(robot), !!silences.destinationOf(robot)];
    this.casualties.set(robot, new Casualty(state, swarm[robot], isQuiet, keepsPlace));
  }
}
