// A planner cannot be asked to stop, so a call that may be aborted gets a thread that can be ended.
import { Worker } from "node:worker_threads";
import type { Files } from "../../runtime/export/target.ts";
import type { ProgressListener } from "../../runtime/proof/examine.ts";
import type { Jobs } from "./jobs.ts";

/** The bundler puts it beside this module's chunk. */
const WORKER = "./library-worker.js";

export interface Order {
  name: keyof Jobs;
  input: unknown;
}

/** By target and then by name, the pieces of each file. */
export type Written = Record<string, Record<string, (string | Uint8Array)[]>>;

export type Reply =
  { progress: Parameters<ProgressListener>[0] } | { output: object; written: Written | undefined };

export async function performOnThread(
  order: Order,
  signal: AbortSignal,
  onProgress?: ProgressListener,
): Promise<object> {
  signal.throwIfAborted();
  // The caller's flags, such as a loader or `--input-type`, are for its own code.
  const worker = new Worker(new URL(WORKER, import.meta.url), { workerData: order, execArgv: [] });
  const over = new AbortController();
  try {
    return await new Promise((resolve, reject) => {
      signal.addEventListener("abort", () => reject(signal.reason), { signal: over.signal });
      worker.on("error", reject);
      worker.on("exit", (status) => reject(new Error(`the thread exited with status ${status}`)));
      worker.on("message", (reply: Reply) => {
        if ("output" in reply) {
          const { output, written } = reply;
          return resolve(written ? { ...output, exports: exportsOf(written) } : output);
        }
        try {
          if (!over.signal.aborted) onProgress?.(reply.progress);
        } catch (error) {
          reject(error);
        }
      });
    });
  } finally {
    over.abort();
    await worker.terminate();
  }
}

function exportsOf(written: Written): Record<string, Files> {
  const filesOf = (files: Written[string]): Files =>
    Object.fromEntries(
      Object.entries(files).map(([name, pieces]) => [
        name,
        (write) => pieces.forEach((piece) => write(piece)),
      ]),
    );
  return Object.fromEntries(
    Object.entries(written).map(([target, files]) => [target, filesOf(files)]),
  );
}
