import { decodeRuns } from "../ir/grid.ts";
import type { Grid, Vector2 } from "../ir/world.ts";
import { checkLimit, FormatError, malformed, type ReadFile } from "./file.ts";
import { LIMITS } from "./limits.ts";
import type { LoadedMap } from "./loaded-map.ts";
import { parseTextFile, quote, splitLines } from "./text.ts";

export interface Scenario {
  starts: Vector2[];
  goals: Vector2[];
}

/** One robot's row. Cells count from the north-west corner. */
interface Task {
  line: number;
  size: Vector2;
  start: Vector2;
  goal: Vector2;
}

const COLUMNS = "bucket, map, width, height, start x, start y, goal x, goal y and distance";

/** The first `count` rows of a MovingAI scenario, or all of them, as the centres of cells. */
export function readScenario(
  path: string,
  read: ReadFile,
  map: LoadedMap,
  count?: number,
): Scenario {
  if (count !== undefined && !(Number.isInteger(count) && count > 0)) {
    const message = `\`count\` must be a whole number from 1, not ${count}`;
    throw new FormatError("bad-load-option", message);
  }
  const grid = map.shapes.find(
    (shape): shape is Grid => shape.kind === "grid" && shape.size.length === 2,
  );
  if (!grid) {
    throw new FormatError("scenario-mismatch", "a scenario needs a map that is a flat grid", {
      hint: "give `on:` the map that `load_map` read from the scenario's `.map` file",
    });
  }
  return parseTextFile(path, read, LIMITS.textBytes, (text) => {
    const tasks = parseTasks(splitLines(text));
    if (count !== undefined && count > tasks.length) {
      const message = `${count} robots are asked for, but the scenario has only ${tasks.length}`;
      throw new FormatError("scenario-mismatch", message, {
        hint: `use \`count: ${tasks.length}\` or fewer`,
      });
    }
    checkLimit(count ?? tasks.length, LIMITS.points, "robots in the scenario");
    return placeTasks(tasks.slice(0, count), grid);
  });
}

function parseTasks(lines: readonly string[]): Task[] {
  const tasks: Task[] = [];
  for (const [index, text] of lines.entries()) {
    const row = text.trim();
    if (/^(?:[\s,;]*$|#|"?version\b)/i.test(row)) continue;
    const line = index + 1;
    const fields = splitFields(row);
    if (fields.length < 9) {
      throw malformed(`a scenario's row has 9 columns, but this one has ${fields.length}`, {
        line,
        hint: `the columns are ${COLUMNS}`,
      });
    }
    // Counted from the end, since the map's name may hold spaces.
    const [width, height, ...ends] = fields.slice(-7, -1).map((field) => {
      if (/^\d+(?:\.0*)?$/.test(field)) return Number(field);
      const hint = `the columns are ${COLUMNS}`;
      throw malformed(`${quote(field)} is not a whole number of cells`, { line, hint });
    });
    tasks.push({
      line,
      size: [width, height],
      start: [ends[0], ends[1]],
      goal: [ends[2], ends[3]],
    });
  }
  if (tasks.length === 0) throw malformed("the scenario has no rows");
  return tasks;
}

/** Commas separate only where nothing else does: the distance may have a decimal comma. */
function splitFields(row: string): string[] {
  const split = (separator: RegExp): string[] => row.split(separator, 100).filter(Boolean);
  const fields = split(/[\s;"]+/);
  return fields.length >= 9 && !fields[0].includes(",") ? fields : split(/[\s;",]+/);
}

function placeTasks(tasks: readonly Task[], grid: Grid): Scenario {
  const blocked = decodeRuns(grid);
  const [width, height] = grid.size;
  const place = (task: Task, end: "start" | "goal"): Vector2 => {
    const refuse = (message: string): FormatError =>
      new FormatError("scenario-mismatch", message, {
        line: task.line,
        hint: "check that the scenario was made for this map",
      });
    if (task.size[0] !== width || task.size[1] !== height) {
      const made = task.size.join(" x ");
      throw refuse(`the scenario is for a map of ${made} cells, not ${width} x ${height}`);
    }
    const [x, row] = task[end];
    const y = height - 1 - row;
    if (x >= width || y < 0) throw refuse(`the ${end} cell (${x}, ${row}) is off the map`);
    if (blocked[y * width + x]) throw refuse(`the ${end} cell (${x}, ${row}) is blocked`);
    return [grid.origin[0] + (x + 0.5) * grid.cell, grid.origin[1] + (y + 0.5) * grid.cell];
  };
  const ends = tasks.map((task) => [place(task, "start"), place(task, "goal")]);
  return { starts: ends.map(([start]) => start), goals: ends.map(([, goal]) => goal) };
}
