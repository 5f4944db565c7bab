// Watches a flight from outside the executor: it speaks for the operator, keeps the log, and brings
// the robots down for the reasons that the executor cannot know.
import type { Diagnostic } from "../../compiler/ir/diagnostic.ts";
import { formatTime } from "../../compiler/ir/format.ts";
import type { Plan } from "../../compiler/ir/plan.ts";
import { type Command, positionOf, type Telemetry } from "../../runtime/executor/driver.ts";
import type { Execution, Operator, Outcome } from "../../runtime/executor/execute.ts";
import type { Business, Wish } from "../../runtime/executor/flight.ts";
import type { FlightLog } from "../log/flight-log.ts";
import type { Level } from "../log/format.ts";
import type { Controls } from "./controls.ts";
import { type Cause, causeOf, OPERATOR } from "./finding.ts";
import type { Fleet } from "./fleet.ts";
import type { FlyOptions } from "./options.ts";
import type { Company } from "./peers/company.ts";
import type { PlanningThread } from "./planning-thread.ts";
import { errorOf, type Status, stepsAt } from "./status.ts";
import type { Tracker } from "./tracker/tracker.ts";

export interface Watched {
  fleet: Fleet;
  controls: Controls;
  tracker?: Tracker;
  planner?: PlanningThread;
  /** Where this process flies only one of the robots. */
  company?: Company;
}

export class Tower implements Operator {
  log: FlightLog | undefined;
  /** The first reason to land. */
  cause: Cause | undefined;
  /** Of the last tick. */
  status: Status | undefined;
  soFar: Outcome | undefined;
  private readonly plan: Plan;
  private readonly watched: Watched;
  private readonly options: FlyOptions;
  /** How many of the executor's diagnostics have been passed on. */
  private told = 0;
  /** A `wait` has held this tick up. */
  private isWaiting = false;
  private business: Business = "mission";
  /** Once the motors are stopped: how many of them came before that. */
  private halted: { after: number; diagnostic: Diagnostic } | undefined;

  constructor(plan: Plan, watched: Watched, options: FlyOptions) {
    this.plan = plan;
    this.watched = watched;
    this.options = options;
  }

  land(cause: Cause): void {
    this.cause ??= cause;
    this.watched.planner?.hurry();
  }

  /** The motors have been stopped. */
  halt(): void {
    const { soFar, plan } = this;
    const cause = {
      code: "motors-stopped",
      message: "the operator stops the motors",
      hint: "look each robot over, and restart it before it flies again",
    };
    this.land(cause);
    if (!soFar) return;
    const { duration: time, legs, diagnostics } = soFar;
    const span = legs.findLast(({ start }) => start <= time)?.span ?? plan.mission.span;
    const message = `${cause.message} at ${formatTime(time)}`;
    const diagnostic = {
      ...cause,
      severity: "error" as const,
      message,
      span,
      details: { time },
    };
    this.halted = { after: diagnostics.length, diagnostic };
  }

  continues(): boolean {
    this.isWaiting = !this.watched.controls.takeLeave();
    return !this.isWaiting;
  }

  wish(): Wish {
    if (this.cause) return "land";
    // A pause must not hold up a failsafe's handler.
    const { controls, company } = this.watched;
    return (controls.isPaused || company?.isPaused) && this.business === "mission"
      ? "pause"
      : "fly";
  }

  note(level: Level, text: string): void {
    this.log?.note(level, text);
    this.shield(() => this.options.onNote?.(level, text));
  }

  /** What a listener throws lands the robots under the guard, and does not break the loop. */
  shield(work: () => void): void {
    try {
      work();
    } catch (error) {
      this.land(causeOf(error));
    }
  }

  readonly onTick: NonNullable<Execution["onTick"]> = (
    tick,
    commands,
    swarm,
    progress,
    business,
  ) => {
    const soFar = (this.soFar = this.explain(progress));
    this.business = business;
    if (business !== "mission") this.watched.planner?.hurry();
    this.log?.tick(tick, commands, swarm, soFar);
    this.shield(() => {
      const { tracker, controls, company } = this.watched;
      for (const fault of [
        tracker?.watch(swarm),
        company?.watch(soFar, business, controls.isPaused),
      ]) {
        if (fault) this.land(fault);
      }
      const status = this.statusAt(tick.now, commands, swarm, soFar);
      if (status.phase !== (this.status?.phase ?? "flying")) this.log?.note("info", status.phase);
      [this.status, this.isWaiting] = [status, false];
      controls.standAt(status.phase === "waiting");
      const news = soFar.diagnostics.slice(this.told);
      this.told = soFar.diagnostics.length;
      for (const { severity, message } of news) this.options.onNote?.(severity, message);
      this.options.onStatus?.(status);
    });
  };

  /** To the executor every wish to land is the operator's, and stopped motors are robots that fail. */
  explain(outcome: Outcome): Outcome {
    const { cause, halted } = this;
    const diagnostics = outcome.diagnostics.slice(0, halted?.after).map((found) => {
      if (found.code !== "aborted" || !cause || cause === OPERATOR) return found;
      const message = `at ${formatTime(Number(found.details?.time))}, ${cause.message}, so all land`;
      return { ...found, ...cause, message };
    });
    return { ...outcome, diagnostics: halted ? [...diagnostics, halted.diagnostic] : diagnostics };
  }

  private statusAt(
    time: number,
    commands: readonly Command[],
    swarm: readonly Telemetry[],
    { legs }: Outcome,
  ): Status {
    const { fleet, company } = this.watched;
    const virtual = new Set(fleet.virtual);
    const robots = swarm.map((telemetry, robot) => ({
      name: this.plan.robots[robot].name,
      virtual: virtual.has(robot),
      status: telemetry.status,
      reason: telemetry.reason,
      position: positionOf(telemetry.state),
      error: errorOf(time, telemetry, commands[robot]),
      battery: telemetry.battery,
      quality: fleet.qualityOf(robot) ?? company?.qualityOf(robot),
    }));
    return { time, phase: this.phase, steps: stepsAt(time, legs), robots };
  }

  private get phase(): Status["phase"] {
    if (this.halted) return "stopped";
    const wish = this.wish();
    if (wish !== "fly") return wish === "land" ? "ending" : "paused";
    if (this.isWaiting) return "waiting";
    if (this.business !== "mission") return this.business === "handler" ? "handler" : "ending";
    return this.watched.planner?.isBusy ? "planning" : "flying";
  }
}
