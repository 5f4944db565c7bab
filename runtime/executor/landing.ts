// The end of a flight that is cut short. Nothing interrupts it, and it needs no planner to succeed.
import type { Step } from "../../compiler/ir/mission.ts";
import { Refusal, refusalAt } from "../planning/refusal.ts";
import type { Crew, Routine } from "../reactive/crew.ts";
import { aloftIn, landAll } from "../reactive/descent.ts";
import type { Navigator } from "../reactive/navigator.ts";
import { standBy } from "../reactive/settle.ts";
import type { Helm } from "./helm.ts";
import { TICK } from "./model.ts";
import type { Flying } from "./playback.ts";

/** Seconds for which a plan is waited for. The navigator may be busy with the step that was left. */
const PLANNING = 3;
/** Seconds for which a robot that has gone quiet is waited for, to be heard or given up. */
const ROLL_CALL = 1;
/** Seconds. */
const [LONGEST_DESCENT, LONGEST_COMPANY] = [30, 180];

export interface LandingOptions {
  navigator?: Navigator;
  /** Flies a step under the guard. */
  fly(step: Step, navigator?: Navigator): Routine;
  /** Told what a planner throws. */
  fail(error: unknown): void;
  /** Seconds for which lost drones are waited for, once the others are down. */
  patience: number;
  /** Told of each that is flown again. */
  readmit(robot: number): void;
}

/** Gives the robots that reached no clear place. */
export function* land(helm: Helm, options: LandingOptions): Flying<number[]> {
  const landPresent = (): Flying<number[]> =>
    helm.steer(
      landAll(
        helm.muster(),
        (step) => move(helm, step, options),
        (robot) => helm.doubtOf(robot),
      ),
      () => true,
    );
  yield* helm.steer(takeStock(helm), () => true);
  let aloft = yield* landPresent();
  for (const end = helm.now + options.patience; helm.awaitsCasualty && helm.now < end;) {
    const robots = helm.readmit();
    for (const robot of robots) options.readmit(robot);
    if (robots.length > 0) aloft = yield* landPresent();
    else yield helm.beat(helm.now + TICK);
  }
  helm.abandonAll();
  // The flight, and so its log, lasts until they are down.
  const end = helm.now + (options.patience > 0 ? LONGEST_DESCENT : 0);
  while (helm.hasDescent && helm.now < end) yield helm.beat(helm.now + TICK);
  yield* helm.steer(seeOthersDown(helm.muster()), () => true);
  return aloft;
}

/** A process that left would be an obstacle to those that are still to land beside it. */
function* seeOthersDown(crew: Crew): Routine {
  if (!crew.council || crew.lost.has(crew.council.own)) return;
  const end = crew.now + LONGEST_COMPANY;
  while (aloftIn(crew).some((robot) => !crew.isOwn(robot)) && crew.now < end) yield;
}

/** Where the others may land depends on whether a quiet robot is about to be lost. */
function* takeStock(helm: Helm): Routine {
  const [crew, end] = [helm.muster(), helm.now + ROLL_CALL];
  yield* standBy(crew);
  while (crew.present(helm.silences.quiet).length > 0 && helm.now < end) yield;
}

/** Any failure is a refusal, after which the robots go straight for their places. */
function* move(helm: Helm, step: Step, options: LandingOptions): Routine {
  const { navigator } = options;
  const none = refusalAt(step.span, { code: "replan-failed", message: "no way was planned" });
  const hurried: Navigator | undefined = navigator && {
    ask(job) {
      const [poll, end] = [navigator.ask(job), helm.now + PLANNING];
      return () => poll() ?? (helm.now < end ? undefined : { refusal: none.diagnostics });
    },
  };
  try {
    yield* options.fly(step, hurried);
  } catch (error) {
    if (error instanceof Refusal) throw error;
    options.fail(error);
    throw none;
  }
}
