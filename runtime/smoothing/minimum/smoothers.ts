// Minimum acceleration, jerk and snap. A bend is the smoothest curve through its corners. On a leg
// with room for it, points are put in at which the curve rejoins the line, and it cruises between
// them. A bend that is too fast, strays or is not clear has its corners slowed, which draws those
// points in towards them, until at the last it stops there.
import type { Piece } from "../../../compiler/ir/piece.ts";
import { advance } from "../../geometry/vector.ts";
import { peakRates } from "../../proof/rates.ts";
import { stretchPieces } from "../../trajectory/pieces.ts";
import type { Smoother, SmoothingProblem } from "../smoother.ts";
import { type Bend, bendsOf, solveBend } from "./bend.ts";
import { type Corners, cornersOf } from "./corners.ts";
import { haste, keepsToLeg, sampledHaste } from "./faults.ts";
import { Pace } from "./pace.ts";
import { Ramp } from "./ramp.ts";
import { type Degree, Spline } from "./spline.ts";

export const minAcceleration = smootherOf(3);
export const minJerk = smootherOf(5);
export const minSnap = smootherOf(7);

/** Haste up to this is left to one last stretch of the whole flight. It grows with each round. */
const [TOLERATED, GROWTH] = [1.01, 0.002];
/** Corners are slowed by a little more than was measured, and by at most so much in a round. */
const [OVERSHOOT, MOST_SLOWING] = [1.01, 1.5];
/** The slowing that halves a corner's reach, and so about halves how far the curve strays. */
const REPAIR = Math.SQRT2;
/** After so many rounds a fault stops the robot at its corners, and then at every corner. */
const [PATIENT_ROUNDS, MOST_ROUNDS] = [60, 100];
/** How many legs away a change of speed is looked at, until the last round looks at all. */
const NEARBY = 2;

function smootherOf(degree: Degree): Smoother {
  return { degree, smooth: (problem) => new Smoothing(problem, degree).run() };
}

class Smoothing {
  private readonly problem: SmoothingProblem;
  private readonly corners: Corners;
  private readonly ramp: Ramp;
  private readonly pace: Pace;
  private readonly spline: Spline;
  /** Marks the first corner of each bend that has changed since all of it was looked at. */
  private readonly doubtful: Uint8Array;

  constructor(problem: SmoothingProblem, degree: Degree) {
    this.problem = problem;
    this.corners = cornersOf(problem);
    this.ramp = new Ramp(degree, problem.limits.acceleration);
    this.pace = new Pace(this.corners, problem.limits, degree, this.ramp);
    this.spline = new Spline(degree, this.corners.points.length);
    this.doubtful = new Uint8Array(this.corners.points.length);
  }

  run(): Piece[] {
    const { pace } = this;
    for (let round = 0, thorough = false; ; round++) {
      if (round === MOST_ROUNDS) pace.points.forEach((_, corner) => pace.slow(corner, Infinity));
      pace.settle();
      let sound = true;
      for (const bend of bendsOf(pace)) sound = this.repair(bend, round, thorough) && sound;
      if (sound && thorough) break;
      thorough = sound;
    }
    const pieces = this.assemble();
    return stretchPieces(pieces, haste(peakRates(pieces), this.problem.limits) * (1 + 1e-8));
  }

  /** Whether it found nothing to repair. Unless `thorough`, it looks only near what has changed. */
  private repair(bend: Bend, round: number, thorough: boolean): boolean {
    if (thorough && !this.doubtful[bend.first]) return true;
    let [looks, sound] = [0, true];
    for (let leg = bend.firstLeg; leg <= bend.lastLeg; leg++) {
      if (!thorough && !this.hasChangedNear(leg)) continue;
      if (looks++ === 0) solveBend(bend, this.pace, this.spline);
      sound = this.repairPiece(bend, leg, round) && sound;
    }
    if (looks > 0) this.doubtful[bend.first] = Number(looks <= bend.lastLeg - bend.firstLeg);
    return sound;
  }

  private repairPiece(bend: Bend, leg: number, round: number): boolean {
    const { pace, spline } = this;
    const { limits, space } = this.problem;
    const { points, leeways } = this.corners;
    const piece = leg - bend.firstLeg;
    const excess = sampledHaste(spline, piece, limits);
    const hasty = !(excess <= TOLERATED + GROWTH * round);
    if (
      !hasty &&
      keepsToLeg(spline.piece(piece), points[leg], points[leg + 1], leeways[leg], space)
    ) {
      return true;
    }
    const slowing = Math.min(MOST_SLOWING, excess * OVERSHOOT || Infinity);
    const [from, to] = [Math.max(leg, bend.first), Math.min(leg + 1, bend.last)];
    for (let corner = from; corner <= to; corner++) {
      if (round >= PATIENT_ROUNDS) pace.slow(corner, Infinity);
      else if (!hasty) pace.tighten(corner, REPAIR);
      else if (from === to) pace.soften(corner, slowing);
      else pace.slow(corner, slowing);
    }
    return false;
  }

  private hasChangedNear(leg: number): boolean {
    const { changed } = this.pace;
    const last = Math.min(changed.length - 1, leg + 1 + NEARBY);
    for (let corner = Math.max(0, leg - NEARBY); corner <= last; corner++) {
      if (changed[corner]) return true;
    }
    return false;
  }

  private assemble(): Piece[] {
    const { pace, spline } = this;
    const { points, directions, lengths, reaches, speeds, tops } = pace;
    const pieces: Piece[] = [];
    let leg = 0;
    const flyStraightTo = (corner: number): void => {
      for (; leg < corner; leg++) {
        const straight = {
          from: advance(points[leg], directions[leg], reaches[leg]),
          direction: directions[leg],
          length: lengths[leg] - reaches[leg] - reaches[leg + 1],
          entry: speeds[leg],
          exit: speeds[leg + 1],
          top: tops[leg],
        };
        this.ramp.fly(straight, pieces);
      }
    };
    for (const bend of bendsOf(pace)) {
      flyStraightTo(bend.first);
      solveBend(bend, pace, spline);
      for (let at = 0; at <= bend.lastLeg - bend.firstLeg; at++) pieces.push(spline.piece(at));
      leg = bend.last;
    }
    flyStraightTo(lengths.length);
    return pieces;
  }
}
