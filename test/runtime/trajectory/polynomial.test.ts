import { expect, test } from "vitest";
import { seededRandom } from "../../../runtime/planners/random.ts";
import {
  affine,
  evaluate,
  hermite,
  shift,
  stretch,
  trim,
} from "../../../runtime/trajectory/polynomial.ts";

const random = seededRandom(1);
const draw = (length) => Array.from({ length }, () => 2 * random() - 1);
const POLYNOMIALS = [1, 2, 3, 4, 5, 6, 7, 8].map(draw);
const TIMES = [0, 0.4, 1.7];

function valueOf(polynomial, time) {
  return polynomial.reduce((sum, term, power) => sum + term * time ** power, 0);
}

test("evaluates a polynomial and each derivative, down to the zero beyond its degree", () => {
  for (const polynomial of POLYNOMIALS) {
    for (let derivative = 0, terms = polynomial; derivative <= 8; derivative++) {
      for (const time of TIMES) {
        expect(evaluate(polynomial, time, derivative)).toBeCloseTo(valueOf(terms, time), 9);
      }
      terms = terms.map((term, power) => term * power).slice(1);
    }
  }
});

test("shifts, stretches and scales a polynomial, and leaves the original alone", () => {
  for (const polynomial of POLYNOMIALS.map(Object.freeze)) {
    for (const time of TIMES) {
      const value = valueOf(polynomial, time);
      expect(valueOf(shift(polynomial, 0.6), time - 0.6)).toBeCloseTo(value, 10);
      expect(valueOf(stretch(polynomial, 2.5), 2.5 * time)).toBeCloseTo(value, 10);
      expect(valueOf(affine(polynomial, -3, 2), time)).toBeCloseTo(2 - 3 * value, 10);
    }
  }
});

test("trims zeros from the end only, and keeps a constant", () => {
  expect(trim([0, 1, 0, 2, 0, -0])).toEqual([0, 1, 0, 2]);
  expect(trim([0, 0])).toEqual([0]);
  expect(affine([1, 2, 3], 0, 5)).toEqual([5]);
});

test.each([1, 2, 3, 4])("a Hermite polynomial meets %i conditions at each end", (order) => {
  for (const duration of [0.2, 1, 30]) {
    const [from, to] = [draw(order), draw(order)];
    const polynomial = hermite(from, to, duration);
    expect(polynomial).toHaveLength(2 * order);
    for (let derivative = 0; derivative < order; derivative++) {
      expect(evaluate(polynomial, 0, derivative)).toBeCloseTo(from[derivative], 8);
      expect(evaluate(polynomial, duration, derivative)).toBeCloseTo(to[derivative], 8);
    }
  }
});

test("a Hermite polynomial between like rests is exactly constant", () => {
  expect(hermite([0.3, 0, 0, 0], [0.3, 0, 0, 0], 1.7)).toEqual([0.3]);
});
