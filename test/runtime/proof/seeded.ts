import { seededRandom } from "../../../runtime/planners/random.ts";

export function randomOf(seed) {
  const draw = seededRandom(seed);
  const between = (low, high) => low + (high - low) * draw();
  const whole = (low, high) => Math.floor(between(low, high + 1));
  return {
    between,
    whole,
    chance: (share) => between(0, 1) < share,
    pick: (items) => items[whole(0, items.length - 1)],
  };
}
