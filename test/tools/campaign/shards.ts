import { assemble, runsOf, seedOfRun } from "../../../tools/campaign/campaign.ts";

export const SETUP = {
  planSha256: "ab".repeat(32),
  pluginSha256: [],
  skein: "0.1.0",
  mission: "traversée",
  robots: 2,
  plannedDuration: 10,
  rehearsedLegs: 1,
  seed: 3,
  runs: 11,
  conditions: {
    model: "dynamic",
    latency: 0.7,
    noise: 0.02,
    loss: 0,
    wind: 0,
    guard: true,
    live: false,
    battery: 1,
    cuts: [{ robot: "pair[0]", time: 99 }],
  },
  arguments: ["main.mission"],
};

export function rowOf(run, changes = {}) {
  return {
    run,
    seed: seedOfRun(3, run),
    ok: !changes.cause,
    completed: !changes.cause,
    duration: 10 + Math.sin(run),
    separation: 1 + Math.cos(run) / 2,
    clearance: null,
    gap: 0.6 + Math.cos(run) / 2,
    trackingError: run / 1000,
    strayed: false,
    interventions: run % 3,
    cause: null,
    message: changes.cause ? "it failed" : null,
    ...changes,
  };
}

/** A made-up campaign's shard, in which every fourth run stalls. */
export function shardOf(index, count, changes = {}) {
  const [setup, shard] = [
    { ...SETUP, ...changes },
    { index, count },
  ];
  const rows = runsOf(setup.runs, shard).map((run) =>
    rowOf(run, run % 4 === 0 ? { cause: "stalled" } : {}),
  );
  return assemble(setup, shard, rows);
}
