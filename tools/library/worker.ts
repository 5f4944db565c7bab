// Does one of the library's jobs, for thread.ts.
import { parentPort, workerData } from "node:worker_threads";
import type { Files } from "../../runtime/export/target.ts";
import { JOBS } from "./jobs.ts";
import type { Order, Reply, Written } from "./thread.ts";

/** Milliseconds between two reports of the same thing. A simulation makes one at each tick. */
const QUIET = 50;

const reply = (message: Reply): void => parentPort!.postMessage(message);

function write(exports: Record<string, Files>): Written {
  const written: Written = {};
  for (const [target, files] of Object.entries(exports)) {
    written[target] = {};
    for (const [name, content] of Object.entries(files)) {
      const pieces: Written[string][string] = (written[target][name] = []);
      content((piece) => pieces.push(piece.slice()));
    }
  }
  return written;
}

const { name, input } = workerData as Order;
let last = { message: "", time: 0 };
const result: object = await JOBS[name](input as never, (progress) => {
  const now = { message: progress.message, time: performance.now() };
  if (now.message === last.message && now.time < last.time + QUIET) return;
  last = now;
  reply({ progress });
});
const { exports, ...output } = result as { exports?: Record<string, Files> };
reply({ output, written: exports && write(exports) });
