// The entry of a campaign's threads. Each message is a run's number, and each answer its result.
import { parentPort, workerData } from "node:worker_threads";
import { loadPlugins } from "../cli/plugins.ts";
import type { Assignment } from "./pool.ts";
import { measureRun } from "./run.ts";

const { pluginFiles, ...rest }: Assignment = workerData;
const trial = { ...rest, plugins: await loadPlugins(pluginFiles) };
const port = parentPort!;

// A rejection is left unhandled: it ends the thread, and the pool hears why.
port.on("message", (run: number) => {
  void measureRun(trial, run).then((result) => port.postMessage(result));
});
