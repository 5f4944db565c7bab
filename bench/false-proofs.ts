// Hunts for a false proof: compiles seeded whole missions, and audits each plan by dense sampling.
// Arguments: `solvable` or `reckless`, the first seed, and how many.
import { compile } from "../index.ts";
import { auditPlan } from "../test/support/audit.ts";
import { randomMission } from "../test/support/random-missions.ts";
import { recklessMission } from "../test/support/reckless-missions.ts";

const GENERATORS: Record<string, ((seed: number) => string) | undefined> = {
  solvable: (seed) => randomMission(seed, { most: 6 }),
  reckless: recklessMission,
};
/** Seconds between samples, and the most that are taken of a long flight. */
const [STEP, MOST_SAMPLES] = [0.01, 8000];

const [kind = "solvable", first = "0", count = "100"] = process.argv.slice(2);
const generate = GENERATORS[kind];
if (!generate) throw new Error(`the missions are ${Object.keys(GENERATORS).join(" or ")}`);

const outcomes: Record<string, number> = {};
for (let seed = Number(first); seed < Number(first) + Number(count); seed++) {
  const read = (): Uint8Array => Buffer.from(generate(seed));
  const { plan, diagnostics } = await compile("trial.mission", { read });
  const step = Math.max(STEP, (plan?.duration ?? 0) / MOST_SAMPLES);
  const [violation] = plan ? auditPlan(plan, { step }).violations : [];
  const refusal = diagnostics.find(({ severity }) => severity === "error");
  const outcome = violation ? "FALSE PROOF" : (refusal?.code ?? "proven, and audited");
  outcomes[outcome] = (outcomes[outcome] ?? 0) + 1;
  if (violation) process.exitCode = 1;
  const news = violation ?? (kind === "solvable" ? refusal?.message : undefined);
  if (news) console.log(`seed ${seed}: ${outcome}: ${news}`);
}
console.table(outcomes);
