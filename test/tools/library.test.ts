import { expect, test } from "vitest";
import { HOP } from "./cli/skein.ts";

test("the built library checks, compiles, simulates and verifies, with no file on disk", async () => {
  const { check, compile, simulate, verify } = await import(
    new URL("../../dist/index.js", import.meta.url).href
  );
  const reading = (text) => ({ read: () => new TextEncoder().encode(text) });
  expect(check("hop.mission", reading(HOP)).names).toEqual(["hop"]);
  const { plan } = await compile("hop.mission", reading(HOP));
  expect((await simulate(plan)).flight.report.ok).toBe(true);
  expect((await verify(["plan.json"], reading(JSON.stringify(plan)))).ok).toBe(true);
  plan.robots[0].pieces[1].x[0] += 0.5;
  expect((await verify(["plan.json"], reading(JSON.stringify(plan)))).ok).toBe(false);
});
