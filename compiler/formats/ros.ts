import {
  ambiguous,
  FormatError,
  malformed,
  parseFile,
  type ReadFile,
  resolvePath,
} from "./file.ts";
import { LIMITS } from "./limits.ts";
import { type Cells, gridMap, type LoadedMap, type MapOptions, refuseCell } from "./loaded-map.ts";
import { decodePgm } from "./pgm.ts";
import { decodePng, isPng } from "./png.ts";
import { rotateCells } from "./rotate-cells.ts";
import type { IsFree } from "./shade.ts";
import { parseDecimal, quote } from "./text.ts";
import { flagOf, parseYaml, tripleOf, type YamlValue } from "./yaml.ts";

type Setting = YamlValue & { name: string };
type Settings = (name: string, fallback?: string) => Setting;

/** The grey, out of 255, in which ROS's map savers draw unknown cells. */
const UNKNOWN_GREY = 205;
const KEYS = "`image`, `resolution`, `origin`, `negate`, `occupied_thresh` and `free_thresh`";

/** A ROS `map_server` description, and the image that it names. Only free cells are open. */
export function parseRosMap(
  text: string,
  options: MapOptions,
  path: string,
  read: ReadFile,
): LoadedMap {
  const settings = parseSettings(text);
  const image = settings("image");
  if (image.text === "") throw malformed("`image` must name a file", image.place());
  const cell = numberOf(settings("resolution"), LIMITS.length, 1000);
  refuseCell(options, `the map sets its own \`resolution\`, ${cell} m`, cell);
  const [x, y, yaw] = tripleOf(settings("origin"), "origin", "[x, y, yaw]");
  const isFree = freeShades(settings);
  const { cells, corner } = rotateCells(readImage(image, path, read, isFree), cell, yaw);
  return gridMap(cells, cell, options, [x + corner[0], y + corner[1]]);
}

function parseSettings(text: string): Settings {
  const root = parseYaml(text);
  const hint = `a ROS map gives ${KEYS}`;
  const settings = root.entries();
  if (!settings) throw malformed("the file is not a list of settings", { hint });
  return (name, fallback) => {
    const value = settings.get(name);
    if (value) return { ...value, name };
    if (fallback !== undefined) return { ...root, name, text: fallback };
    throw malformed(`the map gives no \`${name}\``, { hint });
  };
}

function numberOf({ name, text, place }: Setting, least: number, most: number): number {
  const value = parseDecimal(text);
  if (value >= least && value <= most) return value;
  throw malformed(`\`${name}\` must be a number from ${least} to ${most}, not ${quote(text)}`, {
    ...place(),
    hint: text.includes(",") ? "write it with a decimal point" : undefined,
  });
}

function freeShades(settings: Settings): IsFree {
  const negate = flagOf(settings("negate"), "negate");
  const occupied = numberOf(settings("occupied_thresh"), 0, 1);
  const free = numberOf(settings("free_thresh"), 0, 1);
  // As in `map_server`, the occupied threshold wins where the two overlap.
  const isClear = (occupancy: number): boolean => occupancy < free && occupancy <= occupied;
  const mode = settings("mode", "trinary");
  switch (mode.text.toLowerCase()) {
    case "":
    case "trinary":
      // Nav2 saves a `free_thresh` of 0.25, under which its own unknown grey would count as free.
      return (shade) =>
        negate ? isClear(shade) : isClear(1 - shade) && Math.round(shade * 255) !== UNKNOWN_GREY;
    case "scale":
      return (shade) => isClear(negate ? shade : 1 - shade);
    case "raw":
      if (!negate) return (shade) => isClear(Math.round(shade * 255) / 100);
      throw ambiguous("ROS 1 applies `negate` in the mode `raw`, and ROS 2 does not", {
        ...mode.place(),
        hint: "set `negate: 0`, and invert the image if it needs it",
      });
    default:
      throw malformed(
        `\`mode\` must be \`trinary\`, \`scale\` or \`raw\`, not ${quote(mode.text)}`,
        mode.place(),
      );
  }
}

/** A map saver writes the path that it was given, so a map that has moved names a stale folder. */
function readImage(image: Setting, path: string, read: ReadFile, isFree: IsFree): Cells {
  const named = resolvePath(path, image.text);
  const beside = resolvePath(path, named.slice(named.lastIndexOf("/") + 1));
  for (const candidate of new Set([named, beside])) {
    try {
      return parseFile(candidate, read, LIMITS.gridBytes, (bytes) =>
        isPng(bytes) ? decodePng(bytes, isFree) : decodePgm(bytes, isFree),
      );
    } catch (error) {
      if (!(error instanceof FormatError) || error.code !== "unreadable-file") throw error;
    }
  }
  throw new FormatError("unreadable-file", `cannot read the image ${quote(image.text)}`, {
    ...image.place(),
    hint: "keep the image beside this file, and give its name after `image:`",
  });
}
