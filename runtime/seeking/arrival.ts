// One robot's judgement that the search is over.
import { distance, type Position } from "../geometry/vector.ts";
import type { Peak } from "./peak.ts";

/** Seconds for which an estimate must keep still before it is believed. */
const STEADY = 1.4;
/** Seconds for which a robot that is by the source tries for its slot. */
const PATIENCE = 10;

export class Arrival {
  /** The source's place is known as well as it must be. */
  isSure = false;
  isDone = false;
  private anchor: { place: Position; since: number } | undefined;
  private nearSince = Infinity;
  private readonly tolerance: number;

  constructor(tolerance: number) {
    this.tolerance = tolerance;
  }

  /** `isNear`: the robot is by the source. `isPlaced`: it is as near its slot as it can get. */
  judge(peak: Peak | undefined, now: number, isNear: boolean, isPlaced: boolean): void {
    // All must be done at once, so it takes more to lose faith than to gain it.
    const allowed = this.isSure ? this.tolerance : this.tolerance / 2;
    if (!peak || !this.anchor || distance(peak.place, this.anchor.place) > allowed)
      this.anchor = peak && { place: peak.place, since: now };
    this.isSure = peak !== undefined && peak.error <= allowed && now - this.anchor!.since >= STEADY;
    this.nearSince = isNear ? Math.min(this.nearSince, now) : Infinity;
    this.isDone = this.isSure && (this.isDone || isPlaced || now - this.nearSince >= PATIENCE);
  }
}
