import type { Backends } from "../planning/backends.ts";
import { attempt, Refusal } from "../planning/refusal.ts";
import { replan } from "../planning/replan.ts";
import type { Stage } from "../planning/stage.ts";
import { briefStep, planItinerary } from "../reactive/itinerary.ts";
import type { Answer, Job } from "../reactive/navigator.ts";
import { STEPS } from "../registry.ts";

/** What a navigator's thread does. `stage` is the whole mission's, and `seed` its plan's. */
export function solveJob(job: Job, stage: Stage, backends: Backends, seed: number): Answer {
  const result = attempt(() => {
    if (job.kind === "statement") {
      return replan(stage, job.statement, job.situation, { seed, backends });
    }
    const prospect = { steps: STEPS, backends, stage, seed, ...job.outlook };
    if (job.kind === "itinerary") return planItinerary(job.step, job.index, prospect);
    return briefStep(job.step, job.index, prospect, job.muster).routes;
  });
  return result instanceof Refusal ? { refusal: result.diagnostics } : { result };
}
