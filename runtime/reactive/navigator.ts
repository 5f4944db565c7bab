// In a real flight, planning is done on another thread while the robots hold. Jobs and their answers
// are plain data, so that they can be posted.
import type { Diagnostic } from "../../compiler/ir/diagnostic.ts";
import type { Statement, Step } from "../../compiler/ir/mission.ts";
import { Refusal } from "../planning/refusal.ts";
import type { Situation } from "../planning/situation.ts";
import type { Muster } from "./briefing.ts";
import type { Routine } from "./crew.ts";
import type { Outlook } from "./itinerary.ts";

export type Job =
  | { kind: "itinerary"; step: Step; index: number; outlook: Outlook }
  | { kind: "routes"; step: Step; index: number; outlook: Outlook; muster: Omit<Muster, "chart"> }
  | { kind: "statement"; statement: Statement; situation: Situation };

export type Answer = { result: unknown } | { refusal: readonly Diagnostic[] };

export interface Navigator {
  /** Starts a job. What it gives is asked at each tick, until it has the answer or throws. */
  ask(job: Job): () => Answer | undefined;
}

/** The result of a job, which `work` gives on the spot where there is no navigator. */
export function* consult<Result>(
  navigator: Navigator | undefined,
  job: Job,
  work: () => Result,
): Routine<Result> {
  if (!navigator) return work();
  const poll = navigator.ask(job);
  for (let answer = poll(); ; answer = poll()) {
    if (answer && "refusal" in answer) throw new Refusal(answer.refusal);
    if (answer) return answer.result as Result;
    yield;
  }
}
