import { parse } from "node:path";
import { FormatError, type ReadFile } from "../../compiler/formats/file.ts";
import { type MapOptions, readMap } from "../../compiler/formats/map.ts";
import type { Vehicle } from "../../compiler/ir/vehicle.ts";
import type { Vector3, World } from "../../compiler/ir/world.ts";
import { LENGTH } from "../../compiler/values/dimension.ts";
import { POINT, type QuantityType } from "../../compiler/values/type.ts";
import type { Quantity, Vector } from "../../compiler/values/value.ts";
import { Declarations } from "./declarations.ts";
import { badUsage, spanIn } from "./verdict.ts";

/** Lengths and points are as they would be written in a mission: "30 cm", "(1, 0) m". */
export interface SettingOptions {
  /** A built-in's name, or `FILE.mission:NAME`. The name may be left out if the file has only one. */
  vehicle?: string;
  /** A map file, or `FILE.mission:NAME` likewise. */
  map?: string;
  /** The side of a map file's cells. */
  cell?: string;
  /** The height of a map file's ceiling. */
  ceiling?: string;
  /** The least distance from centre to centre. */
  separation?: string;
  /** The least distance from a body to an obstacle. */
  clearance?: string;
  /** Added to the files' positions, in order. One file is flown once for each. */
  offsets?: readonly string[];
  /** Added to every height. */
  hover?: string;
}

/** The options, evaluated. Each is absent unless it was given. */
export interface Setting {
  vehicle?: Vehicle;
  world?: World;
  separation?: number;
  clearance?: number;
  hover?: number;
  offsets: Vector3[];
}

const MISSION_FILE = /^(.*\.mission)(?::([^:/\\]+))?$/is;

export function readSetting(options: SettingOptions, read: ReadFile): Setting {
  let loaded: Declarations | undefined;
  const stdlib = (): Declarations => (loaded ??= new Declarations(read));
  const length = (
    flag: "cell" | "ceiling" | "separation" | "clearance" | "hover",
    sign: QuantityType["sign"],
    example: string,
  ): number | undefined => {
    const text = options[flag];
    if (text === undefined) return undefined;
    const type = { kind: "quantity", dimension: LENGTH, sign } as const;
    return (stdlib().evaluate(flag, text, type, example) as Quantity).value;
  };

  const scale = {
    cell: length("cell", "positive", "50cm"),
    height: length("ceiling", "positive", "3m"),
  };
  return {
    separation: length("separation", "nonnegative", "30cm"),
    clearance: length("clearance", "nonnegative", "10cm"),
    hover: length("hover", "nonnegative", "1m"),
    offsets: (options.offsets ?? []).map((text) => offsetOf(text, stdlib())),
    vehicle: options.vehicle === undefined ? undefined : vehicleOf(options.vehicle, stdlib, read),
    world: worldOf(options.map, scale, read),
  };
}

/** A shell wants quotes around parentheses, so they may be left out: `1,0m` or `1m,20cm`. */
function offsetOf(text: string, stdlib: Declarations): Vector3 {
  const [, numbers = text, unit = ""] = /^([-+\d.,\s]+)([a-z]+)$/.exec(text) ?? [];
  const point = text.includes("(") ? text : `(${numbers})${unit}`;
  const [x, y, z = 0] = (stdlib.evaluate("offset", point, POINT, "1,0.5m") as Vector).components;
  return [x, y, z];
}

function vehicleOf(text: string, stdlib: () => Declarations, read: ReadFile): Vehicle {
  const [, path, name] = MISSION_FILE.exec(text) ?? [];
  if (path === undefined) return stdlib().find("vehicle", text).vehicle;
  return new Declarations(read, path).find("vehicle", name).vehicle;
}

function worldOf(text: string | undefined, scale: MapOptions, read: ReadFile): World | undefined {
  const [, path, name] = MISSION_FILE.exec(text ?? "") ?? [];
  if (text !== undefined && path === undefined) return loadWorld(text, scale, read);
  if (scale.cell !== undefined || scale.height !== undefined) {
    throw badUsage(
      "`--cell` and `--ceiling` are only for a map file",
      "leave them out, or name such a file with `--map`",
    );
  }
  if (path === undefined) return undefined;
  const declarations = new Declarations(read, path);
  const { world } = declarations.find("map", name);
  const obstacles = world.obstacles.map((obstacle) => ({
    ...obstacle,
    span: declarations.place(obstacle.span),
  }));
  return { ...world, obstacles, span: declarations.place(world.span) };
}

function loadWorld(path: string, scale: MapOptions, read: ReadFile): World {
  try {
    const { bounds, shapes } = readMap(path, read, scale);
    const span = spanIn(path);
    return {
      name: parse(path).name,
      bounds,
      obstacles: shapes.map((shape) => ({ shape, span })),
      span,
    };
  } catch (error) {
    // The reader's hint speaks of `load_map`'s arguments.
    if (error instanceof FormatError && error.code === "bad-load-option") {
      error.hint =
        "a `.map` needs `--cell`, as in `--cell 50cm`, and other formats have their own scale; for GeoJSON, give a mission file that loads it with an `origin`";
    }
    throw error;
  }
}
