// A plan as one waypoint mission for each vehicle, with what is proven of them.
import type { Diagnostic } from "../../../../compiler/ir/diagnostic.ts";
import { counted, formatTime } from "../../../../compiler/ir/format.ts";
import { batteryReserveOf, stepsOf } from "../../../../compiler/ir/mission.ts";
import type { Plan } from "../../../../compiler/ir/plan.ts";
import { FreeSpace } from "../../../geometry/free-space.ts";
import { moves, Solids } from "../../../geometry/solids.ts";
import { distance, mix, type Position } from "../../../geometry/vector.ts";
import { attempt, Refusal } from "../../../planning/refusal.ts";
import { Stage } from "../../../planning/stage.ts";
import { type Fence, fenceOf } from "../fence.ts";
import type { Item } from "../protocol/items.ts";
import { MOST_MISSION_ITEMS } from "../protocol/numbers.ts";
import { estimateAirtime, itemsOf } from "./mission.ts";
import { routeOf, type Waypoint } from "./route.ts";
import { checkUntimed } from "./untimed.ts";

export interface WaypointMission {
  /** None for a robot that stays on the ground. */
  items: Item[];
  fence: Fence;
  /** Seconds, as estimated. */
  airtime: number;
}

export interface WaypointOptions {
  /** Routes that only their timing keeps apart draw a warning, and are not refused. */
  unsynchronised?: boolean;
}

/** How far a line may stray from the plan: as a share of the tracking error, and in metres at least. */
const STRAY = { share: 0.1, least: 0.01 };

/** By robot. With an error there are none. */
export function waypointMissions(
  plan: Plan,
  robots: readonly number[],
  { unsynchronised }: WaypointOptions,
): { missions: Map<number, WaypointMission>; diagnostics: Diagnostic[] } {
  const { mission } = plan;
  const { world } = mission;
  const missions = new Map<number, WaypointMission>();
  if (!world.origin) {
    const message = `waypoints are places on Earth, and the map \`${world.name}\` has no \`origin\``;
    const hint = "say where (0, 0) is: `origin: geo(47.3977 deg, 8.5456 deg, 488 m)`";
    const refusal = { code: "missing-origin", message, hint, span: world.span };
    return { missions, diagnostics: [{ ...refusal, severity: "error" }] };
  }
  const stage = new Stage(mission);
  const solids = new Solids(world.obstacles.filter((obstacle) => !moves(obstacle)));
  const routes = attempt(() =>
    plan.robots.map((_, robot) => {
      const [region, clearance] = [stage.regionOf(robot), stage.clearanceOf(robot)];
      const tolerance = Math.max(STRAY.least, STRAY.share * stage.vehicleOf(robot).trackingError);
      return routeOf(
        plan,
        robot,
        new FreeSpace({ region, solids, clearance, parked: [] }),
        tolerance,
      );
    }),
  );
  if (routes instanceof Refusal) return { missions, diagnostics: [...routes.diagnostics] };

  const diagnostics = checkUntimed(stage, routes, unsynchronised ? "warning" : "error");
  for (const robot of robots) {
    const [route, vehicle] = [routes[robot], stage.vehicleOf(robot)];
    const faces = stepsOf(mission.body).some(
      (step) => step.robots.includes(robot) && ("face" in step.arguments || step.verb === "play"),
    );
    const track = {
      points: along(route, vehicle.radius),
      error: vehicle.trackingError,
      mayRoam: false,
    };
    const own = {
      items: route.length > 1 ? itemsOf(route, world.origin, vehicle, faces) : [],
      fence: fenceOf(world, track),
      airtime: estimateAirtime(route, vehicle),
    };
    missions.set(robot, own);
    diagnostics.push(...checkLength(stage, robot, own));
  }
  return { missions, diagnostics };
}

function along(route: readonly Waypoint[], spacing: number): Position[] {
  return route.flatMap(({ position }, at) => {
    const from = route[Math.max(0, at - 1)].position;
    const length = Math.max(1, Math.ceil(distance(from, position) / spacing));
    return Array.from({ length }, (_, step) => mix(from, position, (step + 1) / length));
  });
}

function checkLength(
  stage: Stage,
  robot: number,
  { items, airtime }: WaypointMission,
): Diagnostic[] {
  const { mission } = stage;
  const allowed = stage.vehicleOf(robot).endurance * (1 - batteryReserveOf(mission));
  const excesses = [
    items.length > MOST_MISSION_ITEMS &&
      `has ${counted(items.length, "item")}, and most flight controllers hold ${MOST_MISSION_ITEMS}`,
    airtime > allowed &&
      `may take ${formatTime(Math.round(airtime))} as PX4 slows for its corners, and the battery allows ${formatTime(allowed)}`,
  ];
  return excesses
    .filter((excess) => excess !== false)
    .map((excess) => ({
      code: "long-mission",
      severity: "warning",
      message: `the waypoint mission of ${stage.nameOf(robot)} ${excess}`,
      span: mission.span,
      hint: "share the work among more vehicles or more flights",
    }));
}
