import type { Range } from "../../grammar/tree.ts";
import { LIMITS } from "../formats/limits.ts";
import { toLocal } from "../ir/geodesy.ts";
import type { GeoOrigin } from "../ir/world.ts";
import { type Geo, UNKNOWN, type Unknown, type Value, vector } from "../values/value.ts";
import { quoted } from "../wording.ts";
import type { Scope } from "./scope.ts";

export function toGeoOrigin({ latitude, longitude, altitude = 0 }: Geo): GeoOrigin {
  return { latitude, longitude, altitude };
}

/** Where (0, 0) is on Earth, for an expression in this scope. */
export function originFor(node: Range, scope: Scope): Geo | Unknown {
  const frames = scope.frame ? [scope.frame] : scope.program.sharedFrames();
  // A file with no map is checked again by those that import it.
  if (
    frames.length === 0 ||
    scope.mode !== "run" ||
    frames.some(({ origin }) => origin?.kind === "unknown")
  ) {
    return UNKNOWN;
  }
  const [{ map, origin }] = frames;
  const other = frames.find((frame) => JSON.stringify(frame.origin) !== JSON.stringify(origin));
  if (other) {
    const message = `the maps ${quoted(map)} and ${quoted(other.map)} do not share an origin, so this is no one point`;
    return scope.error("missing-origin", node, message, {
      hint: "use it inside a map or a mission, or give each map its own file",
    });
  }
  if (origin) return origin;
  const message = `this is a place on Earth, but the map ${quoted(map)} has no \`origin\``;
  const hint = "say where (0, 0) is in the map: `origin: geo(47.3977 deg, 8.5456 deg, 488 m)`";
  return scope.error("missing-origin", node, message, { hint }, map);
}

/** Turns a place on Earth into a point, and leaves any other value as it is. */
export function localise(place: Value, node: Range, scope: Scope): Value {
  if (place.kind !== "geo") return place;
  const origin = originFor(node, scope);
  if (origin.kind === "unknown") return origin;
  if (place.altitude !== undefined && origin.altitude === undefined) {
    return scope.error(
      "missing-origin",
      node,
      "this place has an altitude, but the map's origin has none",
      {
        hint: "give the origin the altitude of the ground, as the third argument of `geo`",
      },
    );
  }
  scope.spend(50, node);
  const point = toLocal(toGeoOrigin(origin), place.latitude, place.longitude, place.altitude);
  const distance = Math.hypot(point[0], point[1]);
  if (distance <= LIMITS.reach) return vector(point);
  const message = `this place is ${Math.round(distance / 1000)} km from the map's origin, and may be ${LIMITS.reach / 1000} km at most`;
  return scope.refuse("out-of-range", node, message, {
    hint: "`geo` takes the latitude first, then the longitude",
  });
}
