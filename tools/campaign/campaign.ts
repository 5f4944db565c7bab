// What campaign.json holds. All of it follows from the setup and the rows, so a merge can rebuild it.
import { createHash } from "node:crypto";
import type { Conditions as FlightConditions } from "../../runtime/drivers/sim/conditions.ts";
import type { Outline } from "./outline.ts";
import { lowerBound, type Spread, spreadOf } from "./statistics.ts";

const CONFIDENCE = 0.95;

/** What all the runs are put through. Each has a seed of its own. */
export type Conditions = Omit<FlightConditions, "seed">;

/** What a campaign's shards have in common. */
export interface Setup extends Outline {
  planSha256: string;
  pluginSha256: string[];
  /** The version of Skein that flew it. */
  skein: string;
  seed: number;
  runs: number;
  conditions: Conditions;
  /** What follows `skein sim` in a command that, given `--run`, replays a run. */
  arguments: string[];
}

/** The share `index`, counted from 1, of `count`. */
export interface Shard {
  index: number;
  count: number;
}

export const WHOLE: Shard = { index: 1, count: 1 };

/** One run. A figure that the mission does not have is null. */
export interface Row {
  run: number;
  /** Of its disturbances. */
  seed: number;
  ok: boolean;
  completed: boolean;
  duration: number;
  separation: number | null;
  clearance: number | null;
  /** The lesser of the clearance and the room between the closest pair's bodies. */
  gap: number | null;
  trackingError: number;
  /** Some robot went beyond the tracking error that its vehicle declares. */
  strayed: boolean;
  interventions: number;
  /** Of a run that failed: the code and the message of its gravest error. */
  cause: string | null;
  message: string | null;
}

export interface Summary {
  flown: number;
  succeeded: number;
  successRate: number;
  confidence: number;
  /** The true rate is at least this, with that confidence. */
  lowerBound: number;
  /** False where there are several runs and all came out alike: they then sample nothing. */
  varied: boolean;
  /** The runs in which a robot strayed, whether or not they succeeded. */
  strayed: number;
  /** The commonest first. */
  failures: { cause: string; runs: number }[];
  /** Of the runs that completed. */
  duration: Spread | null;
  separation: Spread | null;
  clearance: Spread | null;
  trackingError: Spread | null;
  worst: Row;
}

export interface Campaign extends Setup {
  format: "skein-campaign";
  version: 1;
  shard: Shard;
  summary: Summary;
  /** In order of their runs. */
  rows: Row[];
  /** Of the setup, the shard and the rows. */
  checksum: string;
}

/** Every `count`th run, so that the shares differ in size by one at most. */
export function runsOf(runs: number, { index, count }: Shard): number[] {
  const length = Math.floor((runs - index) / count) + 1;
  return Array.from({ length }, (_, turn) => index + turn * count);
}

/**
 * Run 1 has the seed itself, and so is the flight that plain `sim` gives. The rest are scattered by
 * MurmurHash3's finaliser, which is one to one, so that the seeds 0 and 1 do not share their runs.
 */
export function seedOfRun(seed: number, run: number): number {
  let offset = run - 1;
  offset = Math.imul(offset ^ (offset >>> 16), 0x85ebca6b);
  offset = Math.imul(offset ^ (offset >>> 13), 0xc2b2ae35);
  return (seed + (offset ^ (offset >>> 16))) >>> 0;
}

/** `rows` may come in any order. */
export function assemble(setup: Setup, shard: Shard, unordered: readonly Row[]): Campaign {
  const rows = unordered.toSorted((a, b) => a.run - b.run);
  const checksum = checksumOf(setup, shard, rows);
  const summary = summarise(rows);
  return { format: "skein-campaign", version: 1, ...setup, shard, summary, rows, checksum };
}

/** It does not depend on the order of keys, which tools for JSON feel free to change. */
export function checksumOf(setup: Setup, shard: Shard, rows: readonly Row[]): string {
  const keys = new Set(
    [setup, setup.conditions, ...setup.conditions.cuts, shard, rows[0]].flatMap(Object.keys),
  );
  const text = JSON.stringify([setup, shard, rows], [...keys].sort());
  return createHash("sha256").update(text).digest("hex");
}

function summarise(rows: readonly Row[]): Summary {
  const counts = new Map<string, number>();
  for (const { cause } of rows) if (cause !== null) counts.set(cause, (counts.get(cause) ?? 0) + 1);
  const succeeded = rows.filter(({ ok }) => ok).length;
  const outcomeOf = (row: Row): string => JSON.stringify({ ...row, run: 0, seed: 0 });
  return {
    flown: rows.length,
    succeeded,
    successRate: succeeded / rows.length,
    confidence: CONFIDENCE,
    lowerBound: lowerBound(succeeded, rows.length, CONFIDENCE),
    varied: rows.length === 1 || rows.some((row) => outcomeOf(row) !== outcomeOf(rows[0])),
    strayed: rows.filter(({ strayed }) => strayed).length,
    failures: Array.from(counts, ([cause, runs]) => ({ cause, runs })).sort(
      (a, b) => b.runs - a.runs,
    ),
    duration: spreadOf(rows.flatMap(({ completed, duration }) => (completed ? duration : []))),
    separation: spreadOf(rows.flatMap(({ separation }) => separation ?? [])),
    clearance: spreadOf(rows.flatMap(({ clearance }) => clearance ?? [])),
    trackingError: spreadOf(rows.map(({ trackingError }) => trackingError)),
    worst: rows.reduce((worst, row) => (isWorse(row, worst) ? row : worst)),
  };
}

/** A collision is worse than any other failure, and that than any success. Then the closer call. */
function isWorse(row: Row, other: Row): boolean {
  const gravityOf = ({ ok, cause }: Row): number => (ok ? 0 : cause === "collision" ? 2 : 1);
  const excess =
    gravityOf(row) - gravityOf(other) ||
    (other.gap ?? 0) - (row.gap ?? 0) ||
    row.trackingError - other.trackingError ||
    row.duration - other.duration;
  return excess > 0;
}
