import { expect, test } from "vitest";
import { auditPlan } from "../../support/audit.ts";
import { codesOf, project } from "./skein.ts";

test.each(["indoor", "outdoor", "ground"])(
  "the %s template does as its comments say",
  (template) => {
    const { json, read } = project({});
    expect(json("new", "my demo", "--template", template).status).toBe(0);
    const file = "my demo/main.mission";
    expect(json("sim", file)).toMatchObject({ status: 0, diagnostics: [], collisions: [] });

    const settings = [...read(file).matchAll(/skein sim main\.mission --set (\S+)/g)];
    const [larger, refused] = settings.map(([, setting]) => ["--set", setting]);
    for (const flags of [[], larger]) {
      expect(json("compile", file, "-o", "planned", ...flags)).toMatchObject({
        status: 0,
        diagnostics: [],
      });
      expect(auditPlan(JSON.parse(read("planned/plan.json"))).violations).toEqual([]);
    }
    const refusal = json("compile", file, "-o", "refused", ...refused);
    expect(refusal.status).toBe(1);
    expect(codesOf(refusal)).not.toContain("internal-error");
  },
);

test("it never overwrites", () => {
  const { run, json, write, contents } = project({ "README.md": "mine" });
  const { status, stdout } = run("new", ".");
  expect(status).toBe(0);
  expect(stdout).toContain("your own README.md");
  write("main.mission", "edited");
  const again = json("new", ".", "--template", "ground");
  expect([again.status, ...codesOf(again)]).toEqual([2, "project-exists"]);
  expect(contents(".")).toEqual({
    ".gitignore": "out/\n",
    "README.md": "mine",
    "main.mission": "edited",
  });
});

test.skipIf(process.platform === "win32")("the command that it suggests can be pasted", () => {
  const { run, shell } = project({});
  const [, suggested] = /Fly it: skein sim (.*)/.exec(run("new", "--", "-it's $here").stdout);
  expect(shell(`skein check ${suggested}`).status).toBe(0);
});
