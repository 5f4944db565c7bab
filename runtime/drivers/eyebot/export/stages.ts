// A plan as the stretches that the robots start together: proven motion, and steps that sense.
import type { Span } from "../../../../compiler/ir/diagnostic.ts";
import type { Step } from "../../../../compiler/ir/mission.ts";
import type { Piece } from "../../../../compiler/ir/piece.ts";
import type { Plan } from "../../../../compiler/ir/plan.ts";
import { argumentOf } from "../../../../compiler/ir/value.ts";
import { type Gains, gainsOf } from "../../../control/leader-follower/law.ts";
import { PACE } from "../../../control/leader-follower/virtual-leader.ts";
import { type Act, programmeOf } from "../../../executor/programme.ts";
import { moves } from "../../../geometry/solids.ts";
import { subtract } from "../../../geometry/vector.ts";
import { limitsOf } from "../../../planning/manoeuvre.ts";
import { Refusal } from "../../../planning/refusal.ts";
import { Stage as Setting } from "../../../planning/stage.ts";
import { findUnimplemented } from "../../../planning/unimplemented.ts";
import { peakRates } from "../../../proof/rates.ts";
import { strategiesIn } from "../../../reactive/briefing.ts";
import { briefStep, planItinerary } from "../../../reactive/itinerary.ts";
import { BACKENDS, STEPS } from "../../../registry.ts";
import {
  INSTANT,
  type Pose,
  poseAfter,
  slicePiece,
  translatePieces,
} from "../../../trajectory/pieces.ts";

/** The settings of `leader_follower` and `wall_follow`. */
export interface Senses extends Gains {
  gap: number;
  gain: number;
  lead: number;
  topSpeed: number;
  /** The rate of the virtual leader's clock. */
  pace: number;
}

/** One robot's part in a stage. With `senses`, its pieces are its virtual leader's. */
export interface Part {
  line: number;
  pieces: readonly Piece[];
  end: Pose;
  senses?: Senses;
}

/** For a step that has no `leader_follower`, and so keeps close to its plan. */
const STIFF: Gains = { along: 1.5, heading: 3, across: 10, period: 4 };
/** Metres that a way keeps in hand. */
const PADDING = 0.01;

/** By robot, and then by stage. Throws a refusal. */
export function stagesOf(plan: Plan): Part[][] {
  const senses = ({ legs }: Act): boolean => legs.some(({ status }) => status !== "proven");
  const acts: Act[] = [];
  for (const act of programmeOf(plan)) {
    const last = acts.at(-1);
    if (last && !senses(last) && !senses(act)) last.to = act.to;
    else acts.push({ ...act });
  }
  const stages = acts.map((act) => {
    const { line } = act.statement.span;
    const parts = plan.robots.map(({ pieces }): Part => {
      return { line, pieces: between(pieces, act.from, act.to), end: poseAt(pieces, act.to) };
    });
    return senses(act) ? sensing(plan, act, parts) : parts;
  });
  return plan.robots.map((_, robot) => stages.map((parts) => parts[robot]));
}

function between(pieces: readonly Piece[], from: number, to: number): Piece[] {
  let start = 0;
  return pieces.flatMap((piece) => {
    const [first, last] = [Math.max(0, from - start), Math.min(piece.duration, to - start)];
    start += piece.duration;
    return last - first > INSTANT ? slicePiece(piece, first, last) : [];
  });
}

function poseAt(pieces: readonly Piece[], time: number): Pose {
  return poseAfter([slicePiece(pieces[0], 0, 0), ...between(pieces, 0, time)]);
}

function refusal(span: Span, problem: string, hint: string): Refusal {
  const message = `this step senses as it goes, and an EyeBot cannot run it on board: ${problem}`;
  return new Refusal([{ code: "not-exportable", severity: "error", span, message, hint }]);
}

function demandOnBoard({ mission }: Plan, { statement: step }: Act): Step {
  const orFly = "or drive it with `skein fly`";
  if (step.kind !== "step")
    throw refusal(step.span, "it is in a `together`", `make it a step of its own, ${orFly}`);
  const names = strategiesIn(step).map(({ name }) => name);
  const stranger = STEPS.get(step.verb)!.search
    ? step.verb
    : names.find((name) => name !== "leader_follower" && name !== "wall_follow");
  if (stranger) {
    const hint = `only \`leader_follower\` and \`wall_follow\` run on board: use those, ${orFly}`;
    throw refusal(step.span, `it needs \`${stranger}\``, hint);
  }
  if (!names.includes("wall_follow")) {
    throw refusal(
      step.span,
      "there is no guard on board",
      `add \`avoid: wall_follow()\`, ${orFly}`,
    );
  }
  if (findUnimplemented({ ...mission, handlers: [], body: [step] }, STEPS, BACKENDS).length > 0) {
    throw refusal(step.span, "it is planned by a plugin", `use one of Skein's planners, ${orFly}`);
  }
  if (mission.world.obstacles.some(moves)) {
    throw refusal(
      step.span,
      "it may take any time, and the map's obstacles move",
      `take those out, ${orFly}`,
    );
  }
  return step;
}

/** The same ways as the executor would plan for the step, before anything is sensed. */
function sensing(plan: Plan, act: Act, rehearsed: readonly Part[]): Part[] {
  const step = demandOnBoard(plan, act);
  const stage = new Setting(plan.mission);
  const poses = plan.robots.map(({ pieces }) => poseAt(pieces, act.from));
  const outlook = { situation: { time: act.from, poses, sensed: [] }, busy: [], padding: PADDING };
  const prospect = { steps: STEPS, backends: BACKENDS, stage, seed: plan.seed, ...outlook };
  const { team, references, goals: berths } = planItinerary(step, act.index, prospect);
  const [starts, goals] = [
    team.map((robot) => poses[robot].position),
    berths.map(({ position }) => position),
  ];
  const muster = { team, starts, goals, timed: references !== undefined };
  const { course = [] } = briefStep(step, act.index, prospect, muster).routes;

  const backendOf = (name: string): Step["arguments"] | undefined =>
    strategiesIn(step).find((backend) => backend.name === name)?.arguments;
  const [control, walls] = [backendOf("leader_follower"), backendOf("wall_follow")!];
  const [gap, gain, lead] = ["distance", "gain", "lead"].map((name) =>
    argumentOf(walls, name, "quantity")!,
  );
  return rehearsed.map((part, robot) => {
    const place = team.indexOf(robot);
    if (place < 0) return { ...part, pieces: [] };
    const pieces = references?.[place] ?? translatePieces(course, subtract(goals[place], goals[0]));
    const [{ speed: topSpeed, turnRate }, peaks] = [
      limitsOf(stage.vehicleOf(robot), step),
      peakRates(pieces),
    ];
    const pace = Math.min(1, (PACE * topSpeed) / peaks.speed, (PACE * turnRate) / peaks.turnRate);
    return {
      ...part,
      pieces,
      senses: { ...(control ? gainsOf(control) : STIFF), gap, gain, lead, topSpeed, pace },
    };
  });
}
