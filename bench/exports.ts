// How many seeded missions export, and why the rest do not. Each export is given to `verify`.
// Usage: node scripts/run.js bench/exports.ts [TARGET] [MISSIONS]
import { compile, type TargetName, verify } from "../index.ts";
import { randomMission } from "../test/support/random-missions.ts";

const [target = "crazyswarm", wanted = "100"] = process.argv.slice(2);
const PATH = "trial.mission";
const outcomes = new Map<string, number[]>();

async function outcomeOf(text: string): Promise<string> {
  const texts = new Map([[PATH, text]]);
  const read = (path: string): Uint8Array => new TextEncoder().encode(texts.get(path));
  const { exports, diagnostics } = await compile(PATH, { read, target: target as TargetName });
  if (!exports) return diagnostics.find(({ severity }) => severity === "error")!.code;
  const tables = Object.entries(Object.values(exports)[0]).filter(([name]) => /csv$/.test(name));
  for (const [name, content] of tables)
    content((piece) => texts.set(name, (texts.get(name) ?? "") + String(piece)));
  const names = tables.map(([name]) => name);
  const verified = await verify(names, { read, vehicle: `${PATH}:lasting`, map: PATH });
  if (!verified.ok) return `exported, but verify says ${verified.diagnostics[0].code}`;
  return diagnostics.some(({ code }) => code === "slowed-step") ? "exported, slowed" : "exported";
}

for (let [seed, count] = [0, 0]; count < Number(wanted); seed++) {
  const text = randomMission(seed, { most: 6 });
  if (target !== "csv" && !text.includes("from crazyflie")) continue;
  const outcome = await outcomeOf(text);
  outcomes.set(outcome, [...(outcomes.get(outcome) ?? []), seed]);
  count++;
}
console.table(
  [...outcomes].map(([outcome, seeds]) => ({
    outcome,
    missions: seeds.length,
    "first seeds": seeds.slice(0, 8).join(" "),
  })),
);
