import { existsSync, readFileSync } from "node:fs";
import { McapStreamReader, McapWriter, TempBuffer } from "@mcap/core";
import { beforeEach, expect, test } from "vitest";
import { FormatError } from "../../../compiler/formats/file.ts";
import { readLog } from "../../../tools/log/read-log.ts";
import { enterFolder, save, type } from "../../support/terminal.ts";
import { VERSION_1 } from "./version-1.ts";

beforeEach(() => void enterFolder());

async function replay(bytes, flags = "") {
  save("hop.mcap", bytes);
  const { screen, ...rest } = await type(`skein replay hop.mcap ${flags}`.trim());
  return { ...rest, screen, prose: screen.replaceAll(/\s+/g, " ") };
}

/** What the reader makes of some bytes, or the code with which it refuses them. */
function read(bytes) {
  save("some.mcap", bytes);
  try {
    return readLog("some.mcap");
  } catch (error) {
    if (!(error instanceof FormatError)) throw error;
    return error.code;
  }
}

/** Where each record starts, by walking their lengths. */
function startsOf(bytes) {
  const starts = [];
  for (let at = 8; at < bytes.length - 8; at += 9 + bytes.readUInt32LE(at + 1)) starts.push(at);
  return starts;
}

/** The log as the MCAP library's own writer lays it out, each record put through `change`. */
async function rewritten(change, options) {
  const reader = new McapStreamReader();
  reader.append(VERSION_1);
  const writable = new TempBuffer();
  const writer = new McapWriter({ writable, ...options });
  for (let next; (next = reader.nextRecord()).type !== "DataEnd";) {
    const record = change(next);
    if (record?.type === "Header") await writer.start(record);
    if (record?.type === "Metadata") await writer.addMetadata(record);
    if (record?.type === "Attachment") await writer.addAttachment(record);
    if (record?.type === "Schema") await writer.registerSchema(record);
    if (record?.type === "Channel") await writer.registerChannel(record);
    if (record?.type === "Message") await writer.addMessage(record);
  }
  await writer.end();
  return Buffer.from(writable.get());
}

const replacing = (text, other) => (record) =>
  record.data
    ? { ...record, data: Buffer.from(Buffer.from(record.data).toString().replaceAll(text, other)) }
    : record;

const flipped = (bytes, at) => Buffer.from(bytes).fill(bytes[at] ^ (1 << (at % 8)), at, at + 1);

/** Whether all that was read of a part of a log is in the whole. */
function isPartOf(whole, { times, robots, events, diagnostics, notes, planSha256 }) {
  const begins = (all, some) => JSON.stringify(all.slice(0, some.length)) === JSON.stringify(some);
  return (
    planSha256 === whole.planSha256 &&
    Object.entries({ times, events, diagnostics, notes }).every(([list, some]) =>
      begins(whole[list], some),
    ) &&
    robots.every(({ fixes }, robot) => begins(whole.robots[robot].fixes, fixes))
  );
}

test("a log of version 1 opens, and says what it always said", async () => {
  const { status, found, prose, data } = await replay(VERSION_1);
  expect([status, found]).toEqual([0, []]);
  expect(prose).toContain("✗ hop: 2 robots, not completed, ended after 3.65 s, no collision seen");
  expect(prose).toContain("the link to pair[1] is lost at 2.35 s");
  expect(prose).toContain(
    "Virtual: pair[0]. Not heard, and shown where last heard: pair[1] from 1.35 s on",
  );
  const [trace, report, page] = data.files.map((path) => readFileSync(path, "utf8"));
  expect(trace).toContain(
    "\n1.35,pair[1],1,0.02845,0.4,0\n1.4,pair[0],0,0.046212,0.4,0\n1.4,pair[1],NaN,",
  );
  expect(JSON.parse(report)).toMatchObject({
    format: "skein-flight-report",
    version: 1,
    ok: false,
    startedAt: "2026-03-14T09:26:53.021Z",
    cutShort: false,
    legs: ["takeoff", "light", "move", "land"].map((step) => ({ step })),
    measured: { separation: { value: 1 }, clearance: { value: 0.835 } },
    actions: [{ action: "light", line: 9 }],
    events: [{ kind: "sensed" }, { kind: "unheard" }, { kind: "link-lost", robots: ["pair[1]"] }],
    notes: [{ text: "preflight passed" }],
    robots: [{ virtual: true, distance: expect.closeTo(1.3, 3) }, { battery: 0.996905 }],
  });
  expect(page).toContain("pair takeoff to 40 cm");
});

test("cut at any byte, a log gives each tick that was written whole, and says that it is cut", () => {
  const whole = read(VERSION_1);
  const starts = startsOf(VERSION_1);
  const chunkEnds = starts.filter((_, n) => VERSION_1[starts[n - 1]] === 0x06);
  const ticksBefore = (end) => VERSION_1.toString("latin1", 0, end).split(/\{"now":\d/).length - 1;
  const planEnd = starts[4];
  const edges = [starts[1], planEnd, ...chunkEnds.slice(0, 4), starts.at(-1)];
  const cuts = [
    ...edges.flatMap((at) => [-1, 0, 1, 8, 9].map((step) => at + step)),
    ...Array.from({ length: 40 }, (_, n) => Math.ceil((n / 40) ** 2 * VERSION_1.length) + 2),
    VERSION_1.length - 1,
  ];
  for (const cut of cuts) {
    // After a power cut, zeros may stand for what never reached the disk.
    const log = read(Buffer.concat([VERSION_1.subarray(0, cut), Buffer.alloc((cut % 2) * 4096)]));
    if (cut < planEnd) {
      expect(log, `at ${cut}`).toBe("damaged-file");
      continue;
    }
    const ticks = ticksBefore(chunkEnds.findLast((end) => end <= cut) ?? 0);
    const seen = [log.isIndexed, log.damage, log.times.length, isPartOf(whole, log)];
    expect(seen, `at ${cut}`).toEqual([false, undefined, ticks, true]);
  }
});

test("a wrong bit is refused or reported, and never read as part of the flight", () => {
  const whole = read(VERSION_1);
  const heads = startsOf(VERSION_1).filter((_, n) => n < 8 || n % 40 === 0);
  const places = [
    ...heads.flatMap((at) => [at, at + 1, at + 3]),
    ...Array.from({ length: 30 }, (_, n) => VERSION_1.length - 1 - n ** 2 * 181),
  ];
  for (const at of places) {
    const log = read(flipped(VERSION_1, at));
    if (typeof log === "string") continue;
    expect([log.isIndexed, isPartOf(whole, log)], `at ${at}`).toEqual([false, true]);
  }
});

test("a cut log is replayed with a warning, and its repair has an index", async () => {
  const { status, found, prose, data } = await replay(VERSION_1.subarray(0, 90_000), "--repair");
  expect([status, found]).toEqual([0, ["warning[log-cut-short]"]]);
  expect(prose).toMatch(/cut short at 1\.\d+ s, and what the robots did after that is not known/);
  expect(data).toMatchObject({ cutShort: true, completed: false, flown: { ok: false } });
  expect(data.flown.legs.at(-1)).toMatchObject({ step: "move", end: data.flown.duration });
  const repaired = readLog("out/hop/repaired.mcap");
  expect(repaired).toMatchObject({ isIndexed: true, end: undefined });
  expect(repaired.times.at(-1)).toBe(data.flown.duration);
});

test.for([
  [
    "in flight",
    () => flipped(VERSION_1, VERSION_1.indexOf('{"now":1.5')),
    /read as far as 1\.\d+ s/,
  ],
  [
    "in its index",
    () => flipped(VERSION_1, VERSION_1.length - 500),
    /index is corrupt.*to its end/,
  ],
  ["by a second log", () => Buffer.concat([VERSION_1, VERSION_1]), /added after it/],
  [
    "by an edit",
    () => rewritten(replacing('"time":2.35,"robots":[1]', '"time":2.35,"robots":[7]')),
    /robot 7/,
  ],
])("a log that is damaged %s is replayed as far as it holds", async ([, bytes, words]) => {
  const { status, found, prose } = await replay(await bytes());
  expect([status, found]).toEqual([0, ["warning[log-damaged]"]]);
  expect(prose).toMatch(words);
});

const unless = (type) => (record) => (record.type === type ? undefined : record);
const NEWER = new Map(Object.entries({ format: "skein-log", version: "2" }));
const PREFLIGHT = VERSION_1.indexOf('{"now":');

test.for([
  ["an empty file", () => "", "wrong-format", "it is empty"],
  ["a trace", () => "t,robot,x,y,z,yaw\n", "wrong-format", "not an MCAP file"],
  [
    "another's MCAP file",
    () => rewritten((record) => unless("Metadata")({ ...record, library: "rosbag2" })),
    "wrong-format",
    "of another kind",
  ],
  [
    "a compressed log",
    () =>
      rewritten((record) => record, {
        compressChunk: (compressedData) => ({ compression: "zstd", compressedData }),
      }),
    "wrong-format",
    "compressed",
  ],
  [
    "a newer log",
    () =>
      rewritten((record) => (record.type === "Metadata" ? { ...record, metadata: NEWER } : record)),
    "newer-format",
    "version 2",
  ],
  ["a log with no plan", () => rewritten(unless("Attachment")), "damaged-file", "lacks its plan"],
  ["a log with a damaged plan", () => flipped(VERSION_1, 1000), "damaged-file", "is corrupt"],
  [
    "a log that ends in preflight",
    () => VERSION_1.subarray(0, PREFLIGHT),
    "no-flight",
    "it notes: preflight passed",
  ],
])("%s is refused, and nothing is written", async ([, bytes, code, words]) => {
  const { status, found, prose } = await replay(await bytes());
  expect([status, found, existsSync("out")]).toEqual([2, [`error[${String(code)}]`], false]);
  expect(prose).toContain(words);
});

test("a folder, or a file that is not there, is refused", async () => {
  for (const path of [".", "none.mcap"]) {
    expect((await type(`skein replay ${path}`)).found).toEqual(["error[unreadable-file]"]);
  }
});

test("another writer's layout, and fields that a later release may add, change nothing", async () => {
  const bytes = await rewritten(replacing('{"now":', '{"later":[1],"now":'), { useChunks: false });
  expect(read(bytes)).toEqual(read(VERSION_1));
});

test("a hostile name stays text in the terminal, the trace and the page", async () => {
  const hostile = JSON.stringify("=1+1</script><img src=x>\u001b[2J").slice(1, -1);
  const { status, screen, data } = await replay(await rewritten(replacing("pair[1]", hostile)));
  const [trace, , page] = data.files.map((path) => readFileSync(path, "utf8"));
  expect(status).toBe(0);
  expect(screen).toContain("=1+1</script>");
  expect(screen).not.toContain("\u001b");
  expect(trace).toContain(`\n0,"'=1+1`);
  expect(page).not.toContain("<img src=x>");
});
