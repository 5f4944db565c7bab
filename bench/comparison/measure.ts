// CPU time, medians, and runs in processes of their own.
import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

/** User and system time of all this process's threads, the compiler's and the collector's too. */
export function cpuSeconds(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1e6;
}

export function timed<Result>(work: () => Result): { result: Result; seconds: number } {
  const before = cpuSeconds();
  const result = work();
  return { result, seconds: cpuSeconds() - before };
}

export function median(values: readonly number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

export function medianOf<Item>(items: readonly Item[], pick: (item: Item) => number): number {
  return median(items.map(pick));
}

export function geometricMean(values: readonly number[]): number {
  return Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);
}

export function repeat<Result>(count: number, work: (run: number) => Result): Result[] {
  return Array.from({ length: count }, (_, run) => work(run));
}

/** What a program writes. Throws if it fails. */
export function outputOf(program: string, given: readonly (string | number)[]): string {
  return spawn(program, given).stdout;
}

function spawn(
  program: string,
  given: readonly (string | number)[],
): { stdout: string; stderr: string } {
  const { error, status, stdout, stderr } = spawnSync(program, given.map(String), {
    encoding: "utf8",
    maxBuffer: 1 << 30,
  });
  if (error || status !== 0) {
    throw new Error(`${program} failed: ${error?.message ?? (stderr || stdout).slice(-2000)}`);
  }
  return { stdout, stderr };
}

const REPORT_USAGE = `data:text/javascript,process.on("exit", () => console.error("\\n" + JSON.stringify(process.resourceUsage())))`;

export interface Usage {
  seconds: number;
  megabytes: number;
  stdout: string;
}

/** Runs Node, and gives the CPU time and peak memory of the whole process. */
export function runNode(given: readonly string[]): Usage {
  const { stdout, stderr } = spawn(process.execPath, ["--import", REPORT_USAGE, ...given]);
  const usage: NodeJS.ResourceUsage = JSON.parse(stderr.trim().split("\n").at(-1)!);
  const seconds = (usage.userCPUTime + usage.systemCPUTime) / 1e6;
  return { seconds, megabytes: usage.maxRSS / 1000, stdout };
}

export const JOB_FLAG = "--job";
const jobs = new Map<string, (given: never) => unknown>();

/** Makes a function run in a new process, where nothing has been compiled or allocated yet. */
export function isolated<Given, Result>(
  name: string,
  work: (given: Given) => Result | Promise<Result>,
): (given: Given) => Result {
  jobs.set(name, work);
  const script = fileURLToPath(import.meta.url);
  return (given) =>
    JSON.parse(outputOf(process.execPath, [script, JOB_FLAG, name, JSON.stringify(given)]));
}

export async function serveJob(name: string, given: string): Promise<void> {
  console.log(JSON.stringify(await jobs.get(name)!(JSON.parse(given) as never)));
}

export function inFolder<Result>(work: (folder: string) => Result): Result {
  const folder = mkdtempSync(join(tmpdir(), "skein-bench-"));
  try {
    return work(folder);
  } finally {
    rmSync(folder, { recursive: true });
  }
}
