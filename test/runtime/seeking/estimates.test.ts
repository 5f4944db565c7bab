import { expect, test } from "vitest";
import { norm } from "../../../runtime/geometry/vector.ts";
import { normal, seededRandom } from "../../../runtime/planners/random.ts";
import { estimateGradient, Normaliser } from "../../../runtime/seeking/gradient.ts";
import { PeakFinder } from "../../../runtime/seeking/peak.ts";

const plane = (place) => ({ place, value: 7 + 2 * place[0] - 3 * place[1] + 0.5 * place[2] });
const gradientFrom = (places, axes) =>
  estimateGradient(plane([0, 0, 0]), places.map(plane), axes, 0.05);

test("the gradient of a plane is exact, on the level and in space", () => {
  const [east, north, up] = [
    [1, 0.2, 0],
    [-0.3, 1, 0],
    [0.1, 0.1, 1],
  ];
  const close = (values) => values.map((value) => expect.closeTo(value, 9));
  expect(gradientFrom([east, north], 2)).toEqual(close([2, -3, 0]));
  expect(gradientFrom([east, north, up], 3)).toEqual(close([2, -3, 0.5]));
});

test("readings that are too few, in a line or in a plane give no gradient", () => {
  expect(gradientFrom([[1, 1, 0]], 2)).toBeUndefined();
  expect(
    gradientFrom(
      [
        [1, 1, 0],
        [2, 2.01, 0],
      ],
      2,
    ),
  ).toBeUndefined();
  expect(
    gradientFrom(
      [
        [1, 0, 0],
        [0, 1, 0],
        [1, 1, 0],
      ],
      3,
    ),
  ).toBeUndefined();
});

test.for([1e-6, 1, 1e6])("a gradient of scale %d is normalised except near the peak", (scale) => {
  const normaliser = new Normaliser(1);
  const sizes = [5, 4, 2, 0.5, 0].map((way) => {
    const gradient = [2 * scale * way, 0, 0];
    normaliser.observe([-way, 0, 0], gradient);
    return norm(normaliser.normalise(gradient));
  });
  expect(sizes).toEqual([1, 1, 1, 0.5, 0].map((size) => expect.closeTo(size, 9)));
});

/** From soundings in a square to one side of a source at (3, 1). */
function peakOf(signal, seed, side = 2) {
  const random = seededRandom(seed);
  const soundings = Array.from({ length: 80 }, () => {
    const place = [2.5 - side * random(), 2 - side * random(), 0];
    return {
      place,
      value: signal(Math.hypot(place[0] - 3, place[1] - 1), normal(random)),
      count: 1,
    };
  });
  const finder = new PeakFinder({
    axes: 2,
    span: 0.5,
    box: { min: [-20, -20, 0], max: [20, 20, 0] },
  });
  finder.find(soundings);
  const peak = finder.find(soundings);
  return peak && { ...peak, off: Math.hypot(peak.place[0] - 3, peak.place[1] - 1) };
}

test.for([
  ["quadratic", (way) => -1e4 * way ** 2],
  ["inverse square", (way) => 1e-6 / way ** 2],
  ["logarithmic", (way) => -40 - 30 * Math.log10(way)],
  ["conical", (way) => 100 - way],
  ["Gaussian", (way) => Math.exp(-(way ** 2) / 4)],
])("the peak of a %s signal is found from one side", ([, signal]) => {
  expect(peakOf(signal, 1).off).toBeLessThan(0.02);
});

test("the peak's stated error is its true one, and noise alone gives no peak", () => {
  const seeds = [...Array(30).keys()];
  const ratios = seeds
    .map((seed) => peakOf((way, noise) => 0.1 * noise - 20 * Math.log10(way), seed))
    .map(({ off, error }) => (off / error) ** 2);
  const ratio = Math.sqrt(ratios.reduce((sum, each) => sum + each) / seeds.length);
  expect(ratio).toBeGreaterThan(0.4);
  expect(ratio).toBeLessThan(1.6);
  expect(seeds.filter((seed) => peakOf((_, noise) => noise, seed))).toEqual([]);
});
