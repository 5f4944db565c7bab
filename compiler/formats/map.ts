import { checkLength, type ReadFile } from "./file.ts";
import { LIMITS } from "./limits.ts";
import { gridMap, type LoadedMap, type MapOptions, requireCell } from "./loaded-map.ts";
import { parseMovingAi } from "./movingai.ts";
import { parseTextFile, splitLines } from "./text.ts";

export type { LoadedMap, MapOptions };

/** Reads a map, telling its format by its content. */
export function readMap(path: string, read: ReadFile, options: MapOptions): LoadedMap {
  checkLength("cell", options.cell, LIMITS.distance);
  checkLength("height", options.height, LIMITS.distance);
  return parseTextFile(path, read, LIMITS.gridBytes, (text) =>
    gridMap(parseMovingAi(splitLines(text)), requireCell(options, "a MovingAI map"), options),
  );
}
