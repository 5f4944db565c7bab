import { isMap, isScalar, isSeq, type Node, parseDocument, type YAMLMap } from "yaml";
import {
  ambiguous,
  checkCoordinate,
  FormatError,
  malformed,
  parseFile,
  type Place,
  type ReadFile,
  resolvePath,
} from "./file.ts";
import { LIMITS } from "./limits.ts";
import { type Cells, gridMap, type LoadedMap, type MapOptions, refuseCell } from "./loaded-map.ts";
import { decodePgm } from "./pgm.ts";
import { decodePng, isPng } from "./png.ts";
import { rotateCells } from "./rotate-cells.ts";
import type { IsFree } from "./shade.ts";
import { parseDecimal, placeAt, quote, splitLines } from "./text.ts";

interface Setting {
  name: string;
  node: Node;
  text: string;
  place: Place;
}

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
  const settings = parseSettings(splitLines(text).join("\n"));
  const image = settings("image");
  if (image.text === "") throw malformed("`image` must name a file", image.place);
  const cell = numberOf(settings("resolution"), LIMITS.length, 1000);
  refuseCell(options, `the map sets its own \`resolution\`, ${cell} m`, cell);
  const [x, y, yaw] = originOf(settings("origin"));
  const isFree = freeShades(settings);
  const { cells, corner } = rotateCells(readImage(image, path, read, isFree), cell, yaw);
  return gridMap(cells, cell, options, [x + corner[0], y + corner[1]]);
}

function parseSettings(text: string): Settings {
  // YAML forbids indenting with tabs, which editors put in unasked.
  const source = text.replace(/^[\t\u00a0 ]+/gm, (indent) => " ".repeat(indent.length));
  const document = parseDocument(source, { schema: "failsafe", prettyErrors: false });
  const [error] = document.errors;
  if (error) {
    const reason = error.message[0].toLowerCase() + error.message.slice(1, 100);
    throw malformed(`the file is not valid YAML: ${reason}`, placeAt(source, error.pos[0]));
  }
  const root: unknown = document.contents;
  const hint = `a ROS map gives ${KEYS}`;
  if (!isMap(root)) throw malformed("the file is not a list of settings", { hint });
  return (name, fallback) => {
    const node: unknown = (root as YAMLMap).get(name, true);
    if (isScalar(node) || isSeq(node)) {
      const place = placeAt(source, node.range?.[0] ?? 0);
      return { name, node, place, text: isScalar(node) ? String(node.value) : "" };
    }
    if (fallback !== undefined && !node) return { name, node: root, place: {}, text: fallback };
    throw malformed(`the map gives no \`${name}\``, { hint });
  };
}

function numberOf({ name, text, place }: Setting, least: number, most: number): number {
  const value = parseDecimal(text);
  if (value >= least && value <= most) return value;
  throw malformed(`\`${name}\` must be a number from ${least} to ${most}, not ${quote(text)}`, {
    ...place,
    hint: text.includes(",") ? "write it with a decimal point" : undefined,
  });
}

function originOf({ node, place }: Setting): number[] {
  const texts = isSeq(node)
    ? node.items.map((item) => (isScalar(item) ? String(item.value) : ""))
    : [];
  if (texts.length !== 3) {
    throw malformed("`origin` must be three numbers, `[x, y, yaw]`", {
      ...place,
      hint: texts.length > 3 ? "write them with decimal points" : undefined,
    });
  }
  return texts.map((text) => {
    const value = parseDecimal(text);
    if (Number.isFinite(value)) return checkCoordinate(value, place);
    throw malformed(`${quote(text)} in \`origin\` is not a number`, {
      ...place,
      hint: "give x and y in metres and the yaw in radians, 0 if the map is not turned",
    });
  });
}

function freeShades(settings: Settings): IsFree {
  const negate = flagOf(settings("negate"));
  const occupied = numberOf(settings("occupied_thresh"), 0, 1);
  const free = numberOf(settings("free_thresh"), 0, 1);
  // As in `map_server`, the occupied threshold wins where the two overlap.
  const isClear = (occupancy: number): boolean => occupancy < free && occupancy <= occupied;
  const mode = settings("mode", "trinary");
  switch (mode.text.toLowerCase()) {
    case "trinary":
      // Nav2 saves a `free_thresh` of 0.25, under which its own unknown grey would count as free.
      return (shade) =>
        negate ? isClear(shade) : isClear(1 - shade) && Math.round(shade * 255) !== UNKNOWN_GREY;
    case "scale":
      return (shade) => isClear(negate ? shade : 1 - shade);
    case "raw":
      if (!negate) return (shade) => isClear(Math.round(shade * 255) / 100);
      throw ambiguous("ROS 1 applies `negate` in the mode `raw`, and ROS 2 does not", {
        ...mode.place,
        hint: "set `negate: 0`, and invert the image if it needs it",
      });
    default:
      throw malformed(
        `\`mode\` must be \`trinary\`, \`scale\` or \`raw\`, not ${quote(mode.text)}`,
        mode.place,
      );
  }
}

function flagOf({ name, text, place }: Setting): boolean {
  if (/^(?:1(?:\.0*)?|true|yes|on)$/i.test(text)) return true;
  if (/^(?:0(?:\.0*)?|false|no|off)$/i.test(text)) return false;
  throw malformed(`\`${name}\` must be 0 or 1, not ${quote(text)}`, place);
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
    ...image.place,
    hint: "keep the image beside this file, and give its name after `image:`",
  });
}
