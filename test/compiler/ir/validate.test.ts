import fc from "fast-check";
import { expect, test } from "vitest";
import { DocumentError, validateMission, validatePlan } from "../../../compiler/ir/validate.ts";
import { handPlan, route } from "../../support/hand-plan.ts";

function soundPlan() {
  const plan = handPlan([route(2, [0, 0], [1, 0]), route(2, [0, 1], [1, 1])], {
    obstacles: [
      { shape: { kind: "cylinder", centre: [5, 5], radius: 1, heights: [0, 1] } },
      { shape: { kind: "box", min: [7, 7], max: [8, 8] }, hidden: true },
      { shape: { kind: "grid", origin: [9, 9, 0], cell: 1, size: [2, 2], runs: [1, 3] } },
    ],
    actions: [{ action: "photograph", time: 1, robots: [1], arguments: {}, line: 1 }],
  });
  plan.mission.body[0].arguments.destination = { value: { type: "point", value: [1, 0] } };
  // Through JSON, so that no two places share an object.
  return JSON.parse(JSON.stringify(plan));
}

function withChange(path, value) {
  const plan = soundPlan();
  const keys = path.split("/");
  const parent = keys.slice(0, -1).reduce((part, key) => part[key], plan);
  if (value === undefined) delete parent[keys.at(-1)];
  else parent[keys.at(-1)] = value;
  return plan;
}

function refusalOf(data) {
  try {
    validatePlan(data);
  } catch (error) {
    expect(error).toBeInstanceOf(DocumentError);
    return error;
  }
  return undefined;
}

test("a sound plan and its IR come back as they are", () => {
  const plan = soundPlan();
  expect(validatePlan(plan)).toEqual(soundPlan());
  expect(validateMission(plan.mission)).toBe(plan.mission);
});

test.each([null, 3, "plan", [], {}, soundPlan().mission])("%# is not a plan", (data) => {
  expect(refusalOf(data).code).toBe("wrong-format");
});

test("a newer file is told from a damaged one", () => {
  expect(refusalOf({ format: "skein-plan", version: 2 }).code).toBe("newer-format");
});

const shape = (index) => `mission/world/obstacles/${index}/shape`;

test.each([
  ["version", 0, "/version must be 1"],
  ["duration", undefined, 'it lacks "duration"'],
  ["extra", 1, 'unknown property "extra"'],
  ["robots/0/pieces/0/x/1", Number.NaN, "/robots/0/pieces/0/x/1 must be a finite number"],
  ["robots/0/pieces/0/x/1", Infinity, "/robots/0/pieces/0/x/1 must be a finite number"],
  ["robots/0/pieces/0/x", Array(9).fill(0), "/x has too many items: it may have 8"],
  ["robots/0/pieces/0/duration", 0, "/duration must be more than 0"],
  ["robots/1/pieces/0/duration", 3, "/robots/1/pieces last 3 s, and the plan 2 s"],
  ["robots/1/pieces", [], "/robots/1/pieces is empty"],
  ["robots/1/name", "other", "/robots/1/name is not the name"],
  ["robots", [], "has 0 robots, and the mission 2"],
  ["legs/0/robots", [2], "refers to robot 2"],
  ["legs/0/index", 1, "refers to step 1"],
  ["legs/0/end", 2.5, "/legs/0/end is 2.5 s"],
  ["actions/0/time", 9, "/actions/0/time is 9 s"],
  ["actions/0/robots", [7], "refers to robot 7"],
  ["mission/robots/1/name", "bots[0]", "is another robot's too"],
  ["mission/robots/0/swarm", 1, "refers to swarm 1"],
  ["mission/swarms/0/vehicle", 1, "refers to vehicle 1"],
  ["mission/body/0/robots", [0, 5], "the step on line 1 refers to robot 5"],
  ["mission/body/0/robots", [0, 0], "names a robot twice"],
  [
    "mission/body/0/arguments/destination/value/value",
    [1, "x"],
    "/value/value/1 must be a finite number",
  ],
  ["mission/world/bounds/min/0", 500, "bounds has its min above its max"],
  [`${shape(0)}/radius`, -1, "/shape/radius must be more than 0"],
  [`${shape(0)}/kind`, "cone", "/shape has none of the forms"],
  [`${shape(0)}/heights`, [2, 1], "has its bottom above its top"],
  [`${shape(1)}/min`, [9, 7], "has its min above its max"],
  [`${shape(2)}/runs`, [1, 2], "add up to 3 cells, and a size of 4"],
])("%s set to %j is refused with its place", (path, value, message) => {
  const refusal = refusalOf(withChange(path, value));
  expect(refusal.code).toBe("damaged-file");
  expect(refusal.message).toContain(message);
});

test("endless nesting is refused", () => {
  let value = { type: "list", value: [] };
  for (let depth = 0; depth < 100_000; depth++) value = { type: "list", value: [value] };
  const plan = withChange("mission/body/0/arguments/destination/value", value);
  expect(refusalOf(plan).message).toContain("nested too deeply");
});

test("any damage gives a plan or a refusal, never another exception", () => {
  const pathsOf = (part, prefix) =>
    Object.entries(Object(part) === part ? part : {}).flatMap(([key, child]) => [
      prefix + key,
      ...pathsOf(child, `${prefix}${key}/`),
    ]);
  const paths = fc.constantFrom(...pathsOf(soundPlan(), ""));
  let refused = 0;
  fc.assert(
    fc.property(paths, fc.option(fc.jsonValue(), { nil: undefined }), (path, value) => {
      if (refusalOf(withChange(path, value))) refused++;
    }),
    { seed: 1, numRuns: 1000 },
  );
  expect(refused).toBeGreaterThan(800);
});
