// One robot's whole program, in C.
import type { Piece } from "../../../../compiler/ir/piece.ts";
import type { Stage } from "../../../planning/stage.ts";
import { raysOf } from "../../../sensing/echoes.ts";
import type { Pose } from "../../../trajectory/pieces.ts";
import main from "../onboard/main.c";
import radio from "../onboard/radio.c";
import sensing from "../onboard/sensing.c";
import stages from "../onboard/stages.c";
import following from "../onboard/walls.c";
import wheels from "../onboard/wheels.c";
import { includesOf } from "./sources.ts";
import type { Part, Senses } from "./stages.ts";
import { wallsOf } from "./walls.ts";

/** The robots of one export, which find each other by its `tag`. */
export interface Company {
  stage: Stage;
  robots: readonly number[];
  tag: string;
}

/** Such that it can end neither a comment, a string nor a line, and is no format for `printf`. */
export function plain(name: string): string {
  return name.replace(/[^\w .[\]-]/g, "_");
}

export function programOf(
  { stage, robots, tag }: Company,
  robot: number,
  parts: readonly Part[],
): string {
  const { mission } = stage;
  const [{ name, start, heading }, vehicle] = [mission.robots[robot], stage.vehicleOf(robot)];
  const senses = parts.some((part) => part.senses);
  const constants = {
    ROBOT_NAME: `"${plain(name)}"`,
    MISSION_TAG: `"${tag}"`,
    SELF: robots.indexOf(robot),
    ROBOTS: robots.length,
    STAGE_COUNT: parts.length,
    SENSES: Number(senses),
    RADIUS: real(vehicle.radius),
    CLEARANCE: real(stage.clearanceOf(robot)),
    SEPARATION: real(Math.max(...robots.map((other) => stage.keepOut(robot, other).distance))),
    TOP_SPEED: real(vehicle.maxSpeed),
    TOP_TURN_RATE: real(vehicle.maxTurnRate),
    ...(senses && { PSD_RANGE: real(Math.min(...raysOf(vehicle).map(({ range }) => range))) }),
  };
  const title = `/* ${plain(name)} of the mission ${plain(mission.name)}, as Skein compiled it. Put the robot on its start, and run this on
 * each robot: they set off together a second after the last has been heard. Ctrl-C on one stops them all. */
`;
  const plan = [
    "/* ---- The plan, in metres, radians and seconds. */\n",
    ...Object.entries(constants).map(([constant, value]) => `#define ${constant} ${value}`),
    `\nstatic const Pose START = ${poseOf({ position: start, yaw: heading })};\n`,
    ...parts.flatMap(tablesOf),
    array("Stage STAGES", parts.map(entryOf)),
    ...(senses ? [mapOf(stage, robot)] : []),
  ].join("\n");
  const includes = includesOf(["math", "signal", "stdio", "stdlib", "time"]);
  return [
    title,
    includes,
    wheels,
    stages,
    plan,
    radio,
    ...(senses ? [sensing, following] : []),
    main,
  ].join("\n");
}

function real(value: number): string {
  const text = String(Number(value.toPrecision(12)) + 0);
  return /[.e]/.test(text) ? text : `${text}.0`;
}

function braces(values: readonly number[]): string {
  return `{${values.map(real).join(", ")}}`;
}

function poseOf({ position: [x, y], yaw }: Pose): string {
  return braces([x, y, yaw]);
}

function array(declaration: string, rows: readonly string[]): string {
  return `static const ${declaration}[] = {\n${rows.map((row) => `  ${row},\n`).join("")}};\n`;
}

function tablesOf({ line, pieces, senses }: Part, at: number): string[] {
  const rowOf = ({ duration, x, y, yaw }: Piece): string =>
    `{${real(duration)}, ${[x, y, yaw].map(braces).join(", ")}}`;
  return [
    `/* From line ${line}: ${senses ? "rehearsed, and steered by the range finders" : "proven"}. */`,
    ...(senses ? [`static const Senses SENSES_${at} = ${fieldsOf(senses)};`] : []),
    pieces.length > 0 ? array(`Piece PIECES_${at}`, pieces.map(rowOf)) : "",
  ];
}

function fieldsOf(senses: Senses): string {
  const snake = (name: string): string =>
    name.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`);
  return `{${Object.entries(senses)
    .map(([name, value]) => `.${snake(name)} = ${real(value)}`)
    .join(", ")}}`;
}

function entryOf({ line, pieces, end, senses }: Part, at: number): string {
  const [motion, settings] = [
    pieces.length > 0 ? `PIECES_${at}` : "NULL",
    senses ? `&SENSES_${at}` : "NULL",
  ];
  return `{${line}, ${motion}, ${pieces.length}, ${poseOf(end)}, ${settings}}`;
}

function mapOf(stage: Stage, robot: number): string {
  const { bounds, obstacles } = stage.mission.world;
  const walls = wallsOf(
    bounds,
    obstacles.filter(({ hidden }) => !hidden),
    stage.clearanceOf(robot),
  );
  return `/* The bounds, and the obstacles that are on the map. */\n#define WALL_COUNT ${walls.length}\n${array("Wall WALLS", walls.map(braces))}`;
}
