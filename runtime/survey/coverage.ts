import { framesOf, rankFrames } from "./direction.ts";
import { footprintOf, type Frame } from "./frame.ts";
import type { Sweep } from "./parts.ts";
import { rangeOf, type Team, teamsOf } from "./range.ts";
import { COARSEST, extentOf, Raster } from "./raster.ts";
import { Router } from "./router.ts";
import { isBeside, park } from "./routes.ts";
import { type Division, longest, Sharing } from "./sharing.ts";
import { countOf, strokesOf } from "./strokes.ts";
import {
  type Coverage,
  type CoverageRefusal,
  gap,
  type Survey,
  type SurveyRoute,
} from "./survey.ts";

export type { Coverage, CoverageRefusal, Survey, Surveyor, SurveyRoute } from "./survey.ts";

/** Bounds on the cells of all teams' rasters together, and on the lanes and passes. */
const [MOST_CELLS, MOST_STROKES] = [4_000_000, 5_000];
/** Once so many cells, strokes or searches have been worked on, no alternative is tried. */
const [ENOUGH_CELLS, ENOUGH_STROKES, ENOUGH_SEARCHES] = [600_000, 8_000, 400];
const MOST_DIRECTIONS = 3;
const ROUNDS = 10;
const SWEEPS: Sweep[] = [
  { across: 1, along: 1 },
  { across: -1, along: 1 },
  { across: 1, along: -1 },
  { across: -1, along: -1 },
];

interface Layout extends Division {
  raster: Raster;
  reachable: Uint8Array;
}

/**
 * Routes that together pass within half a swath of all of an area that they can, in equal times.
 */
export function planCoverage(survey: Survey): Coverage | CoverageRefusal {
  const { surveyors, keepOut = 0 } = survey;
  const layout = chooseLayout(survey);
  if ("refused" in layout) return layout;
  const { routes, raster, reachable } = layout;
  const working = routes.filter(({ route }) => route.length > 1);
  const isInTheWay = ({ route }: SurveyRoute): boolean =>
    route.length === 1 && working.some((other) => isBeside(route[0], other.route, keepOut));
  const around = routes.some(isInTheWay) ? planAroundIdle(survey, routes) : undefined;
  if (around) return around;
  park(routes, surveyors, keepOut);

  const seen = new Uint8Array(reachable.length);
  let covered = 0;
  for (const { route } of routes) {
    covered += raster.sweep(
      route.map((point) => raster.frame.fromWorld(point)),
      seen,
      reachable,
    );
  }
  const cells = countOf(reachable);
  return {
    routes,
    covered: cells > 0 ? covered / cells : 1,
    reachable: cells / (countOf(raster.area) || 1),
  };
}

/** Plans again for the robots that have work, with the rest as obstacles. */
function planAroundIdle(survey: Survey, routes: readonly SurveyRoute[]): Coverage | undefined {
  const { surveyors, keepOut = 0 } = survey;
  const isIdle = (robot: number): boolean => routes[robot].route.length === 1;
  const idle = surveyors
    .filter((_, robot) => isIdle(robot))
    .map(({ from }) => ({ position: from, keepOut: { distance: keepOut } }));
  const working = surveyors
    .filter((_, robot) => !isIdle(robot))
    .map((surveyor) => ({
      ...surveyor,
      space: surveyor.space.with({ parked: [...surveyor.space.parked, ...idle] }),
    }));
  if (!working.every(({ space, from }) => space.isClear(from, from))) return undefined;
  const coverage = planCoverage({ ...survey, surveyors: working });
  if ("refused" in coverage) return undefined;
  return {
    ...coverage,
    routes: routes.map((route, robot) => (isIdle(robot) ? route : coverage.routes.shift()!)),
  };
}

/** Plans the few most promising directions in full, and keeps the quickest. */
function chooseLayout(survey: Survey): Layout | CoverageRefusal {
  const { surveyors } = survey;
  const frames = framesOf(footprintOf(survey.area));
  // Far beyond the area's own size, a wider swath would only coarsen the raster.
  const swath = Math.min(survey.swath, 4 * gap(frames[0].min, frames[0].max) || Infinity);
  const router = new Router(survey.findRoute);
  const teams = teamsOf(surveyors, router);
  const mostCells = MOST_CELLS / (teams.length || 1);
  const fitting = (width: number): Frame[] =>
    frames.filter((frame) => extentOf(frame, width) <= Math.max(4, mostCells / COARSEST ** 2));
  if (fitting(swath).length === 0) {
    let leastSwath = Math.max(swath, 1e-9);
    while (leastSwath < Infinity && fitting(leastSwath).length === 0) leastSwath *= 1.05;
    return { refused: true, leastSwath };
  }

  const turnLength =
    surveyors.reduce((sum, { speed, acceleration }) => sum + speed ** 2 / acceleration, 0) /
    (surveyors.length || 1);
  let [best, cells]: [Layout | undefined, number] = [undefined, 0];
  for (const frame of rankFrames(fitting(swath), swath, turnLength).slice(0, MOST_DIRECTIONS)) {
    const raster = new Raster(frame, swath, mostCells);
    const layout = layOut(survey, teams, raster, router);
    if ("refused" in layout) return best ?? layout;
    if (!best || longest(layout) < longest(best)) best = layout;
    cells += raster.area.length * teams.length;
    if (cells > ENOUGH_CELLS || router.searches > ENOUGH_SEARCHES) break;
  }
  return best!;
}

function layOut(
  survey: Survey,
  teams: readonly Team[],
  raster: Raster,
  router: Router,
): Layout | CoverageRefusal {
  const { surveyors } = survey;
  const { frame, swath } = raster;
  const ranges = teams.map((team) => rangeOf(team, surveyors[team.robots[0]], raster, router));
  const reachable = raster.area.map((_, cell) =>
    Number(ranges.some((range) => range.reachable[cell])),
  );
  const strokes = strokesOf(raster, ranges, reachable);
  if (strokes.length > MOST_STROKES)
    return { refused: true, leastSwath: (swath * strokes.length) / MOST_STROKES };
  if (strokes.length === 0) {
    const routes = surveyors.map(({ from }) => ({ route: [from], waypoints: new Set<number>() }));
    return { routes, times: [], raster, reachable };
  }

  const sharing = new Sharing(survey, { frame, swath, router });
  // A first division may need a search for each stroke. Only those beyond that are rationed.
  const mostSearches = router.searches + strokes.length + ENOUGH_SEARCHES;
  let worked = 0;
  const mayGoOn = (): boolean =>
    (worked += strokes.length) < ENOUGH_STROKES && router.searches < mostSearches;
  let best = sharing.divide(strokes, SWEEPS[0], ROUNDS, mayGoOn);
  for (const sweep of SWEEPS.slice(1)) {
    if (!mayGoOn()) break;
    const division = sharing.divide(strokes, sweep, ROUNDS, mayGoOn);
    if (longest(division) < longest(best)) best = division;
  }
  return { ...best, raster, reachable };
}
