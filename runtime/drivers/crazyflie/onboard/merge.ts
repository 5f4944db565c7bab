// Fewer pieces for nearly the same motion. Nothing here is trusted: the result is proven afterwards.
import type { Piece } from "../../../../compiler/ir/piece.ts";
import { marginOf, type Vehicle } from "../../../../compiler/ir/vehicle.ts";
import { AXES } from "../../../baking/fit.ts";
import { checkFloor, checkLowFlight } from "../../../proof/checks/room.ts";
import { speedLimitOf } from "../../../proof/checks/steps.ts";
import { Findings } from "../../../proof/findings.ts";
import { Minimum } from "../../../proof/minimum.ts";
import { type RateName, RATES, type Rates } from "../../../proof/rates.ts";
import type { Slot } from "../../../proof/timetable.ts";
import { type Slack, TIME_ROUNDING } from "../../../proof/tolerance.ts";
import { Track } from "../../../proof/track.ts";
import { slicePiece } from "../../../trajectory/pieces.ts";
import { evaluate } from "../../../trajectory/polynomial.ts";
import { Trajectory } from "../../../trajectory/trajectory.ts";
import { approximate, type Excerpt, type Form, NODES, stateAt } from "./approximate.ts";
import { AS_STORED } from "./reprove.ts";

/** One robot's pieces from rest to rest. */
export interface Passage {
  pieces: readonly Piece[];
  /** On the plan's clock. */
  start: number;
  vehicle: Vehicle;
  /** The robot's steps, whose speeds it must keep to. */
  slots: readonly Slot[];
}

export interface Merging {
  /** Metres by which the result may stray. */
  tolerance: number;
  /** The cheapest first. */
  forms: readonly Form[];
  /** A piece as it will be stored, if it can be. The times count from the passage's start. */
  round: (piece: Piece, from: number, to: number) => Piece | undefined;
}

/** A time at which a piece may end, in or at the end of the given piece with this index. */
interface Knot {
  time: number;
  index: number;
  before: number[][];
  after: number[][];
}

/** Seconds. A given piece may be cut in up to four parts of about this length, and always at `LONGEST`. */
const [SHORTEST, LONGEST] = [0.25, 30];
/** Radians of yaw that count as a metre. */
const YAW_PER_METRE = 5;
/** Bounds on the search: knots in a piece, misses in a row, and knots that lead nowhere. */
const MOST = { knots: 96, misses: 5, deadEnds: 60 };
/** Near the floor, a merged piece gets no more slack than float32 needs. */
const NEAR_FLOOR: Slack = { position: 2e-5, velocity: 1e-4, yaw: 0 };
/** The share of a vehicle's acceleration by which a piece's ends may differ from the motion's. */
const ACCELERATION_STEP = 0.25;

/** Takes the longest piece that will do each time, and backs out of dead ends. */
export function mergePieces(passage: Passage, merging: Merging): Piece[] | undefined {
  const merger = new Merger(passage, merging);
  const merged: Piece[] = [];
  const trail = [{ knot: 0, options: merger.optionsFrom(0) }];
  while (trail.length > 0 && merger.deadEnds.size <= MOST.deadEnds) {
    const { knot, options } = trail.at(-1)!;
    const option = options.next();
    if (option.done) {
      merger.deadEnds.add(knot);
      trail.pop();
      merged.pop();
      continue;
    }
    const { end, piece } = option.value;
    merged.push(piece);
    if (end === merger.knots.length - 1) return merged;
    trail.push({ knot: end, options: merger.optionsFrom(end) });
  }
  return undefined;
}

function knotsOf(pieces: readonly Piece[]): Knot[] {
  const first = stateAt(pieces[0], 0);
  const knots: Knot[] = [{ time: 0, index: -1, before: first, after: first }];
  pieces.forEach((piece, index) => {
    const { duration } = piece;
    const start = knots.at(-1)!.time;
    const parts = Math.max(
      Math.min(4, Math.floor(duration / SHORTEST)),
      Math.ceil(duration / LONGEST),
    );
    for (let part = 1; part <= parts; part++) {
      const local = (duration * part) / parts;
      const before = stateAt(piece, local);
      const next = part === parts ? pieces[index + 1] : undefined;
      knots.push({ time: start + local, index, before, after: next ? stateAt(next, 0) : before });
    }
  });
  return knots;
}

class Merger {
  readonly knots: Knot[];
  readonly deadEnds = new Set<number>();
  private readonly passage: Passage;
  private readonly merging: Merging;
  private readonly trajectory: Trajectory;

  constructor(passage: Passage, merging: Merging) {
    this.passage = passage;
    this.merging = merging;
    this.knots = knotsOf(passage.pieces);
    this.trajectory = new Trajectory(passage.pieces);
  }

  /** The pieces that could begin at a knot, the longest first. */
  *optionsFrom(start: number): Generator<{ end: number; piece: Piece }, void> {
    const { knots } = this;
    const { forms, round } = this.merging;
    const excerpts: Excerpt[] = [];
    const last = Math.min(knots.length - 1, start + MOST.knots);
    for (let end = start + 1, misses = 0; end <= last && misses < MOST.misses; end++) {
      const excerpt = this.excerptOf(start, end);
      excerpts.push(excerpt);
      misses = this.isNear(approximate(excerpt, forms.at(-1)!), excerpt, start, end)
        ? 0
        : misses + 1;
    }
    for (let end = start + excerpts.length; end > start; end--) {
      if (this.deadEnds.has(end)) continue;
      const excerpt = excerpts[end - start - 1];
      for (const fitted of this.fitsOf(excerpt, start, end)) {
        if (!this.isNear(fitted, excerpt, start, end)) continue;
        const piece = round(fitted, knots[start].time, knots[end].time);
        if (!piece || !this.joins(piece, excerpt) || !this.isFlyable(piece, start, end)) continue;
        yield { end, piece };
        break;
      }
    }
  }

  /** Within one given piece, that piece itself is the last resort. */
  private *fitsOf(excerpt: Excerpt, start: number, end: number): Generator<Piece, void> {
    for (const form of this.merging.forms) yield approximate(excerpt, form);
    const { index, time } = this.knots[end];
    if (this.knots[start + 1].index !== index) return;
    const began = this.knots.findLast((knot) => knot.index < index)!.time;
    yield slicePiece(this.passage.pieces[index], this.knots[start].time - began, time - began);
  }

  private excerptOf(start: number, end: number): Excerpt {
    const [from, to] = [this.knots[start], this.knots[end]];
    const duration = to.time - from.time;
    const values: number[][] = AXES.map(() => []);
    const pose = new Float64Array(4);
    for (const node of NODES) {
      this.trajectory.sample(from.time + node * duration, pose);
      values.forEach((axis, at) => axis.push(pose[at]));
    }
    return { duration, first: from.after, last: to.before, values };
  }

  private isNear(piece: Piece, { duration, values }: Excerpt, start: number, end: number): boolean {
    const { knots } = this;
    const isNearAt = (time: number, x: number, y: number, z: number, yaw: number): boolean => {
      const east = evaluate(piece.x, time) - x;
      const north = evaluate(piece.y, time) - y;
      const up = evaluate(piece.z, time) - z;
      const turn = (evaluate(piece.yaw, time) - yaw) / YAW_PER_METRE;
      // A parked robot stays parked.
      const most = z < NEAR_FLOOR.position ? NEAR_FLOOR.position : this.merging.tolerance;
      return Math.max(east * east + north * north + up * up, turn * turn) <= most * most;
    };
    for (let knot = start + 1; knot < end; knot++) {
      const [[x], [y], [z], [yaw]] = knots[knot].before;
      if (!isNearAt(knots[knot].time - knots[start].time, x, y, z, yaw)) return false;
    }
    const [x, y, z, yaw] = values;
    return NODES.every((node, at) => isNearAt(node * duration, x[at], y[at], z[at], yaw[at]));
  }

  /** Rounding tilts a piece's ends, and a short one's most. Each side of a join gets half the slack. */
  private joins(piece: Piece, { first, last }: Excerpt): boolean {
    const most = [
      0,
      AS_STORED.velocity / 2,
      ACCELERATION_STEP * this.passage.vehicle.maxAcceleration,
    ];
    return [first, last].every((wanted, side) => {
      const found = stateAt(piece, side * piece.duration);
      const gap = (order: number): number =>
        Math.hypot(...[0, 1, 2].map((axis) => found[axis][order] - wanted[axis][order]));
      return gap(1) <= most[1] && gap(2) <= most[2];
    });
  }

  private isFlyable(piece: Piece, start: number, end: number): boolean {
    const { vehicle, slots } = this.passage;
    const [from, to] = [start, end].map((knot) => this.passage.start + this.knots[knot].time);
    const speed = slots
      .filter((slot) => slot.start < to - TIME_ROUNDING && slot.end > from + TIME_ROUNDING)
      .reduce((least, { step }) => Math.min(least, speedLimitOf(step) ?? least), vehicle.maxSpeed);
    const limits: Rates = {
      speed,
      climb: vehicle.maxClimb,
      descent: vehicle.maxDescent,
      acceleration: vehicle.maxAcceleration,
      turnRate: vehicle.maxTurnRate,
    };
    if (!keepsRates(piece, limits)) return false;
    const track = new Track([piece]);
    if (track.extent[2] >= marginOf(vehicle)) return true;
    const [subject, findings] = [{ name: "", vehicle, pieces: [piece], track }, new Findings()];
    checkFloor(subject, 0, NEAR_FLOOR, findings);
    checkLowFlight(subject, 0, NEAR_FLOOR, findings);
    return findings.breaches.length === 0;
  }
}

const minimum = new Minimum();

function keepsRates(piece: Piece, limits: Rates): boolean {
  return Object.entries(RATES).every(([name, rate]) =>
    minimum.search(rate.curveOf(piece), rate.objective, -limits[name as RateName]),
  );
}
