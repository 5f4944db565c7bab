// Takes a mission through its statements: proven ones are played, reactive ones are flown under the
// guard, and what follows one of those is planned and proven again unless the plan still holds.
import type { Diagnostic, Span } from "../../compiler/ir/diagnostic.ts";
import { formatList, formatTime, messageOf } from "../../compiler/ir/format.ts";
import { type Statement, stepsOf } from "../../compiler/ir/mission.ts";
import type { Action, Leg, Plan } from "../../compiler/ir/plan.ts";
import { moves } from "../geometry/solids.ts";
import type { Position } from "../geometry/vector.ts";
import type { Backends } from "../planning/backends.ts";
import { Refusal } from "../planning/refusal.ts";
import { mapSteps, sourcesIn, withFinds } from "../planning/situation.ts";
import { findUnimplemented } from "../planning/unimplemented.ts";
import { Timetable } from "../proof/timetable.ts";
import { checkDeadlines } from "../proof/timing.ts";
import { reacts } from "../reactive/briefing.ts";
import { convene } from "../reactive/confer.ts";
import { CLOSING } from "../reactive/council.ts";
import type { Routine } from "../reactive/crew.ts";
import type { Navigator } from "../reactive/navigator.ts";
import { standBy } from "../reactive/settle.ts";
import { Sortie } from "../reactive/sortie.ts";
import { STEPS } from "../registry.ts";
import type { Telemetry } from "./driver.ts";
import { type Alarm, Failsafes } from "./failsafes.ts";
import { Helm, type HelmOptions } from "./helm.ts";
import { land } from "./landing.ts";
import { type Cockpit, type Excerpt, type Flying, Playback } from "./playback.ts";
import { type Act, programmeOf } from "./programme.ts";
import { areAlike, proveAnew, SAME } from "./rejoin.ts";

/** What the operator wants of the swarm. */
export type Wish = "fly" | "pause" | "land";

export interface FlightOptions extends HelmOptions {
  backends: Backends;
  navigator?: Navigator;
  /** Baked legs run their strategies too. */
  live: boolean;
  /** See `Execution`. */
  isReal: boolean;
  wish(): Wish;
  /** Performs an action. For a `wait`, it is asked at each tick until it says to go on. */
  act(action: Action): boolean;
}

/** What is being flown: the mission's body, or after a failsafe its handler or the landing. */
export type Business = "mission" | "handler" | "landing";

/** Thrown to leave whatever is being flown. */
class Interruption extends Error {
  override name = "Interruption";
}

/** The index of a leg that is none of the body's. */
const OF_A_HANDLER = -1;
/** Seconds for which a real flight waits to hear again from a lost drone. */
const SEARCH = 10;

export class Flight implements Cockpit {
  readonly helm: Helm;
  /** As they were flown, on the flight's clock. */
  readonly legs: Leg[] = [];
  readonly actions: Action[] = [];
  readonly diagnostics: Diagnostic[] = [];
  completed = false;
  /** What was thrown that is no fault of the mission's. The robots have been landed since. */
  crash: { error: unknown } | undefined;
  private readonly plan: Plan;
  private readonly options: FlightOptions;
  private readonly failsafes: Failsafes;
  private readonly finds = new Map<string, Position>();
  private readonly hasTraffic: boolean;
  private sortie: Sortie | undefined;
  private answer: Business = "mission";
  /** Those that have not been answered. */
  private readonly alarms: Alarm[] = [];

  constructor(plan: Plan, options: FlightOptions) {
    this.plan = plan;
    this.options = options;
    this.helm = new Helm(plan, options);
    this.failsafes = new Failsafes(plan.mission, options.allowances);
    this.hasTraffic = plan.mission.world.obstacles.some(moves);
  }

  get now(): number {
    return this.helm.now;
  }

  get business(): Business {
    if (!this.isCutShort || this.answer === "landing") return this.answer;
    return !this.crash && this.alarms.every(({ handler }) => handler) ? "handler" : "landing";
  }

  private get isCutShort(): boolean {
    return this.alarms.length > 0 || this.crash !== undefined;
  }

  /** Begins a tick. */
  observe(now: number, swarm: readonly Telemetry[]): void {
    const { helm, failsafes, options } = this;
    const alarms = failsafes.check(now, swarm, helm.commands, options.wish() === "land");
    helm.observe(now, swarm);
    for (const alarm of alarms) this.raise(alarm);
  }

  *fly(): Flying {
    this.completed = yield* this.attempt(this.flyMission());
    // Of several alarms at once, one that has no handler lands the robots.
    for (let alarms; (alarms = this.alarms.splice(0)).length > 0 && !this.crash;) {
      if (!alarms.every(({ handler }) => handler)) break;
      this.answer = "handler";
      yield* this.attempt(this.handle(alarms[0].handler!.body));
    }
    if (!this.completed) this.answer = "landing";
    if (!this.completed || this.options.isReal) yield* this.land();
    yield this.helm.beat(this.now);
  }

  /** Something was thrown. The robots stop on their paths and land. */
  fail(error: unknown): void {
    if (this.crash) return;
    this.crash = { error };
    const cause = messageOf(error);
    this.diagnostics.push({
      code: "internal-error",
      severity: "error",
      message: `something failed at ${formatTime(this.now)} (${cause}), so all land`,
      span: this.spanOf(undefined),
      details: { robots: [], time: this.now },
    });
  }

  act(action: Action): boolean {
    const done = this.options.act(action);
    if (done) this.actions.push({ ...action, time: this.now });
    return done;
  }

  wish(): "fly" | "pause" | "stop" {
    const demand = this.helm.demand;
    if (demand === "fly") return "fly";
    if (this.isCutShort) return "stop";
    if (!demand && this.options.wish() !== "pause") return "fly";
    // A proof is of one timing among moving obstacles, and a pause breaks it.
    return this.hasTraffic ? "stop" : "pause";
  }

  /** Says whether the work came to its end. */
  private *attempt(work: Flying): Flying<boolean> {
    try {
      yield* work;
      return true;
    } catch (error) {
      if (error instanceof Refusal)
        this.diagnostics.push(...error.diagnostics.map((each) => this.blameLosses(each)));
      else if (!(error instanceof Interruption)) this.fail(error);
      return false;
    }
  }

  /** The map alone would not explain such a refusal. */
  private blameLosses(refusal: Diagnostic): Diagnostic {
    const names = [...this.helm.lost].map((robot) => this.helm.stage.nameOf(robot));
    if (names.length === 0 || !/obstacle/.test(refusal.message)) return refusal;
    return {
      ...refusal,
      hint: `the space in which ${formatList(names)} may have come down is an obstacle too`,
    };
  }

  private *flyMission(): Flying {
    const { helm, plan, options } = this;
    const acts = programmeOf(plan);
    if (acts.length === 0) yield* this.play(helm.compiled, whole(plan), []);
    let hasLeft = false;
    for (const act of acts) {
      const isReactive = stepsOf([act.statement]).some((step) => reacts(step, STEPS));
      const isRehearsed = act.legs.some(({ status }) => status === "rehearsed");
      const mayPlay =
        !options.council && helm.lost.size === 0 && !isRehearsed && !(isReactive && options.live);
      if (mayPlay && this.holds(act) && (yield* this.play(helm.compiled, act, act.legs))) continue;
      hasLeft = true;
      if (mayPlay && !isReactive) while (!(yield* this.playAnew(act)));
      else yield* this.flyGuarded([act.statement], act.index);
    }
    yield* this.close();
    if (hasLeft)
      this.diagnostics.push(...checkDeadlines(new Timetable({ ...plan, legs: this.legs })));
  }

  /** Whether what was proven of a statement is true of this flight. */
  private holds({ statement, from }: Act): boolean {
    const { helm } = this;
    if (helm.isOnPlan) return true;
    if (this.hasTraffic && Math.abs(this.now - from) > SAME) return false;
    if (stepsOf([statement]).some((step) => sourcesIn(step).length > 0)) return false;
    return areAlike(helm.poses, helm.compiled.posesAt(from));
  }

  /** Says whether it was played to its end, and not broken off by a pause. */
  private *play(playback: Playback, excerpt: Excerpt, legs: readonly Leg[]): Flying<boolean> {
    const { helm } = this;
    const first = this.legs.length;
    const offset = Math.abs(this.now - excerpt.from) <= SAME ? 0 : this.now - excerpt.from;
    const flown = legs.map((leg) => ({ ...leg, start: leg.start + offset, end: leg.end + offset }));
    for (const leg of flown) this.legs.push(leg);
    let delay = offset;
    // A pause or a wait puts off all that is still to come.
    const keepTime = (): void => {
      const { time } = playback;
      if (Math.abs(this.now - time - delay) <= SAME) return;
      delay = this.now - time;
      legs.forEach(({ start, end }, at) => {
        if (start > time) flown[at].start = start + delay;
        if (end >= time) flown[at].end = end + delay;
      });
    };
    const ending = yield* helm.play(playback, excerpt, this, keepTime);
    if (ending === "stopped") {
      const begun = this.legs.splice(first).filter(({ start }) => start < this.now);
      for (const leg of begun) this.legs.push({ ...leg, end: Math.min(leg.end, this.now) });
    }
    if (this.isCutShort) throw new Interruption();
    return ending === "ended";
  }

  private *playAnew({ statement, index }: Act): Flying<boolean> {
    const { helm } = this;
    const placed = mapSteps(statement, (step) => withFinds(step, this.finds, helm.stage));
    const options = { ...this.options, seed: this.plan.seed };
    const plan = yield* this.steer(proveAnew(helm.muster(), placed, options), true);
    const legs = plan.legs.map((leg) => ({ ...leg, index: index + leg.index }));
    helm.journal.record("replan", this.now, [...new Set(legs.flatMap(({ robots }) => robots))]);
    return yield* this.play(new Playback(plan, false), whole(plan), legs);
  }

  private *flyGuarded(body: Statement[], index: number): Flying {
    const part = { ...this.plan.mission, handlers: [], body };
    const missing = findUnimplemented(part, STEPS, this.options.backends);
    if (missing.length > 0) throw new Refusal(missing);
    try {
      this.sortie = this.newSortie(this.legs);
      yield* this.steer(this.sortie.fly(body, index));
    } finally {
      this.sortie = undefined;
    }
  }

  private *handle(body: Statement[]): Flying {
    const first = this.legs.length;
    try {
      this.options.council?.adjourn("handler");
      yield* this.steer(standBy(this.helm.muster()));
      yield* this.flyGuarded(body, 0);
      yield* this.close();
    } finally {
      for (const leg of this.legs.slice(first)) leg.index = OF_A_HANDLER;
    }
  }

  /** Waits until the other processes have come to the end too. */
  private *close(): Flying {
    if (!this.options.council) return;
    yield* this.steer(convene(this.helm.muster(), CLOSING, [...this.plan.robots.keys()]));
  }

  private *land(): Flying {
    const { helm, options } = this;
    options.council?.adjourn("landing");
    const aloft = yield* land(helm, {
      navigator: options.navigator,
      fly: (step, navigator) => this.newSortie([], navigator).fly([step], 0),
      fail: (error) => this.fail(error),
      patience: options.isReal && !options.council ? SEARCH : 0,
      readmit: (robot) => this.failsafes.readmit(robot),
    });
    if (aloft.length === 0) return;
    const robots = aloft.map((robot) => helm.stage.nameOf(robot));
    this.diagnostics.push({
      code: "cannot-land",
      severity: "error",
      message: `no clear place to land was reached by ${formatList(robots)} by ${formatTime(this.now)}`,
      span: this.spanOf(aloft[0]),
      details: { robots, time: this.now },
    });
  }

  private newSortie(legs: Leg[], navigator = this.options.navigator): Sortie {
    const { finds, plan, options } = this;
    const { backends } = options;
    const act = (action: Action): boolean => this.act(action);
    const repertoire = { steps: STEPS, backends, navigator };
    return new Sortie(this.helm.muster(), { ...repertoire, seed: plan.seed, finds, legs, act });
  }

  /** With `needsAll`, it waits while any robot is quiet. */
  private steer<Result>(routine: Routine<Result>, needsAll = false): Flying<Result> {
    return this.helm.steer(routine, () => {
      if (this.isCutShort) throw new Interruption();
      const { isHeldUp, silences } = this.helm;
      return this.options.wish() !== "pause" && !isHeldUp && !(needsAll && silences.quiet.size > 0);
    });
  }

  private raise(raised: Alarm): void {
    const { kind, robot } = raised;
    const { council } = this.options;
    const isLoss = robot !== undefined && kind !== "battery";
    // A process whose own robot is lost has no more part. The others are all under the guard.
    const isOut = isLoss && robot === council?.own;
    const alarm = isOut ? { ...raised, handler: undefined, isAlone: true } : raised;
    const mayGoOn = council ? !isOut : isLoss && this.sortie?.canSpare(robot);
    const spared = isLoss && !alarm.handler && mayGoOn === true;
    this.helm.journal.record(kind, this.now, robot === undefined ? [] : [robot]);
    const diagnostic = this.failsafes.describe(alarm, this.spanOf(robot), spared);
    if (kind === "link-lost" && this.helm.silences.destinationOf(robot!)) {
      diagnostic.hint =
        "it holds its plan on board and goes on to the end of this statement, so the others first do too; shorter statements end sooner";
    }
    this.diagnostics.push(this.options.isReal ? { ...diagnostic, severity: "error" } : diagnostic);
    if (!spared) this.alarms.push(alarm);
    if (isLoss) this.helm.lose(robot);
  }

  /** Of the step that the robot, or with none anyone, began last. */
  private spanOf(robot: number | undefined): Span {
    const isOwn = ({ start, robots }: Leg): boolean =>
      start <= this.now && (robot === undefined || robots.includes(robot));
    return this.legs.findLast(isOwn)?.span ?? this.plan.mission.span;
  }
}

function whole({ duration, actions }: Plan): Excerpt {
  return { from: 0, to: duration, actions };
}
