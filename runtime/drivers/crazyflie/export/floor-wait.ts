// A trajectory runs the motors from its start to its end, even where it stands on the floor.
import type { Diagnostic } from "../../../../compiler/ir/diagnostic.ts";
import { formatTime } from "../../../../compiler/ir/format.ts";
import type { Piece } from "../../../../compiler/ir/piece.ts";
import type { Plan } from "../../../../compiler/ir/plan.ts";
import { TIME_ROUNDING } from "../../../proof/tolerance.ts";
import type { Window } from "../onboard/skew.ts";
import { isParked } from "../onboard/stretches.ts";

/** Seconds. Drones that land from different heights wait for each other about this long. */
const LONGEST = 2;

/** Of the first long wait. A drone that never flies is not started, and so has none. */
export function warnOfFloorWait(plan: Plan, robots: readonly number[]): Diagnostic[] {
  const waits = robots.flatMap((robot) => {
    const { name, pieces } = plan.robots[robot];
    const wait = waitsOf(pieces).find(({ from, to }) => to - from > LONGEST);
    return wait && !pieces.every(isParked) ? [{ name, ...wait }] : [];
  });
  if (waits.length === 0) return [];
  const [{ name, from, to }] = waits.sort((a, b) => a.from - b.from);
  return [
    {
      code: "floor-wait",
      severity: "warning",
      message: `in the \`crazyswarm\` export, ${name} stands on the floor for ${formatTime(to - from)} with its motors running`,
      span: (plan.legs.find(({ end }) => end > from + TIME_ROUNDING) ?? plan.mission).span,
      hint: "let all take off and land together, or use `skein fly`, which stops the motors",
      details: { time: from, robots: waits.map((wait) => wait.name) },
    },
  ];
}

function waitsOf(pieces: readonly Piece[]): Window[] {
  const waits: Window[] = [];
  let time = 0;
  for (const piece of pieces) {
    const from = time;
    time += piece.duration;
    if (!isParked(piece)) continue;
    waits.push({ from: waits.at(-1)?.to === from ? waits.pop()!.from : from, to: time });
  }
  return waits;
}
