import { encodeRuns } from "../../../compiler/ir/grid.ts";
import type { CoordinationDiagram } from "../../../compiler/ir/plan.ts";
import type { KeepOut } from "../../../compiler/ir/vehicle.ts";
import { distance, mix, type Position } from "../../geometry/vector.ts";
import type { Route } from "../planner.ts";
import { keepOutsBetween } from "./room.ts";
import type { Encounter } from "./traversal.ts";

const MOST_DIAGRAMS = 6;
const CELLS_A_SIDE = 128;
const MOST_PATH_POINTS = 256;

/** Pictures of the most entangled pairs. `routes` are the robots' points at each step of time. */
export function drawDiagrams(
  encounters: readonly Encounter[],
  routes: readonly Route[],
  keepOut: KeepOut,
): CoordinationDiagram[] {
  return encounters
    .map((encounter) => ({ encounter, shut: shutCells(encounter) }))
    .sort((a, b) => b.shut - a.shut)
    .slice(0, MOST_DIAGRAMS)
    .map(({ encounter: { first, second } }) => draw([first.robot, second.robot], routes, keepOut));
}

function shutCells({ projection }: Encounter): number {
  return projection.moves.reduce((count, moves) => count + Number(moves === 0), 0);
}

function draw(
  robots: [number, number],
  routes: readonly Route[],
  keepOut: KeepOut,
): CoordinationDiagram {
  const [across, up] = robots.map((robot) => progressOf(routes[robot]));
  const columns = cellCentres(routes[robots[0]], across);
  const rows = cellCentres(routes[robots[1]], up);
  const cells = Uint8Array.from(
    rows.flatMap((there) =>
      columns.map((here) => Number(keepOutsBetween(keepOut, here, there) < 1)),
    ),
  );
  const steps = across.length - 1;
  const shown = Math.min(steps, MOST_PATH_POINTS - 1);
  return {
    robots,
    lengths: [across[steps], up[steps]],
    size: [CELLS_A_SIDE, CELLS_A_SIDE],
    runs: encodeRuns(cells),
    path: Array.from({ length: shown + 1 }, (_, at) => {
      const time = Math.round((at * steps) / shown);
      return [across[time], up[time]];
    }),
  };
}

/** The distance along a route to each of its points. */
function progressOf(route: Route): number[] {
  let come = 0;
  return route.map((point, at) => (come += distance(route[at - 1] ?? point, point)));
}

function cellCentres(route: Route, progress: number[]): Position[] {
  let at = 1;
  return Array.from({ length: CELLS_A_SIDE }, (_, cell) => {
    const come = ((cell + 0.5) / CELLS_A_SIDE) * progress[progress.length - 1];
    while (progress[at] < come) at++;
    const share = (come - progress[at - 1]) / (progress[at] - progress[at - 1] || 1);
    return mix(route[at - 1], route[at], share);
  });
}
