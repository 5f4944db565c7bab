// The library as it is built, since a call with a signal needs the worker's file.
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { HOP, project } from "../cli/skein.ts";

const dist = (name) => new URL(`../../../dist/${name}`, import.meta.url);
const library = await import(dist("index.js").href);
const { check, compile, parse, readMission, readPlan, simulate, verify } = library;
const reading = (text) => ({ read: () => new TextEncoder().encode(text) });
const stored = (name) =>
  fileURLToPath(new URL(`../verify/fixtures/version-1/${name}`, import.meta.url));

/** Its search would go on for an hour. */
const ENDLESS = `map hall { bounds: box((0, 0, 0) m, (9, 9, 2) m) }
swarm team { vehicle: rover, start: [(1, 4), (8, 4)] m }
mission swap on hall { team move to [(8, 4), (1, 4)] m { planner: lacam(budget: 1 h) } }`;

test("its names and types are those that were promised", async () => {
  const types = readFileSync(dist("index.d.ts"), "utf8");
  const bare = types.replaceAll(/\/\*\*[^]*?\*\//g, "").replaceAll(/\n\s*\n/g, "\n");
  await expect(bare).toMatchFileSnapshot("__snapshots__/api.txt");
  const declared = [...types.matchAll(/^export declare (?:function|class) (\w+)/gm)];
  expect(new Set(Object.keys(library))).toEqual(new Set(declared.map(([, name]) => name)));
});

test("it checks, compiles, simulates and verifies, with no file on disk", async () => {
  expect(check("hop.mission", reading(HOP)).names).toEqual(["hop"]);
  const { plan } = await compile("hop.mission", reading(HOP));
  expect((await simulate(plan)).flight.report.ok).toBe(true);
  expect((await verify(["plan.json"], reading(JSON.stringify(plan)))).ok).toBe(true);
  plan.robots[0].pieces[1].x[0] += 0.5;
  expect((await verify(["plan.json"], reading(JSON.stringify(plan)))).ok).toBe(false);
});

test("parse gives the declarations that can be read, and the syntax errors that check does", () => {
  const text = `import "lab.mission"\nlet broken = (1 +\n${HOP}`;
  const { declarations, diagnostics } = parse(text, "hop.mission");
  expect(declarations.map(({ keyword, name }) => `${keyword} ${name}`)).toEqual(
    expect.arrayContaining(["import lab.mission", "map room", "swarm pair", "mission hop"]),
  );
  expect(declarations.at(-1).span).toMatchObject({ file: "hop.mission", line: 15, endLine: 19 });
  expect(diagnostics).toHaveLength(1);
  expect(check("hop.mission", reading(text)).diagnostics).toContainEqual(diagnostics[0]);
  expect(parse(HOP).diagnostics).toEqual([]);
});

test("with a signal, each call gives what it does without one, and reports its progress", async () => {
  const messages = new Set();
  const watched = {
    signal: new AbortController().signal,
    onProgress: ({ message }) => messages.add(message),
  };
  const filesOf = ({ exports }) =>
    Object.entries(exports.csv).map(([name, content]) => {
      const pieces = [];
      content((piece) => pieces.push(piece));
      return [name, pieces.join("")];
    });
  const options = { ...reading(HOP), target: "csv", seed: 3 };
  const [plain, threaded] = await Promise.all(
    [options, { ...options, ...watched }].map((each) => compile("hop.mission", each)),
  );
  expect(threaded.plan).toEqual(plain.plan);
  expect(filesOf(threaded)).toEqual(filesOf(plain));
  expect(await simulate(plain.plan, { noise: 0.01, ...watched })).toEqual(
    await simulate(plain.plan, { noise: 0.01 }),
  );
  expect(await verify([stored("plan.json")], watched)).toEqual(await verify([stored("plan.json")]));
  expect([...messages]).toEqual(
    expect.arrayContaining(["planning move on line 15", "proving separation", "simulating"]),
  );
  await expect(simulate(plain.plan, { loss: 7, ...watched })).rejects.toThrow(RangeError);
});

test("an abort ends a search that is under way", async () => {
  const controller = new AbortController();
  const reason = new Error("enough");
  const onProgress = () => setTimeout(() => controller.abort(reason), 100);
  await expect(
    compile("swap.mission", { ...reading(ENDLESS), signal: controller.signal, onProgress }),
  ).rejects.toBe(reason);
  await expect(compile("hop.mission", { ...reading(HOP), signal: controller.signal })).rejects.toBe(
    reason,
  );
});

test("with plugins, an abort is seen at the next report of progress", async () => {
  const plugins = [
    { declarations: "extern planner nowhere()", planner: { nowhere: () => undefined } },
  ];
  const { plan } = await compile("hop.mission", reading(HOP));
  for (const call of [
    (given) => compile("hop.mission", { ...reading(HOP), ...given }),
    (given) => simulate(plan, given),
  ]) {
    const [controller, reason] = [new AbortController(), new Error("enough")];
    let reports = 0;
    const onProgress = () => ++reports === 2 && controller.abort(reason);
    await expect(call({ plugins, signal: controller.signal, onProgress })).rejects.toBe(reason);
    expect(reports).toBe(2);
  }
});

test("the IR and the plan of version 1 open whole, and the plan flies", async () => {
  const [{ plan }, { mission }] = [
    await readPlan(stored("plan.json")),
    await readMission(stored("ir.json")),
  ];
  expect(plan).toEqual(JSON.parse(readFileSync(stored("plan.json"), "utf8")));
  expect(mission).toEqual(JSON.parse(readFileSync(stored("ir.json"), "utf8")));
  expect((await simulate(plan)).flight.report.ok).toBe(true);
});

test.for([
  [readPlan, "plan.json", "ir.json"],
  [readMission, "ir.json", "plan.json"],
])(
  "a file that is newer, damaged, cut short, missing or of the other kind is refused (%#)",
  async ([open, own, other]) => {
    const text = readFileSync(stored(own), "utf8");
    const { path } = project({
      newer: text.replace('"version": 1', '"version": 2'),
      damaged: text.replace('"robots"', '"robot"'),
      cut: text.slice(0, 500),
    });
    const paths = [
      ...["newer", "damaged", "cut", "missing"].map((name) => path(name)),
      stored(other),
    ];
    const results = await Promise.all(paths.map((each) => open(each)));
    expect(
      results.map(({ plan, mission, diagnostics: [{ code }] }) => plan ?? mission ?? code),
    ).toEqual([
      "newer-format",
      "damaged-file",
      "malformed-file",
      "unreadable-file",
      "wrong-format",
    ]);
  },
);

test("a reader may give text, or nothing for a file that is missing", () => {
  const read = (path) => ({ "hop.mission": `import "gone.mission"\n${HOP}` })[path];
  expect(check("hop.mission", { read }).diagnostics).toMatchObject([
    { code: "unreadable-file", span: { line: 1 } },
  ]);
});

test.for([
  ["seed", () => compile("hop.mission", { ...reading(HOP), seed: 1.5 })],
  ["set.height", () => compile("hop.mission", { ...reading(HOP), set: { height: 1 } })],
  ["target", () => compile("hop.mission", { ...reading(HOP), target: "kite" })],
  ["paths", () => verify("plan.json")],
  ["separation", () => verify(["plan.json"], { separation: 1 })],
])("a mistake in the call's %s is a RangeError that names it", async ([name, call]) => {
  await expect(call()).rejects.toMatchObject({
    name: "RangeError",
    message: expect.stringContaining(name),
  });
});
