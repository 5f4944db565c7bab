import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { auditPlan } from "../../support/audit.ts";
import { codesOf, HOP, project } from "./skein.ts";

const readOwn = (path) => readFileSync(new URL(`../../../${path}`, import.meta.url), "utf8");
const EXAMPLES = Object.fromEntries(
  readdirSync(new URL("../../../missions/plugins", import.meta.url)).map((name) => [
    name,
    readOwn(`missions/plugins/${name}`),
  ]),
);

test("the examples work as their mission's comment says, and the manual shows them as they are", () => {
  const { json, read } = project(EXAMPLES);
  const words = /skein sim (.*)/.exec(EXAMPLES["tour.mission"])[1].split(" ");
  const fine = { status: 0, stderr: "", diagnostics: [] };
  expect(json("check", ...words)).toMatchObject(fine);
  expect(json("sim", ...words)).toMatchObject({ ...fine, collisions: [] });
  const { legs } = json("compile", ...words);
  expect(legs.slice(1, 4).map(({ method }) => method)).toEqual([
    "roadmap",
    "straight, baked",
    "straight, baked",
  ]);
  expect(auditPlan(JSON.parse(read("out/tour/plan.json"))).violations).toEqual([]);
  expect(json("verify", "out/tour/plan.json").status).toBe(0);
  for (const name of Object.keys(EXAMPLES).filter((each) => each.endsWith(".js"))) {
    expect(readOwn("docs/plugins.md")).toContain(EXAMPLES[name]);
  }
});

test.each([
  ["there is no such file", undefined, "unreadable-file", 1],
  ["SyntaxError", "export default {\n  declarations: '' oops };", "bad-plugin", 2],
  ["no radio", "\n\nthrow new Error('no radio');", "bad-plugin", 3],
  ["no default export", "export const planner = {};", "bad-plugin", 1],
  ["never happens", "await new Promise(() => {});", "bad-plugin", 1],
  [
    "does not implement",
    "export default {\r\ndeclarations: `\r\nextern planner a()` };",
    "bad-plugin",
    3,
  ],
])("a plugin that cannot be used is bad usage: %s", (words, text, code, line) => {
  const { json, write } = project();
  if (text) write("my own/ä.mjs", text);
  expect(json("compile", "hop.mission", "--plugin", "my own/ä.mjs")).toMatchObject({
    status: 2,
    stderr: "",
    diagnostics: [{ code, message: expect.stringContaining(words), file: "my own/ä.mjs", line }],
  });
});

test("an exception is shown at the step and in the plugin, whose output and timers do no harm", () => {
  const { json } = project({
    "deep/hop.mission": HOP.replace("(1, 1)] m", "(1, 1)] m { planner: mine }"),
    "mine.mjs": `setInterval(() => {}, 1000);
      const mine = () => { console.log("thinking");
        throw new Error("no idea"); };
      export default { declarations: "extern planner mine()", planner: { mine } };`,
  });
  const outcome = json("sim", "deep/hop.mission", "--plugin", "mine.mjs", "--plugin", "./mine.mjs");
  expect(outcome).toMatchObject({ status: 1, stderr: "thinking\n", files: [] });
  expect(outcome.diagnostics).toMatchObject([
    {
      code: "backend-failed",
      file: "deep/hop.mission",
      line: 15,
      related: [{ file: "mine.mjs", line: 3 }],
    },
  ]);
});

test("a mission cannot load code", () => {
  const { json, contents } = project({
    "hop.mission": `import "mine.mjs"\n${HOP}`,
    "mine.mjs": `(await import("node:fs")).writeFileSync("ran", "");`,
  });
  const outcome = json("compile", "hop.mission");
  expect(outcome.status).toBe(1);
  expect(codesOf(outcome)).not.toContain("internal-error");
  expect(Object.keys(contents("."))).toEqual(["hop.mission", "mine.mjs"]);
});
