// The default failsafe: every robot stops, and those that fly land, each on a clear place of its own.
import type { Step } from "../../compiler/ir/mission.ts";
import { flies, keepOutExtent } from "../../compiler/ir/vehicle.ts";
import { FreeSpace } from "../geometry/free-space.ts";
import { moves, Solids } from "../geometry/solids.ts";
import type { Position } from "../geometry/vector.ts";
import { Refusal } from "../planning/refusal.ts";
import { chartedIn } from "../planning/situation.ts";
import type { Crew, Routine } from "./crew.ts";
import { moveTo } from "./itinerary.ts";
import { dock, goUpright, LANDED, standBy } from "./settle.ts";

/** What may be found on the way down can make a place no good. */
const ATTEMPTS = 4;
/** Places are tried on a spiral of this many, about half a keep-out apart. */
const CANDIDATES = 4000;
const GOLDEN_ANGLE = Math.PI * (3 - Math.sqrt(5));
/** Metres that a place keeps beyond the guard's padding. */
const SPARE = 0.03;

/** `fly` flies a step under the guard. Gives the robots that could not be landed. */
export function* landAll(crew: Crew, fly: (step: Step) => Routine): Routine<number[]> {
  const { stage } = crew;
  const all = [...crew.pilots.keys()];
  const aloft = (): number[] =>
    crew
      .present(all)
      .filter((robot) => flies(stage.vehicleOf(robot)) && heightOf(crew, robot) > LANDED);
  yield* standBy(crew);

  for (let attempt = 0; attempt < ATTEMPTS && aloft().length > 0; attempt++) {
    const places = choosePlaces(crew, aloft());
    const here = aloft().filter((robot) => !places.has(robot));
    // Those that are over a clear place come down first, out of the others' way.
    yield* goUpright(crew, new Map(here.map((robot) => [robot, 0])));
    const movers = crew.present(places.keys());
    if (movers.length === 0) continue;
    const pretext: Step = {
      kind: "step",
      verb: "move",
      robots: [],
      arguments: {},
      span: stage.mission.span,
    };
    try {
      yield* fly(
        moveTo(
          pretext,
          movers,
          movers.map((robot) => places.get(robot)!),
        ),
      );
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      yield* dock(crew, new Map([...places].map(([robot, position]) => [robot, { position }])));
    }
    yield* goUpright(crew, new Map(movers.map((robot) => [robot, 0])));
  }
  return aloft();
}

function heightOf(crew: Crew, robot: number): number {
  return crew.poseOf(robot).position[2];
}

/** For the robots that cannot come down where they are. The lower have first choice. */
function choosePlaces(crew: Crew, aloft: readonly number[]): Map<number, Position> {
  const { stage, padding, situation } = crew;
  const solids = new Solids(
    chartedIn(stage.mission, situation.sensed).filter((each) => !moves(each)),
  );
  const taken = new Map<number, Position>();
  for (const robot of crew.present(crew.pilots.keys())) {
    if (!aloft.includes(robot)) taken.set(robot, crew.poseOf(robot).position);
  }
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
      const stays = crew.isLow(robot) || isFree(robot, position, padding);
      if (stays) taken.set(robot, position);
      return !stays;
    });
  const places = new Map<number, Position>();
  for (const robot of displaced) {
    const [x, y, z] = crew.poseOf(robot).position;
    const pitch = keepOutExtent(stage.keepOut(robot, robot))[0] / 4;
    for (let count = 1; count <= CANDIDATES; count++) {
      const [radius, angle] = [pitch * Math.sqrt(count), count * GOLDEN_ANGLE];
      const place: Position = [x + radius * Math.cos(angle), y + radius * Math.sin(angle), z];
      if (!isFree(robot, place, padding + SPARE)) continue;
      places.set(robot, place);
      taken.set(robot, place);
      break;
    }
  }
  return places;
}
