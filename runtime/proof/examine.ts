import type { Figures } from "../../compiler/ir/plan.ts";
import type { Bounds } from "../../compiler/ir/world.ts";
import type { Solids } from "../geometry/solids.ts";
import { checkBattery } from "./checks/battery.ts";
import { checkJoins, checkRest, checkStart } from "./checks/joins.ts";
import { checkLandings } from "./checks/landings.ts";
import { checkRate } from "./checks/limits.ts";
import { checkObstacles } from "./checks/obstacles.ts";
import { checkPairs } from "./checks/pairs.ts";
import { checkBounds, checkFloor, checkLowFlight } from "./checks/room.ts";
import { checkSlip } from "./checks/slip.ts";
import type { Findings } from "./findings.ts";
import type { Subject } from "./subject.ts";
import type { Slack } from "./tolerance.ts";

/** What some robots' motion is held to, besides the limits of their vehicles. */
export interface Rules {
  /** No track ends later. */
  duration: number;
  solids: Solids;
  bounds?: Bounds;
  /** Whether z = 0 is the floor. */
  floor: boolean;
  /** Centre to centre, where that is more than the sum of two margins. */
  separation: number;
  /** Body to obstacle, where that is more than the tracking error. */
  clearance: number;
  /** The fraction of a full battery at which the failsafe acts. */
  reserve: number;
  slack: Slack;
}

export type ProgressListener = (progress: { message: string; done: number; total: number }) => void;

/** Checks, in continuous time, every rule that does not depend on a mission's steps. */
export function examine(
  subjects: readonly Subject[],
  rules: Rules,
  findings: Findings,
  onProgress?: ProgressListener,
): Figures {
  const { duration, bounds, slack } = rules;
  const report = (done: number, what: string): void =>
    onProgress?.({ message: `proving ${what}`, done, total: 3 });

  report(0, "limits");
  subjects.forEach((subject, robot) => {
    checkStart(subject, robot, slack, findings);
    checkJoins(subject, robot, slack, findings);
    checkRest(subject, robot, slack, findings);
    checkSlip(subject, robot, findings);
    checkBattery(subject, robot, rules, findings);
    if (bounds) checkBounds(subject, robot, bounds, findings);
    if (!rules.floor) return;
    const known = findings.breaches.length;
    checkFloor(subject, robot, slack, findings);
    checkLowFlight(subject, robot, slack, findings);
    if (findings.breaches.length === known) checkLandings(subject, robot, slack, findings);
  });
  const peaks = {
    speed: checkRate(subjects, "speed", findings),
    climb: checkRate(subjects, "climb", findings),
    descent: checkRate(subjects, "descent", findings),
    acceleration: checkRate(subjects, "acceleration", findings),
    turnRate: checkRate(subjects, "turnRate", findings),
  };
  report(1, "clearance");
  const clearance = checkObstacles(subjects, rules.solids, rules.clearance, duration, findings);
  report(2, "separation");
  const separation = checkPairs(subjects, rules.separation, duration, findings);
  return { ...(separation && { separation }), ...(clearance && { clearance }), ...peaks };
}
