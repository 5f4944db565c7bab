import { formatNumber } from "../ir/format.ts";
import { DEGREE, toLocal } from "../ir/geodesy.ts";
import { holeProblem, ringProblem, tidyRing } from "../ir/ring.ts";
import type { GeoOrigin, Prism, Shape, Vector2 } from "../ir/world.ts";
import { checkLength, checkLimit, FormatError, malformed, type ReadFile } from "./file.ts";
import { parseJson } from "./json.ts";
import { LIMITS } from "./limits.ts";
import { extentOf, type LoadedMap, type MapOptions, refuseCell } from "./loaded-map.ts";
import { parseDecimal, parseTextFile, quote } from "./text.ts";
import { convert, LENGTH_UNITS } from "./units.ts";

/** The feature that a geometry belongs to. */
interface Owner {
  label: string;
  height?: number;
}

interface Polygon extends Owner {
  rings: unknown[][];
}

/** Metres of open ground around a map's shapes and origin, and of air above the floor. */
const SURROUND = 50;
const CEILING = 120;

/** A GeoJSON file's polygons as prisms. `height` is for those that have none of their own. */
export function readGeoShapes(
  path: string,
  read: ReadFile,
  origin: GeoOrigin,
  options: { height?: number },
): Shape[] {
  checkLength("height", options.height);
  return parseTextFile(path, read, LIMITS.textBytes, (text) =>
    parsePrisms(text, origin, options.height),
  );
}

/** A map whose obstacles are a GeoJSON file's polygons. */
export function parseGeoMap(text: string, options: MapOptions): LoadedMap {
  refuseCell(options, "GeoJSON has no cells");
  if (!options.origin) {
    throw new FormatError("bad-load-option", "a GeoJSON map needs an `origin`", {
      hint: "say where (0, 0) is, as in `load_map(FILE, origin: geo(47.3977 deg, 8.5456 deg))`; for obstacles in a map of your own, use `load_shapes`",
    });
  }
  const shapes = parsePrisms(text, options.origin);
  const { min, max } = extentOf([[0, 0], ...shapes.flatMap(({ outline }) => outline)]);
  return {
    bounds: {
      min: [min[0] - SURROUND, min[1] - SURROUND, 0],
      max: [max[0] + SURROUND, max[1] + SURROUND, options.height ?? CEILING],
    },
    shapes,
  };
}

function parsePrisms(text: string, origin: GeoOrigin, height?: number): Prism[] {
  const root = parseJson(text);
  checkReferenceSystem(root);
  const polygons: Polygon[] = [];
  collect(root, { label: "the geometry", height }, polygons);
  if (polygons.length === 0) throw malformed("the file has no polygons");
  checkLimit(polygons.length, LIMITS.shapes, "polygons in the file");
  let total = 0;
  for (const { rings, label } of polygons) {
    // A ring repeats its first corner.
    const corners = rings.reduce((sum, ring) => sum + Math.max(1, ring.length - 1), 0);
    checkLimit(corners, LIMITS.corners, `corners in ${label}`);
    checkLimit((total += corners), LIMITS.allCorners, "corners in the file");
  }
  let pairs = 0;
  const projected = polygons.map(({ rings, label }) => {
    const local = rings.map((ring) =>
      tidyRing(ring.map((corner) => project(corner, origin, label))),
    );
    checkLimit(
      (pairs += edgePairs(local)),
      LIMITS.edgePairs,
      "pairs of edges to check for crossings",
    );
    return local;
  });
  return projected.map((rings, index) => toPrism(rings, polygons[index]));
}

function membersOf(value: unknown): Record<string, unknown> {
  return Object(value);
}

/** Files from before RFC 7946 may name another system. */
function checkReferenceSystem(root: unknown): void {
  const { name } = membersOf(membersOf(membersOf(root).crs).properties);
  if (typeof name !== "string" || /(?:CRS:?84h?|\b4326|\b4979)$/i.test(name)) return;
  throw malformed(`the coordinates are in ${quote(name)}, not WGS 84`, {
    hint: "export the layer in EPSG:4326",
  });
}

function collect(value: unknown, owner: Owner, polygons: Polygon[]): void {
  const { type, features, geometry, geometries, coordinates, properties } = membersOf(value);
  const list = (items: unknown, name: string): unknown[] => {
    if (Array.isArray(items)) return items;
    throw malformed(`${owner.label} lacks a list in \`${name}\``);
  };
  const add = (polygon: unknown): void => {
    const rings = list(polygon, "coordinates").map((ring) => list(ring, "coordinates"));
    if (rings.length > 0) polygons.push({ ...owner, rings });
  };
  switch (typeof type === "string" ? type.trim().toLowerCase() : "") {
    case "featurecollection":
      return list(features, "features").forEach((feature, index) =>
        collect(feature, { ...owner, label: `feature ${index + 1}` }, polygons),
      );
    case "feature": {
      if (geometry === null) return;
      const name = propertyOf(properties, "name");
      const label = typeof name === "string" ? `${owner.label} (${quote(name)})` : owner.label;
      const height = heightOf(propertyOf(properties, "height"), label) ?? owner.height;
      return collect(geometry, { label, height }, polygons);
    }
    case "geometrycollection":
      return list(geometries, "geometries").forEach((part) => collect(part, owner, polygons));
    case "polygon":
      return add(coordinates);
    case "multipolygon":
      return list(coordinates, "coordinates").forEach(add);
    case "":
      throw malformed(`${owner.label} is not GeoJSON: it has no \`type\``);
    default:
      // A point or a line may be a mast or a cable, so it is never dropped unsaid.
      throw malformed(`${owner.label} is a ${quote(String(type))}, not a polygon`, {
        hint: "draw a polygon around it if it is an obstacle, and remove it if not",
      });
  }
}

function propertyOf(properties: unknown, name: string): unknown {
  const members = typeof properties === "object" ? membersOf(properties) : {};
  return (
    members[name] ?? members[name.toUpperCase()] ?? members[name[0].toUpperCase() + name.slice(1)]
  );
}

/** Metres, or text such as "40 ft". Surveys write 0 or nothing where they do not know. */
function heightOf(value: unknown, label: string): number | undefined {
  const text = typeof value === "string" ? value.trim() : JSON.stringify(value ?? 0);
  const [, number = "", unit] = /^([^a-z\s]*)\s*([a-z]*)$/.exec(text.toLowerCase()) ?? [];
  const height = convert(parseDecimal(number), LENGTH_UNITS.get(unit || "m") ?? NaN);
  if (text === "" || height === 0) return undefined;
  if (height > 0 && height <= LIMITS.distance) return height;
  throw malformed(`the \`height\` of ${label} is ${quote(text)}, which is not a height`, {
    hint: "give it in metres above the ground, such as `12.5`",
  });
}

/** The work of checking rings: edges that overlap from west to east, and each hole with each edge. */
function edgePairs(rings: Vector2[][]): number {
  const spans = rings.flatMap((ring) =>
    ring.map(([x], index) => [x, (ring[index + 1] ?? ring[0])[0]]),
  );
  const wests = Float64Array.from(spans, (span) => Math.min(...span)).sort();
  const easts = Float64Array.from(spans, (span) => Math.max(...span)).sort();
  let [pairs, ended] = [(rings.length - 1) * spans.length, 0];
  wests.forEach((west, begun) => {
    while (easts[ended] < west) ended++;
    pairs += begun - ended;
  });
  return pairs;
}

function toPrism(rings: Vector2[][], { label, height }: Owner): Prism {
  const [outline, ...holes] = rings.map((ring, index) => {
    const problem = ringProblem(ring);
    if (!problem) return ring;
    throw malformed(`${index > 0 ? "a hole in " : ""}${label} is not a simple polygon: ${problem}`);
  });
  const problem = holeProblem(outline, holes);
  if (problem) throw malformed(`in ${label}, ${problem}`);
  const prism: Prism = { kind: "prism", outline };
  if (holes.length > 0) prism.holes = holes;
  if (height !== undefined) prism.heights = [0, height];
  return prism;
}

function project(position: unknown, origin: GeoOrigin, label: string): Vector2 {
  const [longitude, latitude] = [0, 1].map((axis) => {
    const value: unknown = Array.isArray(position) ? position[axis] : undefined;
    return typeof value === "number"
      ? value
      : typeof value === "string"
        ? parseDecimal(value)
        : NaN;
  });
  const near = (north: number, east: number): Vector2 | undefined => {
    if (!(Math.abs(north) <= 90 && Math.abs(east) <= 360)) return undefined;
    const [x, y] = toLocal(origin, north * DEGREE, east * DEGREE);
    return Math.hypot(x, y) <= LIMITS.reach ? [x, y] : undefined;
  };
  const point = near(latitude, longitude);
  if (point) return point;

  const corner = `the corner ${quote(JSON.stringify(position))} of ${label}`;
  if (near(longitude, latitude)) {
    throw malformed(`${corner} has its latitude first`, {
      hint: "GeoJSON gives `[longitude, latitude]`, and `geo` the latitude first: check both",
    });
  }
  if (!(Math.abs(latitude) <= 90 && Math.abs(longitude) <= 360)) {
    throw malformed(`${corner} is not a longitude and a latitude`, {
      hint: "export the layer in EPSG:4326, with a ring as a list of `[longitude, latitude]`",
    });
  }
  const [north, east] = [origin.latitude, origin.longitude].map((angle) =>
    formatNumber(angle / DEGREE, 6),
  );
  throw malformed(`${corner} is more than ${LIMITS.reach / 1000} km from the origin`, {
    hint: `the origin is at latitude ${north} and longitude ${east}`,
  });
}
