// A planner may graze its limits exactly, and a robot that is steered is a little off its reference
// even when its strategies do nothing. So a reference is planned for slightly larger robots.
import type { Mission } from "../../compiler/ir/mission.ts";
import type { Piece } from "../../compiler/ir/piece.ts";
import type { Vehicle } from "../../compiler/ir/vehicle.ts";
import type { Manoeuvre } from "../planning/manoeuvre.ts";
import { attempt, Refusal } from "../planning/refusal.ts";
import { Stage } from "../planning/stage.ts";
import { splitByVehicle } from "../planning/travel/team.ts";
import { peakRates, type Rates } from "../proof/rates.ts";
import { Track } from "../proof/track.ts";
import { standing } from "../trajectory/pieces.ts";

/** The share of each limit that a reference may use, so that a robot that falls behind catches up. */
const PACE = 0.95;

const roomyStages = new WeakMap<Stage, Map<number, Stage>>();

/**
 * Plans a manoeuvre with the first of some rooms to spare, in metres on every side of each robot,
 * that it can be planned with. Where there is none, it is planned as it stands.
 */
export function planReference(
  manoeuvre: Manoeuvre,
  rooms: readonly number[],
  plan: (manoeuvre: Manoeuvre) => void,
): void {
  const { timeline, stage } = manoeuvre;
  const { mark } = timeline;
  const stages = roomyStages.get(stage) ?? new Map<number, Stage>();
  roomyStages.set(stage, stages);
  for (const room of rooms) {
    if (!stages.has(room)) stages.set(room, new Stage(enlarge(stage.mission, room), stage.homes));
    const draft = manoeuvre.on(stages.get(room)!);
    if (startsClear(draft) && !(attempt(() => plan(draft)) instanceof Refusal)) {
      Object.assign(manoeuvre.report, draft.report);
      return;
    }
    timeline.rollBack(mark);
  }
  plan(manoeuvre);
}

/** A landing must be straight down, so it is not steered. */
export function beforeLanding(pieces: readonly Piece[]): Piece[] {
  const last = pieces.findLastIndex(({ x, y, yaw }) => x.length + y.length + yaw.length > 3);
  return pieces.slice(0, last + 1);
}

/** The factor by which to slow some references, all alike, which keeps them as far apart. */
export function slownessOf(
  movers: readonly { reference: readonly Piece[]; limits: Rates }[],
): number {
  return movers.reduce((most, { reference, limits }) => {
    const peaks = peakRates(reference);
    const excess = (rate: keyof typeof peaks): number => peaks[rate] / (PACE * limits[rate]);
    const rates = (["speed", "climb", "descent", "turnRate"] as const).map(excess);
    return Math.max(most, ...rates, Math.sqrt(excess("acceleration")));
  }, 1);
}

function enlarge(mission: Mission, room: number): Mission {
  const { requirements } = mission;
  const { separation } = requirements;
  return {
    ...mission,
    vehicles: mission.vehicles.map((vehicle) => ({
      ...vehicle,
      radius: vehicle.radius + room,
      downwash: vehicle.downwash?.map((radius) => radius + room) as Vehicle["downwash"],
    })),
    requirements: {
      ...requirements,
      separation: separation && { ...separation, value: separation.value + 2 * room },
    },
  };
}

/** Planners take this for granted. */
export function startsClear(draft: Manoeuvre): boolean {
  const { robots, stage, now } = draft;
  const places = robots.map((robot) => draft.positionOf(robot));
  const tracks = places.map((place) => new Track([standing(place, 0, 1)], now));
  if (stage.findConflict(robots, tracks)) return false;
  return splitByVehicle(draft, robots).every((team) => {
    const space = draft.spaceOf(team[0], robots, now);
    return team.every((robot) => space.isClear(draft.positionOf(robot), draft.positionOf(robot)));
  });
}
