import type { Diagnostic } from "../../compiler/ir/diagnostic.ts";
import { batteryReserveOf, vehicleOf } from "../../compiler/ir/mission.ts";
import type { Figures } from "../../compiler/ir/plan.ts";
import { Solids } from "../geometry/solids.ts";
import { INSTANT, standing } from "../trajectory/pieces.ts";
import { checkStepSpeeds } from "./checks/steps.ts";
import { examine, type ProgressListener, type Rules } from "./examine.ts";
import { Findings } from "./findings.ts";
import { refusalsOf } from "./refusals.ts";
import { findAirborneStart, findMalformation, type Flight } from "./soundness.ts";
import type { Subject } from "./subject.ts";
import { Timetable } from "./timetable.ts";
import { checkDeadlines, checkDuration, findFalseLeg, findUnsafeWait } from "./timing.ts";
import { EXACT } from "./tolerance.ts";
import { Track } from "./track.ts";

export { PROOF_CODES, type ProofCode } from "./codes.ts";
export type { Flight };

export interface ProofOptions {
  onProgress?: ProgressListener;
  /** Saves building them again. They are used only if they hold all of the world's obstacles. */
  solids?: Solids;
  /** The plan is whole: it starts on the floor, and a step with a limit of its own has a leg. */
  complete?: boolean;
}

export interface Proof {
  /** None, if the flight is proven. In order of time. */
  diagnostics: Diagnostic[];
  /** Measured whether it is proven or not, unless it is malformed: then all are zero. */
  figures: Figures;
}

/** Proves all that is promised of a flight, in continuous time, or says why not. */
export function prove(flight: Flight, options: ProofOptions = {}): Proof {
  const malformation = findMalformation(flight);
  if (malformation) return { diagnostics: [malformation], figures: noFigures() };

  const { mission } = flight;
  const subjects = subjectsOf(flight);
  const timetable = new Timetable(flight);
  const findings = new Findings();
  const figures = examine(
    subjects,
    rulesOf(flight, subjects, options),
    findings,
    options.onProgress,
  );
  const falseLeg = findFalseLeg(subjects, timetable, options.complete ?? false);
  if (!falseLeg) {
    subjects.forEach((subject, robot) => checkStepSpeeds(subject, robot, timetable, findings));
  }
  const diagnostics = [
    ...refusalsOf(findings.breaches, subjects, mission, timetable, figures),
    ...(falseLeg ? [falseLeg] : checkDeadlines(timetable)),
    ...checkDuration(flight, timetable),
    findUnsafeWait(flight, subjects, timetable),
    options.complete ? findAirborneStart(flight) : undefined,
  ].filter((diagnostic) => diagnostic !== undefined);
  diagnostics.sort((a, b) => Number(a.details?.time) - Number(b.details?.time));
  return { diagnostics, figures };
}

function subjectsOf({ robots, mission }: Flight): Subject[] {
  return mission.robots.map(({ name, start, heading }, robot) => {
    const given = robots[robot].pieces;
    // Only a flight that takes no time gets here with no pieces.
    const pieces = given.length > 0 ? given : [standing(start, heading, INSTANT)];
    const vehicle = vehicleOf(mission, robot);
    return { name, vehicle, pieces, track: new Track(pieces), start: { position: start, heading } };
  });
}

function rulesOf(
  { duration, mission }: Flight,
  subjects: Subject[],
  { solids }: ProofOptions,
): Rules {
  const { world, requirements } = mission;
  const isWhole =
    solids?.obstacles.length === world.obstacles.length &&
    world.obstacles.every((obstacle, index) => obstacle === solids.obstacles[index]);
  return {
    duration: subjects.reduce((latest, { track }) => Math.max(latest, track.end), duration),
    solids: isWhole ? solids : new Solids(world.obstacles),
    bounds: world.bounds,
    floor: true,
    separation: requirements.separation?.value ?? 0,
    clearance: requirements.clearance?.value ?? 0,
    reserve: batteryReserveOf(mission),
    slack: EXACT,
  };
}

function noFigures(): Figures {
  const none = (): Figures["speed"] => ({ value: 0, time: 0, robots: [] });
  return { speed: none(), climb: none(), descent: none(), acceleration: none(), turnRate: none() };
}
