import type { Diagnostic } from "../../../compiler/ir/diagnostic.ts";
import { formatTime } from "../../../compiler/ir/format.ts";
import type { Plan } from "../../../compiler/ir/plan.ts";
import { VirtualClock } from "../../executor/clock.ts";
import { execute } from "../../executor/execute.ts";
import type { Trace } from "../../executor/trace.ts";
import { KinematicDriver } from "./kinematic-driver.ts";
import { PairJudge } from "./pair-judge.ts";
import { mostTicks, Recorder } from "./recorder.ts";
import { diagnoseCollisions, type Report, summariseLegs } from "./report.ts";
import { WorldJudge } from "./world-judge.ts";

/** The trace is held in memory, and this many poses take 1.6 GB. */
const MOST_POSES = 100_000_000;

export interface SimulationOptions {
  onProgress?: (progress: { message: string; done: number; total: number }) => void;
}

export interface Simulation {
  /** Absent where the plan is too long to simulate. */
  flight?: { report: Report; trace: Trace };
  diagnostics: Diagnostic[];
}

/** Flies a plan through the executor on a virtual clock, and judges what really happens. */
export async function simulatePlan(
  plan: Plan,
  { onProgress }: SimulationOptions = {},
): Promise<Simulation> {
  const poses = mostTicks(plan) * plan.robots.length;
  if (poses > MOST_POSES) return { diagnostics: [tooLong(plan, poses)] };

  const driver = new KinematicDriver(plan.robots.length);
  const recorder = new Recorder(plan, driver);
  const pairs = new PairJudge(plan.mission, driver);
  const world = new WorldJudge(plan.mission, driver);
  const { duration } = await execute(plan, {
    drivers: [driver],
    clock: new VirtualClock(),
    operator: { continues: () => true },
    onTick({ now, time }, commands) {
      const sweep = recorder.record(now, commands);
      pairs.judge(sweep);
      world.judge(sweep);
      onProgress?.({ message: "simulating", done: time, total: plan.duration });
    },
  });

  const collisions = [...pairs.collisions, ...world.collisions].sort((a, b) => a.time - b.time);
  const report: Report = {
    format: "skein-report",
    version: 1,
    ok: collisions.length === 0,
    mission: plan.mission.name,
    seed: plan.seed,
    model: "kinematic",
    duration,
    legs: summariseLegs(plan),
    proof: plan.proof,
    measured: { separation: pairs.closest, clearance: world.closest },
    collisions,
    actions: plan.actions.map((action) => ({
      ...action,
      robots: action.robots.map((robot) => plan.robots[robot].name),
    })),
    robots: recorder.robotReports(),
  };
  return {
    flight: { report, trace: recorder.trace() },
    diagnostics: diagnoseCollisions(plan, collisions),
  };
}

function tooLong(plan: Plan, poses: number): Diagnostic {
  const longest = Math.floor((plan.duration * MOST_POSES) / poses);
  return {
    code: "simulation-too-long",
    severity: "error",
    message: `the flight takes ${formatTime(plan.duration)}, and the simulator can record about ${formatTime(longest)} of this many robots`,
    span: plan.mission.span,
    hint: "`skein compile` proves the mission without simulating it",
  };
}
