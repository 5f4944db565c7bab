// Where a wall is best put. Nothing here bears on safety, but for a wall's thickness and for its
// having the robot's own trail behind it.
import type { Vector3 } from "../../compiler/ir/world.ts";
import { advance, dot, norm, type Position, scale, subtract } from "../geometry/vector.ts";
import type { Bulletin } from "./bulletin.ts";
import { Wall } from "./pact.ts";
import type { Trail } from "./trail.ts";

/** An ellipsoid that the offset between two robots must stay out of, and the padding round it. */
export interface Shape {
  radii: Position;
  padding: number;
}

/** What one robot knows of a pair at a tick. */
export interface Meeting {
  trail: Trail;
  speed: number;
  wish: Position;
  other: Bulletin;
  /** Seconds from the other's bulletin until it hears an answer. */
  lag: number;
  /** Seconds for which a wall should serve. */
  horizon: number;
  /** A speed that is small for both. */
  creep: number;
}

/** The most of the free ground that an offer asks for. The other may be nearer than was foreseen. */
const MOST_ASKED = 0.6;
/** A wall is turned only to gain this share of its thickness. */
const WORTHWHILE = 0.02;
/** What a turn to pass on the right is worth, as a share of the ground that is lacking. */
const KEEP_RIGHT = 0.4;
/** Near each other, robots make no more than this many keep-outs in a round trip. */
const PACE = 2;
/** The share of that pace which is expected of robots at rest. */
const STANDING = 0.2;
/** The turns that are tried, in radians. */
const TURNS = [0.6, 0.3, 0.15, 0.07, 0.03].map((angle) => ({
  angle,
  cosine: Math.cos(angle),
  sine: Math.sin(angle),
}));
const EAST: Position = [1, 0, 0];
const LEVEL = 1e-3;

export function thicknessOf({ radii, padding }: Shape, normal: Position): number {
  const x = radii[0] * normal[0];
  const y = radii[1] * normal[1];
  const z = radii[2] * normal[2];
  return Math.sqrt(x * x + y * y + z * z) + padding;
}

/** The normal of a plane that parts two points, if the offset between them is out of the ellipsoid. */
export function normalAcross(radii: Position, offset: Position, padding = 0): Position {
  return unit([
    offset[0] / (radii[0] + padding) ** 2,
    offset[1] / (radii[1] + padding) ** 2,
    offset[2] / (radii[2] + padding) ** 2,
  ]);
}

/** Both robots work out the same. Where they start within the padding, it is only as thick as fits. */
export function firstWall(shape: Shape, own: Position, other: Position, opens: boolean): Wall {
  const offset = subtract(other, own);
  const normal =
    norm(offset) > 0 ? normalAcross(shape.radii, offset) : unit([opens ? 1 : -1, 0, 0]);
  const apart = dot(normal, offset);
  const thickness = Math.min(apart, thicknessOf(shape, normal));
  return new Wall(normal, dot(normal, own) + (apart - thickness) / 2, thickness);
}

/** Gives up what ground the other has more use for. */
export function giveWay(wall: Wall, meeting: Meeting): void {
  const { normal } = wall;
  const own = meeting.trail.extent(normal);
  const free = Math.max(0, nearSideOf(meeting.other, normal) - wall.thickness - own);
  wall.retreatTo(own + shareOf(meeting, normal) * free);
}

/** What walls at different angles would leave two robots, if each went on as it wishes. */
class Prospect {
  /** How far the other is expected to move before a wall takes effect. */
  readonly shift: Position;
  /** The normal that leads straight to the other, and what a turn from it is worth. */
  direct = EAST;
  bias = 0;
  best = EAST;
  most = -Infinity;
  private readonly shape: Shape;
  private readonly meeting: Meeting;
  private readonly pace: number;

  constructor(shape: Shape, meeting: Meeting, present: Wall | undefined) {
    const { wish, other, lag } = meeting;
    this.shape = shape;
    this.meeting = meeting;
    this.shift = scale(other.velocity, foresightOf(meeting, present));
    // Robots that stand may be held by something else, and then need room more than a slant to slide on.
    const fastest = Math.max(norm(wish), norm(other.wish));
    const going = (2 * Math.max(meeting.speed, norm(other.velocity))) / fastest || 0;
    const brisk = Math.min(1, (PACE * shape.radii[0]) / lag / fastest);
    this.pace = Math.min(brisk, STANDING * brisk + going);
  }

  freeAlong(normal: Position): number {
    const { other, trail } = this.meeting;
    const farSide = nearSideOf(other, normal) + dot(normal, this.shift);
    return farSide - thicknessOf(this.shape, normal) - trail.extent(normal);
  }

  spareAlong(normal: Position, free = this.freeAlong(normal)): number {
    const { wish, other } = this.meeting;
    return free - this.need(dot(normal, wish)) - this.need(-dot(normal, other.wish));
  }

  worthOf(normal: Position): number {
    const { direct } = this;
    const free = this.freeAlong(normal);
    const left = direct[0] * normal[1] - direct[1] * normal[0];
    return free < 0 ? -Infinity : this.spareAlong(normal, free) + this.bias * left;
  }

  weigh(normal: Position): void {
    const worth = this.worthOf(normal);
    if (!(worth > this.most)) return;
    this.best = normal;
    this.most = worth;
  }

  /** Ground that one leaves is of use to the other only once it has heard. */
  private need(speed: number): number {
    const { horizon, lag } = this.meeting;
    return this.pace * speed * (speed > 0 ? horizon : Math.max(0, horizon - lag));
  }
}

/** A wall that would hinder the two less than the one that they have, if one is found. */
export function betterWall(shape: Shape, meeting: Meeting, present?: Wall): Wall | undefined {
  const { trail, wish, other } = meeting;
  const prospect = new Prospect(shape, meeting, present);
  const isWhole = present && present.thickness >= thicknessOf(shape, present.normal) - LEVEL ** 3;
  if (isWhole && prospect.spareAlong(present.normal) > present.thickness) return undefined;

  const offset = subtract(advance(other.head, prospect.shift, 1), trail.head);
  const direct = normalAcross(shape.radii, offset, shape.padding);
  prospect.direct = prospect.best = direct;
  prospect.bias = KEEP_RIGHT * Math.max(0, -prospect.spareAlong(direct));
  prospect.weigh(direct);
  if (present) prospect.weigh(present.normal);
  const isLevel = Math.abs(offset[2]) + Math.abs(wish[2] - other.wish[2]) < LEVEL;
  for (const { angle, cosine, sine } of TURNS) {
    const from = prospect.best;
    prospect.weigh(rotated(from, cosine, sine));
    prospect.weigh(rotated(from, cosine, -sine));
    if (isLevel) continue;
    const level = prospect.best;
    prospect.weigh(unit([level[0], level[1], level[2] + angle]));
    prospect.weigh(unit([level[0], level[1], level[2] - angle]));
  }

  const { best, most } = prospect;
  const thickness = thicknessOf(shape, best);
  const bar = isWhole ? prospect.worthOf(present.normal) + WORTHWHILE * thickness : -Infinity;
  if (!(most > bar)) return undefined;
  const asked = Math.min(MOST_ASKED, shareOf(meeting, best)) * prospect.freeAlong(best);
  return new Wall(best, trail.extent(best) + asked, thickness);
}

/** Seconds for which the other is taken to go on as it was: until it hears, or meets the wall. */
function foresightOf({ other, lag }: Meeting, wall?: Wall): number {
  const closing = wall ? -dot(wall.normal, other.velocity) : 0;
  if (!wall || closing <= 0) return lag;
  const left = nearSideOf(other, wall.normal) - wall.limit - wall.thickness;
  return Math.min(lag, Math.max(0, left) / closing);
}

function nearSideOf({ tail, place, head }: Bulletin, normal: Position): number {
  return Math.min(dot(normal, tail), dot(normal, place), dot(normal, head));
}

/** This robot's share of the free ground: by how fast each wants to come at the other. */
function shareOf({ wish, other, creep }: Meeting, normal: Position): number {
  const own = Math.max(0, creep + dot(normal, wish));
  const others = Math.max(0, creep - dot(normal, other.wish));
  return own + others > 0 ? own / (own + others) : 0.5;
}

/** Anticlockwise, seen from above. */
export function turned(vector: Position, angle: number): Vector3 {
  return rotated(vector, Math.cos(angle), Math.sin(angle));
}

function rotated(vector: Position, cosine: number, sine: number): Vector3 {
  return [cosine * vector[0] - sine * vector[1], sine * vector[0] + cosine * vector[1], vector[2]];
}

/** East, for a vector with no length. */
export function unit(vector: Position): Position {
  const length = norm(vector);
  return length > 0 ? scale(vector, 1 / length) : EAST;
}
