// A route as PX4's mission items.
import { DEGREE, toGeo } from "../../../../compiler/ir/geodesy.ts";
import type { Vehicle } from "../../../../compiler/ir/vehicle.ts";
import type { GeoOrigin } from "../../../../compiler/ir/world.ts";
import { dot, norm, subtract } from "../../../geometry/vector.ts";
import { LANDED } from "../../../reactive/settle.ts";
import { type Item, itemOf } from "../protocol/items.ts";
import { COMMAND, FRAME } from "../protocol/numbers.ts";
import { swapYaw, toWire } from "../protocol/places.ts";
import type { Waypoint } from "./route.ts";

/** PX4 cuts a corner by up to the radius in which a waypoint counts as reached: by default, 2 m. */
const ACCEPTANCE = { most: 1, share: 1 / 3 };
/** Seconds for which it stands before a photograph. The trigger fires as a waypoint is left. */
const STEADYING = 1;
/** Metres a second: the least that is asked for, and PX4's own for a landing. */
const [SLOWEST, LANDING] = [0.1, 0.7];
const GROUND_SPEED = 1;

/** With `faces`, each waypoint has the plan's heading. Without, the vehicle looks where it is going. */
export function itemsOf(
  route: readonly Waypoint[],
  site: GeoOrigin,
  { trackingError }: Vehicle,
  faces: boolean,
): Item[] {
  const itemAt = (command: number, { position, yaw }: Waypoint, fields?: Partial<Item>): Item => {
    const { latitude: x, longitude: y } = toWire(toGeo(site, position));
    const param4 = faces ? round(swapYaw(yaw) / DEGREE + 360, 2) % 360 : NaN;
    const [frame, z] = [FRAME.aboveHomeInteger, round(position[2], 3)];
    return itemOf(command, { frame, x, y, z, param4: round(param4, 2), ...fields });
  };
  const radius = round(Math.min(ACCEPTANCE.most, ACCEPTANCE.share * trackingError), 3);
  const items: Item[] = [];
  let cruise: number | undefined;
  route.forEach((waypoint, at) => {
    const { position, hold, photographs } = waypoint;
    const speed = Math.floor(100 * waypoint.speed + 1e-6) / 100;
    if (at === 1) items.push(itemAt(COMMAND.takeoff, waypoint));
    if (speed >= SLOWEST / 10 && speed !== cruise) {
      const param2 = Math.max(SLOWEST, (cruise = speed));
      items.push(itemOf(COMMAND.changeSpeed, { param1: GROUND_SPEED, param2, param3: -1 }));
    }
    // The last of these is straight above the landing. With none there, PX4 lands metres short.
    const param1 = round(Math.max(hold, photographs > 0 ? STEADYING : 0), 1);
    if (position[2] > LANDED)
      items.push(itemAt(COMMAND.waypoint, waypoint, { param1, param2: radius }));
    else if (at > 0) items.push(itemAt(COMMAND.land, waypoint));
    for (let count = 0; count < photographs; count++)
      items.push(itemOf(COMMAND.triggerCamera, { x: 1 }));
  });
  return items;
}

/** Seconds in the air, if it slows for each corner by how sharp that is. */
export function estimateAirtime(route: readonly Waypoint[], vehicle: Vehicle): number {
  let seconds = 0;
  route.slice(1).forEach(({ position, speed, hold }, at) => {
    const before = subtract(position, route[at].position);
    const after = subtract(route[at + 2]?.position ?? position, position);
    const cosine = hold > 0 ? 0 : dot(before, after) / norm(before) / norm(after) || 0;
    const isLanding = position[2] <= LANDED;
    const upright = before[2] > 0 ? vehicle.maxClimb : isLanding ? LANDING : vehicle.maxDescent;
    const across = Math.hypot(before[0], before[1]) / Math.max(SLOWEST, speed);
    seconds += Math.max(across, Math.abs(before[2]) / upright) + (isLanding ? 0 : hold);
    seconds += (Math.sqrt(Math.min(1, Math.max(0, 1 - cosine))) * speed) / vehicle.maxAcceleration;
  });
  return seconds;
}

function round(value: number, decimals: number): number {
  return Number(value.toFixed(decimals)) + 0;
}
