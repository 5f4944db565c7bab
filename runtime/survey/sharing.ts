import { munkres } from "munkres";
import type { FreeSpace } from "../geometry/free-space.ts";
import { centroid, distance } from "../geometry/vector.ts";
import { cut, snake, type Sweep } from "./parts.ts";
import { routeOf, type Setting, timeOf } from "./routes.ts";
import { gap, type Stroke, strokeLength, type Survey, type SurveyRoute } from "./survey.ts";
import { tourOf } from "./tour.ts";

export interface Division {
  routes: SurveyRoute[];
  /** About how long each robot takes. */
  times: number[];
}

/** The longest time may be this many times the mean. */
const EVEN = 1.005;
/** Each robot that is used gets at least this many swaths, or keep-outs, of lane. */
const LEAST_PART = 2;
/**
 * The rounds after which unlike robots keep their parts, whose sizes are by then suited to them.
 */
const MATCHING_ROUNDS = 2;

export function longest({ times }: Division): number {
  return times.reduce((most, time) => Math.max(most, time), 0);
}

/**
 * Shares strokes among the robots, by moving the cuts between their parts until the times agree.
 */
export class Sharing {
  private readonly survey: Survey;
  private readonly setting: Setting;
  /** Each robot's space, less the surroundings of the others' starts. */
  private readonly wary: FreeSpace[];

  constructor(survey: Survey, setting: Setting) {
    const { surveyors, keepOut = 0 } = survey;
    [this.survey, this.setting] = [survey, setting];
    this.wary = surveyors.map(({ space, from }) => {
      const starts = surveyors
        .filter((other) => keepOut > 0 && distance(other.from, from) >= keepOut)
        .map((other) => ({ position: other.from, keepOut: { distance: keepOut } }));
      return starts.length > 0 ? space.with({ parked: [...space.parked, ...starts] }) : space;
    });
  }

  /** The best division seen in some rounds. `mayGoOn` can end them early. */
  divide(
    strokes: readonly Stroke[],
    sweep: Sweep,
    rounds: number,
    mayGoOn: () => boolean,
  ): Division {
    const { surveyors, keepOut = 0 } = this.survey;
    const { swath, frame } = this.setting;
    const line = snake(strokes, sweep, swath);
    const length = line.reduce((sum, stroke) => sum + strokeLength(stroke) + swath, 0);
    const able = surveyors
      .map((_, robot) => robot)
      .filter((robot) => line.some(({ robots }) => robots.has(robot)));
    const count = Math.min(
      able.length,
      Math.floor(length / (LEAST_PART * Math.max(swath, keepOut))) || 1,
    );
    const origin = frame.fromWorld(centroid(able.map((robot) => surveyors[robot].from)));
    const { speed } = surveyors[able[0]];
    const areAlike =
      able.every((robot) => surveyors[robot].speed === speed) &&
      line.every(({ robots }) => robots.size === able.length);

    let shares = Array<number>(count).fill(length / count);
    let owners: number[] = [];
    let best: Division | undefined;
    for (let round = 0, gain = 0.9; round < rounds && (!best || mayGoOn()); round++) {
      const parts = cut(line, shares, swath, swath);
      let tours = parts.map((part) => tourOf(part, origin));
      if (areAlike || round < MATCHING_ROUNDS) owners = this.match(tours, able);
      const flyers = [...owners];
      if (handOver(parts, flyers)) tours = parts.map((part) => tourOf(part, origin));
      const division = this.fly(tours, flyers);
      if (!best || longest(division) < longest(best)) best = division;
      else gain *= 0.7;

      const working = owners.filter((robot) => division.times[robot] > 0);
      const mean = working.reduce((sum, robot) => sum + division.times[robot], 0) / working.length;
      if (!(longest(division) > EVEN * mean) && working.length === count) break;
      shares = owners.map((robot, part) =>
        Math.max(0, shares[part] + gain * (mean - division.times[robot]) * surveyors[robot].speed),
      );
    }
    return best!;
  }

  /** The robot for each tour. Ways of least total length do not cross. */
  private match(tours: readonly Stroke[][], robots: readonly number[]): number[] {
    const { frame, swath } = this.setting;
    const starts = robots.map((robot) => frame.fromWorld(this.survey.surveyors[robot].from));
    const costs = tours.map((tour) =>
      robots.map((robot, at) => {
        const barred = tour.filter((stroke) => !stroke.robots.has(robot));
        const way = tour.length > 0 ? gap(starts[at], tour[0].points[0]) : 0;
        return barred.reduce((sum, stroke) => sum + strokeLength(stroke) + swath, way);
      }),
    );
    const owners: number[] = [];
    for (const [part, at] of munkres(costs)) owners[part] = robots[at];
    return owners;
  }

  private fly(tours: readonly Stroke[][], flyers: readonly number[]): Division {
    const { surveyors } = this.survey;
    const routes = surveyors.map((surveyor, robot) =>
      routeOf(tours[flyers.indexOf(robot)] ?? [], surveyor, this.wary[robot], this.setting),
    );
    const times = routes.map((route, robot) => timeOf(route, surveyors[robot], this.setting.swath));
    return { routes, times };
  }
}

/**
 * Moves each stroke that its part's robot cannot fly to the nearest part whose robot can, or to a
 * new one. Whether it moved any.
 */
function handOver(parts: Stroke[][], flyers: number[]): boolean {
  const barred = parts.flatMap((part, from) => {
    parts[from] = part.filter(({ robots }) => robots.has(flyers[from]));
    return part
      .filter(({ robots }) => !robots.has(flyers[from]))
      .map((stroke) => ({ stroke, from }));
  });
  const earlier = flyers.map((): Stroke[] => []);
  for (const { stroke, from } of barred) {
    const gaps = flyers.map((robot, part) =>
      stroke.robots.has(robot) ? Math.abs(part - from) : Infinity,
    );
    const least = Math.min(...gaps);
    if (least === Infinity) {
      flyers.push([...stroke.robots][0]);
      parts.push([stroke]);
      earlier.push([]);
      continue;
    }
    const to = gaps.indexOf(least);
    (to > from ? earlier : parts)[to].push(stroke);
  }
  earlier.forEach((strokes, part) => parts[part].unshift(...strokes));
  return barred.length > 0;
}
