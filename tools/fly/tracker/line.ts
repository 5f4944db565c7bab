// What a tracker sends: one JSON object a line.
import { quoted } from "../../../compiler/wording.ts";
import { nearName } from "../../../grammar/near-name.ts";
import type { Fix } from "../../../runtime/drivers/live.ts";

export interface Observation {
  robot: number;
  fix?: Fix;
  /** By the source's name. */
  signals: [string, number][];
}

/** The names that a line may use. */
export interface Vocabulary {
  robots: readonly string[];
  sources: readonly string[];
}

/** Metres. No tracker reaches so far, and no protocol carries much more. */
const FARTHEST = 1e5;
/** By which a quaternion's length may differ from 1, as when it is printed with two decimals. */
const ROUNDING = 0.05;
const LONGEST_NAME = 40;

/** Gives what is wrong with a line that cannot be used. Fields that it does not know are passed over. */
export function parseLine(line: string, { robots, sources }: Vocabulary): Observation | string {
  const object = parseObject(line);
  if (!object && /[[,:]\s*-?(NaN|Infinity)\b/.test(line)) {
    return "it holds NaN or Infinity: send no line for a robot that is not seen";
  }
  if (!object) return "it is not one JSON object";
  const { robot: name, position, orientation, signals } = object;
  if (typeof name !== "string") return `it needs a name, as in "robot": "${robots[0]}"`;
  const robot = indexOf(name, robots);
  if (robot < 0) return unknown("robot", name, robots);
  if (isAbsent(position) && isAbsent(signals)) return 'it has no "position" and no "signals"';

  const fix = isAbsent(position) ? undefined : parseFix(position, orientation);
  if (typeof fix === "string") return fix;
  const readings = isAbsent(signals) ? [] : parseSignals(signals, sources);
  return typeof readings === "string" ? readings : { robot, fix, signals: readings };
}

function parseObject(line: string): Record<string, unknown> | undefined {
  try {
    const value: unknown = JSON.parse(line);
    return isObject(value) ? value : undefined;
  } catch {
    return undefined;
  }
}

function parseFix(position: unknown, orientation: unknown): Fix | string {
  if (!areNumbers(position, 3) || Math.hypot(...position) > FARTHEST) {
    return '"position" must be three numbers, [x, y, z] in metres';
  }
  const fix: Fix = { position: [position[0], position[1], position[2]] };
  if (isAbsent(orientation)) return fix;
  if (!areNumbers(orientation, 4) || Math.abs(Math.hypot(...orientation) - 1) > ROUNDING) {
    return '"orientation" must be a unit quaternion, [x, y, z, w]';
  }
  const [x, y, z, w] = orientation.map((part) => part / Math.hypot(...orientation));
  return { ...fix, orientation: [x, y, z, w] };
}

function parseSignals(signals: unknown, sources: readonly string[]): [string, number][] | string {
  if (!isObject(signals) || !Object.values(signals).every(Number.isFinite)) {
    return `"signals" must give a number for each source, as in {"${sources[0] ?? "beacon"}": -42}`;
  }
  const stranger = Object.keys(signals).find((name) => indexOf(name, sources) < 0);
  if (stranger !== undefined) return unknown("source", stranger, sources);
  return Object.entries(signals).map(([name, value]) => [
    sources[indexOf(name, sources)],
    Number(value),
  ]);
}

/** An accent may be written as one character or as two. */
function indexOf(name: string, names: readonly string[]): number {
  const index = names.indexOf(name);
  return index >= 0 ? index : names.findIndex((each) => each.normalize() === name.normalize());
}

function unknown(kind: string, name: string, names: readonly string[]): string {
  const shown = name.slice(0, LONGEST_NAME);
  const near = nearName(shown, names);
  return `the mission has no ${kind} ${quoted(shown)}${near ? `; did you mean ${quoted(near)}?` : ""}`;
}

function isAbsent(value: unknown): boolean {
  return value === undefined || value === null;
}

function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

function areNumbers(value: unknown, count: number): value is number[] {
  return Array.isArray(value) && value.length === count && value.every(Number.isFinite);
}
