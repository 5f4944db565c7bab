// CPU time, medians, and runs in processes of their own.
import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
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

/** With these, Node takes several times as long to start, which would flatter a ratio to that. */
const {
  NODE_EXTRA_CA_CERTS: _certificates,
  NODE_OPTIONS: _options,
  ...PLAIN_ENVIRONMENT
} = process.env;

/** What a program writes. Throws if it fails. */
export function outputOf(program: string, given: readonly (string | number)[]): string {
  const { error, status, stdout, stderr } = spawnSync(program, given.map(String), {
    encoding: "utf8",
    env: PLAIN_ENVIRONMENT,
    maxBuffer: 1 << 30,
  });
  if (!error && status === 0) return stdout;
  throw new Error(`${program} failed: ${error?.message ?? (stderr || stdout).slice(-2000)}`);
}

export interface Usage {
  seconds: number;
  megabytes: number;
}

const REPORTER = `process.on("exit", () => {
  require("node:fs").writeFileSync(__dirname + "/usage.json", JSON.stringify(process.resourceUsage()));
});`;

/** Runs Node, and gives the CPU time and peak memory of the whole process. */
export function runNode(given: readonly string[]): Usage {
  return inFolder((folder) => {
    const reporter = join(folder, "reporter.cjs");
    writeFileSync(reporter, REPORTER);
    outputOf(process.execPath, ["--require", reporter, ...given]);
    const usage: NodeJS.ResourceUsage = JSON.parse(
      readFileSync(join(folder, "usage.json"), "utf8"),
    );
    return {
      seconds: (usage.userCPUTime + usage.systemCPUTime) / 1e6,
      megabytes: usage.maxRSS / 1000,
    };
  });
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
