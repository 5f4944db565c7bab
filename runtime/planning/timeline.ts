import type { Diagnostic } from "../../compiler/ir/diagnostic.ts";
import type { Mission } from "../../compiler/ir/mission.ts";
import type { Piece } from "../../compiler/ir/piece.ts";
import type { Action, Leg } from "../../compiler/ir/plan.ts";
import type { Vector3 } from "../../compiler/ir/world.ts";
import type { Position } from "../geometry/vector.ts";
import type { Flight } from "../proof/prove.ts";
import { Track } from "../proof/track.ts";
import {
  appendPieces,
  durationOf,
  INSTANT,
  type Pose,
  poseAfter,
  standing,
} from "../trajectory/pieces.ts";

/** One robot's pieces from rest to rest, and when they begin. */
export interface Motion {
  robot: number;
  start: number;
  pieces: readonly Piece[];
}

interface Entry {
  start: number;
  end: number;
  pieces: readonly Piece[];
  /** At the end. */
  pose: Pose;
  /** Since when the robot has kept its place, by the end. */
  restingFrom: number;
}

/** Seconds that a flight in which nothing takes time is given, since a piece must have some. */
const MOMENT = 0.1;

export function endOf(motions: readonly Motion[]): number {
  return motions.reduce((last, { start, pieces }) => Math.max(last, start + durationOf(pieces)), 0);
}

/** To the nanometre, so that robots sent to one height are at exactly that height. */
export function settle(position: Position): Vector3 {
  return position.map((value) => Math.round(value * 1e9) / 1e9 + 0) as Vector3;
}

/**
 * All that has been planned so far, which can be taken back. Each motion is planned so that every
 * robot may stand where its last one ends for ever, and so steps can be planned in any order.
 */
export class Timeline {
  readonly legs: Leg[] = [];
  readonly actions: Action[] = [];
  readonly warnings: Diagnostic[] = [];
  private readonly mission: Mission;
  private readonly entries: Entry[][];
  /** How many pieces there were after each commit. */
  private readonly sizes = [0];
  /** The list that each thing was added to, in order. */
  private readonly log: unknown[][] = [];

  constructor(mission: Mission) {
    this.mission = mission;
    this.entries = mission.robots.map(({ start, heading }) => [
      { start: 0, end: 0, pieces: [], pose: { position: start, yaw: heading }, restingFrom: 0 },
    ]);
  }

  /** When the last robot comes to rest. */
  get end(): number {
    return this.entries.reduce((last, _, robot) => Math.max(last, this.endOf(robot)), 0);
  }

  endOf(robot: number): number {
    return this.entries[robot].at(-1)!.end;
  }

  /** When the robot comes to the place where it stays. It may hold or turn there after that. */
  restOf(robot: number): number {
    return this.entries[robot].at(-1)!.restingFrom;
  }

  /** Where the robot's last motion leaves it. */
  poseOf(robot: number): Pose {
    return this.entries[robot].at(-1)!.pose;
  }

  /** How many pieces have been committed. */
  get size(): number {
    return this.sizes.at(-1)!;
  }

  commit(motions: readonly Motion[]): void {
    this.add(
      this.sizes,
      motions.reduce((sum, { pieces }) => sum + pieces.length, this.size),
    );
    for (const { robot, start, pieces } of motions) {
      if (pieces.length === 0) continue;
      const { position, yaw } = poseAfter(pieces);
      const pose = { position: settle(position), yaw };
      const end = start + durationOf(pieces);
      const stays = pieces.every(({ x, y, z }) => x.length + y.length + z.length === 3);
      const restingFrom = stays ? this.restOf(robot) : end;
      this.add(this.entries[robot], { start, end, pieces, pose, restingFrom });
    }
  }

  /** Adds to `legs`, `actions` or `warnings`. */
  add<Item>(list: Item[], item: Item): void {
    list.push(item);
    this.log.push(list);
  }

  /** A mark to roll back to. */
  get mark(): number {
    return this.log.length;
  }

  rollBack(mark: number): void {
    while (this.log.length > mark) this.log.pop()!.pop();
  }

  /** The robot's motion from a time on. */
  trackOf(robot: number, time: number): Track {
    const first = this.entries[robot].findIndex(({ end }) => end > time);
    const { position, yaw } = this.poseOf(robot);
    if (first < 0) return new Track([standing(position, yaw, 0)], time);
    const entries = this.entries[robot].slice(first);
    return new Track(join(entries, this.endOf(robot)), entries[0].start);
  }

  /** The robot's pieces between two times, at both of which it is at rest and after which it stays so. */
  piecesOf(robot: number, from: number, to: number): Piece[] {
    const entries = this.entries[robot];
    const before = entries.findLast(({ end }) => end <= from)!;
    const later = entries.filter(({ end }) => end > from);
    return join([{ ...before, start: from, end: from, pieces: [] }, ...later], to);
  }

  /** Everything so far, on one clock. `more` legs count as planned. */
  flight(more: readonly Leg[] = []): Flight {
    const { mission } = this;
    const duration = this.end || MOMENT;
    const robots = mission.robots.map(({ name }, robot) => ({
      name,
      pieces: join(this.entries[robot], duration),
    }));
    const legs = [...this.legs, ...more].sort((a, b) => a.start - b.start || a.index - b.index);
    return { duration, robots, legs, mission };
  }
}

/** The entries' pieces, with the robot standing between them and until a time. */
function join(entries: readonly Entry[], until: number): Piece[] {
  const pieces: Piece[] = [];
  entries.forEach(({ end, pose, pieces: own }, at) => {
    appendPieces(pieces, own);
    const pause = (entries[at + 1]?.start ?? until) - end;
    if (pause > INSTANT) appendPieces(pieces, [standing(pose.position, pose.yaw, pause)]);
  });
  return pieces;
}
