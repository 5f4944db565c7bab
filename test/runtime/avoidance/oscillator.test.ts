import { expect, test } from "vitest";
import { discretise } from "../../../runtime/avoidance/oscillator.ts";

/** Runge-Kutta steps of M x'' + D x' + K x = F. */
function integrate([mass, damper, spring], force, [x, v], period, steps = 4000) {
  const pull = (x, v) => (force - damper * v - spring * x) / mass;
  const h = period / steps;
  for (let step = 0; step < steps; step++) {
    const a1 = pull(x, v);
    const [v2, a2] = [v + (h / 2) * a1, pull(x + (h / 2) * v, v + (h / 2) * a1)];
    const [v3, a3] = [v + (h / 2) * a2, pull(x + (h / 2) * v2, v + (h / 2) * a2)];
    const [v4, a4] = [v + h * a3, pull(x + h * v3, v + h * a3)];
    [x, v] = [x + (h / 6) * (v + 2 * v2 + 2 * v3 + v4), v + (h / 6) * (a1 + 2 * a2 + 2 * a3 + a4)];
  }
  return [x, v];
}

test.for([0, 0.3, 1 - 1e-9, 1, 1 + 1e-9, 2.5, 40])(
  "a step at a damping ratio of %d is that of a fine integration",
  (damping) => {
    const [mass, spring, force] = [1.9, 21, 3];
    const model = [mass, 2 * damping * Math.sqrt(mass * spring), spring];
    for (const period of [0.05, 1.3]) {
      const step = discretise({ time: Math.sqrt(mass / spring), damping }, period);
      const found = step({ position: 0.4, velocity: -1.1 }, force / spring);
      const [position, velocity] = integrate(model, force, [0.4, -1.1], period);
      expect(found.position).toBeCloseTo(position, 9);
      expect(found.velocity).toBeCloseTo(velocity, 9);
    }
  },
);

test("at critical damping it is the thesis's closed form", () => {
  const [mass, spring, period] = [2, 18, 0.05];
  const [a, b, c] = [(-2 * Math.sqrt(mass * spring)) / mass, -spring / mass, 1 / mass];
  const root = a / 2;
  const decay = Math.exp(root * period);
  const step = discretise({ time: Math.sqrt(mass / spring), damping: 1 }, period);
  const expectColumn = (found, position, velocity) => {
    expect(found.position).toBeCloseTo(position, 12);
    expect(found.velocity).toBeCloseTo(velocity, 12);
  };
  // Equations 4.4 and 4.5, with the signs of b T, a T and c / b as the exponential has them.
  const first = step({ position: 1, velocity: 0 }, 0);
  expectColumn(first, decay * (1 - root * period), decay * b * period);
  const second = step({ position: 0, velocity: 1 }, 0);
  expectColumn(second, decay * period, decay * (1 - root * period + a * period));
  const forced = step({ position: 0, velocity: 0 }, 1 / spring);
  expectColumn(forced, (c / b) * (decay * (1 - root * period) - 1), c * period * decay);
});

test("a model far stiffer than a tick settles within it", () => {
  const step = discretise({ time: 1e-7, damping: 50 }, 0.05);
  const { position, velocity } = step({ position: 1, velocity: 1 }, 0.25);
  expect(position).toBeCloseTo(0.25, 12);
  expect(velocity).toBeCloseTo(0, 12);
});
