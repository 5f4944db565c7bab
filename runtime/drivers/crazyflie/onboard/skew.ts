// A drone starts a trajectory when the command arrives, so no two share a clock exactly.
import { formatLength, formatTime } from "../../../../compiler/ir/format.ts";
import { type Mission, vehicleOf } from "../../../../compiler/ir/mission.ts";
import type { Piece } from "../../../../compiler/ir/piece.ts";
import {
  type KeepOut,
  keepOutExtent,
  keepOutOf,
  keepOutRatio,
} from "../../../../compiler/ir/vehicle.ts";
import { moves, Solids } from "../../../geometry/solids.ts";
import { topSpeedOf } from "../../../planning/spare.ts";
import { gapAlong } from "../../../proof/boxes.ts";
import { sweepPairs } from "../../../proof/broad-phase.ts";
import { findContact } from "../../../proof/clearance.ts";
import { peakRates } from "../../../proof/rates.ts";
import { findConflict } from "../../../proof/separation.ts";
import type { Subject } from "../../../proof/subject.ts";
import { TOLERANCE } from "../../../proof/tolerance.ts";
import { Track } from "../../../proof/track.ts";

/** Seconds by which any drone may start a trajectory later than the plan has it. */
export const START_SKEW = 0.05;

/** Of the range of offsets. After the last, a drone at 1 m/s goes 0.2 mm within it. */
const MOST_HALVINGS = 8;
/** Metres by which a stored trajectory may begin away from the end of the one before. */
export const LARGEST_JUMP = 0.001;

/** On the plan's clock. */
export interface Window {
  from: number;
  to: number;
}

/** Something that holds of the plan, and not of what would be flown. */
export interface Flaw {
  time: number;
  /** Indices into the plan's robots. */
  robots: readonly number[];
  /** A clause: "if one starts 50 ms late, …". */
  reason: string;
  hint: string;
}

/** A mission's robots, as they fly these pieces. */
export function subjectsFlying(mission: Mission, flown: readonly (readonly Piece[])[]): Subject[] {
  return mission.robots.map(({ name, start, heading }, robot) => ({
    name,
    vehicle: vehicleOf(mission, robot),
    pieces: flown[robot],
    track: new Track(flown[robot]),
    start: { position: start, heading },
  }));
}

/** Holds all that lies within `room` of a keep-out. */
function widen({ distance, downwash }: KeepOut, room: number): KeepOut {
  if (!downwash) return { distance: distance + room };
  const factor = 1 + room / Math.min(...downwash);
  const [x, y, z] = downwash.map((radius) => radius * factor);
  return { distance: distance + room, downwash: [x, y, z] };
}

/** Proves robots apart, and clear of moving obstacles, however late each is within the skew. */
export class SkewProof {
  private readonly subjects: readonly Subject[];
  private readonly separation: number;
  private readonly speeds: number[];
  /** How far any keep-out reaches along each axis. */
  private readonly reach: number[];
  private readonly clearance: number;
  private readonly moving: Solids;
  /** How far any obstacle goes within the skew. */
  private readonly drift: number;

  constructor({ vehicles, requirements, world }: Mission, subjects: readonly Subject[]) {
    this.subjects = subjects;
    this.separation = requirements.separation?.value ?? 0;
    this.speeds = subjects.map(({ pieces }) => peakRates(pieces).speed);
    const extents = vehicles.flatMap((a) =>
      vehicles.map((b) => keepOutExtent(keepOutOf(a, b, this.separation))),
    );
    this.reach = [0, 1, 2].map((axis) => Math.max(...extents.map((extent) => extent[axis])));
    this.clearance = requirements.clearance?.value ?? 0;
    this.moving = new Solids(world.obstacles.filter(moves));
    this.drift = START_SKEW * topSpeedOf(world);
  }

  findFlaw(window: Window): Flaw | undefined {
    return this.findGraze(window) ?? this.findMeeting(window, START_SKEW);
  }

  /** A late robot meets an obstacle that has come further, by no more than `drift`. */
  private findGraze({ from, to }: Window): Flaw | undefined {
    const { subjects, clearance, moving, drift } = this;
    if (drift === 0) return undefined;
    for (const [robot, { name, vehicle, track }] of subjects.entries()) {
      if (this.speeds[robot] === 0) continue;
      const needed = vehicle.radius + Math.max(vehicle.trackingError, clearance) + drift;
      const time = findContact(track, moving, needed, Math.max(0, from - START_SKEW), to)?.time;
      if (time === undefined) continue;
      return {
        time,
        robots: [robot],
        reason: `if ${name} starts ${START_SKEW * 1000} ms late, it may come too close to a moving obstacle at ${formatTime(time)}`,
        hint: `let the obstacle pass with ${formatLength(drift, 2)} more room`,
      };
    }
    return undefined;
  }

  /** Of two robots, of which one is up to `skew` seconds late. */
  findMeeting({ from, to }: Window, skew: number): Flaw | undefined {
    const { subjects, speeds, reach } = this;
    let flaw: Flaw | undefined;
    sweepPairs(
      subjects.map(({ track }) => track),
      (robot, axis) => reach[axis] / 2 + speeds[robot] * skew,
      Math.max(0, from - skew),
      to + skew,
      (first, second, start, end) => {
        const time = this.findMeetingOf(first, second, { from: start, to: end }, skew);
        if (time === undefined) return true;
        const [a, b] = [subjects[first].name, subjects[second].name];
        const room = formatLength(skew * Math.min(speeds[first], speeds[second]), 2);
        flaw = {
          time,
          robots: [first, second],
          reason: `if one of them starts ${skew * 1000} ms late, ${a} and ${b} may come too close at ${formatTime(time)}`,
          hint: `keep them ${room} further apart than the least that is allowed, or lower the \`speed\``,
        };
        return false;
      },
    );
    return flaw;
  }

  /**
   * The offsets near a middle one are proven all at once, with a keep-out that is wider by as far
   * as the slower robot gets in the difference. Where that fails, the range is halved.
   */
  private findMeetingOf(
    first: number,
    second: number,
    { from, to }: Window,
    skew: number,
  ): number | undefined {
    const [a, b] = [this.subjects[first], this.subjects[second]];
    const keepOut = keepOutOf(a.vehicle, b.vehicle, this.separation);
    const [x, y, z] = [0, 1, 2].map((axis) => gapAlong(axis, a.track.extent, 0, b.track.extent, 0));
    if (keepOutRatio(keepOut, x, y, z) >= 1 - TOLERANCE) return undefined;

    const speed = Math.min(this.speeds[first], this.speeds[second]);
    const search = (middle: number, half: number, halvings: number): number | undefined => {
      const wider = widen(keepOut, speed > 0 ? speed * half + LARGEST_JUMP : 0);
      const time = findConflict(a.track, b.track.delayed(middle), wider, from - half, to + half);
      if (time === undefined || halvings === MOST_HALVINGS) return time;
      const quarter = half / 2;
      return (
        search(middle - quarter, quarter, halvings + 1) ??
        search(middle + quarter, quarter, halvings + 1)
      );
    };
    return search(0, skew, 0);
  }
}
