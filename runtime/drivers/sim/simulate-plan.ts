import type { Diagnostic } from "../../../compiler/ir/diagnostic.ts";
import { formatTime } from "../../../compiler/ir/format.ts";
import type { Plan } from "../../../compiler/ir/plan.ts";
import { VirtualClock } from "../../executor/clock.ts";
import type { Command, Tick } from "../../executor/driver.ts";
import { execute, type Outcome } from "../../executor/execute.ts";
import { TICK } from "../../executor/model.ts";
import { LocalRadio } from "../../executor/radio.ts";
import type { Trace } from "../../executor/trace.ts";
import { measureFlight } from "../../metrics/measure-flight.ts";
import type { Backends } from "../../planning/backends.ts";
import { seedOf } from "./chance.ts";
import { chooseModel } from "./choose-model.ts";
import { allowancesOf, type Conditions, resolveConditions } from "./conditions.ts";
import { PairJudge } from "./pair-judge.ts";
import { MOST_POSES, mostTicks, Recorder, RecorderFull } from "./recorder.ts";
import { diagnoseCollisions, named, type Report, summariseFlownLeg } from "./report.ts";
import { SimulatedDriver } from "./simulated-driver.ts";
import { WorldJudge } from "./world-judge.ts";

export interface SimulationOptions extends Partial<Conditions> {
  /** For the legs that are steered or planned in flight. By default, the stdlib's. */
  backends?: Backends;
  /** False leaves the metrics out of the report, which saves time in a campaign. */
  metrics?: boolean;
  onProgress?: (progress: { message: string; done: number; total: number }) => void;
}

export interface Simulation {
  /** Absent where the flight is too long to simulate. */
  flight?: { report: Report; trace: Trace };
  diagnostics: Diagnostic[];
}

/**
 * Flies a plan through the executor on a virtual clock, and judges what really happens. Rejects
 * with a RangeError if an option is out of its range.
 */
export async function simulatePlan(
  plan: Plan,
  options: SimulationOptions = {},
): Promise<Simulation> {
  const conditions = resolveConditions(plan, options);
  const poses = mostTicks(plan) * plan.robots.length;
  if (poses > MOST_POSES) {
    const longest = Math.floor((plan.duration * MOST_POSES) / poses);
    return { diagnostics: [tooLong(plan, formatTime(plan.duration), longest)] };
  }

  const driver = new SimulatedDriver(plan, conditions);
  const recorder = new Recorder(plan, driver);
  const pairs = new PairJudge(plan.mission, driver);
  const world = new WorldJudge(plan.mission, driver);
  const clock = new VirtualClock();
  const total = plan.duration;
  let last!: { tick: Tick; commands: readonly Command[] };
  const watch = (tick: Tick, commands: readonly Command[]): void => {
    const sweep = recorder.record(tick.now, commands);
    pairs.judge(sweep);
    world.judge(sweep);
    last = { tick, commands };
    options.onProgress?.({ message: "simulating", done: Math.min(total, tick.now), total });
  };
  let outcome: Outcome;
  try {
    outcome = await execute(plan, {
      drivers: [driver],
      clock,
      operator: { continues: () => true },
      backends: options.backends,
      radio: new LocalRadio({ ...conditions, seed: seedOf(conditions.seed, "radio") }),
      allowances: allowancesOf(conditions),
      unguarded: !conditions.guard,
      live: conditions.live,
      onTick: watch,
    });
    // A robot that was lost flies on by itself, and may yet hit something.
    while (last.commands.some((command) => driver.isAdrift(command))) {
      await clock.sleepUntil(last.tick.now + TICK);
      const tick = { ...last.tick, now: clock.now() };
      driver.read(tick.now);
      watch(tick, last.commands);
      driver.send(tick, last.commands);
    }
  } catch (error) {
    if (!(error instanceof RecorderFull)) throw error;
    return { diagnostics: [tooLong(plan, "longer than planned", Math.floor(clock.now()))] };
  }

  const { completed, legs, actions } = outcome;
  const trace = recorder.trace();
  const collisions = inOrder([...pairs.collisions, ...world.collisions, ...driver.crashes]);
  const events = inOrder([...outcome.events, ...driver.sightings.events]);
  const diagnostics = [...diagnoseCollisions(plan, collisions, legs), ...outcome.diagnostics];
  const allowsForLoss = conditions.guard && conditions.loss > 0;
  const guarded = allowsForLoss ? legs.filter(({ status }) => status === "rehearsed") : [];
  const report: Report = {
    format: "skein-report",
    version: 1,
    ok: completed && diagnostics.every(({ severity }) => severity !== "error"),
    mission: plan.mission.name,
    seed: plan.seed,
    model: conditions.model,
    modelReason: chooseModel(plan, options).reason,
    conditions,
    completed,
    duration: last.tick.now,
    legs: legs.map((leg) => summariseFlownLeg(plan, leg)),
    proof: plan.proof,
    measured: { separation: pairs.closest, clearance: world.closest },
    collisions,
    actions: actions.map((action) => named(plan, action)),
    events: events.map((event) => named(plan, event)),
    diagnostics: outcome.diagnostics,
    robots: recorder.robotReports(guarded),
    metrics: options.metrics === false ? undefined : measureFlight(plan, trace, legs, events),
  };
  return { flight: { report, trace }, diagnostics };
}

function inOrder<Timed extends { time: number }>(list: Timed[]): Timed[] {
  return list.sort((a, b) => a.time - b.time);
}

function tooLong(plan: Plan, duration: string, longest: number): Diagnostic {
  return {
    code: "simulation-too-long",
    severity: "error",
    message: `the flight takes ${duration}, and the simulator can record about ${formatTime(longest)} of this many robots`,
    span: plan.mission.span,
    hint: "`skein compile` proves the mission without simulating it",
  };
}
