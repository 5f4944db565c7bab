import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { eventually, missionOf, SPELLINGS, useEditor } from "./editor.ts";

const editor = useEditor();
const withDeclaration = { context: { includeDeclaration: true } };

describe.each(SPELLINGS)("in %s", (_, spell) => {
  test.each([
    'let «word» = "a"\nlet a = ["#", «wo‸rd», «word»]\nfn f(word: string) = word',
    "let i = 3\nlet a = [for «i» in 0..i: «‸i» * 2]",
    "fn f(«ga‸p»: length) = 2 * «gap»\nlet gap = f(«gap»: 1 m)",
    "formation row for «i» of n = («‸i», n) * 1 m",
    "let box = 1\nfn «half»(x: number) = x / 2\nlet a = «ha‸lf»(box)",
    "vehicle «rover» from rover { radius: 1 m }\nlet a = «rov‸er».radius",
    `let «or‸der» = 1 m\n${missionOf("carts move to [(«order», 1 m), (0 m, 1 m)] { assign: order }")}`,
    `let h = 2 m\n${missionOf("let «h» = h / 2\n  drones takeoff to «‸h»\n  sequence {\n let h = 1 s\n drones hold h\n }")}`,
  ])("definition, references, highlights and rename agree on `%s`", async (text) => {
    const buffer = editor.open(spell(text));
    const { uri, ranges } = buffer;
    expect(await buffer.ask("definition")).toEqual({ uri, range: ranges[0] });
    expect(await buffer.ask("references", withDeclaration)).toEqual(
      ranges.map((range) => ({ uri, range })),
    );
    expect(await buffer.ask("documentHighlight")).toEqual(ranges.map((range) => ({ range })));
    const { changes } = await buffer.ask("rename", { newName: "größe" });
    expect(buffer.edited(changes[uri])).toBe(spell(text).replace(/«.*?»/g, "größe"));
  });
});

test.each([
  ["drones ta‸keoff to 1 m", "extern step takeoff("],
  ["carts move to (1, 1) m { pla‸nner: rrt }", "  planner?: planner"],
  ["carts form cir‸cle(radius: 1 m)", "formation circle("],
])("`%s` leads into the stdlib, which then opens with no error", async (body, line) => {
  const { uri, range } = await editor.open(missionOf(body)).ask("definition");
  const text = readFileSync(new URL(uri), "utf8");
  expect(text.split("\n")[range.start.line]).toContain(line);
  const library = editor.open(text, uri);
  await eventually(() => expect(library.diagnostics).toEqual([]));
  expect(await library.ask("hover", { position: range.start })).not.toBeNull();
});

test("a rename reaches the files that import this one, open or not", async () => {
  editor.save("shared/lab.mission", "let gap = 1 m\n");
  editor.save("one.mission", 'import "shared/lab.mission"\nlet a = gap\n');
  editor.save("stranger.mission", "let gap = 2 m\n");
  const other = editor.open('import "sha‸red/lab.mission"\nlet b = «gap»\n', "two.mission");
  const buffer = editor.open("// unsaved\nlet «g‸ap» = 1 m\n", "shared/lab.mission");
  const { changes } = await buffer.ask("rename", { newName: "door" });
  expect(Object.keys(changes).sort()).toEqual([editor.uriOf("one.mission"), buffer.uri, other.uri]);
  for (const { uri, ranges } of [buffer, other])
    expect(changes[uri]).toEqual([{ range: ranges[0], newText: "door" }]);
  expect((await other.ask("definition")).uri).toBe(buffer.uri);
});

test.each([
  ["let a = s‸in(1 deg)", "b", "`sin` is built in"],
  ["let ‸a = 1", "for", "cannot be a name"],
  ["let ‸a = 1", "b c", "cannot be a name"],
  ["let ‸a = 1\nlet b = 2", "b", "already means something"],
  ["let ‸a = 1\nfn f(x: number) = x + a", "x", "already means something"],
  ["let ‸a = 1\nlet b = pi", "pi", "already means something"],
  ["let ‸a = 1\nlet b = a +", "c", "syntax error on line 2"],
])("in `%s`, a rename to `%s` is refused", async (text, newName, reason) => {
  await expect(editor.open(text).ask("rename", { newName })).rejects.toThrow(reason);
});

test("an editor can ask first what would be renamed", async () => {
  const buffer = editor.open("let «ga‸p» = 1");
  expect(await buffer.ask("prepareRename")).toEqual(buffer.ranges[0]);
});
