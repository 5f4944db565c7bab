// How closely the dynamic model flies proven plans, and what it costs.
//   node scripts/run.js bench/simulator.ts [RANDOM_MISSIONS]
import { readdirSync } from "node:fs";
import { vehicleOf } from "../compiler/ir/mission.ts";
import type { Plan } from "../compiler/ir/plan.ts";
import { compile } from "../index.ts";
import { simulatePlan, type SimulationOptions } from "../runtime/drivers/sim/simulate-plan.ts";
import { randomMission } from "../test/support/random-missions.ts";

const BAD_LINK = { noise: 0.02, latency: 0.7, loss: 0.1 };
const CONDITIONS: [string, SimulationOptions][] = [
  ["calm", {}],
  ["2 cm, 700 ms, 10 %", BAD_LINK],
  ["1 m/s wind", { wind: 1 }],
];
const BUILT_IN = new Map([
  [0.065, "crazyflie"],
  [0.4, "px4_quad"],
  [0.1, "eyebot"],
  [0.2, "rover"],
]);

async function planOf(text: string): Promise<Plan | undefined> {
  const read = (): Uint8Array => new TextEncoder().encode(text);
  return (await compile("bench.mission", { read })).plan;
}

async function provenPlans(count: number): Promise<Map<string, Plan>> {
  const plans = new Map<string, Plan | undefined>();
  for (const file of readdirSync("missions").filter((name) => name.endsWith(".mission"))) {
    plans.set(file, (await compile(`missions/${file}`)).plan);
  }
  for (let seed = 1; seed <= count; seed++) {
    plans.set(`seed ${seed}`, await planOf(randomMission(seed, { most: 4 })));
  }
  return new Map(
    [...plans].filter(
      (entry): entry is [string, Plan] =>
        entry[1]?.legs.every(({ status }) => status === "proven") ?? false,
    ),
  );
}

async function measureTracking(plans: Map<string, Plan>): Promise<void> {
  const rows = new Map<string, { flights: number; failed: number; worst: number; at: string }>();
  for (const [label, options] of CONDITIONS) {
    for (const [seed, [name, plan]] of [...plans].entries()) {
      const given = { ...options, model: "dynamic" as const, seed, metrics: false };
      const { report } = (await simulatePlan(plan, given)).flight!;
      report.robots.forEach(({ trackingError }, robot) => {
        const vehicle = vehicleOf(plan.mission, robot);
        const kind = BUILT_IN.get(vehicle.radius) ?? vehicle.name;
        const key = `${kind} (${1000 * vehicle.trackingError} mm), ${label}`;
        const row = rows.get(key) ?? { flights: 0, failed: 0, worst: 0, at: "" };
        rows.set(key, row);
        row.flights++;
        if (!report.ok || trackingError.max > vehicle.trackingError) row.failed++;
        const worst = Math.round(1e4 * trackingError.max) / 10;
        if (worst > row.worst) Object.assign(row, { worst, at: name });
      });
    }
  }
  console.log(`Worst tracking error in mm, by robot, over ${plans.size} proven plans`);
  console.table(Object.fromEntries([...rows].sort(([a], [b]) => a.localeCompare(b))));
}

async function measureCost(): Promise<void> {
  const rows: Record<string, Record<string, number>> = {};
  for (const count of [10, 100, 1000]) {
    const plan = (await planOf(`map hall { bounds: box((-30, -30, 0) m, (30, 30, 3) m) }
      swarm all_of_them { vehicle: crazyflie, count: ${count}, start: grid(spacing: 0.5 m) at (-10, 0) m }
      mission cross on hall {
        all takeoff to 1 m
        all move to (10, 0, 1) m
        all land
      }`))!;
    const row: Record<string, number> = (rows[`${count} robots`] = {});
    for (const model of ["kinematic", "dynamic"] as const) {
      for (const [label, options] of CONDITIONS.slice(0, 2)) {
        const runs = Math.ceil(200 / count);
        const before = process.cpuUsage();
        for (let seed = 0; seed < runs; seed++) {
          await simulatePlan(plan, { ...options, model, seed, metrics: false });
        }
        const { user, system } = process.cpuUsage(before);
        row[`${model}, ${label}`] = Math.round((user + system) / (runs * count * plan.duration));
      }
    }
  }
  console.log("Microseconds of CPU for each second of one robot's flight");
  console.table(rows);
}

await measureTracking(await provenPlans(Number(process.argv[2] ?? 200)));
await measureCost();
