import { formatLength, formatTime } from "../../../compiler/ir/format.ts";
import { marginOf, type Vehicle } from "../../../compiler/ir/vehicle.ts";
import { distance, type Position } from "../../../runtime/geometry/vector.ts";

/** Seconds without a pose after which a tracker is silent. */
const SILENCE = 0.5;
/** Poses come in bursts, so two are taken to be at least this many seconds apart. */
const LEAST_GAP = 0.05;
/** No robot moves at this many times its top speed. */
const OVERSPEED = 2;

/** One robot's poses from a tracker, and whether they can be believed. */
export class Track {
  count = 0;
  /** The robot's own estimate, once it flies. */
  estimate: Position | undefined;
  private readonly vehicle: Vehicle;
  private last: { position: Position; time: number } | undefined;
  private began = 0;
  /** The length of the first. */
  private jump: number | undefined;

  constructor(vehicle: Vehicle) {
    this.vehicle = vehicle;
  }

  /** Poses a second. */
  get rate(): number {
    return (this.count - 1) / (this.last!.time - this.began);
  }

  /** Says whether a pose may be passed on. One that has jumped would make the robot dart after it. */
  accept(position: Position, time: number): boolean {
    const { last, estimate, jump } = this;
    if (last) {
      // A tracker that has taken one robot for another stays wrong, so time earns it no more room.
      const room = this.reachIn(jump === undefined ? time - last.time : 0);
      const stride = distance(position, last.position);
      const hasReturned = jump !== undefined && estimate && distance(position, estimate) <= room;
      if (stride > room && !hasReturned) {
        this.jump ??= stride;
        return false;
      }
    } else this.began = time;
    this.last = { position, time };
    this.count++;
    return true;
  }

  /** What the tracker has done wrong, as the end of a sentence about it. */
  faultAt(now: number, name: string): string | undefined {
    const { last, jump } = this;
    if (!last) return `has sent no pose of ${name}`;
    if (jump !== undefined) return `has ${name} jump by ${formatLength(jump)}`;
    const silence = now - last.time;
    return silence > SILENCE ? `has sent no pose of ${name} for ${formatTime(silence)}` : undefined;
  }

  private reachIn(seconds: number): number {
    const { vehicle } = this;
    return marginOf(vehicle) + OVERSPEED * vehicle.maxSpeed * Math.max(seconds, LEAST_GAP);
  }
}
