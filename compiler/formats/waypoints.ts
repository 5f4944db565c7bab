// The path of a ground station's mission, as points on a map.
import { formatLength } from "../ir/format.ts";
import { DEGREE, toLocal } from "../ir/geodesy.ts";
import type { GeoOrigin, Vector3 } from "../ir/world.ts";
import { checkLimit, FormatError, malformed, type ReadFile } from "./file.ts";
import { LIMITS } from "./limits.ts";
import { type MissionItem, parsePlanItems, parseTextItems } from "./mission-items.ts";
import { parseTextFile } from "./text.ts";

/** A map's origin. It may have no altitude. */
export type Site = Omit<GeoOrigin, "altitude"> & Partial<GeoOrigin>;

/** MAVLink's commands: waypoints, loiters and splines; take-offs; landings; and the return home. */
const [PASSING, TAKEOFFS, LANDINGS, RETURN] = [[16, 17, 18, 19, 31, 82], [22, 84], [21, 85], 20];
/** They send the vehicle where no list of points can follow. */
const JUMPS = [177, 601];
/** Commands up to this one move the vehicle, but for these: delays, and regions of interest. */
const [LAST_MOVE, STAYING] = [95, [0, 80, 92, 93]];
/** MAVLink's frames. A map's floor is level, so above the terrain is the same as above home. */
const [ABOVE_SEA, ABOVE_GROUND] = [
  [0, 5],
  [3, 6, 10, 11],
];

/** Of a QGroundControl `.plan`, or a `QGC WPL` text file. */
export function readWaypoints(path: string, read: ReadFile, site: Site): Vector3[] {
  return parseTextFile(path, read, LIMITS.textBytes, (text) => {
    const items = /^\s*[{[]/.test(text) ? parsePlanItems(text) : parseTextItems(text);
    checkLimit(items.length, LIMITS.points, "items in the mission");
    const end = items.findIndex(({ command }) => command === RETURN);
    const points: Vector3[] = [];
    for (const item of end < 0 ? items : items.slice(0, end)) {
      const [last, point] = [points.at(-1), pointOf(item, site, points.at(-1))];
      if (point?.some((part, axis) => part !== last?.[axis])) points.push(point);
    }
    if (points.length === 0) throw malformed("the mission has no waypoints");
    return points;
  });
}

function pointOf(item: MissionItem, site: Site, last: Vector3 | undefined): Vector3 | undefined {
  const { command, frame, label, line } = item;
  const [latitude, longitude, altitude] = item.values.slice(4);
  const refuse = (problem: string, hint?: string): never => {
    throw malformed(`${label} ${problem}`, { line, hint });
  };
  if (JUMPS.includes(command)) refuse("is a jump", "take it out, and put `follow` in a `repeat`");
  const [isLanding, isPassing] = [LANDINGS.includes(command), PASSING.includes(command)];
  if (!isPassing && !isLanding && !TAKEOFFS.includes(command)) {
    if (command > LAST_MOVE || STAYING.includes(command)) return undefined;
    refuse(`has the command ${command}, which moves the vehicle in a way that is no waypoint`);
  }
  if (![...ABOVE_SEA, ...ABOVE_GROUND].includes(frame)) {
    refuse(`is in frame ${frame}, which has no latitude and longitude`);
  }
  // With no place, it is wherever the vehicle is by then.
  const isPlaced = Boolean(latitude || longitude);
  if (!isPlaced && (isLanding || !last)) return undefined;
  if (isPlaced && !(Math.abs(latitude) <= 90 && Math.abs(longitude) <= 180)) {
    refuse(`is at ${latitude}, ${longitude}, which is no latitude and longitude in degrees`);
  }
  const origin = { ...site, altitude: site.altitude ?? 0 };
  const [x, y] = isPlaced ? toLocal(origin, latitude * DEGREE, longitude * DEGREE) : last!;
  if (Math.hypot(x, y) > LIMITS.reach) {
    refuse(
      `is ${Math.round(Math.hypot(x, y) / 1000)} km from the map's origin, and may be ${LIMITS.reach / 1000} km at most`,
      `put the map's \`origin\` near it: geo(${latitude} deg, ${longitude} deg)`,
    );
  }
  if (isLanding) return last && [x, y, last[2]];

  if (!Number.isFinite(altitude)) refuse("has no altitude");
  const floor = ABOVE_SEA.includes(frame) ? site.altitude : 0;
  if (floor === undefined) {
    throw new FormatError(
      "bad-load-option",
      `${label} is above sea level, and the map's origin has no altitude`,
      {
        line,
        hint: "give the origin the altitude of the ground, as the third argument of `geo`",
      },
    );
  }
  if (altitude < floor) {
    const hint =
      floor === 0
        ? undefined
        : "its frame says above sea level: check that, and the origin's altitude";
    refuse(`is ${formatLength(floor - altitude)} below the map's floor`, hint);
  }
  return [x, y, altitude - floor];
}
