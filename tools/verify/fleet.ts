import { parse } from "node:path";
import { readCrazyflies } from "../../compiler/formats/crazyflies.ts";
import type { ReadFile } from "../../compiler/formats/file.ts";
import { readTrajectoryFile, type TrajectoryFile } from "../../compiler/formats/trajectory.ts";
import type { Span } from "../../compiler/ir/diagnostic.ts";
import { counted, formatList } from "../../compiler/ir/format.ts";
import type { Vector3 } from "../../compiler/ir/world.ts";
import type { ProgressListener } from "../../runtime/proof/examine.ts";
import { positionAt, translatePieces } from "../../runtime/trajectory/pieces.ts";
import { rowFinder } from "./rows.ts";
import { badUsage, complaintsOf, InputError } from "./verdict.ts";

/** Where the files' coordinates are in the world. */
export interface Placement {
  /** Added to the files in order. One file is flown once for each. */
  offsets: readonly Vector3[];
  /** The path of a crazyflies.yaml, over whose initial positions the files begin. */
  crazyflies?: string;
  /** Added to every height. */
  hover?: number;
}

/** A robot, and its file's motion in the world's coordinates. */
export interface Member extends TrajectoryFile {
  name: string;
  path: string;
  /** The row that gives a piece, or a sample. */
  rowOf: (index: number) => Span;
}

/** Reads the files, and gives each to the robot, or robots, that fly it. */
export function placeFiles(
  paths: readonly string[],
  { offsets, crazyflies, hover = 0 }: Placement,
  read: ReadFile,
  onProgress?: ProgressListener,
): Member[] {
  if (crazyflies !== undefined && offsets.length > 0) {
    throw badUsage(
      "`--offset` and `--crazyflies` both say where the robots start",
      "give one of them",
    );
  }
  const files = readAll(paths, read, onProgress);
  const place = (file: Member, [x, y, z]: Vector3, name = file.name): Member => ({
    ...file,
    name,
    pieces: translatePieces(file.pieces, [x, y, z + hover]),
  });

  if (crazyflies === undefined) {
    const shifts: readonly Vector3[] = offsets.length > 0 ? offsets : files.map(() => [0, 0, 0]);
    checkCount(files.length, shifts.length, counted(shifts.length, "offset"));
    return numberTwins(shifts.map((offset, robot) => place(files[robot] ?? files[0], offset)));
  }
  const robots = readCrazyflies(crazyflies, read);
  const named = files.map((file) => robots.find(({ name }) => name === file.name));
  const byName =
    named.every((robot) => robot !== undefined) && new Set(named).size === files.length;
  const listed = `${counted(robots.length, "enabled robot")} in \`${crazyflies}\``;
  if (!byName)
    checkCount(
      files.length,
      robots.length,
      `${listed} (${formatList(robots.map(({ name }) => name))})`,
    );
  return (byName ? named : robots).map(({ name, position }, robot) => {
    // As a relative start does in the firmware, but for the height, which a take-off comes between.
    const file = files[robot] ?? files[0];
    const [x, y] = positionAt(file.pieces[0], 0);
    return place(file, [position[0] - x, position[1] - y, position[2]], name);
  });
}

/** Every file that cannot be read is reported, not only the first. */
function readAll(
  paths: readonly string[],
  read: ReadFile,
  onProgress?: ProgressListener,
): Member[] {
  const errors: unknown[] = [];
  const files = paths.flatMap((path, done) => {
    onProgress?.({ message: `reading ${path}`, done, total: paths.length });
    try {
      const file = readTrajectoryFile(path, read);
      return [{ ...file, name: parse(path).name, path, rowOf: rowFinder(path, file, read) }];
    } catch (error) {
      errors.push(error);
      return [];
    }
  });
  if (errors.length > 0) throw new InputError(errors.flatMap(complaintsOf));
  return files;
}

function checkCount(files: number, robots: number, given: string): void {
  if (files === robots || files === 1) return;
  throw badUsage(
    `there are ${files} files, and ${given}`,
    "give one file for each robot, in order, or one file for all of them to fly",
  );
}

/** Robots that would share a name become `name[0]`, `name[1]` and so on. */
function numberTwins(fleet: Member[]): Member[] {
  const names = new Set(fleet.map(({ name }) => name));
  if (names.size === fleet.length) return fleet;
  return fleet.map((member, robot) => ({ ...member, name: `${member.name}[${robot}]` }));
}
