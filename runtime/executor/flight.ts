// Takes a mission through its statements: proven ones are played, reactive ones are flown under the
// guard, and what follows one of those is planned and proven again unless the plan still holds.
import type { Diagnostic, Span } from "../../compiler/ir/diagnostic.ts";
import { formatList, formatTime } from "../../compiler/ir/format.ts";
import { type Statement, stepsOf } from "../../compiler/ir/mission.ts";
import type { Action, Leg, Plan } from "../../compiler/ir/plan.ts";
import { moves } from "../geometry/solids.ts";
import { distance, type Position } from "../geometry/vector.ts";
import type { Allowances } from "../guard/contract.ts";
import type { Backends } from "../planning/backends.ts";
import { Refusal, refusalAt } from "../planning/refusal.ts";
import { replan } from "../planning/replan.ts";
import { mapSteps, sourcesIn, withFinds } from "../planning/situation.ts";
import { Stage } from "../planning/stage.ts";
import { findUnimplemented } from "../planning/unimplemented.ts";
import { checkDeadlines } from "../proof/timing.ts";
import { Timetable } from "../proof/timetable.ts";
import { reacts } from "../reactive/briefing.ts";
import { Crew, type Routine } from "../reactive/crew.ts";
import { landAll } from "../reactive/descent.ts";
import { halt } from "../reactive/settle.ts";
import { Sortie } from "../reactive/sortie.ts";
import { STEPS } from "../registry.ts";
import type { Pose } from "../trajectory/pieces.ts";
import { type Command, positionOf, type Telemetry } from "./driver.ts";
import { type Alarm, Failsafes } from "./failsafes.ts";
import { Journal } from "./journal.ts";
import { TICK } from "./model.ts";
import { type Beat, type Cockpit, type Excerpt, type Flying, Playback } from "./playback.ts";
import { type Act, programmeOf } from "./programme.ts";
import type { Radio } from "./radio.ts";

export interface FlightOptions {
  backends: Backends;
  radio: Radio;
  allowances: Allowances;
  guarded: boolean;
  /** Baked legs run their strategies too. */
  live: boolean;
  /** Whether a robot flies on to the end of a proven statement without its link. */
  holdsPlan(robot: number): boolean;
  /** Performs an action. For a `wait`, it is asked at each tick until it says to go on. */
  act(action: Action): boolean;
}

/** Thrown to leave whatever is being flown. */
class Interruption extends Error {
  override name = "Interruption";
  readonly alarm: Alarm;

  constructor(alarm: Alarm) {
    super(alarm.kind);
    this.alarm = alarm;
  }
}

/** Metres, radians or seconds by which the flight may differ from the plan and still be on it. */
const ON_PLAN = 1e-6;
/** Where a statement cannot be proven for moving obstacles, it is tried so often, so far apart. */
const RETRIES = 10;
const RETRY_AFTER = 1;

export class Flight implements Cockpit {
  now = 0;
  /** As they were flown, on the flight's clock. */
  readonly legs: Leg[] = [];
  readonly actions: Action[] = [];
  readonly journal = new Journal();
  readonly diagnostics: Diagnostic[] = [];
  completed = false;
  private readonly plan: Plan;
  private readonly options: FlightOptions;
  private readonly compiled: Playback;
  private readonly failsafes: Failsafes;
  private readonly finds = new Map<string, Position>();
  private readonly lost = new Set<number>();
  /** Those of them that went on with the proven statement that they were in. */
  private readonly flewOn = new Set<number>();
  private swarm: readonly Telemetry[] = [];
  /** The robots are in the hands of one of these: the crew's, if there is one. */
  private playback: Playback;
  private crew: Crew | undefined;
  private sortie: Sortie | undefined;
  private alarms: Alarm[] = [];
  /** When the statement that is being played began. */
  private began = 0;
  private knownStage: Stage | undefined;

  constructor(plan: Plan, options: FlightOptions) {
    this.plan = plan;
    this.options = options;
    this.playback = this.compiled = new Playback(plan, true);
    this.failsafes = new Failsafes(plan.mission);
  }

  /** Begins a tick. */
  observe(now: number, swarm: readonly Telemetry[]): void {
    this.now = now;
    this.swarm = swarm;
    if (this.crew) this.crew.now = now;
    for (let alarm; (alarm = this.failsafes.check(now, swarm, this.commands));) this.raise(alarm);
  }

  *fly(): Flying {
    let task: Flying | undefined = this.flyMission();
    for (let isLanding = false; task;) {
      try {
        yield* task;
        task = this.completed || isLanding ? undefined : this.land();
        isLanding = true;
      } catch (error) {
        if (error instanceof Refusal) this.diagnostics.push(...error.diagnostics);
        else if (!(error instanceof Interruption)) throw error;
        const handler = error instanceof Interruption ? error.alarm.handler : undefined;
        isLanding = !handler;
        task = handler ? this.guarded(handler.body, -1, true) : this.land();
      }
    }
    const timetable = new Timetable({
      ...this.plan,
      legs: this.legs.filter(({ index }) => index >= 0),
    });
    if (this.completed && this.knownStage) this.diagnostics.push(...checkDeadlines(timetable));
    const { time } = this.playback;
    yield this.crew ? this.beat(this.now) : this.playback.beat(this.now, time);
  }

  act(action: Action): boolean {
    const done = this.options.act(action);
    if (done) this.actions.push({ ...action, time: this.now });
    return done;
  }

  mustStop(): boolean {
    return this.alarms.some((alarm) => !this.fliesOn(alarm));
  }

  private get commands(): readonly Command[] {
    return (this.crew ?? this.playback).commands;
  }

  /** A plan that is only played needs none of this. */
  private get stage(): Stage {
    return (this.knownStage ??= new Stage(this.plan.mission));
  }

  private *flyMission(): Flying {
    const acts = programmeOf(this.plan);
    if (acts.length === 0)
      yield* this.play(
        this.compiled,
        { from: 0, to: this.plan.duration, actions: this.plan.actions },
        [],
      );
    for (const act of acts) {
      const steps = stepsOf([act.statement]);
      const isReactive = steps.some((step) => reacts(step, STEPS));
      const isRehearsed = act.legs.some(({ status }) => status === "rehearsed");
      const mayPlay = this.lost.size === 0 && !isRehearsed && !(isReactive && this.options.live);
      if (mayPlay && this.holds(act)) yield* this.play(this.compiled, act, act.legs);
      else if (mayPlay && !isReactive) yield* this.playAnew(act);
      else yield* this.guarded([act.statement], act.index);
    }
    this.completed = true;
  }

  /** Whether what was proven of a statement is true of this flight. */
  private holds({ statement, from }: Act): boolean {
    const isTimely =
      Math.abs(this.now - from) <= ON_PLAN || !this.plan.mission.world.obstacles.some(moves);
    if (!this.crew && this.playback === this.compiled) return true;
    if (!isTimely || stepsOf([statement]).some((step) => sourcesIn(step).length > 0)) return false;
    const planned = this.compiled.posesAt(from);
    return this.poses.every(
      ({ position, yaw }, robot) =>
        distance(position, planned[robot].position) <= ON_PLAN &&
        Math.abs(yaw - planned[robot].yaw) <= ON_PLAN,
    );
  }

  private get poses(): Pose[] {
    return this.crew
      ? this.crew.situation.poses.slice()
      : this.playback.posesAt(this.playback.time);
  }

  private *play(playback: Playback, excerpt: Excerpt, legs: readonly Leg[]): Flying {
    [this.playback, this.crew, this.began] = [playback, undefined, this.now];
    const first = this.legs.length;
    const offset = Math.abs(this.now - excerpt.from) <= ON_PLAN ? 0 : this.now - excerpt.from;
    for (const leg of legs)
      this.legs.push({ ...leg, start: leg.start + offset, end: leg.end + offset });
    if ((yield* playback.play(excerpt, this)) === "stopped") {
      const begun = this.legs.splice(first).filter(({ start }) => start < this.now);
      for (const leg of begun) this.legs.push({ ...leg, end: Math.min(leg.end, this.now) });
    }
    this.heedAlarms();
  }

  private *playAnew({ statement, index }: Act): Flying {
    const { seed, mission } = this.plan;
    const placed = mapSteps(statement, (step) => withFinds(step, this.finds));
    for (let tries = 1; ; tries++) {
      const crew = this.muster();
      const { backends } = this.options;
      const { plan, diagnostics } = replan(this.stage, placed, crew.situation, { seed, backends });
      if (plan) {
        const legs = plan.legs.map((leg) => ({ ...leg, index: index + leg.index }));
        this.journal.record("replan", this.now, [...new Set(legs.flatMap(({ robots }) => robots))]);
        return yield* this.play(
          new Playback(plan, false),
          { ...plan, from: 0, to: plan.duration },
          legs,
        );
      }
      if (tries === RETRIES || !mission.world.obstacles.some(moves)) {
        const cause = diagnostics.find(({ severity }) => severity === "error")!;
        throw refusalAt(cause.span, {
          code: "replan-failed",
          message: `this cannot be flown from where the robots are at ${formatTime(this.now)}, so they land: ${cause.message}`,
          hint: cause.hint,
          related: cause.related,
          details: { ...cause.details, time: this.now, cause: cause.code },
        });
      }
      yield* this.steer(linger(crew, RETRY_AFTER));
    }
  }

  /** A handler's steps are none of the body's, and their legs have the index -1. */
  private *guarded(statements: readonly Statement[], index: number, isHandler = false): Flying {
    const { mission } = this.plan;
    const part = { ...mission, handlers: [], body: [...statements] };
    const missing = findUnimplemented(part, STEPS, this.options.backends);
    if (missing.length > 0) throw new Refusal(missing);
    const [crew, first] = [this.muster(), this.legs.length];
    const sortie = (this.sortie = this.newSortie(crew));
    try {
      if (isHandler) yield* this.steer(halt(crew, [...crew.pilots.keys()]));
      if (isHandler) crew.pilots.forEach((_, robot) => (crew.courses[robot] = crew.station(robot)));
      yield* this.steer(sortie.fly(statements, Math.max(0, index)));
    } finally {
      this.sortie = undefined;
      if (isHandler) for (const leg of this.legs.slice(first)) leg.index = -1;
    }
  }

  private *land(): Flying {
    const [crew, first] = [this.muster(), this.legs.length];
    const landing = landAll(crew, (step) => this.newSortie(crew).fly([step], 0));
    const aloft = yield* this.steer(landing, false);
    this.legs.splice(first);
    if (aloft.length === 0) return;
    const robots = aloft.map((robot) => this.stage.nameOf(robot));
    this.diagnostics.push({
      code: "cannot-land",
      severity: "error",
      message: `no clear place to land was reached by ${formatList(robots)}`,
      span: this.plan.mission.span,
      details: { robots, time: this.now },
    });
  }

  private newSortie(crew: Crew): Sortie {
    const { finds, legs, plan, options } = this;
    const act = (action: Action): boolean => this.act(action);
    return new Sortie(crew, {
      steps: STEPS,
      backends: options.backends,
      seed: plan.seed,
      finds,
      legs,
      act,
    });
  }

  private *steer<Result>(routine: Routine<Result>, heedsAlarms = true): Flying<Result> {
    for (;;) {
      if (heedsAlarms) this.heedAlarms();
      const progress = routine.next();
      if (progress.done) return progress.value;
      yield this.beat(this.now + TICK);
    }
  }

  private beat(due: number): Beat {
    const { time } = this.compiled;
    this.crew!.fly(this.swarm);
    return { time, waiting: true, until: time, commands: this.commands, due };
  }

  /** Puts the robots, which are at rest, under the guard, unless they are already. */
  private muster(): Crew {
    if (this.crew) return this.crew;
    const { stage, journal, swarm, lost, now } = this;
    const poses = this.poses.map((pose, robot) => {
      const isAdrift = lost.has(robot) && !this.flewOn.has(robot);
      return isAdrift ? { ...pose, position: positionOf(swarm[robot].state) } : pose;
    });
    this.crew = new Crew({ ...this.options, stage, journal }, poses, now, lost);
    this.crew.pilots.forEach(
      (pilot, robot) => (pilot.chart = pilot.chart.with(swarm[robot].sensed)),
    );
    return this.crew;
  }

  /** The others are safest keeping to the plan, if the robot that they have lost is keeping to it. */
  private fliesOn({ kind, robot }: Alarm): boolean {
    return kind === "link-lost" && this.flewOn.has(robot);
  }

  private raise(alarm: Alarm): void {
    const { kind, robot, handler } = alarm;
    const spared = kind !== "battery" && !handler && (this.sortie?.canSpare(robot) ?? false);
    this.journal.record(kind, this.now, [robot]);
    this.diagnostics.push(this.failsafes.describe(alarm, this.spanOf(robot), spared));
    if (!spared) this.alarms.push(alarm);
    if (kind === "battery") return;
    this.lost.add(robot);
    const isOnBoard =
      !this.crew && this.playback === this.compiled && this.options.holdsPlan(robot);
    if (kind === "link-lost" && isOnBoard && this.swarm[robot].state.measured > this.began) {
      this.flewOn.add(robot);
    }
  }

  /** Of several alarms, one that has no handler lands the robots. */
  private heedAlarms(): void {
    const alarms = this.alarms.splice(0);
    if (alarms.length > 0)
      throw new Interruption(alarms.find(({ handler }) => !handler) ?? alarms[0]);
  }

  private spanOf(robot: number): Span {
    const leg = this.legs.findLast(
      ({ start, robots }) => start <= this.now && robots.includes(robot),
    );
    return leg?.span ?? this.plan.mission.span;
  }
}

function* linger(crew: Crew, seconds: number): Routine {
  for (const end = crew.now + seconds; crew.now < end;) yield;
  yield* halt(crew, [...crew.pilots.keys()]);
}
