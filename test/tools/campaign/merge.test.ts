import { expect, test } from "vitest";
import { mergeShards } from "../../../tools/campaign/merge.ts";
import { readCampaign } from "../../../tools/campaign/read-campaign.ts";
import { SETUP, shardOf } from "./shards.ts";

const readText = (text, encoding) => readCampaign("shard.json", () => Buffer.from(text, encoding));
const partOf = (...shard) => readText(JSON.stringify(shardOf(...shard)));
const refusal = (code, words) => ({ code, message: expect.stringContaining(words) });

function faultOf(work) {
  try {
    return work();
  } catch (error) {
    return error.problem ?? { code: error.code, message: error.message, line: error.line };
  }
}

test("shards in any order give the bytes of the whole", () => {
  const merged = mergeShards([3, 1, 4, 2].map((index) => partOf(index, 4)));
  expect(JSON.stringify(merged)).toBe(JSON.stringify(shardOf(1, 1)));
});

test("a shard may have had its keys sorted, and been saved by Windows", () => {
  const sorted = (_, value) =>
    value?.constructor === Object
      ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => a.localeCompare(b)))
      : value;
  const text = `\ufeff${JSON.stringify(shardOf(1, 2), sorted, 4).replaceAll("\n", "\r\n")}`;
  const merged = mergeShards([readText(text, "utf16le"), partOf(2, 2)]);
  expect(JSON.stringify(merged)).toBe(JSON.stringify(shardOf(1, 1)));
});

test.each([
  [{ planSha256: "cd".repeat(32) }, "the plan"],
  [{ pluginSha256: ["ef".repeat(32)] }, "their plugins"],
  [{ seed: 4 }, "the seed: 3 against 4"],
  [{ runs: 12 }, "the number of runs"],
  [{ skein: "0.2.0" }, "the version"],
  [{ conditions: { ...SETUP.conditions, latency: 0 } }, "`latency`: 0.7 s against 0 s"],
  [{ conditions: { ...SETUP.conditions, guard: false } }, "`guard`"],
  [{ conditions: { ...SETUP.conditions, cuts: [] } }, "pair[0]@99s against none"],
])("a shard with %j is of another campaign", (changes, words) => {
  const parts = [partOf(1, 2), partOf(2, 2, changes)];
  expect(faultOf(() => mergeShards(parts))).toMatchObject(refusal("mismatched-shards", words));
});

test("shards that named their files differently are of one campaign", () => {
  const parts = [partOf(2, 2, { arguments: ["scratch/main.mission"] }), partOf(1, 2)];
  expect(mergeShards(parts).arguments).toEqual(SETUP.arguments);
});

test.each([
  ["1/2 2/3", "mismatched-shards", "the number of shards"],
  ["1/2 2/2 1/2", "repeated-shard", "shard 1/2"],
  ["1/5 3/5 4/5", "missing-shard", "2 of the 5 shards are missing: 2 and 5"],
])("the shards %s are refused", (shards, code, words) => {
  const parts = shards.split(" ").map((shard) => partOf(...shard.split("/").map(Number)));
  expect(faultOf(() => mergeShards(parts))).toMatchObject(refusal(code, words));
});

test.each([
  ["wrong-format", "skein-report", (file) => (file.format = "skein-report")],
  ["newer-format", "version 2", (file) => Object.assign(file, { version: 2, rows: {} })],
  ["damaged-file", "/version", (file) => (file.version = "1")],
  ["damaged-file", "/conditions is missing", (file) => delete file.conditions],
  ["damaged-file", "/rows/1/ok must be true or false", (file) => (file.rows[1].ok = "no")],
  ["damaged-file", "/rows/0 must be an object", (file) => (file.rows[0] = null)],
  ["damaged-file", "must hold 6 runs, and holds 5", (file) => file.rows.pop()],
  ["damaged-file", "/rows/0/run must be 1", (file) => file.rows.reverse()],
  ["damaged-file", "no shard 3/2", (file) => (file.shard.index = 3)],
  ["damaged-file", "/runs must be", (file) => (file.runs = 1e12)],
  ["damaged-file", "checksum", (file) => (file.rows[2].separation += 1e-9)],
  ["damaged-file", "checksum", (file) => (file.conditions.cuts[0].time = 1)],
])("%s: %s", (code, words, spoil) => {
  const file = structuredClone(shardOf(1, 2));
  spoil(file);
  expect(faultOf(() => readText(JSON.stringify(file)))).toMatchObject(refusal(code, words));
});

test("a file that was cut short is refused", () => {
  const text = JSON.stringify(shardOf(1, 2), null, 2).split("\n", 40).join("\n");
  const expected = { ...refusal("damaged-file", "cut short"), line: 40 };
  expect(faultOf(() => readText(text))).toMatchObject(expected);
});
