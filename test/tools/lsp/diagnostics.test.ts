import { once } from "node:events";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, onTestFinished, test } from "vitest";
import { compileText, poseAt, timesOf } from "../../support/compile.ts";
import { Editor, eventually, missionOf, SPELLINGS, useEditor } from "./editor.ts";

const editor = useEditor();
const WHOLE = { range: { start: { line: 0, character: 0 }, end: { line: 999, character: 0 } } };
const codesOf = ({ diagnostics }) => diagnostics?.map(({ code }) => code);
const door = (gap) => `map lab {
  bounds: box((-2, -2, 0) m, (2, 2, 2) m)
  obstacles: [box((-2, -0.1) m, (0, 0.1) m), box((${gap}, -0.1) m, (2, 0.1) m)]
}
swarm solo { vehicle: rover, start: [(0, -1)] m }
mission crossing on lab {
  «solo move to (0, 1) m»
}
`;

describe.each(SPELLINGS)("in %s", (_, spell) => {
  test("a mistake is marked as it is typed, and its quick fix mends it", async () => {
    const buffer = editor.open(spell('let word = "a"\nlet a = ["#"]\n'));
    await eventually(() => expect(buffer.diagnostics).toEqual([]));
    buffer.change(spell('let word = "a"\nlet a = ["#", «wrod»]\n'));
    await eventually(() =>
      expect(buffer.diagnostics).toMatchObject([
        { code: "unknown-name", severity: 1, range: buffer.ranges[0] },
      ]),
    );
    const [{ edit }] = await buffer.ask("codeAction", {
      range: buffer.ranges[0],
      context: { diagnostics: [] },
    });
    expect(buffer.edited(edit.changes[buffer.uri])).toBe(
      spell('let word = "a"\nlet a = ["#", word]\n'),
    );
  });

  test("a shut door is marked on its step, until it is opened", async () => {
    const buffer = editor.open(spell(door(0.2)));
    await eventually(() =>
      expect(buffer.diagnostics).toMatchObject([{ code: "narrow-gap", range: buffer.ranges[0] }]),
    );
    buffer.change(spell(door(0.8)));
    await eventually(async () =>
      expect(await buffer.ask("inlayHint", WHOLE)).toMatchObject([
        { position: buffer.ranges[0].end },
      ]),
    );
    expect(buffer.diagnostics).toEqual([]);
  });
});

test("in a long mission, a mistake at the edit is marked first, and then what it breaks far away", async () => {
  const holds = Array(400).fill("drones hold 1 ms").join("\n  ");
  const textWith = (pause, typed) =>
    `let pause = ${pause}\nlet lift = 1 m\n${missionOf(`drones takeoff to 1 m\n  ${typed}\n  ${holds}\n  drones hold pause\n  drones move to (0 m, 0 m, lift)\n  all land`)}`;
  const buffer = editor.open(textWith("1 s", ""));
  await eventually(() => expect(buffer.diagnostics).toEqual([]));
  buffer.change(textWith("1 s", "drones hold 1 ‸"));
  expect((await buffer.ask("completion")).map(({ label }) => label)).toEqual([
    "ms",
    "s",
    "min",
    "h",
  ]);
  await eventually(() => expect(codesOf(buffer)).toEqual(["missing-unit"]));

  const seen = editor.history.length;
  buffer.change(textWith("1 m", ""));
  await eventually(() =>
    expect(buffer.diagnostics).toMatchObject([{ range: { start: { line: 408 } } }]),
  );
  expect(
    editor.history
      .slice(seen)
      .flat()
      .map(({ code }) => code),
  ).not.toContain("unused-name");
});

test("an import's unsaved text counts, and its file on disk once it is closed", async () => {
  editor.save("lab.mission", "let gap = 1 m\n");
  const main = editor.open('import "lab.mission"\nlet wide = gap + 1 m\n');
  const lab = editor.open("let gap = 1 s\n", "lab.mission");
  await eventually(() => expect(main.diagnostics).toHaveLength(1));
  await lab.close();
  await eventually(() => expect(main.diagnostics).toEqual([]));
});

test("a mistake in a file that is not open is shown there, until that file changes", async () => {
  editor.save("site.mission", "let gap = oops\n");
  editor.open('import "site.mission"\n');
  const uri = editor.uriOf("site.mission");
  await eventually(() =>
    expect(editor.published.get(uri)).toMatchObject([{ code: "unknown-name" }]),
  );
  editor.save("site.mission", "let gap = 1 m\n");
  await editor.tell("workspace/didChangeWatchedFiles", { changes: [{ uri, type: 2 }] });
  await eventually(() => expect(editor.published.get(uri)).toEqual([]));
});

test("every mission of a file is proven, in an untitled buffer too", async () => {
  const text = `${door(0.2).replace("(0, 1)", "(1, -1)")}mission second on lab {\n  solo move to (0, 1) m\n}\n`;
  const buffer = editor.open(text, "untitled:Untitled-1");
  await eventually(() =>
    expect(buffer.diagnostics).toMatchObject([
      { code: "narrow-gap", range: { start: { line: 9 } } },
    ]),
  );
});

test("each step's hint has its duration, and the closest approach that sampling finds", async () => {
  const text = missionOf(`drones takeoff to 1 m
  together {
    drones move to [(1, 1), (0, 1)] m { assign: order }
    carts[0] move to (2, -1.6) m
  }
  repeat 2 { drones hold 1.5 s }
  drones land`);
  const [{ plan }, buffer] = [await compileText(text), editor.open(text)];
  const hints = await eventually(async () => {
    const found = await buffer.ask("inlayHint", WHOLE);
    expect(found).toHaveLength(5);
    return found;
  });
  expect(hints[3].label).toBe("takes 3 s in 2 passes, closest 1 m");
  plan.legs.slice(0, 3).forEach((leg, at) => {
    const gaps = timesOf(leg, 0.002).flatMap((time) => {
      const places = plan.robots.map((__, robot) => poseAt(plan, robot, time).slice(0, 3));
      return leg.robots.flatMap((own) =>
        places
          .toSpliced(own, 1)
          .map((other) => Math.hypot(...other.map((part, axis) => part - places[own][axis]))),
      );
    });
    const [, seconds, closest, unit] = /^takes (\S+) s, closest (\S+) (c?m)$/.exec(hints[at].label);
    expect(Number(seconds)).toBeCloseTo(leg.end - leg.start, 1);
    expect(closest / (unit === "m" ? 1 : 100)).toBeCloseTo(Math.min(...gaps), 2);
  });
  expect(editor.refreshes).toBeGreaterThan(0);
});

test("a keystroke cancels a planner that would never end, and one that fails is reported", async () => {
  const own = new Editor();
  onTestFinished(() => own.stop());
  own.save(
    "plugin.mjs",
    `import { writeFileSync } from "node:fs";
    export default {
      declarations: "extern planner endless()\\nextern planner fatal()",
      planner: { endless() { process.stdout.write("noise"); writeFileSync("begun", ""); for (;;); }, fatal: () => process.exit(3) },
    };`,
  );
  await own.start("--plugin", "plugin.mjs");
  const using = (planner) => door(0.8).replace("»", ` { planner: ${planner} }`);
  const buffer = own.open(using("endless"));
  await eventually(() => expect(existsSync(join(own.folder, "begun"))).toBe(true));
  expect(await buffer.ask("documentSymbol")).toHaveLength(3);
  buffer.change(using("fatal"));
  await eventually(() => expect(codesOf(buffer)).toEqual(["internal-error"]));
  buffer.change(door(0.2));
  await eventually(() => expect(codesOf(buffer)).toEqual(["narrow-gap"]));

  await own.connection.sendRequest("shutdown");
  void own.tell("exit");
  expect(await once(own.server, "exit")).toEqual([0, null]);
});
