// The way back from the guard to proven flight.
import { formatTime } from "../../compiler/ir/format.ts";
import type { Statement } from "../../compiler/ir/mission.ts";
import type { Plan } from "../../compiler/ir/plan.ts";
import { moves } from "../geometry/solids.ts";
import { distance } from "../geometry/vector.ts";
import type { Backends } from "../planning/backends.ts";
import { refusalAt } from "../planning/refusal.ts";
import { replan } from "../planning/replan.ts";
import type { Crew, Routine } from "../reactive/crew.ts";
import { isAtRest } from "../reactive/docking.ts";
import { consult, type Navigator } from "../reactive/navigator.ts";
import { standBy } from "../reactive/settle.ts";
import type { Pose } from "../trajectory/pieces.ts";
import { TICK } from "./model.ts";

/** Metres, radians or seconds by which a flight may differ from a plan and still be on it. */
export const SAME = 1e-6;
/** Where moving obstacles leave no proof, it is tried so often, and so many seconds apart. */
const ATTEMPTS = 10;
const PAUSE = 1;
/** Seconds that are first allowed for a navigator's answer, where the time of the start matters. */
const LEAD = 0.5;

export function areAlike(first: readonly Pose[], second: readonly Pose[]): boolean {
  return first.every(
    ({ position, yaw }, robot) =>
      distance(position, second[robot].position) <= SAME &&
      Math.abs(yaw - second[robot].yaw) <= SAME,
  );
}

/** A proven plan for a statement that can begin at this very tick. Throws if there is none. */
export function* proveAnew(
  crew: Crew,
  statement: Statement,
  { navigator, ...options }: { navigator?: Navigator; backends: Backends; seed: number },
): Routine<Plan> {
  const { stage } = crew;
  const hasTraffic = stage.mission.world.obstacles.some(moves);
  let lead = navigator && hasTraffic ? LEAD : 0;
  for (let failures = 0; ;) {
    yield* standBy(crew);
    const situation = { ...crew.situation, time: crew.now + lead };
    const { plan, diagnostics } = yield* consult(
      navigator,
      { kind: "statement", statement, situation },
      () => replan(stage, statement, situation, options),
    );
    const start = plan ? situation.time : crew.now + PAUSE;
    if (!plan && (!hasTraffic || ++failures === ATTEMPTS)) {
      const cause = diagnostics.find(({ severity }) => severity === "error")!;
      throw refusalAt(cause.span, {
        code: "replan-failed",
        message: `this cannot be flown from where the robots are at ${formatTime(crew.now)}, so they land: ${cause.message}`,
        hint: cause.hint,
        related: cause.related,
        details: { ...cause.details, time: crew.now, cause: cause.code },
      });
    }
    while (crew.now < start - TICK / 2) yield;
    if (!plan) continue;
    const isLate = hasTraffic && crew.now > start + TICK / 2;
    const isReady =
      areAlike(crew.poses, situation.poses) && crew.pilots.every(({ state }) => isAtRest(state));
    if (isReady && !isLate) return plan;
    if (isLate) lead = 2 * (crew.now - start + lead);
    yield;
  }
}
