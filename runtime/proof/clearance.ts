import type { Solids } from "../geometry/solids.ts";
import { distanceBetween } from "./boxes.ts";
import { Curve } from "./curve.ts";
import { Minimum } from "./minimum.ts";
import { SolidDistance } from "./objectives.ts";
import { PLANNING_TOLERANCE } from "./tolerance.ts";
import { type Track, timeAt } from "./track.ts";

export interface Contact {
  time: number;
  solid: number;
}

/** Looks at the spans of a track that may come near a solid. */
export interface SolidVisitor {
  /** How near. It may shrink on the way. */
  reach: number;
  /** Takes the track as the solid sees it, standing where it is at time 0. Says whether to go on. */
  visit(curve: Curve, solid: number, from: number, to: number): boolean;
}

/** A span whose box is wider both ways than this many solids' spacing is halved before a look-up. */
const WIDE = 4;
const MAX_HALVINGS = 10;

const curve = new Curve();
const drift = new Curve();
const box = new Float64Array(6);
const minimum = new Minimum();

/**
 * A time in [from, to] at which the track's centre is, or cannot be shown not to be, nearer to a
 * solid than `needed`; undefined if it is proven clear of all, standing and moving.
 */
export function findContact(
  track: Track,
  solids: Solids,
  needed: number,
  from: number,
  to: number,
): Contact | undefined {
  if (from > to) return undefined;
  const distance = new SolidDistance(solids);
  const least = needed - PLANNING_TOLERANCE;
  let contact: Contact | undefined;
  const visitor: SolidVisitor = {
    reach: needed,
    visit(part, solid, start, end) {
      distance.solid = solid;
      if (minimum.search(part, distance, least, -Infinity, least)) return true;
      contact = { time: timeAt(start, end, minimum.share), solid };
      return false;
    },
  };
  visitStanding(track, solids, from, to, visitor);
  for (const solid of solids.moving) {
    visitMoving(track, solids, solid, from, contact?.time ?? to, visitor);
  }
  return contact;
}

/** Visits the standing solids near each segment, in order of time. */
export function visitStanding(
  track: Track,
  solids: Solids,
  from: number,
  to: number,
  visitor: SolidVisitor,
): void {
  if (solids.moving.length === solids.owners.length) return;

  function visitSpan(segment: number, start: number, end: number, halvings: number): boolean {
    const { reach } = visitor;
    track.load(curve, segment, start, end);
    if (Number.isNaN(curve.points[0])) box.set(track.extent);
    else curve.enclose(box);
    const width = Math.min(box[3] - box[0], box[4] - box[1]);
    const wide = width > WIDE * Math.max(reach, solids.spacing) && curve.degree > 0;
    if (wide && halvings < MAX_HALVINGS) {
      const middle = (start + end) / 2;
      return (
        visitSpan(segment, start, middle, halvings + 1) &&
        visitSpan(segment, middle, end, halvings + 1)
      );
    }
    const near = solids.near(box[0] - reach, box[1] - reach, box[3] + reach, box[4] + reach);
    for (const solid of near) {
      if (distanceBetween(box, 0, solids.extents, 6 * solid) > visitor.reach) continue;
      if (!visitor.visit(curve, solid, start, end)) return false;
    }
    return true;
  }

  for (let segment = track.segmentAt(from), start = from; ; segment++) {
    const end = Math.min(track.endOf(segment), to);
    if (!visitSpan(segment, start, end, 0) || !(end < to)) return;
    start = end;
  }
}

/** Visits the segments that one moving solid passes near, in order of time. */
export function visitMoving(
  track: Track,
  solids: Solids,
  solid: number,
  from: number,
  to: number,
  visitor: SolidVisitor,
): void {
  const whole = passage(solids, solid, track.extent, 0, visitor.reach, from, to);
  if (!whole) return;
  const velocity = solids.velocityOf(solid);
  for (let start = whole[0], segment = track.segmentAt(start); ; segment++) {
    const end = Math.min(track.endOf(segment), whole[1]);
    const span = passage(solids, solid, track.boxes, 6 * segment, visitor.reach, start, end);
    if (span) {
      // Only a solid that slides along its own endless height stays near for ever.
      const first = timeAt(span[0], span[1], 0);
      const last = timeAt(span[0], span[1], 1);
      drift.degree = 1;
      for (let axis = 0; axis < 3; axis++) {
        drift.points[axis] = velocity[axis] * first;
        drift.points[axis + 3] = velocity[axis] * last;
      }
      track.load(curve, segment, first, last).subtract(drift);
      if (!visitor.visit(curve, solid, first, last)) return;
    }
    if (!(end < whole[1])) return;
    start = end;
  }
}

/** The part of [from, to] in which a moving solid's box is within reach of another box. */
function passage(
  solids: Solids,
  solid: number,
  boxes: ArrayLike<number>,
  at: number,
  reach: number,
  from: number,
  to: number,
): [number, number] | undefined {
  const velocity = solids.velocityOf(solid);
  for (let axis = 0; axis < 3; axis++) {
    const least = boxes[at + axis] - reach - solids.extents[6 * solid + axis + 3];
    const most = boxes[at + axis + 3] + reach - solids.extents[6 * solid + axis];
    const speed = velocity[axis];
    if (speed === 0) {
      if (least > 0 || most < 0) return undefined;
      continue;
    }
    const enters = (speed > 0 ? least : most) / speed;
    const leaves = (speed > 0 ? most : least) / speed;
    if (enters > from) from = enters;
    if (leaves < to) to = leaves;
  }
  return from > to ? undefined : [from, to];
}
