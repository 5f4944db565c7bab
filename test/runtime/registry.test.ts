import { expect, test } from "vitest";
import { listDeclarations } from "../../compiler/reference.ts";
import { BACKENDS, STEPS } from "../../runtime/registry.ts";

function declared(...kinds) {
  const found = listDeclarations().filter(({ extern, kind }) => extern && kinds.includes(kind));
  return new Set(found.map(({ name }) => name));
}

test("the runtime implements the stdlib's steps, and no others", () => {
  expect(new Set(STEPS.keys())).toEqual(declared("step", "action"));
});

test.for(Object.keys(BACKENDS))("the runtime implements the stdlib's every %s", (kind) => {
  expect(new Set(BACKENDS[kind].keys())).toEqual(declared(kind));
});
