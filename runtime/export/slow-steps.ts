// The slower two robots pass each other, the less a late start matters.
import { type Diagnostic, hasErrors } from "../../compiler/ir/diagnostic.ts";
import type { Leg, Plan } from "../../compiler/ir/plan.ts";
import { SkewProof, subjectsFlying, type Window } from "../drivers/crazyflie/onboard/skew.ts";
import { piecesWithin } from "../drivers/crazyflie/onboard/stretches.ts";
import { programmeOf } from "../executor/programme.ts";
import { prove } from "../proof/prove.ts";
import { TIME_ROUNDING } from "../proof/tolerance.ts";
import { stretchPieces } from "../trajectory/pieces.ts";

/** How many times as long a statement may take. The least that will do is taken. */
const FACTORS = [1.25, 1.5, 2, 3, 4, 6];
/** A factor must do for this much more skew, which leaves room for merging and rounding. */
const RESERVE = 1.3;

interface Slowing extends Window {
  factor: number;
}

/** The plan, with those statements slowed in which a start that is `skew` late would be unsafe. */
export function slowForSkew(plan: Plan, skew: number): { plan: Plan; diagnostics: Diagnostic[] } {
  const flown = plan.robots.map(({ pieces }) => pieces);
  const proof = new SkewProof(plan.mission, subjectsFlying(plan.mission, flown));
  const warnings = new Map<string, Diagnostic>();
  const slowings = programmeOf(plan)
    .filter(({ from, to }) => to - from > TIME_ROUNDING)
    .map(({ from, to, legs, statement: { span } }): Slowing => {
      const flaw = legs.every(isElastic) ? proof.findMeeting({ from, to }, skew) : undefined;
      const factor =
        flaw && FACTORS.find((each) => !proof.findMeeting({ from, to }, (RESERVE * skew) / each));
      if (!flaw || !factor) return { from, to, factor: 1 };
      const robots = flaw.robots.map((robot) => plan.robots[robot].name);
      warnings.set(JSON.stringify(span), {
        code: "slowed-step",
        severity: "warning",
        message: `this takes ${factor} times as long as it could: at full speed, ${robots.join(" and ")} may come too close if one of them starts ${skew * 1000} ms late`,
        span,
        hint: "widen the mission's tightest formation, or its starts, by as far as a drone flies in that time",
        details: { factor, robots },
      });
      return { from, to, factor };
    });
  if (warnings.size === 0) return { plan, diagnostics: [] };

  // A deadline, the battery or a moving obstacle may not wait.
  const slowed = retime(plan, slowings);
  const { diagnostics, figures } = prove(slowed, { complete: true });
  if (hasErrors(diagnostics)) return { plan, diagnostics: [] };
  return { plan: { ...slowed, proof: figures }, diagnostics: [...warnings.values()] };
}

/** Its timing is the planner's choice: not the user's, nor a controller's. */
function isElastic({ step, status, method = "", start, end }: Leg): boolean {
  const isTimed = step === "hold" || step === "play" || method.endsWith("baked");
  return status === "proven" && (!isTimed || end === start);
}

/** The slowings run without gaps through the whole plan. */
function retime(plan: Plan, slowings: readonly Slowing[]): Plan {
  const slow = slowings.filter(({ factor }) => factor > 1);
  const later = (time: number): number =>
    slow.reduce(
      (sum, { from, to, factor }) => sum + (factor - 1) * Math.max(0, Math.min(time, to) - from),
      time,
    );
  return {
    ...plan,
    duration: later(plan.duration),
    robots: plan.robots.map(({ name, pieces }) => ({
      name,
      pieces: piecesWithin(pieces, slowings).flatMap((within, at) =>
        stretchPieces(within, slowings[at].factor),
      ),
    })),
    legs: plan.legs.map((leg) => ({ ...leg, start: later(leg.start), end: later(leg.end) })),
    actions: plan.actions.map((action) => ({ ...action, time: later(action.time) })),
  };
}
