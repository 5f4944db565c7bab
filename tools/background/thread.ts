import { Worker } from "node:worker_threads";
import { messageOf } from "../../compiler/ir/format.ts";
import type { Answer, Job } from "./job.ts";

/** The bundler puts it beside this module's chunk. */
const WORKER = "./background-worker.js";

/** Does one job at a time. A planner cannot be asked to stop, so cancelling ends the thread. */
export class BackgroundThread {
  private worker: Worker | undefined;
  private listener: ((answer: Answer) => void) | undefined;

  get isBusy(): boolean {
    return this.listener !== undefined;
  }

  /** Cancels the last job. The last answer is always `done`, unless this one is cancelled in turn. */
  start(job: Job, listener: (answer: Answer) => void): void {
    this.cancel();
    this.listener = listener;
    (this.worker ??= this.spawn()).postMessage(job);
  }

  cancel(): void {
    if (!this.listener) return;
    void this.worker?.terminate();
    this.worker = this.listener = undefined;
  }

  private spawn(): Worker {
    // Standard output may be a protocol's, and a plugin may print.
    const worker = new Worker(new URL(WORKER, import.meta.url), { stdout: true });
    worker.stdout.on("data", (text: Buffer) => process.stderr.write(text));
    const hear = (answer: Answer): void => {
      const { listener } = this;
      if (answer.kind === "done") this.listener = undefined;
      listener?.(answer);
    };
    const fail = (message: string): void => {
      if (this.worker !== worker) return;
      this.worker = undefined;
      hear({ kind: "failure", message });
      hear({ kind: "done" });
    };
    worker.on("message", (answer: Answer) => this.worker === worker && hear(answer));
    worker.on("error", (error) => fail(messageOf(error)));
    worker.on("exit", (status) => fail(`it exited with status ${status}`));
    return worker;
  }
}
