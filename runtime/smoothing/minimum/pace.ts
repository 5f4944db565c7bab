import { advance, distance, type Position, scale, subtract } from "../../geometry/vector.ts";
import type { Rates } from "../../proof/rates.ts";
import { topRate } from "../profile.ts";
import type { Corners } from "./corners.ts";
import type { Ramp } from "./ramp.ts";
import type { Degree } from "./spline.ts";

// These only make the first guess, which is then checked. A corner whose directions differ by a
// vector of length `turn`, left and rejoined a distance `reach` away, takes an acceleration of
// about SHARPNESS * turn * speed² / reach, and strays by about BULGE * turn * reach.
const SHARPNESS = { 3: 1.5, 5: 1.6, 7: 1.8 };
const BULGE = 0.1;
/** How much the speed dips in the middle of a corner that turns right round. */
const DIP = 0.35;
/**
 * The shares of the acceleration that a run of short legs may spend along the route and across it.
 */
const ALONG = 0.55;
const ACROSS = 0.8;
/** Bounds on a corner's reach, in units of speed² / acceleration. */
const [LEAST_EASE, MOST_EASE] = [0.3, 8];
/** The share of the room at a corner that cutting it may take. */
const ROOM = 0.95;
/** A corner is cut while that allows this share of the speed that going through it would. */
const WORTH_CUTTING = 0.5;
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
  /** Marks the corners that are cut, rather than passed through. */
  private readonly cuts: Uint8Array;
  private readonly turns: Float64Array;
  private readonly eases: Float64Array;
  private readonly caps: Float64Array;
  /** The first guess at the speed through each corner itself. */
  private readonly guesses: Float64Array;
  private readonly sharpness: number;
  private readonly acceleration: number;
  private readonly ramp: Ramp;

  constructor({ points, leeways, rooms }: Corners, limits: Rates, degree: Degree, ramp: Ramp) {
    const legs = points.length - 1;
    const { acceleration } = limits;
    [this.points, this.acceleration, this.ramp] = [points, acceleration, ramp];
    [this.lengths, this.tops] = [new Float64Array(legs), new Float64Array(legs)];
    const perCorner = (): Float64Array => new Float64Array(legs + 1);
    [this.speeds, this.reaches, this.turns] = [perCorner().fill(-1), perCorner(), perCorner()];
    [this.eases, this.caps, this.guesses] = [perCorner(), perCorner(), perCorner()];
    [this.changed, this.cuts] = [new Uint8Array(legs + 1), new Uint8Array(legs + 1)];
    this.sharpness = SHARPNESS[degree];

    const { directions, lengths, tops } = this;
    for (let leg = 0; leg < legs; leg++) {
      lengths[leg] = distance(points[leg], points[leg + 1]);
      directions.push(scale(subtract(points[leg + 1], points[leg]), 1 / lengths[leg]));
      tops[leg] = topRate(directions[leg], limits);
    }
    for (let at = 1; at < legs; at++)
      this.guess(at, Math.min(leeways[at - 1], leeways[at]), rooms[at]);
  }

  private guess(at: number, leeway: number, room: number): void {
    const { directions, lengths, tops, acceleration, ramp } = this;
    const turn = (this.turns[at] = distance(directions[at - 1], directions[at]));
    const radius = (lengths[at - 1] + lengths[at]) / 2 / turn;
    const speedFor = (reach: number, ease: number): number => {
      const square = turn > 0 ? acceleration * Math.min(reach / ease, ACROSS * radius) : Infinity;
      return Math.min(tops[at - 1], tops[at], Math.sqrt(square));
    };
    const throughEase = Math.max(LEAST_EASE, this.sharpness * turn);
    const through = (this.guesses[at] = speedFor(leeway / (BULGE * turn), throughEase));
    const cutEase = Math.max(LEAST_EASE, (ramp.peakToMean / 2) * turn);
    const shorter = Math.min(lengths[at - 1], lengths[at]);
    const reach = Math.min((ROOM * Math.min(room, leeway)) / (ramp.sag * turn), shorter);
    const cut = speedFor(reach, cutEase);
    const cuts = room > 0 && cut > WORTH_CUTTING * through;
    this.cuts[at] = Number(cuts);
    this.caps[at] = cuts ? cut : through;
    this.eases[at] = cuts ? cutEase : throughEase;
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
    const dip = this.cuts[corner] ? 0 : (DIP * this.turns[corner] ** 2) / 4;
    return this.speeds[corner] * (1 - dip);
  }

  /**
   * Where the curve passes a corner. It cuts one as a ramp from one leg's velocity to the next's
   * would.
   */
  apex(corner: number): Position {
    const { points, directions, lengths } = this;
    if (!this.cuts[corner]) return points[corner];
    const reach = Math.min(this.reaches[corner], lengths[corner - 1] / 2, lengths[corner] / 2);
    const inwards = subtract(directions[corner], directions[corner - 1]);
    return advance(points[corner], inwards, this.ramp.sag * reach);
  }

  /**
   * Draws the curve in towards a corner. Where cutting it has become slow, it goes through instead.
   */
  tighten(corner: number, factor: number): void {
    const givesUp =
      this.cuts[corner] && this.speeds[corner] / factor < WORTH_CUTTING * this.guesses[corner];
    if (!givesUp) return this.slow(corner, factor);
    this.cuts[corner] = 0;
    this.eases[corner] = Math.max(LEAST_EASE, this.sharpness * this.turns[corner]);
    this.slow(corner, 1.001);
  }

  /** Takes a corner `factor` times as slowly, from the next `settle`. Infinity stops there. */
  slow(corner: number, factor: number): void {
    const speed = Math.min(this.caps[corner], this.speeds[corner] / factor);
    this.caps[corner] = speed < CRAWL * this.guesses[corner] ? 0 : speed;
  }

  /** As `slow`, but the corner keeps its reach, so that it is also gentler. */
  soften(corner: number, factor: number): void {
    const ease = (this.reaches[corner] * this.acceleration) / (this.speeds[corner] / factor) ** 2;
    this.eases[corner] = Math.max(this.eases[corner], Math.min(MOST_EASE, ease));
    this.slow(corner, factor);
  }
}
