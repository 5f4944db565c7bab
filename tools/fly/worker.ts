// The entry of the thread that plans during a flight. Each message is a job, and gets one reply.
import { parentPort, workerData } from "node:worker_threads";
import { solveJob } from "../../runtime/executor/jobs.ts";
import { Stage } from "../../runtime/planning/stage.ts";
import type { Job } from "../../runtime/reactive/navigator.ts";
import { loadPlugins } from "../cli/plugins.ts";
import { backendsWith } from "../plugins/backends.ts";
import { inspectPlugins } from "../plugins/inspect.ts";
import { readFromDisk } from "../read-from-disk.ts";
import type { Commission } from "./planning-thread.ts";

const { mission, seed, path, pluginFiles }: Commission = workerData;
const files = pluginFiles.filter((file) => file !== undefined);
if (files.length < pluginFiles.length) throw new Error("a plugin has no `file` to be loaded from");
const plugins = inspectPlugins(await loadPlugins(files), path, readFromDisk);
const backends = backendsWith(plugins, mission);
const stage = new Stage(mission);
const port = parentPort!;

port.on("message", (job: Job) => port.postMessage(solveJob(job, stage, backends, seed)));
