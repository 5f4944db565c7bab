import { parseMaze } from "./eyesim-maze.ts";
import { parseWorld } from "./eyesim-world.ts";
import { checkLength, checkLimit, malformed, parseFile, type ReadFile } from "./file.ts";
import { parseGeoMap } from "./geojson.ts";
import { LIMITS } from "./limits.ts";
import { gridMap, type LoadedMap, type MapOptions, requireCell } from "./loaded-map.ts";
import { parseMovingAi } from "./movingai.ts";
import { isPgm } from "./pgm.ts";
import { isPng } from "./png.ts";
import { parseRosMap } from "./ros.ts";
import { decodeData, quote, splitLines } from "./text.ts";
import { parseVoxelMap } from "./voxel.ts";

export type { LoadedMap, MapOptions };

interface MapFormat {
  /** Extensions that only this format has. */
  extension?: RegExp;
  /** Matches the start of a file, less its comments and blank lines. */
  opening: RegExp;
  bytes: number;
  parse: (text: string, options: MapOptions, path: string, read: ReadFile) => LoadedMap;
}

const FORMATS: MapFormat[] = [
  {
    extension: /\.(?:geo)?json$/i,
    opening: /^\{/,
    bytes: LIMITS.textBytes,
    parse: parseGeoMap,
  },
  {
    extension: /\.ya?ml$/i,
    opening: /^(?:image|resolution) *:/m,
    bytes: LIMITS.yamlBytes,
    parse: parseRosMap,
  },
  {
    opening: /^(?:type\s|(?:height|width)\s[^]*^map$)/im,
    bytes: LIMITS.gridBytes,
    parse: (text, options) =>
      gridMap(parseMovingAi(splitLines(text)), requireCell(options, "a MovingAI map"), options),
  },
  {
    extension: /\.wld$/i,
    opening: /^floor(?:_texture)?\s|^(?:width|height)\s.*\n(?:width|height)\s.*(?!.|\n[.@T])/im,
    bytes: LIMITS.textBytes,
    parse: parseWorld,
  },
  {
    extension: /\.maz$/i,
    opening: /^_[_ ]*\n\|/m,
    bytes: LIMITS.textBytes,
    parse: parseMaze,
  },
  {
    opening: /^"?[01](?:\.0+)?(?:e\+0+)?"?[,;\t ]/im,
    bytes: LIMITS.gridBytes,
    parse: parseVoxelMap,
  },
];

const SNIFFED_BYTES = 65_536;
const SNIFFED_LINES = 20;

/** Reads a map, telling its format by its extension where that is enough, else by its content. */
export function readMap(path: string, read: ReadFile, options: MapOptions): LoadedMap {
  checkLength("cell", options.cell);
  checkLength("height", options.height);
  return parseFile(path, read, LIMITS.gridBytes, (bytes) => {
    if (isPng(bytes) || isPgm(bytes)) {
      throw malformed("an image alone is not a map: it has no scale or origin", {
        hint: "load the ROS `.yaml` file that names this image",
      });
    }
    const format =
      FORMATS.find(({ extension }) => extension?.test(path)) ??
      sniff(decodeData(bytes.subarray(0, SNIFFED_BYTES)));
    checkLimit(bytes.length, format.bytes, "bytes in the file");
    return format.parse(decodeData(bytes), options, path, read);
  });
}

function sniff(start: string): MapFormat {
  const lines = splitLines(start)
    .map((line) => line.trim())
    .filter((line) => /^[^#;]/.test(line));
  const opening = lines.slice(0, SNIFFED_LINES).join("\n");
  if (opening === "") throw malformed("the file has only comments");
  if (/^version\s/i.test(opening)) {
    throw malformed("this is a scenario, not a map", { hint: "read it with `load_scenario`" });
  }
  const world = /^world\s+"?([^"\n]+)/im.exec(opening)?.[1];
  if (world) {
    throw malformed("this is an EyeSim scene, not a map", {
      hint: `load its world, ${quote(world)}`,
    });
  }
  const format = FORMATS.find((candidate) => candidate.opening.test(opening));
  if (format) return format;
  throw malformed(`no map format starts with ${quote(lines[0])}`, {
    hint: "a map is a MovingAI or voxel `.map`, a ROS `.yaml`, an EyeSim `.wld` or `.maz`, or GeoJSON",
  });
}
