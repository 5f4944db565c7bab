// The prover against dense sampling. SKEIN_PROOF_SETS=10000 runs that many sets in place of a slice.
import { expect, test } from "vitest";
import { prove } from "../../../runtime/proof/prove.ts";
import { auditPlan } from "../../support/audit.ts";
import { STEP, TRIALS, wildFlight } from "./random-flights.ts";
import { randomOf } from "./seeded.ts";

const SETS = Number(process.env.SKEIN_PROOF_SETS ?? 280);
const ROUNDS = Math.ceil(SETS / Object.keys(TRIALS).length);
const MILLIMETRE = 1e-3;
const TIMEOUT = 1000 * Math.max(120, ROUNDS);

const codesOf = ({ diagnostics }) => [...new Set(diagnostics.map(({ code }) => code))];

Object.entries(TRIALS).forEach(([name, [code, build]], trial) => {
  test(
    `${name}: proven with 1 mm to spare, and refused from 2 µm beyond`,
    { timeout: TIMEOUT },
    () => {
      for (let round = 0; round < ROUNDS; round++) {
        const random = randomOf(1e6 * trial + round);
        const spare = round % 2 === 0 ? MILLIMETRE : -2 * 10 ** random.between(-6, -3.3);
        let plan = false;
        while (!plan) plan = build(random, spare);
        const proof = prove(plan);
        if (spare > 0) {
          expect(auditPlan(plan, { step: STEP }).violations, `round ${round}`).toEqual([]);
          expect(proof.diagnostics, `round ${round}`).toEqual([]);
        } else {
          expect(codesOf(proof), `round ${round}, ${spare} to spare`).toContain(code);
        }
      }
    },
  );
});

test(
  "flights drawn with no care are refused if sampling refutes them, and measured alike",
  { timeout: 5 * TIMEOUT },
  () => {
    let refuted = 0;
    for (let round = 0; round < 5 * ROUNDS; round++) {
      const plan = wildFlight(randomOf(-1 - round));
      const { violations, ...sampled } = auditPlan(plan, { step: STEP });
      const { diagnostics, figures } = prove(plan);
      if (violations.length > 0) {
        refuted++;
        expect(diagnostics, `round ${round}: ${violations[0]}`).not.toEqual([]);
      }
      // Sampling can only miss an extreme, and by no more than a step's worth of change.
      const expectBeyond = (difference, most) => {
        expect(difference, `round ${round}`).toBeGreaterThan(-1e-6);
        expect(difference, `round ${round}`).toBeLessThan(most);
      };
      const travel = (sampled.peakSpeed + 1) * STEP;
      expectBeyond(sampled.minSeparation - figures.separation.value, travel);
      if (figures.clearance) expectBeyond(sampled.minClearance - figures.clearance.value, travel);
      else expect(sampled.minClearance).toBe(Infinity);
      expectBeyond(figures.speed.value - sampled.peakSpeed, 0.01);
      expectBeyond(figures.climb.value - sampled.peakClimb, 0.01);
      expectBeyond(figures.descent.value - sampled.peakDescent, 0.01);
      expectBeyond(figures.acceleration.value - sampled.peakAcceleration, 0.1);
      expectBeyond(figures.turnRate.value - sampled.peakTurnRate, 0.01);
    }
    expect(refuted).toBeGreaterThan(ROUNDS / 2);
    expect(refuted).toBeLessThan(4.5 * ROUNDS);
  },
);
