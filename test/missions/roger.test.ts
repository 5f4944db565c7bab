import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { compile, simulate } from "../../index.ts";
import { expectSafe } from "../support/compile.ts";

const folder = fileURLToPath(new URL("../../missions/theses/roger/", import.meta.url));

test.for([
  ["exchange", "flowing"],
  ["crossing", "flowing"],
  ["doughnut", "flowing"],
  ["islands", "flowing"],
  ["exchange", "coordinated"],
  ["combinations", "coordinated"],
])("%s, %s, is proven with no warning, and flies", async ([name, mission]) => {
  const compiled = await compile(`${folder}${name}.mission`, { mission });
  const { flight } = await simulate(expectSafe(compiled, 0.1), { metrics: false });
  expect(compiled.diagnostics).toEqual([]);
  expect(flight.report.ok).toBe(true);
});
