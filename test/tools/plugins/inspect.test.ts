import { expect, test } from "vitest";
import { compileSteps } from "./inline.ts";

const mine = () => {};
const declarations = "extern planner mine()";

test.each([
  [/`declarations` is `undefined`/, null],
  [/`declarations` is `\[\]`/, { declarations: [] }],
  [/no field `planners`/, { declarations, planners: { mine } }],
  [/`planner` is .*, not an object/, { declarations, planner: mine }],
  [/`mine` is `3`, not a function/, { declarations, planner: { mine: 3 } }],
  [/`mine` is declared, but/, { declarations }],
  [/`toString` is declared, but/, { declarations: "extern planner toString()", planner: {} }],
  [/control `mine` is implemented, but/, { declarations, planner: { mine }, control: { mine } }],
  [/declares only/, { declarations: "extern step dance" }],
  [/declares only/, { declarations: "let size = 1 m" }],
])("a plugin of the wrong shape is refused: %s", async (message, plugin) => {
  const { plan, errors } = await compileSteps(["team hold 1 s"], plugin);
  expect(plan).toBeUndefined();
  expect(errors).toMatchObject([
    { code: "bad-plugin", message: expect.stringMatching(message), span: { file: "plugins[0]" } },
  ]);
});

test("a mistake of syntax in the declarations is the only one reported", async () => {
  const plugin = { declarations: "\nextern planner mine(size length)", planner: { mine } };
  const { errors } = await compileSteps(["team hold 1 s"], plugin);
  expect(errors).toMatchObject([{ span: { file: "plugins[0]", line: 2 } }]);
});
