import fc from "fast-check";
import Papa from "papaparse";
import { expect, test } from "vitest";
import { jsonContent } from "../../../tools/cli/files/json.ts";
import { traceContent } from "../../../tools/cli/files/trace-csv.ts";
import { handPlan, route } from "../../support/hand-plan.ts";

function piecesOf(content) {
  const pieces = [];
  content((piece) => pieces.push(Buffer.from(piece)));
  return pieces;
}

const textOf = (content) => Buffer.concat(piecesOf(content)).toString();

test("streamed JSON says what JSON.stringify does", () => {
  const value = fc.option(fc.jsonValue(), { nil: undefined });
  const document = fc.dictionary(fc.string(), fc.oneof(value, fc.array(value)));
  const property = fc.property(document, (data) => {
    expect(JSON.stringify(JSON.parse(textOf(jsonContent(data))))).toBe(JSON.stringify(data));
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});

test("a large plan goes out in small pieces, with a line for each polynomial piece", () => {
  const stops = Array.from({ length: 201 }, (_, stop) => [Math.sin(stop), stop]);
  const plan = handPlan(Array(50).fill(route(1, ...stops)));
  const pieces = piecesOf(jsonContent(plan));
  expect(Math.max(...pieces.map(({ length }) => length))).toBeLessThan(100_000);
  const text = Buffer.concat(pieces).toString();
  expect(text.match(/^ +{"duration":1,.*"yaw":.*$/gm)).toHaveLength(10_000);
  expect(JSON.stringify(JSON.parse(text))).toBe(JSON.stringify(plan));
});

test("the trace's numbers are those of toFixed, without trailing zeros", () => {
  const edges = [0, -0, -4e-7, 0.9999996, -9.9999999, 10, 100.000001, 999_999_999.9999999];
  const random = fc
    .sample(fc.integer(), { seed: 1, numRuns: 2000 })
    .map((n, at) => n / 7 ** (1 + (at % 14)));
  const poses = Float64Array.from([...edges, ...random]);
  const times = Float64Array.from({ length: poses.length / 4 }, (_, tick) => tick / 20);
  const rows = textOf(traceContent({ robots: 1, times, poses }, ["a"]))
    .trimEnd()
    .split("\n")
    .slice(1);
  const cells = rows.map((row) => row.split(","));
  expect(cells.map(([time]) => time)).toEqual(Array.from(times, String));
  expect(cells.flatMap((row) => row.slice(2))).toEqual(
    Array.from(poses, (value) => String(Number(value.toFixed(6)))),
  );
});

test("names stay text in a spreadsheet, across the pieces of a long trace", () => {
  const names = ["=cmd()\n", "@sum", "-1", "+1", 'a,"b"', "ünï[0]"];
  const ticks = 20_000;
  const times = Float64Array.from({ length: ticks }, (_, tick) => tick);
  const trace = { robots: names.length, times, poses: new Float32Array(ticks * names.length * 4) };
  const pieces = piecesOf(traceContent(trace, names));
  expect(pieces.length).toBeGreaterThan(1);
  const { data, errors } = Papa.parse(Buffer.concat(pieces).toString().trimEnd(), { header: true });
  expect(errors).toEqual([]);
  expect(data).toHaveLength(ticks * names.length);
  const cells = ["'=cmd()\n", "'@sum", "'-1", "'+1", 'a,"b"', "ünï[0]"];
  expect([...new Set(data.map(({ robot }) => robot))]).toEqual(cells);
});
