import { formatLength } from "../../../compiler/ir/format.ts";
import { ROUNDING } from "../../geometry/free-space.ts";
import type { Manoeuvre } from "../manoeuvre.ts";
import { attempt, Refusal } from "../refusal.ts";
import { endOf } from "../timeline.ts";
import { checkGoals, type Goals } from "./goals.ts";
import { planMingled } from "./mingle.ts";
import { planTeam, type Solution } from "./plan-team.ts";
import { goStraightTogether } from "./straight.ts";
import { namedPlanner, splitIntoTeams, type Team, teamOf } from "./team.ts";

/** Seconds that a group waits to go straight before other ways are looked for. */
const PATIENCE = 2;

/** Takes robots to their goals: straight where that is safe, and otherwise by search. */
export function travel(manoeuvre: Manoeuvre, goals: Goals): void {
  if (goals.size === 0) return;
  const robots = [...goals.keys()];
  checkHeights(manoeuvre, robots);
  checkGoals(manoeuvre, goals);
  const time = manoeuvre.now;
  const free = manoeuvre.cues.length === 1 && !namedPlanner(manoeuvre);
  const motions = free ? goStraightTogether(manoeuvre, goals, time) : undefined;
  const straight = motions && [{ motions, method: "straight" }];
  if (straight && motions[0].start <= time + PATIENCE) return adopt(manoeuvre, straight);

  const separate = solveTeams(manoeuvre, robots, (team) => planTeam(team, goals));
  const mingle = separate instanceof Refusal && splitIntoTeams(manoeuvre, robots).length > 1;
  const searched = mingle ? attempt(() => [planMingled(manoeuvre, goals)]) : separate;
  if (searched instanceof Refusal) {
    if (!straight) throw searched;
    return adopt(manoeuvre, straight);
  }
  const sooner = straight && endOf(motions) <= endOf(searched.flatMap((each) => each.motions));
  adopt(manoeuvre, sooner ? straight : searched);
}

/** Solves for each team around those before them, and commits nothing. */
export function solveTeams(
  manoeuvre: Manoeuvre,
  robots: readonly number[],
  solve: (team: Team) => Solution,
): Solution[] | Refusal {
  const { timeline, now } = manoeuvre;
  const inOrder = (groups: readonly number[][]): Solution[] | Refusal => {
    const { mark } = timeline;
    const solutions = attempt(() =>
      groups.map((group) => {
        const solution = solve(teamOf(manoeuvre, group, now));
        timeline.commit(solution.motions);
        return solution;
      }),
    );
    timeline.rollBack(mark);
    return solutions;
  };
  const groups = splitIntoTeams(manoeuvre, robots);
  const first = inOrder(groups);
  if (!(first instanceof Refusal) || groups.length === 1) return first;
  const second = inOrder(groups.toReversed());
  return second instanceof Refusal ? first : second;
}

export function adopt(manoeuvre: Manoeuvre, solutions: readonly Solution[]): void {
  const { report, timeline } = manoeuvre;
  for (const { motions, method, coordination, figures, warning } of solutions) {
    timeline.commit(motions);
    // A leg of several parts is known by the one that took a search.
    if (method !== "straight" || !report.method) report.method = method;
    if (coordination) report.coordination = coordination;
    if (figures) report.figures = { ...report.figures, ...figures };
    if (warning) manoeuvre.warn(warning, motions[0].robot);
  }
}

/** Throws if a robot that flies is too near the floor to go sideways. */
export function checkHeights(manoeuvre: Manoeuvre, robots: readonly number[]): void {
  const { stage } = manoeuvre;
  for (const robot of robots) {
    const [height, least] = [manoeuvre.positionOf(robot)[2], stage.regionOf(robot).min[2]];
    if (height >= least - ROUNDING) continue;
    const name = stage.nameOf(robot);
    throw manoeuvre.refusal(
      {
        code: "too-low-to-move",
        message: `${name} is ${height > 0 ? `only ${formatLength(height)} above` : "on"} the floor when this step begins`,
        hint: `end the step before this one at a height of ${formatLength(least)} or more`,
        details: { robots: [name], found: height, needed: least },
      },
      robot,
    );
  }
}
