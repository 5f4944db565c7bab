import { normal, type Random } from "../../planners/random.ts";

/** The gusts' standard deviation along x, y and z, as a share of the steady wind. */
const GUSTINESS = [0.25, 0.25, 0.1];
/** Seconds over which a gust dies away. */
const GUST_TIME = 2;

/** A level wind from a seeded direction, with Gauss-Markov gusts. It is the same everywhere. */
export class Wind {
  readonly velocity = new Float64Array(3);
  private readonly speed: number;
  private readonly steady: number[];
  private readonly random: Random;

  constructor(speed: number, random: Random) {
    const direction = 2 * Math.PI * random();
    this.speed = speed;
    this.steady = [speed * Math.cos(direction), speed * Math.sin(direction), 0];
    this.random = random;
    this.velocity.set(this.steady);
  }

  blow(seconds: number): void {
    if (this.speed === 0) return;
    const { velocity, steady } = this;
    const kept = Math.exp(-seconds / GUST_TIME);
    const fresh = this.speed * Math.sqrt(1 - kept * kept);
    for (let axis = 0; axis < 3; axis++) {
      const gust = kept * (velocity[axis] - steady[axis]);
      velocity[axis] = steady[axis] + gust + fresh * GUSTINESS[axis] * normal(this.random);
    }
  }
}
