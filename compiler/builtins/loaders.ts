import type { Code } from "../codes.ts";
import type { Bound } from "../evaluation/arguments.ts";
import { formationOf } from "../evaluation/formation.ts";
import { originFor, toGeoOrigin } from "../evaluation/geo.ts";
import { FormatError, type ReadFile, resolvePath } from "../formats/file.ts";
import { readGeoShapes } from "../formats/geojson.ts";
import { readMap } from "../formats/map.ts";
import { readOutline } from "../formats/outline.ts";
import { readPoints } from "../formats/points.ts";
import { readScenario } from "../formats/scenario.ts";
import { readTrajectory } from "../formats/trajectory.ts";
import { readWaypoints } from "../formats/waypoints.ts";
import { cellCount } from "../ir/grid.ts";
import { readFleet } from "../links.ts";
import { describeFileError } from "../source/imports.ts";
import { listOf, listOfPoints, UNKNOWN, type Value } from "../values/value.ts";
import type { Builtin } from "./builtins.ts";
import { shapeValue } from "./shapes.ts";

/** The work that opening a file, a byte of a table or drawing, and a byte or cell of a map count as. */
const WORK = { file: 1000, byte: 1 / 4, mapByte: 1 / 64 };

/** Runs a reader on the call's `file`, once for each `key`. Its refusal is an error at the call. */
function load<Result>(
  given: Bound,
  key: unknown[],
  reader: (path: string, read: ReadFile) => Result,
  argument = "file",
): Result | undefined {
  const { scope, place } = given;
  const { program } = scope;
  const { value, file: from } = given.take(argument, "string");
  const file = resolvePath(from, value);
  const path = resolvePath(program.path, file);
  const name = JSON.stringify([path, key]);
  scope.spend(name.length / 4, place);
  if (!program.loaded.has(name)) {
    const read: ReadFile = (each) => {
      scope.spend(WORK.file, place);
      const bytes = program.read(each);
      program.work += bytes.length * (key[0] === "map" ? WORK.mapByte : WORK.byte);
      return bytes;
    };
    try {
      program.loaded.set(name, reader(path, read));
    } catch (error) {
      if (!(error instanceof FormatError)) throw error;
      program.loaded.set(name, error);
    }
  }
  const result = program.loaded.get(name);
  if (!(result instanceof FormatError)) return result as Result;

  const { code, line, column } = result;
  const culprit = result.file === undefined || result.file === path ? file : result.file;
  const hint =
    result.hint ??
    (code === "unreadable-file"
      ? "the path leads from the folder of the file that names it"
      : undefined);
  const details = { path: culprit, ...(line && { line }), ...(column && { column }) };
  scope.error(
    code as Code,
    code === "bad-load-option" ? place : given.rangeOf(argument),
    describeFileError(result, culprit),
    { ...(hint && { hint }), details },
  );
  return undefined;
}

function loadMap(given: Bound): Value {
  const origin = given.get("origin", "geo");
  const options = {
    cell: given.number("cell"),
    height: given.number("height"),
    origin: origin && toGeoOrigin(origin),
  };
  const loaded = load(given, ["map", options], (path, read) => readMap(path, read, options));
  if (!loaded) return UNKNOWN;
  const span = given.scope.spanOf(given.place);
  given.scope.spend(loaded.shapes.length * 4, given.place);
  const obstacles = loaded.shapes.map((shape) => ({ shape, span }));
  const world = {
    name: "map",
    bounds: loaded.bounds,
    obstacles,
    ...(origin && { origin: options.origin }),
    span,
  };
  return { kind: "map", world, origin };
}

function loadScenario(given: Bound): Value {
  const { bounds, obstacles, span } = given.take("on", "map").world;
  const shapes = obstacles.map(({ shape }) => shape);
  const count = given.number("count");
  const grid = shapes.find((shape) => shape.kind === "grid");
  const key = ["scenario", span, bounds, count];
  given.scope.spend(shapes.length, given.place);
  const scenario = load(given, key, (path, read): Value => {
    given.scope.spend((grid ? cellCount(grid) : 0) * WORK.mapByte, given.place);
    const { starts, goals } = readScenario(path, read, { bounds, shapes }, count);
    return { kind: "scenario", starts: listOfPoints(starts), goals: listOfPoints(goals) };
  });
  return scenario ?? UNKNOWN;
}

function loadShapes(given: Bound): Value {
  const origin = originFor(given.place, given.scope);
  if (origin.kind === "unknown") return origin;
  const height = given.number("height");
  const shapes = load(given, ["shapes", origin, height], (path, read) =>
    readGeoShapes(path, read, toGeoOrigin(origin), { height }),
  );
  return shapes ? listOf(shapes.map((shape) => shapeValue(shape, given))) : UNKNOWN;
}

function loadWaypoints(given: Bound): Value {
  const origin = originFor(given.place, given.scope);
  if (origin.kind === "unknown") return origin;
  const reader = (path: string, read: ReadFile): Value =>
    listOfPoints(readWaypoints(path, read, origin));
  return load(given, ["waypoints", origin], reader) ?? UNKNOWN;
}

function loadOutline(given: Bound): Value {
  const width = given.take("width", "quantity").value;
  const outline = formationOf((count) =>
    load(given, ["outline", count, width], (path, read) =>
      readOutline(path, read, { count, width }),
    ),
  );
  // The file is read at once, so that it is checked even if no robots ever take the formation.
  return outline.offsets(1) ? outline : UNKNOWN;
}

/** `argument` gives the path of a crazyflies.yaml. */
export function loadFleet(given: Bound, argument: string): Value {
  const robots = load(given, ["fleet"], readFleet, argument);
  if (!robots) return UNKNOWN;
  const { file } = given.take(argument, "string");
  given.scope.spend(robots.length * 4, given.place);
  return {
    kind: "fleet",
    starts: listOfPoints(robots.map(({ start }) => start)),
    links: listOf(robots.map(({ uri }) => ({ kind: "string", value: uri, file }))),
  };
}

export const LOADERS: Record<string, Builtin> = {
  load_crazyflies: (given) => loadFleet(given, "file"),
  load_map: loadMap,
  load_scenario: loadScenario,
  load_shapes: loadShapes,
  load_waypoints: loadWaypoints,
  load_outline: loadOutline,
  load_points: (given) =>
    load(given, ["points"], (path, read) => listOfPoints(readPoints(path, read))) ?? UNKNOWN,
  load_trajectory: (given) => {
    const pieces = load(given, ["trajectory"], readTrajectory);
    return pieces ? { kind: "trajectory", pieces } : UNKNOWN;
  },
};
