import { expect, test } from "vitest";
import { listDeclarations } from "../../compiler/reference.ts";
import { BACKENDS, STEPS } from "../../runtime/registry.ts";

function declared(...kinds) {
  const found = listDeclarations().filter(({ extern, kind }) => extern && kinds.includes(kind));
  return found.map(({ name }) => name).sort();
}

test("the runtime implements the stdlib's steps, and no others", () => {
  expect([...STEPS.keys()].sort()).toEqual(declared("step", "action"));
});

test.for(Object.keys(BACKENDS))("the runtime implements the stdlib's every %s", (kind) => {
  expect([...BACKENDS[kind].keys()].sort()).toEqual(declared(kind));
});
