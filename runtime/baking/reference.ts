// A planner may graze its limits exactly, and a robot that is steered is a little off its reference
// even when its strategies do nothing. So a reference is planned for slightly larger robots.
import type { Mission } from "../../compiler/ir/mission.ts";
import type { Vehicle } from "../../compiler/ir/vehicle.ts";
import { Manoeuvre, type Planning } from "../planning/manoeuvre.ts";
import { attempt, Refusal } from "../planning/refusal.ts";
import { Stage } from "../planning/stage.ts";
import { splitByVehicle } from "../planning/travel/team.ts";
import { Track } from "../proof/track.ts";
import { standing } from "../trajectory/pieces.ts";

/** Metres that are added to each robot on every side. */
const ROOM = 0.003;

const roomyStages = new WeakMap<Stage, Stage>();

/** Plans a manoeuvre with room to spare, or where there is none, as it stands. */
export function planReference(
  planning: Planning,
  manoeuvre: Manoeuvre,
  plan: (manoeuvre: Manoeuvre) => void,
): void {
  const { timeline, stage, cues, now } = manoeuvre;
  const roomy = roomyStages.get(stage) ?? new Stage(enlarge(stage.mission));
  roomyStages.set(stage, roomy);
  const draft = new Manoeuvre({ ...planning, stage: roomy }, cues);
  draft.putOff(now);
  const { mark } = timeline;
  if (startsClear(draft) && !(attempt(() => plan(draft)) instanceof Refusal)) {
    Object.assign(manoeuvre.report, draft.report);
    return;
  }
  timeline.rollBack(mark);
  plan(manoeuvre);
}

function enlarge(mission: Mission): Mission {
  const { requirements } = mission;
  const { separation } = requirements;
  return {
    ...mission,
    vehicles: mission.vehicles.map((vehicle) => ({
      ...vehicle,
      radius: vehicle.radius + ROOM,
      downwash: vehicle.downwash?.map((radius) => radius + ROOM) as Vehicle["downwash"],
    })),
    requirements: {
      ...requirements,
      separation: separation && { ...separation, value: separation.value + 2 * ROOM },
    },
  };
}

/** Planners take this for granted. */
function startsClear(draft: Manoeuvre): boolean {
  const { robots, stage, now } = draft;
  const places = robots.map((robot) => draft.positionOf(robot));
  const tracks = places.map((place) => new Track([standing(place, 0, 1)], now));
  if (stage.findConflict(robots, tracks)) return false;
  return splitByVehicle(draft, robots).every((team) => {
    const space = draft.spaceOf(team[0], robots, now);
    return team.every((robot) => space.isClear(draft.positionOf(robot), draft.positionOf(robot)));
  });
}
