// Crazyswarm2's files: each drone's whole flight as one trajectory, proven again as it is printed.
import type { Diagnostic } from "../../../../compiler/ir/diagnostic.ts";
import { formatLength, formatList } from "../../../../compiler/ir/format.ts";
import { vehicleOf } from "../../../../compiler/ir/mission.ts";
import type { Piece } from "../../../../compiler/ir/piece.ts";
import { flies } from "../../../../compiler/ir/vehicle.ts";
import { AXES } from "../../../baking/fit.ts";
import type { Files, Target } from "../../../export/target.ts";
import { Timetable } from "../../../proof/timetable.ts";
import { EXACT } from "../../../proof/tolerance.ts";
import { durationOf, poseAfter, slicePiece } from "../../../trajectory/pieces.ts";
import { SMOOTH, SUPPLE } from "../onboard/approximate.ts";
import { mergePieces, type Passage } from "../onboard/merge.ts";
import { COEFFICIENTS, MOST_PIECES, roundPlain } from "../onboard/plain.ts";
import { Reproof } from "../onboard/reprove.ts";
import { piecesWithin } from "../onboard/stretches.ts";
import { dronesOf, fleetFile } from "./fleet-file.ts";
import { warnOfFloorWait } from "./floor-wait.ts";
import { scriptOf } from "./script.ts";

/** Metres by which merged pieces may stray, and their form. Each is tried only if the last did not fit. */
const MERGINGS = [
  { tolerance: 0.001, form: SMOOTH },
  { tolerance: 0.003, form: SMOOTH },
  { tolerance: 0.008, form: SMOOTH },
  { tolerance: 0.004, form: SUPPLE },
  { tolerance: 0.008, form: SUPPLE },
  { tolerance: 0.016, form: SUPPLE },
  { tolerance: 0.03, form: SUPPLE },
];
/** Nine figures give back the very float32 that was printed. */
const FIGURES = 9;
const POWERS = Array.from({ length: COEFFICIENTS }, (_, power) => power);
const HEADER = ["duration", ...AXES.flatMap((axis) => POWERS.map((power) => `${axis}^${power}`))];

export const crazyswarm: Target = {
  driver: "crtp",
  only: {
    noun: "Crazyflies",
    carries: (vehicle) => flies(vehicle) && (vehicle.driver?.name ?? "crtp") === "crtp",
  },
  actions: ["light"],
  write(plan, carried) {
    const timetable = new Timetable(plan);
    const refuse = (
      robots: readonly number[],
      time: number,
      problem: Problem,
    ): ReturnType<Target["write"]> => {
      const slots = robots.flatMap((robot) => timetable.latest(robot, time) ?? []);
      const { span } = slots.sort((a, b) => b.start - a.start).at(0)?.step ?? plan.mission;
      const details = { time, robots: robots.map((robot) => plan.robots[robot].name) };
      return { files: {}, diagnostics: [{ ...problem, severity: "error", span, details }] };
    };
    const namesOf = (robots: number[]): string =>
      formatList(robots.map((robot) => plan.robots[robot].name));

    const robots = carried.map(({ robot }) => robot);
    const aloft = robots.filter(
      (robot) => poseAfter(plan.robots[robot].pieces).position[2] > EXACT.position,
    );
    if (aloft.length > 0) {
      return refuse(aloft, plan.duration, {
        code: "not-exportable",
        message: `a \`crazyswarm\` flight goes from the ground to the ground, and this one leaves ${namesOf(aloft)} in the air`,
        hint: "end the mission with `land` or `return`",
      });
    }

    const flown = plan.robots.map(({ pieces }) => pieces);
    for (const robot of robots) {
      const [pieces] = piecesWithin(flown[robot], [{ from: 0, to: plan.duration }]);
      const [vehicle, slots] = [vehicleOf(plan.mission, robot), timetable.byRobot[robot]];
      flown[robot] = fit({ pieces, start: 0, vehicle, slots });
      if (flown[robot].length <= MOST_PIECES) continue;
      const [first, next] = [flown[robot].slice(0, MOST_PIECES), flown[robot][MOST_PIECES]];
      return refuse([robot], durationOf(first) + next.duration / 2, {
        code: "trajectory-memory",
        message: `the trajectory memory of ${namesOf([robot])} is full at this step: merged to within ${formatLength(MERGINGS.at(-1)!.tolerance)}, its flight takes ${flown[robot].length} pieces, and Crazyswarm can upload ${MOST_PIECES}`,
        hint: "end the mission before this step, or use `skein fly`, which compresses trajectories and streams what does not fit",
      });
    }

    const reproof = new Reproof(plan, flown);
    const flaw = reproof.findFlaws().at(0) ?? reproof.findSkewFlaw({ from: 0, to: plan.duration });
    if (flaw) {
      const message = `the \`crazyswarm\` export cannot be proven: ${flaw.reason}`;
      return refuse(flaw.robots, flaw.time, { code: "unproven-export", message, hint: flaw.hint });
    }

    const drones = dronesOf(plan, carried);
    const files: Files = {};
    for (const { robot, stem } of carried)
      files[`${stem}.csv`] = (write) => write(tableOf(flown[robot]));
    files["crazyflies.yaml"] = (write) => write(fleetFile(drones));
    files["fly.py"] = (write) => write(scriptOf(plan, drones));
    return { files, diagnostics: warnOfFloorWait(plan, robots) };
  },
};

type Problem = Pick<Diagnostic, "code" | "message" | "hint">;

/** Rounded pieces: the most faithful that fit, or else the fewest. */
function fit(passage: Passage): Piece[] {
  const [only] = passage.pieces;
  const half = only.duration / 2;
  // Crazyswarm2 cannot load a file of one row.
  const halves = [slicePiece(only, 0, half), slicePiece(only, half, only.duration)];
  let fewest = (passage.pieces.length === 1 ? halves : passage.pieces).map(roundPlain);
  for (const { tolerance, form } of MERGINGS) {
    if (fewest.length <= MOST_PIECES) break;
    const merged = mergePieces(passage, { tolerance, forms: [form], round: roundPlain });
    if (merged && merged.length > 1 && merged.length < fewest.length) fewest = merged;
  }
  return fewest;
}

function tableOf(pieces: readonly Piece[]): string {
  const rows = pieces.map((piece) =>
    [piece.duration, ...AXES.flatMap((axis) => POWERS.map((power) => piece[axis][power] ?? 0))].map(
      (value) => String(Number(value.toPrecision(FIGURES))),
    ),
  );
  return [HEADER, ...rows].map((row) => `${row.join(",")}\n`).join("");
}
