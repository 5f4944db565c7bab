import fc from "fast-check";
import { expect, test } from "vitest";
import { FORMAT_CODES, FormatError } from "../../../compiler/formats/file.ts";
import { load, png, SAMPLES } from "./support.ts";

const RUNS = Number(process.env.MUTATION_RUNS ?? 250);
const WORDS = [
  ...Array.from("\n\r\t ,;:\"'#-.01|_[]{}<>&*\\\0é−"),
  ..."NaN Infinity 1e999 -1e308 1e-320 -1 99999999999 null __proto__ constructor".split(" "),
];

const edits = fc.array(
  fc.record({
    kind: fc.constantFrom("insert", "number", "number", "delete", "repeat", "flip", "cut"),
    at: fc.noBias(fc.nat()),
    length: fc.integer({ min: 1, max: 40 }),
    word: fc.constantFrom(...WORDS),
  }),
  { minLength: 1, maxLength: 3 },
);

/** One edit to bytes that are held as Latin-1 text. */
function mutate(file, { kind, at, length, word }) {
  const start = at % (file.length + 1);
  const splice = (from, count, text) => file.slice(0, from) + text + file.slice(from + count);
  const bytes = Buffer.from(word).toString("latin1");
  const numbers = [...file.matchAll(/[\d.]+/g)];
  const number = numbers[at % numbers.length];
  if (kind === "number" && number) return splice(number.index, number[0].length, bytes);
  if (kind === "delete") return splice(start, length, "");
  if (kind === "repeat") return splice(start, 0, file.slice(start, start + length));
  if (kind === "flip")
    return splice(start, 1, String.fromCharCode(file.charCodeAt(start) ^ (1 << (length % 8))));
  return kind === "cut" ? file.slice(0, start) : splice(start, 0, bytes);
}

/** Whether the file was read. Either way, the outcome must be fit to use. */
function accepts(read, file) {
  let result;
  try {
    result = read(file);
  } catch (error) {
    if (!(error instanceof FormatError)) throw error;
    expect(FORMAT_CODES).toContain(error.code);
    expect(error.file).toBeDefined();
    expect(error.message).not.toMatch(/undefined|\[object/);
    return false;
  }
  JSON.stringify(result, (key, value) => {
    if (typeof value === "number" && !Number.isFinite(value)) throw new Error(`${key} is ${value}`);
    if (key === "duration" || key === "cell") expect(value).toBeGreaterThan(0);
    if (value?.min) value.min.forEach((low, axis) => expect(value.max[axis]).toBeGreaterThan(low));
    return value;
  });
  return true;
}

function expectBothOutcomes(arbitrary, attempt) {
  const outcomes = new Set();
  fc.assert(
    fc.property(arbitrary, (value) => {
      outcomes.add(attempt(value));
    }),
    { seed: 2026, numRuns: RUNS },
  );
  expect(outcomes).toEqual(new Set([true, false]));
}

const PIXELS = [0, 254, 0, 205, 4, 254, 0, 0];
const BINARY = [
  ["binary PGM", load.image, Buffer.from("P5 3 2 255\n\xfe\0\xcd\xfe\xfe\xfe", "latin1")],
  ["PNG", load.image, png({ width: 3, height: 2 }, PIXELS)],
];

test.each([...SAMPLES, ...BINARY])(
  "a mutated %s file gives a result or a FormatError",
  (_, read, file) => {
    const clean = Buffer.from(file).toString("latin1");
    expectBothOutcomes(edits, (list) =>
      accepts(read, Buffer.from(list.reduce(mutate, clean), "latin1")),
    );
  },
);

test("a PNG with sound checksums and any header gives a result or a FormatError", () => {
  const bytes = fc.uint8Array({ maxLength: 7 });
  const header = fc.record({
    width: fc.constantFrom(0, 1, 3, 3, 2 ** 32 - 1),
    height: fc.constantFrom(0, 1, 2, 2, 2 ** 31),
    depth: fc.constantFrom(0, 1, 4, 8, 8, 16),
    colour: fc.nat(7),
    interlace: fc.nat(1),
    chunks: fc.record({ PLTE: bytes, tRNS: bytes }, { requiredKeys: [] }),
  });
  expectBothOutcomes(fc.tuple(header, fc.constantFrom(2, 4, 8)), ([image, length]) =>
    accepts(load.image, png(image, PIXELS.slice(0, length))),
  );
});
