// The default failsafe: every robot stops, and those that fly land, each on a clear place of its own.
import type { Step } from "../../compiler/ir/mission.ts";
import { flies, keepOutExtent } from "../../compiler/ir/vehicle.ts";
import { FreeSpace } from "../geometry/free-space.ts";
import { moves, Solids } from "../geometry/solids.ts";
import { distance, type Position } from "../geometry/vector.ts";
import { Refusal } from "../planning/refusal.ts";
import { chartedIn } from "../planning/situation.ts";
import type { Crew, Routine } from "./crew.ts";
import { moveTo } from "./itinerary.ts";
import { dock, goUpright, LANDED, standBy } from "./settle.ts";

/** What may be found on the way down can make a place no good. */
const ATTEMPTS = 4;
/** Places are tried on a spiral of this many, at first about half a keep-out apart. */
const CANDIDATES = 4000;
/** With each so many of them, the spiral widens by as much again. */
const THINNING = 1000;
const GOLDEN_ANGLE = Math.PI * (3 - Math.sqrt(5));
/** Metres that a place keeps beyond the guard's padding. */
const SPARE = 0.03;

/**
 * `fly` flies a step under the guard, and `doubtOf` says how far from its last known place a lost
 * robot may come down. Gives the robots that could not be landed.
 */
export function* landAll(
  crew: Crew,
  fly: (step: Step) => Routine,
  doubtOf: (robot: number) => number,
): Routine<number[]> {
  const aloft = (): number[] => crew.steered(aloftIn(crew));
  // Each process makes the same choice for all, and takes its own part of it.
  const choose = (): Map<number, Position> =>
    new Map([...choosePlaces(crew, aloftIn(crew), doubtOf)].filter(([robot]) => crew.isOwn(robot)));
  yield* standBy(crew);

  for (let attempt = 0; attempt < ATTEMPTS && aloft().length > 0; attempt++) {
    const [before, known] = [aloft(), crew.sensed.length];
    const places = choose();
    const here = before.filter((robot) => !places.has(robot));
    // Those that must move do not wait, for something may be about to fall on them.
    let routines = [comeDown(crew, here), moveAndLand(crew, places, fly)];
    let judged = known;
    while ((routines = routines.filter((routine) => !routine.next().done)).length > 0) {
      yield;
      if (crew.sensed.length === judged || attempt === ATTEMPTS - 1) continue;
      judged = crew.sensed.length;
      const moved = choose();
      if (!here.some((robot) => moved.has(robot))) continue;
      yield* standBy(crew);
      break;
    }
    const hasLearnt = crew.sensed.length > known;
    if (places.size === 0 && !hasLearnt && aloft().length === before.length) break;
  }
  return aloft();
}

export function aloftIn(crew: Crew): number[] {
  return crew
    .present(crew.pilots.keys())
    .filter((robot) => flies(crew.stage.vehicleOf(robot)) && heightOf(crew, robot) > LANDED);
}

function* comeDown(crew: Crew, robots: readonly number[]): Routine {
  yield* goUpright(crew, new Map(robots.map((robot) => [robot, 0])));
}

function* moveAndLand(
  crew: Crew,
  places: ReadonlyMap<number, Position>,
  fly: (step: Step) => Routine,
): Routine {
  if (places.size === 0) return;
  const { span } = crew.stage.mission;
  const pretext: Step = { kind: "step", verb: "move", robots: [], arguments: {}, span };
  try {
    yield* fly(moveTo(pretext, [...places.keys()], [...places.values()]));
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    yield* dock(crew, new Map([...places].map(([robot, position]) => [robot, { position }])));
  }
  // One that was kept from its place may be over something still, and is given another.
  const hasArrived = (robot: number): boolean =>
    distance(crew.poseOf(robot).position, places.get(robot)!) <= SPARE;
  yield* comeDown(crew, crew.present(places.keys()).filter(hasArrived));
}

function heightOf(crew: Crew, robot: number): number {
  return crew.poseOf(robot).position[2];
}

/** For the robots that cannot come down where they are. The lower have first choice. */
function choosePlaces(
  crew: Crew,
  aloft: readonly number[],
  doubtOf: (robot: number) => number,
): Map<number, Position> {
  const { stage, padding, situation } = crew;
  const solids = new Solids(
    chartedIn(stage.mission, situation.sensed).filter((each) => !moves(each)),
  );
  const taken = new Map<number, Position>();
  for (const robot of crew.present(crew.pilots.keys())) {
    if (!aloft.includes(robot)) taken.set(robot, crew.poseOf(robot).position);
  }
  const isExposed = (robot: number, [x, y]: Position): boolean =>
    [...crew.lost].some((other) => {
      const [place, apart] = [crew.poseOf(other).position, stage.keepOut(robot, other).distance];
      const berth = crew.berthOf(other) + stage.clearanceOf(robot) + padding;
      return Math.hypot(x - place[0], y - place[1]) < Math.max(berth, apart + doubtOf(other));
    });
  const isFree = (robot: number, [x, y, z]: Position, spare: number): boolean => {
    const [region, clearance] = [stage.regionOf(robot), stage.clearanceOf(robot) + spare];
    const space = new FreeSpace({ region, solids, clearance, parked: [] });
    const isApart = ([other, place]: [number, Position]): boolean =>
      Math.hypot(x - place[0], y - place[1]) >=
      keepOutExtent(stage.keepOut(robot, other))[0] + 2 * spare;
    return (
      space.inRegion([x, y, region.min[2]]) &&
      space.isClear([x, y, region.min[2]], [x, y, Math.max(z, region.min[2])]) &&
      [...taken].every(isApart)
    );
  };

  const displaced = aloft
    .toSorted((a, b) => heightOf(crew, a) - heightOf(crew, b))
    .filter((robot) => {
      const { position } = crew.poseOf(robot);
      const stays =
        crew.isLow(robot) || (isFree(robot, position, padding) && !isExposed(robot, position));
      if (stays) taken.set(robot, position);
      return !stays;
    });
  const places = new Map<number, Position>();
  for (const robot of displaced) {
    for (const place of candidatesFor(crew, robot)) {
      if (isExposed(robot, place) || !isFree(robot, place, padding + SPARE)) continue;
      places.set(robot, place);
      taken.set(robot, place);
      break;
    }
  }
  return places;
}

/** The nearest first, and ever more thinly. The last is over the robot's start. */
function* candidatesFor(crew: Crew, robot: number): Generator<Position> {
  const { stage } = crew;
  const [x, y, z] = crew.poseOf(robot).position;
  const pitch = keepOutExtent(stage.keepOut(robot, robot))[0] / 4;
  for (let count = 1; count <= CANDIDATES; count++) {
    const radius = pitch * Math.sqrt(count) * (1 + count / THINNING);
    yield [
      x + radius * Math.cos(count * GOLDEN_ANGLE),
      y + radius * Math.sin(count * GOLDEN_ANGLE),
      z,
    ];
  }
  const { start } = stage.mission.robots[robot];
  yield [start[0], start[1], z];
}
