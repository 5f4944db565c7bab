import { distance, type Position, scale, subtract } from "../../geometry/vector.ts";
import type { Rates } from "../../proof/rates.ts";
import type { Corners } from "./corners.ts";
import type { Ramp } from "./ramp.ts";
import type { Degree } from "./spline.ts";

// These only make the first guess, which is then checked. A corner whose directions differ by a
// vector of length `turn`, left and rejoined a distance `reach` away, takes an acceleration of about
// SHARPNESS * turn * speed² / reach, and strays by about BULGE * turn * reach.
const SHARPNESS = { 3: 1.6, 5: 1.7, 7: 1.9 };
const BULGE = 0.08;
/** How much the speed dips in the middle of a corner that turns right round. */
const DIP = 0.6;
/** The shares of the acceleration that a run of short legs may spend along the route and across it. */
const ALONG = 0.55;
const ACROSS = 0.8;
/** Bounds on a corner's reach, in units of speed² / acceleration. */
const [LEAST_EASE, MOST_EASE] = [0.3, 8];
/** A corner slowed to this share of its first speed is stopped at. */
const CRAWL = 0.02;
/** A straight shorter than this share of the bends at its ends is taken into them. */
const SHORT = 0.25;

/**
 * The speed at each corner, and so the time that each leg takes. The curve leaves the line some way
 * before a corner and rejoins it as far after, and the slower the corner, the shorter that reach.
 */
export class Pace {
  readonly points: readonly Position[];
  readonly directions: Position[] = [];
  readonly lengths: Float64Array;
  /** The speed that each leg allows, with its climb or descent. */
  readonly tops: Float64Array;
  readonly speeds: Float64Array;
  /** Marks the corners whose speed or reach the last call of `settle` changed. */
  readonly changed: Uint8Array;
  readonly reaches: Float64Array;
  private readonly turns: Float64Array;
  private readonly eases: Float64Array;
  private readonly caps: Float64Array;
  private readonly crawls: Float64Array;
  private readonly acceleration: number;
  private readonly ramp: Ramp;

  constructor({ points, leeways }: Corners, limits: Rates, degree: Degree, ramp: Ramp) {
    const legs = points.length - 1;
    const { acceleration } = limits;
    [this.points, this.acceleration, this.ramp] = [points, acceleration, ramp];
    [this.lengths, this.tops] = [new Float64Array(legs), new Float64Array(legs)];
    const perCorner = (): Float64Array => new Float64Array(legs + 1);
    [this.speeds, this.reaches, this.turns] = [perCorner().fill(-1), perCorner(), perCorner()];
    [this.eases, this.caps, this.crawls] = [perCorner(), perCorner(), perCorner()];
    this.changed = new Uint8Array(legs + 1);

    const { directions, lengths, tops } = this;
    for (let leg = 0; leg < legs; leg++) {
      lengths[leg] = distance(points[leg], points[leg + 1]);
      directions.push(scale(subtract(points[leg + 1], points[leg]), 1 / lengths[leg]));
      const rise = directions[leg][2];
      const vertical = rise > 0 ? limits.climb / rise : limits.descent / Math.abs(rise);
      tops[leg] = rise === 0 ? limits.speed : Math.min(limits.speed, vertical);
    }
    for (let at = 1; at < legs; at++) {
      const turn = (this.turns[at] = distance(directions[at - 1], directions[at]));
      const ease = (this.eases[at] = Math.max(LEAST_EASE, SHARPNESS[degree] * turn));
      const reach = Math.min(leeways[at - 1], leeways[at]) / (BULGE * turn);
      const radius = (lengths[at - 1] + lengths[at]) / 2 / turn;
      const bending = turn > 0 ? acceleration * Math.min(reach / ease, ACROSS * radius) : Infinity;
      this.caps[at] = Math.min(tops[at - 1], tops[at], Math.sqrt(bending));
      this.crawls[at] = CRAWL * this.caps[at];
    }
  }

  /** Gives each corner the most speed that it may have, can gather, and can lose in time. */
  settle(): void {
    const { caps, lengths, speeds, reaches, eases, acceleration } = this;
    const lower = (at: number, other: number, leg: number): void => {
      const square = caps[other] * caps[other] + 2 * ALONG * acceleration * lengths[leg];
      if (caps[at] * caps[at] > square * (1 + 1e-12)) caps[at] = Math.sqrt(square);
    };
    for (let leg = 0; leg < lengths.length; leg++) lower(leg + 1, leg, leg);
    for (let leg = lengths.length - 1; leg >= 0; leg--) lower(leg, leg + 1, leg);
    for (let at = 0; at < caps.length; at++) {
      this.changed[at] = Number(speeds[at] !== caps[at]);
      speeds[at] = caps[at];
      reaches[at] = (eases[at] * caps[at] * caps[at]) / acceleration;
    }
  }

  /** Whether a leg is too short to rejoin the line, so that one piece of a bend spans it. */
  isBent(leg: number): boolean {
    const { speeds, reaches } = this;
    const bends = reaches[leg] + reaches[leg + 1];
    const ramp = this.ramp.lengthOf(speeds[leg], speeds[leg + 1]);
    return this.lengths[leg] < bends + Math.max(ramp, SHORT * bends);
  }

  /** The speed in the middle of a corner. */
  apexSpeed(corner: number): number {
    return this.speeds[corner] * (1 - (DIP * this.turns[corner] ** 2) / 4);
  }

  /** Takes a corner `factor` times as slowly, from the next `settle`. Infinity stops there. */
  slow(corner: number, factor: number): void {
    const speed = Math.min(this.caps[corner], this.speeds[corner] / factor);
    this.caps[corner] = speed < this.crawls[corner] ? 0 : speed;
  }

  /** As `slow`, but the corner keeps its reach, so that it is also gentler. */
  soften(corner: number, factor: number): void {
    const ease = (this.reaches[corner] * this.acceleration) / (this.speeds[corner] / factor) ** 2;
    this.eases[corner] = Math.max(this.eases[corner], Math.min(MOST_EASE, ease));
    this.slow(corner, factor);
  }
}
