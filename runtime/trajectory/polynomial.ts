import type { Polynomial } from "../../compiler/ir/piece.ts";

/** The value of a polynomial, or of one of its derivatives. */
export function evaluate(polynomial: readonly number[], time: number, derivative = 0): number {
  let sum = 0;
  for (let power = polynomial.length - 1; power >= derivative; power--) {
    let factor = 1;
    for (let step = 0; step < derivative; step++) factor *= power - step;
    sum = sum * time + factor * polynomial[power];
  }
  return sum;
}

/** The same curve, counted from a later time. */
export function shift(polynomial: readonly number[], time: number): Polynomial {
  const shifted = [...polynomial];
  for (let done = 0; done < shifted.length - 1; done++) {
    for (let power = shifted.length - 2; power >= done; power--) {
      shifted[power] += time * shifted[power + 1];
    }
  }
  return shifted;
}

/** The same curve, taking `factor` times as long. */
export function stretch(polynomial: readonly number[], factor: number): Polynomial {
  let divisor = 1;
  return polynomial.map((coefficient) => {
    const stretched = coefficient / divisor;
    divisor *= factor;
    return stretched;
  });
}

/** `offset` plus `factor` times a polynomial, without the zeros at its end. */
export function affine(polynomial: readonly number[], factor: number, offset: number): Polynomial {
  return trim(polynomial.map((value, power) => value * factor + (power === 0 ? offset : 0)));
}

/** Drops the zeros at a polynomial's end, in place. */
export function trim(polynomial: Polynomial): Polynomial {
  while (polynomial.length > 1 && polynomial[polynomial.length - 1] === 0) polynomial.pop();
  return polynomial;
}

/**
 * The polynomial of least degree that has a value and some derivatives at each end of a time:
 * cubic for two of each, quintic for three, of degree 7 for four.
 */
export function hermite(
  from: readonly number[],
  to: readonly number[],
  duration: number,
): Polynomial {
  const order = from.length;
  // Over a unit of time, Newton's divided differences on the nodes 0, ..., 0, 1, ..., 1.
  const taylor = (state: readonly number[]): number[] => {
    let factor = 1;
    return state.map((value, derivative) => {
      if (derivative > 0) factor *= duration / derivative;
      return value * factor;
    });
  };
  const [first, last] = [taylor(from), taylor(to)];
  const table = Array.from({ length: 2 * order }, (_, node) => (node < order ? first : last)[0]);
  for (let level = 1; level < table.length; level++) {
    for (let node = table.length - 1; node >= level; node--) {
      if (node < order) table[node] = first[level];
      else if (node - level >= order) table[node] = last[level];
      else table[node] -= table[node - 1];
    }
  }
  let polynomial: Polynomial = [table[table.length - 1]];
  for (let node = table.length - 2; node >= 0; node--) {
    const product = [table[node], ...polynomial];
    if (node >= order) polynomial.forEach((value, power) => (product[power] -= value));
    polynomial = product;
  }
  return trim(stretch(polynomial, duration));
}
