import type { Vector3 } from "../../compiler/ir/world.ts";
import { TICK } from "../executor/model.ts";
import { scale } from "../geometry/vector.ts";
import type { Rates } from "../proof/rates.ts";

/** Seconds of doubt before a robot circles, and in which its circle then grows by its first size. */
const WIDENING = 5;
/** The widest circle, as a multiple of the first. */
const WIDEST = 24;
/** The share of its speed limit at which a robot circles. */
const SPEED = 0.6;
/** Radians to either side. */
const SWEEP = 0.6;

/** Circling, as a hound does for a scent, brings readings from all sides. */
export class Casting {
  private readonly limits: Rates;
  private readonly radius: number;
  private phase = 0;
  private doubt = 0;

  constructor(limits: Rates, radius: number) {
    this.limits = limits;
    this.radius = radius;
  }

  /**
   * For one tick. A robot whose formation gives no gradient circles at once, and one that is lost in
   * noise once waiting has not helped. The circle rises and falls, so that it lies in no plane.
   */
  velocity(isBlind: boolean, isLost: boolean): Vector3 | undefined {
    this.doubt = isLost ? this.doubt + TICK : 0;
    if (!isBlind && this.doubt < WIDENING) return undefined;
    const { speed: most, acceleration, turnRate } = this.limits;
    const radius = this.radius * Math.min(WIDEST, 1 + this.doubt / WIDENING);
    const speed = Math.min(
      SPEED * most,
      Math.sqrt((acceleration * radius) / 2),
      (turnRate * radius) / 2,
    );
    const phase = (this.phase += (TICK * speed) / radius);
    return scale([Math.cos(phase), Math.sin(phase), Math.SQRT1_2 * Math.cos(2 * phase)], speed);
  }
}

/** Swings a velocity from side to side, so that range finders cover the gaps between their rays. */
export function sweep([x, y, z]: Vector3, now: number, { turnRate }: Rates): Vector3 {
  const angle = SWEEP * Math.sin((now * turnRate) / (2 * SWEEP));
  return [x * Math.cos(angle) - y * Math.sin(angle), x * Math.sin(angle) + y * Math.cos(angle), z];
}
