// Failures at every moment of whole flights, through `fly` and the driver, judged by the emulator.
//   node scripts/run.js bench/failures.ts [FLIGHTS] [MISSIONS] [MISHAPS] [LOSS]
// Each mishap is flown that often in each mission. Lists are parted by commas.
import { readFileSync } from "node:fs";
import type { Plan } from "../compiler/ir/plan.ts";
import { compile } from "../index.ts";
import { closeQuarters, linked, Ordeal } from "../test/tools/fly/mishaps.ts";

export const MISSIONS: Record<string, string> = {
  passage: readFileSync("missions/passage.mission", "utf8"),
  beacon: readFileSync("missions/beacon.mission", "utf8"),
  close: closeQuarters(),
  handled: closeQuarters("on link_lost { all return }\non battery < 40 % { all return }"),
};

export interface Case {
  robot: number;
  time: number;
  /** From 0 to 1: how long it lasts, or which way it goes. */
  share: number;
}

export const MISHAPS: Record<string, (ordeal: Ordeal, given: Case) => void> = {
  cut: (ordeal, { robot, time }) => ordeal.at(time, () => ordeal.cut(robot)),
  blip: (ordeal, { robot, time, share }) => ordeal.at(time, () => ordeal.cut(robot, 0.2 + share)),
  gap: (ordeal, { robot, time, share }) => ordeal.at(time, () => ordeal.cut(robot, 1 + 6 * share)),
  battery: (ordeal, { robot, time }) => ordeal.at(time, () => ordeal.emulator.drain(robot, 0.15)),
  gust: (ordeal, { robot, time, share }) => ordeal.blow(robot, time, 2 * Math.PI * share),
  abort: (ordeal, { time }) => ordeal.at(time, () => ordeal.abort()),
  garbage(ordeal, { robot, time }) {
    for (let burst = 0; burst < 50; burst++) {
      ordeal.at(time + burst / 25, () => ordeal.emulator.sendGarbage(robot, 20));
    }
  },
  pause(ordeal, { time, share }) {
    ordeal.at(time, () => ordeal.controls.pause());
    ordeal.at(time + 0.2 + 3 * share, () => ordeal.controls.resume());
  },
  "pause+cut"(ordeal, { robot, time, share }) {
    ordeal.at(time, () => ordeal.controls.pause());
    ordeal.at(time + 5, () => ordeal.controls.resume());
    ordeal.at(time - 0.8 + 2.5 * share, () => ordeal.cut(robot));
  },
  "cut+abort"(ordeal, { robot, time, share }) {
    ordeal.at(time, () => ordeal.cut(robot));
    ordeal.at(time + 2 * share, () => ordeal.abort());
  },
};

/** Evenly spread, and the same on each run. Every other case is about the start of a step. */
export function caseOf({ legs, duration, robots }: Plan, index: number): Case {
  const [when, who, share] = [0.8191725, 0.6710436, 0.5497005].map(
    (step) => ((index + 1) * step) % 1,
  );
  const start = legs[(index >> 1) % legs.length].start;
  const time = index % 2 === 0 ? when * duration : start - 0.5 + 0.7 * when;
  return { robot: Math.floor(who * robots.length), time, share };
}

export async function planOf(text: string): Promise<Plan> {
  const read = (): Uint8Array => new TextEncoder().encode(text);
  const { plan, diagnostics } = await compile("bench.mission", { read });
  if (!plan) throw new Error(diagnostics[0].message);
  return linked(plan);
}

async function campaign(
  plan: Plan,
  mishap: string,
  flights: number,
  loss: number,
): Promise<string> {
  const endings = new Map<string, number>();
  let [faulty, falls] = [0, 0];
  for (let seed = 0; seed < flights; seed++) {
    const [ordeal, given] = [new Ordeal(plan, { seed, loss }), caseOf(plan, seed)];
    MISHAPS[mishap](ordeal, given);
    const { diagnostics } = await ordeal.fly();
    const ending = diagnostics.map(({ code }) => code).join(" and ") || "completed";
    endings.set(ending, (endings.get(ending) ?? 0) + 1);
    falls += ordeal.fallen.length;
    if (ordeal.faults.length === 0) continue;
    faulty++;
    const { robot, time } = given;
    console.log(`  ${seed}: drone ${robot} at ${time.toFixed(2)} s: ${ordeal.faults.join("; ")}`);
  }
  const counts = [...endings].map(([ending, count]) => `${count} ${ending}`).join(", ");
  return `${faulty} of ${flights} end badly, ${falls} falls (${counts})`;
}

const [flights = "20", missions, mishaps, loss = "0"] = process.argv.slice(2);
for (const mission of missions?.split(",") ?? Object.keys(MISSIONS)) {
  const plan = await planOf(MISSIONS[mission]);
  for (const mishap of mishaps?.split(",") ?? Object.keys(MISHAPS)) {
    console.log(`${mission}, ${mishap}: ${await campaign(plan, mishap, +flights, +loss)}`);
  }
}
