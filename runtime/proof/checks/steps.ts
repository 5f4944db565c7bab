import type { Step } from "../../../compiler/ir/mission.ts";
import { argumentOf } from "../../../compiler/ir/value.ts";
import type { Claim, Findings } from "../findings.ts";
import { Minimum } from "../minimum.ts";
import { RATES } from "../rates.ts";
import { pieceAt, type Subject } from "../subject.ts";
import type { Timetable } from "../timetable.ts";
import { EXACT, TIME_ROUNDING, TOLERANCE } from "../tolerance.ts";

const minimum = new Minimum();

/** The `speed` of a `play` is for its lead-in alone, and a plan does not mark where that ends. */
export function speedLimitOf(step: Step): number | undefined {
  return step.verb === "play" ? undefined : argumentOf(step.arguments, "speed", "quantity");
}

/** A robot keeps to each step's `speed`, and stands between steps, so that no leg hides motion. */
export function checkStepSpeeds(
  subject: Subject,
  robot: number,
  timetable: Timetable,
  findings: Findings,
): void {
  const still: Claim = { rule: "strayMotion", robots: [robot], limit: EXACT.velocity };
  let free = 0;
  for (const { step, start, end } of timetable.byRobot[robot]) {
    checkSpeed(subject, still, free, start, findings);
    const limit = speedLimitOf(step);
    if (limit !== undefined) {
      checkSpeed(subject, { rule: "stepSpeed", robots: [robot], limit }, start, end, findings);
    }
    free = Math.max(free, end);
  }
  checkSpeed(subject, still, free, subject.track.end, findings);
}

function checkSpeed(
  subject: Subject,
  claim: Claim,
  start: number,
  end: number,
  findings: Findings,
): void {
  const { pieces, track } = subject;
  const [first, last] = [start + TIME_ROUNDING, end - TIME_ROUNDING];
  for (let index = pieceAt(subject, first); index < pieces.length; index++) {
    const begin = track.endOf(index);
    const [from, to] = [Math.max(first, begin), Math.min(last, track.endOf(index + 1))];
    if (from > to) return;
    const { duration } = pieces[index];
    const curve = RATES.speed.curveOf(pieces[index]);
    curve.restrict((from - begin) / duration, (to - begin) / duration);
    if (!minimum.search(curve, RATES.speed.objective, -claim.limit - TOLERANCE)) {
      findings.addPeak(claim, minimum, from, to);
    }
  }
}
