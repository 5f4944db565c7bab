import { expect, test } from "vitest";
import { seededRandom } from "../../../runtime/planners/random.ts";
import { emittersOf, fieldOf } from "../../../runtime/sensing/signals.ts";
import { check } from "../../compiler/support.ts";

function stepSeeking(signal, position = "(1, 2)") {
  return check(`
    map m { bounds: box((0, 0) m, (9, 9) m) }
    swarm s { vehicle: rover, start: [(1, 1)] m }
    mission x on m { s seek source(${position} m, signal: ${signal}) }`).mission.body[0];
}
const sourceOf = (...text) => stepSeeking(...text).arguments.source.value.value;

test("each signal follows its law", () => {
  const at5m = (signal) => fieldOf(sourceOf(signal))([4, 6, 7]);
  expect(at5m("quadratic")).toBe(-25);
  expect(at5m("inverse_square(strength: 50, core: 1 mm)")).toBeCloseTo(2, 5);
  expect(at5m("log_distance(exponent: 3, core: 1 mm)")).toBeCloseTo(-60.969, 3);
  expect(fieldOf(sourceOf("quadratic", "(1, 2, 5)"))([4, 6, 7])).toBe(-29);
});

test("a stored source whose signal has no arguments is still read", () => {
  const source = sourceOf("quadratic");
  source.signal.arguments = {};
  expect(fieldOf(source)([4, 6, 0])).toBe(-25);
});

test.for([
  ["quadratic(noise: 0.5)", 0.5],
  ["inverse_square(strength: 250, noise: 5 %)", 0.5],
  ["log_distance(noise: 3)", 3],
])("%s has the noise that it states", ([signal, deviation]) => {
  const [{ read }] = emittersOf([stepSeeking(signal)]);
  const [random, clean] = [seededRandom(1), fieldOf(sourceOf(signal))([4, 6, 0])];
  const squares = Array.from({ length: 4000 }, () => (read([4, 6, 0], random) - clean) ** 2);
  expect(Math.sqrt(squares.reduce((sum, each) => sum + each) / 4000) / deviation).toBeCloseTo(1, 1);
});
