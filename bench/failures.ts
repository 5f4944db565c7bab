// Failures at every moment of whole flights, through `fly` and the driver, judged by the emulator.
//   node scripts/run.js bench/failures.ts [FLIGHTS] [MISSIONS] [MISHAPS] [LOSS]
// Each mishap is flown that often in each mission. Lists are parted by commas.
import { readFileSync } from "node:fs";
import type { Plan } from "../compiler/ir/plan.ts";
import { type Case, closeQuarters, MISHAPS, Ordeal, planOf } from "../test/tools/fly/mishaps.ts";

const PASSAGE = readFileSync("missions/passage.mission", "utf8");
const MISSIONS: Record<string, () => Promise<Plan>> = {
  passage: () => planOf(PASSAGE),
  streamed: () => planOf(PASSAGE, { linkedLate: true }),
  beacon: () => planOf(readFileSync("missions/beacon.mission", "utf8")),
  close: () => planOf(closeQuarters()),
  handled: () =>
    planOf(closeQuarters("on link_lost { all return }\non battery < 40 % { all return }")),
};

/** Evenly spread, and the same on each run. Every other case is about the start of a step. */
function caseOf({ legs, duration, robots }: Plan, index: number): Case {
  const [when, who, share] = [0.8191725, 0.6710436, 0.5497005].map(
    (step) => ((index + 1) * step) % 1,
  );
  const start = legs[(index >> 1) % legs.length].start;
  const time = index % 2 === 0 ? when * duration : start - 0.5 + 0.7 * when;
  return { robot: Math.floor(who * robots.length), time, share };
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
  const plan = await MISSIONS[mission]();
  for (const mishap of mishaps?.split(",") ?? Object.keys(MISHAPS)) {
    console.log(`${mission}, ${mishap}: ${await campaign(plan, mishap, +flights, +loss)}`);
  }
}
