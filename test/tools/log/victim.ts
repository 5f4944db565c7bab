// A program that logs a flight, to be killed or starved of disk: `victim PLAN LOG [HANG]`.
// It prints the outcome. If the flight reaches HANG seconds, it prints that and is stuck for good.
import { readFileSync, writeSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { record } from "./record.ts";

const [planPath, path, hang = Infinity] = process.argv.slice(2);
const plan = JSON.parse(readFileSync(planPath, "utf8"));
const failures = [];
let now = 0;
const clock = {
  now: () => now,
  async sleepUntil(due) {
    // Ticks come quickly, but the last before the hang is given the time that a busy disk needs.
    await sleep(due >= Number(hang) ? 500 : 0);
    now = due;
  },
};
function onTick(tick) {
  if (tick.now < Number(hang)) return;
  writeSync(1, `${tick.now}\n`);
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 60_000);
}
const onFailure = (message) => failures.push(message);
const { outcome } = await record(path, { plan }, { clock, onTick, onFailure });
console.log(JSON.stringify({ completed: outcome.completed, failures }));
