// Whole flights under 700 ms of latency and 2 cm of noise, with the guard and without it.
//   node scripts/run.js bench/guard.ts [FLIGHTS] [FIRST]
import type { Plan } from "../compiler/ir/plan.ts";
import { compile, simulate } from "../index.ts";
import type { Report } from "../runtime/drivers/sim/report.ts";
import type { SimulationOptions } from "../runtime/drivers/sim/simulate-plan.ts";
import { HOSTILE, ringScene, sceneOf } from "./guard-scenes.ts";

const LINK = { latency: 0.7, noise: 0.02 };
/** Each scene is flown this often. The last time, a tenth of all messages are lost. */
const REPEATS = 4;

async function planOf(text: string): Promise<Plan | undefined> {
  const read = (): Uint8Array => new TextEncoder().encode(text);
  const { plan, diagnostics } = await compile("bench.mission", { read, plugins: [HOSTILE] });
  if (!plan) console.log(diagnostics.find(({ severity }) => severity === "error")?.message);
  return plan;
}

async function fly(plan: Plan, options: SimulationOptions): Promise<Report> {
  const given = { ...LINK, ...options, metrics: false, plugins: [HOSTILE] };
  const { flight, diagnostics } = await simulate(plan, given);
  if (!flight) throw new Error(diagnostics[0].message);
  return flight.report;
}

async function campaign(flights: number, first: number): Promise<boolean> {
  const blank = {
    flights: 0,
    collided: 0,
    arrived: 0,
    refused: 0,
    unguarded: 0,
    "of those collided": 0,
  };
  const rows: Record<string, typeof blank> = {};
  let [cooperative, arrived, collided] = [0, 0, 0];
  for (let scene = first / REPEATS; scene < (first + flights) / REPEATS; scene++) {
    const { kind, isHostile, text } = sceneOf(scene);
    const row = (rows[kind] ??= { ...blank });
    // A scene that does not compile counts as flights that did not arrive.
    if (!isHostile) cooperative += REPEATS;
    const plan = await planOf(text);
    if (!plan) {
      console.log(`scene ${scene} (${kind}) is refused`);
      row.refused += REPEATS;
      continue;
    }
    for (let repeat = 1; repeat <= REPEATS; repeat++) {
      const seed = REPEATS * scene + repeat - 1;
      const report = await fly(plan, { seed, loss: repeat === REPEATS ? 0.1 : 0 });
      const hits = Math.min(1, report.collisions.length);
      row.flights++;
      row.collided += hits;
      row.arrived += Number(report.ok);
      collided += hits;
      if (!isHostile) arrived += Number(report.ok);
      if (report.ok) continue;
      const causes = [
        ...report.collisions.map((each) => each.kind),
        ...report.diagnostics.map(({ code }) => code),
      ];
      console.log(`flight ${seed} (${kind}): ${causes.join(", ")}`);
    }
    row.unguarded++;
    row["of those collided"] += Math.min(1, (await fly(plan, { guard: false })).collisions.length);
  }
  console.table(rows);
  console.log(`${collided} collided; ${arrived} of ${cooperative} cooperative flights arrived`);
  return collided === 0 && arrived >= 0.99 * cooperative;
}

async function rings(): Promise<void> {
  const rows = [];
  for (const degrees of [0, 30]) {
    for (const asked of [0.15, 0.2, 0.3, 0.5]) {
      const { legs, events } = await fly(
        (await planOf(ringScene(asked, (degrees * Math.PI) / 180)))!,
        {},
      );
      const made = Number((4 / (legs[1].end - legs[1].start)).toFixed(3));
      rows.push({ degrees, asked, made, changed: events.some(({ kind }) => kind === "guard") });
    }
  }
  console.log("six Crazyflies on a ring of 50 cm, over 4 m from rest to rest, in m/s");
  console.table(rows);
}

const [flights = 1000, first = 0] = process.argv.slice(2).map(Number);
if (!(await campaign(flights, first))) process.exitCode = 1;
await rings();
console.log(`${(process.cpuUsage().user / 1e6).toFixed(0)} s of CPU`);
