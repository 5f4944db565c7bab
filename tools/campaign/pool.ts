import { Worker } from "node:worker_threads";
import { messageOf } from "../../compiler/ir/format.ts";
import { measureRun, type Result, type Trial } from "./run.ts";

/** A trial as a thread is handed it. Functions cannot cross, so it loads the plugins again. */
export interface Assignment extends Omit<Trial, "plugins"> {
  pluginFiles: string[];
}

/** A thread ended in the middle of a run. */
export class WorkerFailure extends Error {
  override name = "WorkerFailure";
  readonly run: number;

  /** `cause` is what it threw, if it did not just exit. */
  constructor(run: number, message: string, cause?: unknown) {
    super(message, { cause });
    this.run = run;
  }
}

/** The build puts it beside the chunk that holds this module. */
const WORKER = "./campaign-worker.js";

/**
 * Flies the runs on up to `jobs` threads, each taking the next as it is free. The results come in
 * any order, and stop at a refusal. No thread outlives the call.
 */
export async function flyRuns(
  trial: Trial,
  runs: readonly number[],
  jobs: number,
  onResult: (done: number) => void,
): Promise<Result[]> {
  // Starting a thread takes longer than most single runs.
  if (runs.length === 1) return [await measureRun(trial, runs[0])];

  const { plugins, ...rest } = trial;
  const workerData: Assignment = { ...rest, pluginFiles: plugins.map(({ file }) => file!) };
  const results: Result[] = [];
  const workers: Worker[] = [];
  let next = 0;
  try {
    await new Promise<void>((resolve, reject) => {
      while (workers.length < Math.min(jobs, runs.length)) {
        const worker = new Worker(new URL(WORKER, import.meta.url), { workerData });
        let run = runs[next++];
        workers.push(worker);
        worker.postMessage(run);
        worker.on("message", (result: Result) => {
          onResult(results.push(result));
          if (results.length === runs.length || "refusal" in result) resolve();
          else if (next < runs.length) worker.postMessage((run = runs[next++]));
        });
        worker.on("error", (error: unknown) => {
          const message = messageOf(error);
          reject(new WorkerFailure(run, message, error));
        });
        worker.on("exit", (status) => {
          reject(new WorkerFailure(run, `it exited with status ${status}`));
        });
      }
    });
    return results;
  } finally {
    await Promise.all(workers.map((worker) => worker.terminate()));
  }
}
