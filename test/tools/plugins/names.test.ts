import { expect, test } from "vitest";
import { compileSteps } from "./inline.ts";

const plannerNamed = (name, planner, rest = "()") => ({
  declarations: `extern planner ${name}${rest}`,
  planner: { [name]: planner },
});

test("a plugin's planner shadows the built-in one, in its parameters and its code", async () => {
  const seen = [];
  const astar = (_, given) => void seen.push(given);
  const plugin = plannerNamed("astar", astar, "(greed: number = 2)");
  await compileSteps(["team[0] move to (3, 0) m { planner: astar(greed: 3) }"], plugin);
  expect(seen[0]).toEqual({ greed: 3 });
});

test.each(["shortest", "lacam", "centred", "all_round"])(
  "a plugin's `%s` changes nothing for a mission that does not name it",
  async (name) => {
    const steps = ["team move to [(3, 2), (3, 0)] m", "team form grid(spacing: 1 m)"];
    const plugin = plannerNamed(name, () => expect.unreachable());
    const { plan, errors } = await compileSteps(steps, plugin);
    expect(errors).toEqual([]);
    expect(plan.robots).toEqual((await compileSteps(steps, { declarations: "" })).plan.robots);
  },
);

test("a vehicle in place of a model is one error, which names the model", async () => {
  const plugin = plannerNamed("direct", () => {}, "() for rover");
  const { errors } = await compileSteps(["team move to (3, 3) m { planner: direct }"], plugin);
  expect(errors).toMatchObject([{ code: "bad-extern", fix: { edits: [{ text: "holonomic" }] } }]);
});
