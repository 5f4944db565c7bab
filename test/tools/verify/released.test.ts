// Files as users have stored them. They must open in every later release, so they are never rewritten.
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { validateMission, validatePlan } from "../../../compiler/ir/validate.ts";
import { verify } from "../../../index.ts";

const pathOf = (name) => fileURLToPath(new URL(`fixtures/version-1/${name}`, import.meta.url));
const stored = (name) => JSON.parse(readFileSync(pathOf(name), "utf8"));

test("an IR and a plan of version 1 open whole", () => {
  expect(validateMission(stored("ir.json"))).toMatchObject(stored("ir.json"));
  expect(validatePlan(stored("plan.json"))).toMatchObject(stored("plan.json"));
});

test("a plan of version 1 is still proven", async () => {
  expect((await verify([pathOf("plan.json")])).diagnostics).toEqual([]);
});
