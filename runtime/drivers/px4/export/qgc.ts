// QGroundControl's two kinds of file.
import { toGeo } from "../../../../compiler/ir/geodesy.ts";
import type { GeoOrigin, Point } from "../../../../compiler/ir/world.ts";
import type { Files, Target } from "../../../export/target.ts";
import type { Fence } from "../fence.ts";
import { type Item, itemOf } from "../protocol/items.ts";
import { AUTOPILOT, COMMAND, FRAME, VEHICLE_TYPE } from "../protocol/numbers.ts";
import { toWire } from "../protocol/places.ts";
import { type WaypointMission, waypointMissions, type WaypointOptions } from "./missions.ts";

/** QGroundControl's own number for heights above home. */
const RELATIVE = 1;

export function qgc(options: WaypointOptions): Target {
  return {
    driver: "mavlink",
    only: { noun: "PX4 vehicles", carries: ({ driver }) => driver?.name === "mavlink" },
    actions: ["photograph"],
    // Straight lines cut inside the plan's bends.
    rooms: [0.1, 0.01],
    write(plan, carried) {
      const { mission } = plan;
      const robots = carried.map(({ robot }) => robot);
      const { missions, diagnostics } = waypointMissions(plan, robots, options);
      const files: Files = {};
      for (const { robot, stem } of carried) {
        const [own, site] = [missions.get(robot), mission.world.origin!];
        if (!own?.items.length) continue;
        const { start } = mission.robots[robot];
        files[`${stem}.plan`] = (write) =>
          write(`${JSON.stringify(planFile(own, site, start), undefined, 2)}\n`);
        files[`${stem}.waypoints`] = (write) => write(textFile(own.items, site, start));
      }
      return { files, diagnostics };
    },
  };
}

function planFile({ items, fence }: WaypointMission, site: GeoOrigin, start: Point): object {
  const speed = items.find(({ command }) => command === COMMAND.changeSpeed)?.param2 ?? 1;
  return {
    fileType: "Plan",
    version: 1,
    groundStation: "Skein",
    mission: {
      version: 2,
      firmwareType: AUTOPILOT.px4,
      vehicleType: VEHICLE_TYPE.quadrotor,
      globalPlanAltitudeMode: RELATIVE,
      cruiseSpeed: speed,
      hoverSpeed: speed,
      plannedHomePosition: [...degreesOf(site, start), site.altitude],
      // JSON writes NaN as null, which is how QGroundControl has it.
      items: items.map((item, at) => ({
        type: "SimpleItem",
        doJumpId: at + 1,
        command: item.command,
        frame: frameOf(item),
        autoContinue: true,
        params: valuesOf(item),
        ...(item.frame !== FRAME.none && {
          Altitude: item.z,
          AltitudeMode: RELATIVE,
          AMSLAltAboveTerrain: null,
        }),
      })),
    },
    geoFence: geoFence(fence, site),
    rallyPoints: { version: 2, points: [] },
  };
}

function geoFence({ zones }: Fence, site: GeoOrigin): object {
  const [polygons, circles]: object[][] = [[], []];
  zones.forEach((zone, at) => {
    const heading = { version: 1, inclusion: at === 0 };
    if ("corners" in zone) {
      polygons.push({ ...heading, polygon: zone.corners.map((corner) => degreesOf(site, corner)) });
    } else {
      const circle = { center: degreesOf(site, zone.centre), radius: zone.radius };
      circles.push({ ...heading, circle });
    }
  });
  return { version: 2, polygons, circles };
}

/** Its first row is the home. */
function textFile(items: readonly Item[], site: GeoOrigin, start: Point): string {
  const { latitude: x, longitude: y } = toWire(toGeo(site, start));
  const home = itemOf(COMMAND.waypoint, { frame: FRAME.global, x, y, z: site.altitude });
  const rows = [home, ...items].map((item, at) =>
    [at, Number(at === 0), frameOf(item), item.command, ...valuesOf(item), 1].join("\t"),
  );
  return `QGC WPL 110\n${rows.join("\n").replaceAll("NaN", "nan")}\n`;
}

function frameOf({ frame }: Item): number {
  return frame === FRAME.aboveHomeInteger ? FRAME.aboveHome : frame;
}

function valuesOf({ frame, param1, param2, param3, param4, x, y, z }: Item): number[] {
  const unit = frame === FRAME.none ? 1 : 1e7;
  return [param1, param2, param3, param4, x / unit, y / unit, z];
}

function degreesOf(site: GeoOrigin, point: Point): number[] {
  const { latitude, longitude } = toWire(toGeo(site, point));
  return [latitude / 1e7, longitude / 1e7];
}
