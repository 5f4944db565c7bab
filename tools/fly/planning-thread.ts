import { Worker } from "node:worker_threads";
import { formatTime, messageOf } from "../../compiler/ir/format.ts";
import type { Mission, Statement } from "../../compiler/ir/mission.ts";
import type { Answer, Job, Navigator } from "../../runtime/reactive/navigator.ts";
import type { Cause } from "./finding.ts";

/** What the thread is handed. Functions cannot cross, so it loads the plugins again. */
export interface Commission {
  mission: Mission;
  seed: number;
  /** Of the mission file. */
  path: string;
  pluginFiles: (string | undefined)[];
}

/** The build puts it beside the chunk that holds this module. */
const WORKER = "./fly-worker.js";
/** Seconds for which robots hover for an answer: in a mission, and once they are to land. */
const [PATIENCE, HASTE] = [60, 5];

/** Plans while the loop goes on. Once it has failed it refuses every job, so a landing never waits. */
export class PlanningThread implements Navigator {
  failure: Cause | undefined;
  /** Seconds that a job may take. */
  private patience = PATIENCE;
  private readonly mission: Mission;
  private readonly worker: Worker;
  /** Jobs are answered in order. */
  private readonly askers: ((answer?: Answer) => void)[] = [];

  constructor(commission: Commission, entry = new URL(WORKER, import.meta.url)) {
    this.mission = commission.mission;
    this.worker = new Worker(entry, { workerData: commission });
    this.worker.on("message", (answer: Answer) => this.askers.shift()?.(answer));
    this.worker.on("error", (error) => this.fail(messageOf(error)));
    this.worker.on("exit", (status) => this.fail(`it exited with status ${status}`));
  }

  get isBusy(): boolean {
    return this.askers.length > 0;
  }

  /** Has it plan the take-off, which is quick, so that its code is loaded and compiled. Ends if it fails. */
  warm(): Promise<unknown> {
    const { robots, body, span } = this.mission;
    const poses = robots.map(({ start, heading }) => ({ position: start, yaw: heading }));
    const [first] = body;
    const statement: Statement =
      first?.kind === "step" && first.verb === "takeoff"
        ? first
        : { kind: "together", branches: [], span };
    return new Promise((resolve) => {
      this.post(
        { kind: "statement", statement, situation: { time: 0, poses, sensed: [] } },
        resolve,
      );
    });
  }

  ask(job: Job): () => Answer | undefined {
    const asked = performance.now();
    let answer: Answer | undefined;
    this.post(job, (given) => (answer = given));
    return () => {
      if (answer) return answer;
      if (performance.now() - asked > 1000 * this.patience) {
        this.fail(`it gave no answer in ${formatTime(this.patience)}`);
      }
      const { failure, mission } = this;
      return failure && { refusal: [{ ...failure, severity: "error", span: mission.span }] };
    };
  }

  hurry(): void {
    this.patience = HASTE;
  }

  async close(): Promise<void> {
    await this.worker.terminate();
  }

  private post(job: Job, asker: (answer?: Answer) => void): void {
    if (this.failure) return asker();
    this.askers.push(asker);
    this.worker.postMessage(job);
  }

  private fail(reason: string): void {
    this.failure ??= { code: "thread-failed", message: `the planning thread fails: ${reason}` };
    for (const asker of this.askers.splice(0)) asker();
  }
}
