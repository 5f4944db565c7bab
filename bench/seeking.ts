// `seek` with no options, over seeded layouts, each compiled and then flown in the simulator.
// Usage: bench/seeking.ts [FIRST_SEED [COUNT]]
import { flySearch } from "./seeking-flight.ts";
import { layoutOf } from "./seeking-layouts.ts";

const WITHIN = 0.25;
const [first = 0, count = 200] = process.argv.slice(2).map(Number);

const [errors, times]: number[][] = [[], []];
let [collisions, withCups] = [0, 0];
for (let seed = first; seed < first + count; seed++) {
  const { text, cups } = layoutOf(seed);
  // The simulator's seed is not the rehearsal's, so that the noise is new.
  const search = await flySearch(text, { seed: seed + 1 });
  const { error, time, report, diagnostics } = search;
  if (cups > 0) withCups++;
  collisions += report?.collisions.length ?? 0;
  if (report?.ok && error <= WITHIN) {
    errors.push(error);
    times.push(time);
  } else console.log(`seed ${seed}: ${diagnostics[0]?.message ?? `${error.toFixed(3)} m off`}`);
}

const spread = (values: number[], digits: number): string => {
  const sorted = values.toSorted((a, b) => a - b);
  return `median ${sorted[sorted.length >> 1]?.toFixed(digits)}, most ${sorted.at(-1)?.toFixed(digits)}`;
};
console.log(`found to within ${WITHIN} m: ${errors.length} of ${count} (${withCups} with cups)`);
console.log(`collisions: ${collisions}`);
console.log(`error in m: ${spread(errors, 3)}; time in s: ${spread(times, 1)}`);
if (collisions > 0 || errors.length < 0.99 * count) process.exitCode = 1;
