// The entry of the thread that plans while a person edits.
import { constants, setPriority } from "node:os";
import { parentPort } from "node:worker_threads";
import type { Plan } from "../../compiler/ir/plan.ts";
import { compile, type Compiled, type Plugin } from "../../index.ts";
import { closestByLeg } from "../../runtime/proof/closest.ts";
import { flyRun } from "../campaign/run.ts";
import { ifPossible } from "../system-error.ts";
import { loadPlugins } from "../cli/plugins.ts";
import { readerOf } from "./buffers.ts";
import type { Answer, Job, StepFigures } from "./job.ts";

// Keystrokes come first. Only on Linux is a priority that of one thread.
if (process.platform === "linux") ifPossible(() => setPriority(constants.priority.PRIORITY_LOW));

const port = parentPort!;
const answer = (message: Answer): void => port.postMessage(message);

// A rejection is left unhandled: it ends the thread, and the other side hears why.
port.on("message", (job: Job) => void work(job));

async function work(job: Job): Promise<void> {
  const { path, set, seed, buffers } = job;
  const plugins = await loadPlugins(job.pluginFiles);
  const read = readerOf(buffers, (file) => answer({ kind: "read", path: file }));
  for (const [at, mission] of job.missions.entries()) {
    const compiled = await compile(path, { mission, set, seed, plugins, read });
    const { diagnostics, sources, plan } = compiled;
    answer({ kind: "plan", diagnostics, sources, steps: plan ? stepsOf(plan) : [] });
    if (job.replay && at === 0) answer(await replayOf(compiled, path, job.replay, plugins));
  }
  answer({ kind: "done" });
}

function stepsOf(plan: Plan): StepFigures[] {
  const [steps, closest] = [new Map<string, StepFigures>(), closestByLeg(plan)];
  plan.legs.forEach(({ span, start, end, status }, at) => {
    const key = `${span.line}:${span.column}`;
    const last = steps.get(key) ?? { count: 0, seconds: 0, closest: Infinity, isProven: true };
    steps.set(key, {
      span,
      count: last.count + 1,
      seconds: last.seconds + end - start,
      closest: Math.min(last.closest, closest[at]),
      isProven: last.isProven && status === "proven",
    });
  });
  return [...steps.values()];
}

async function replayOf(
  { plan, sources, diagnostics: earlier }: Compiled,
  path: string,
  { conditions, run }: NonNullable<Job["replay"]>,
  plugins: Plugin[],
): Promise<Answer> {
  const simulation = plan && (await flyRun({ plan, conditions, path, plugins }, run, {}));
  const diagnostics = [...earlier, ...(simulation?.diagnostics ?? [])];
  if (!plan || !simulation?.flight) return { kind: "replay", diagnostics, sources, starts: [] };
  const { report, trace } = simulation.flight;
  const { renderReplay } = await import("../viewer/page.ts");
  const page = renderReplay({ plan, report, trace, sources, diagnostics });
  const starts = report.legs.map(({ line, start }): [number, number] => [line, start]);
  return { kind: "replay", diagnostics, sources, page, starts };
}
