// Proves again what drones will really fly: pieces that were merged and rounded.
import type { Diagnostic } from "../../../../compiler/ir/diagnostic.ts";
import { batteryReserveOf } from "../../../../compiler/ir/mission.ts";
import type { Piece } from "../../../../compiler/ir/piece.ts";
import type { Plan } from "../../../../compiler/ir/plan.ts";
import { Solids } from "../../../geometry/solids.ts";
import { checkStepSpeeds } from "../../../proof/checks/steps.ts";
import { examine } from "../../../proof/examine.ts";
import { type Breach, Findings } from "../../../proof/findings.ts";
import { refusalsOf } from "../../../proof/refusals.ts";
import type { Subject } from "../../../proof/subject.ts";
import { Timetable } from "../../../proof/timetable.ts";
import type { Slack } from "../../../proof/tolerance.ts";
import { type Flaw, LARGEST_JUMP, SkewProof, subjectsFlying, type Window } from "./skew.ts";

/** What storing points to the millimetre and a tenth of a degree leaves of a jump. No limit is eased. */
export const AS_STORED: Slack = { position: LARGEST_JUMP, velocity: 0.02, yaw: 0.002 };

/** Holds a plan's robots to its rules, as they fly these pieces in place of their own. */
export class Reproof {
  private readonly plan: Plan;
  private readonly subjects: Subject[];
  private readonly skewed: SkewProof;

  constructor(plan: Plan, flown: readonly (readonly Piece[])[]) {
    const { mission } = plan;
    this.plan = plan;
    this.subjects = subjectsFlying(mission, flown);
    this.skewed = new SkewProof(mission, this.subjects);
  }

  /** With all on one clock. */
  findFlaws(): Flaw[] {
    const { plan, subjects } = this;
    const { mission } = plan;
    const { world, requirements } = mission;
    const findings = new Findings();
    const rules = {
      duration: subjects.reduce((latest, { track }) => Math.max(latest, track.end), 0),
      solids: new Solids(world.obstacles),
      bounds: world.bounds,
      floor: true,
      separation: requirements.separation?.value ?? 0,
      clearance: requirements.clearance?.value ?? 0,
      reserve: batteryReserveOf(mission),
      slack: AS_STORED,
    };
    const figures = examine(subjects, rules, findings);
    const timetable = new Timetable(plan);
    subjects.forEach((subject, robot) => checkStepSpeeds(subject, robot, timetable, findings));
    const describe = (breach: Breach): Diagnostic =>
      refusalsOf([breach], subjects, mission, timetable, figures)[0];
    // A merged piece may stir where the plan stands between two steps, and every rule holds there too.
    return findings.breaches
      .filter(({ rule }) => rule !== "strayMotion")
      .sort((a, b) => a.probe - b.probe)
      .map((breach) => ({
        time: breach.probe,
        robots: breach.robots,
        reason: `once its pieces are merged and rounded, ${describe(breach).message}`,
        hint: "leave a centimetre or two of room here, and time to spare in any deadline",
      }));
  }

  /** With each robot up to `START_SKEW` late. */
  findSkewFlaw(window: Window): Flaw | undefined {
    return this.skewed.findFlaw(window);
  }
}
