// `surround` under `springs`, over vehicles, counts and starts. It fails unless every ring ends
// within 5 % of uniform by the control alone.
//   node scripts/run.js bench/rings.ts [--counts 3,10] [--latency 0.7] [--posts] [--shells]
import { parseArgs } from "node:util";
import { compile } from "../index.ts";
import { simulatePlan } from "../runtime/drivers/sim/simulate-plan.ts";
import {
  BREADTHS,
  placesAt,
  type RingCase,
  ringMission,
  STARTS,
  unevenness,
} from "./theses/rings.ts";

const BOUND = 0.05;

const { values } = parseArgs({
  options: {
    vehicles: { type: "string", default: Object.keys(BREADTHS).join() },
    counts: { type: "string", default: Array.from({ length: 28 }, (_, at) => at + 3).join() },
    starts: { type: "string", default: STARTS.join() },
    seed: { type: "string", default: "0" },
    latency: { type: "string", default: "0" },
    noise: { type: "string", default: "0" },
    loss: { type: "string", default: "0" },
    posts: { type: "boolean", default: false },
    shells: { type: "boolean", default: false },
    dynamic: { type: "boolean", default: false },
  },
});

/** Gives what went wrong, or the ring's unevenness and the time that it took. */
async function fly(given: RingCase): Promise<string | { error: number; time: number }> {
  const { text, radius } = ringMission(given);
  const compiled = await compile("ring.mission", { read: () => new TextEncoder().encode(text) });
  if (!compiled.plan || compiled.diagnostics.length > 0) return compiled.diagnostics[0].message;
  const { flight, diagnostics } = await simulatePlan(compiled.plan, {
    model: values.dynamic ? "dynamic" : "kinematic",
    latency: Number(values.latency),
    noise: Number(values.noise),
    loss: Number(values.loss),
    metrics: false,
  });
  if (!flight || diagnostics.length > 0) return `in flight, ${diagnostics[0].message}`;
  const { start, end } = flight.report.legs.find(({ step }) => step === "surround")!;
  const places = placesAt(flight.trace, end + Number(values.latency));
  return { error: unevenness(places, [0, 0], radius), time: end - start };
}

const isIdeal = [values.latency, values.noise, values.loss].every((each) => Number(each) === 0);
const options = `${values.shells ? "avoid: shells()," : ""} bake: ${isIdeal}`;
for (const vehicle of values.vehicles.split(",") as RingCase["vehicle"][]) {
  let [runs, good, worst, longest] = [0, 0, 0, 0];
  for (const count of values.counts.split(",").map(Number)) {
    for (const start of values.starts.split(",") as RingCase["start"][]) {
      const { seed, posts } = values;
      const result = await fly({ vehicle, count, start, seed: Number(seed), options, posts });
      runs++;
      if (typeof result === "string" || result.error > BOUND) {
        console.log(`${count} ${vehicle}, ${start}: ${JSON.stringify(result)}`);
        process.exitCode = 1;
        continue;
      }
      good++;
      [worst, longest] = [Math.max(worst, result.error), Math.max(longest, result.time)];
    }
  }
  const figures = `worst ${(100 * worst).toFixed(1)} %, longest ${longest.toFixed(1)} s`;
  console.log(`${vehicle}: ${good} of ${runs} uniform; ${figures}`);
}
