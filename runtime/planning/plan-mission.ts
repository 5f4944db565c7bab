import { type Diagnostic, hasErrors } from "../../compiler/ir/diagnostic.ts";
import { type Mission, stepsOf } from "../../compiler/ir/mission.ts";
import type { Plan } from "../../compiler/ir/plan.ts";
import type { World } from "../../compiler/ir/world.ts";
import type { Stopwatch } from "../planners/budget.ts";
import { prove } from "../proof/prove.ts";
import { BACKENDS, STEPS } from "../registry.ts";
import type { Backends } from "./backends.ts";
import { Conductor } from "./conductor.ts";
import type { Planning } from "./manoeuvre.ts";
import { type Spare, tighten } from "./spare.ts";
import { Stage } from "./stage.ts";
import { Timeline } from "./timeline.ts";
import { findUnimplemented } from "./unimplemented.ts";

/** The refusals that another schedule may avoid. Among moving obstacles, any may be a matter of timing. */
const UNLUCKY = [
  "missed-deadline",
  "duration-limit",
  "battery-limit",
  "cannot-pass",
  "planner-failed",
];

export interface PlanOptions {
  seed?: number;
  onProgress?: (progress: { message: string; done: number; total: number }) => void;
  /** By default, the stdlib's. */
  backends?: Backends;
  /** What to keep in hand for hardware, the most first. With room for none, the plan has none. */
  spares?: readonly Spare[];
  clock?: Stopwatch;
  /** Makes only the second attempt, for a caller that has no use for the first plan. */
  isSecond?: boolean;
}

export interface Planned {
  /** Absent where the mission is refused. */
  plan?: Plan;
  diagnostics: Diagnostic[];
}

interface Against {
  world: World;
  complete: boolean;
}

/** Plans a mission and proves the plan. No plan is given that the prover has not passed. */
export function planMission(mission: Mission, options: PlanOptions = {}): Planned {
  const unimplemented = findUnimplemented(mission, STEPS, options.backends ?? BACKENDS);
  if (unimplemented.length > 0) return { diagnostics: unimplemented };
  const stage = new Stage(mission);
  const diagnostics = proveStart(stage);
  if (hasErrors(diagnostics)) return { diagnostics };

  const [most, ...less] = options.spares ?? [];
  const ample = most && planSparingly(stage, most, options);
  if (ample) return ample;
  // A mission that cannot be planned at all is refused in its own figures, and without more tries.
  const plain = planStage(stage, options);
  if (!plain.plan) return plain;
  for (const spare of less) {
    const planned = planSparingly(stage, spare, options);
    if (planned) return planned;
  }
  return plain;
}

/** Plans a stricter mission, then proves the result as a plan of the user's own. */
function planSparingly(stage: Stage, spare: Spare, options: PlanOptions): Planned | undefined {
  const { mission, standing: solids } = stage;
  const strict = new Stage(tighten(mission, spare));
  if (hasErrors(proveStart(strict))) return undefined;
  const { plan, diagnostics } = planStage(strict, options);
  if (!plan) return undefined;
  const proof = prove({ ...plan, mission }, { solids, complete: true });
  if (hasErrors(proof.diagnostics)) return undefined;
  return { plan: { ...plan, proof: proof.figures, mission }, diagnostics };
}

function proveStart({ mission, standing: solids }: Stage): Diagnostic[] {
  const robots = mission.robots.map(({ name }) => ({ name, pieces: [] }));
  return prove({ duration: 0, robots, legs: [], mission }, { solids }).diagnostics;
}

/**
 * `world` is what the plan is proven against, if that is more than is planned round. A plan that is
 * not `complete` is the rest of a flight, and may begin in the air.
 */
export function planStage(
  stage: Stage,
  options: PlanOptions,
  against: Against = { world: stage.mission.world, complete: true },
): Planned {
  const prompt = planTwice(stage, options, against, false);
  if (prompt.plan || stage.moving.owners.length === 0) return prompt;
  const patient = planTwice(stage, options, against, true);
  return patient.plan ? patient : prompt;
}

/** A joint search does better or worse by chance, so a mission that fails with one gets another. */
function planTwice(
  stage: Stage,
  options: PlanOptions,
  against: Against,
  patient: boolean,
): Planned {
  const luck = { isSecond: options.isSecond ?? false, matters: false };
  const first = planOnce({ stage, patient, luck }, options, against);
  const isUnlucky =
    stage.moving.owners.length > 0 || first.diagnostics.some(({ code }) => UNLUCKY.includes(code));
  if (first.plan || !luck.matters || luck.isSecond || !isUnlucky) return first;
  const second = planOnce({ stage, patient, luck: { ...luck, isSecond: true } }, options, against);
  return second.plan ? second : first;
}

function planOnce(
  attempt: Pick<Planning, "stage" | "patient" | "luck">,
  options: PlanOptions,
  against: Against,
): Planned {
  const { seed = 0, onProgress, backends = BACKENDS, clock } = options;
  const { mission, standing: solids } = attempt.stage;
  const timeline = new Timeline(mission);
  const total = stepsOf(mission.body).length;
  const conductor = new Conductor(
    { ...attempt, timeline, backends, seed, clock },
    STEPS,
    ({ step }) => {
      const message = `planning ${step.verb} on line ${step.span.line}`;
      onProgress?.({ message, done: timeline.legs.length, total });
    },
  );
  const refusal = conductor.conduct(mission.body);

  // What went before a refused step may be unsafe already, and is then the thing to mend first.
  const flight = timeline.flight();
  const actions = timeline.actions.toSorted((a, b) => a.time - b.time);
  const proof = prove(
    { ...flight, actions, mission: { ...mission, world: against.world } },
    { onProgress, solids, complete: against.complete && !refusal },
  );
  const errors = hasErrors(proof.diagnostics) ? proof.diagnostics : (refusal?.diagnostics ?? []);
  const diagnostics = [...distinct(timeline.warnings), ...errors];
  if (errors.length > 0) return { diagnostics };

  const { duration, robots, legs } = flight;
  const plan: Plan = {
    format: "skein-plan",
    version: 1,
    duration,
    seed,
    robots,
    legs,
    actions,
    proof: proof.figures,
    mission,
  };
  return { plan, diagnostics };
}

/** A step in a loop says the same thing only once. */
function distinct(diagnostics: readonly Diagnostic[]): Diagnostic[] {
  const keyOf = ({ span, message }: Diagnostic): string => JSON.stringify([span, message]);
  return [...new Map(diagnostics.map((each) => [keyOf(each), each])).values()];
}
