// One robot's judgement that the search is over.
import { distance, type Position } from "../geometry/vector.ts";
import type { Peak } from "./peak.ts";

/** Seconds for which an estimate must keep still before it is believed. */
const STEADY = 1.4;
/** Seconds for which a robot that is by the source tries for its slot: at rest, and in all. */
const RESTING = 2.5;
const PATIENCE = 12;

/** How a robot stands. */
export interface Standing {
  /** It is by the source. */
  isNear: boolean;
  /** It is in its slot, or as near as it can get. */
  isPlaced: boolean;
  isStill: boolean;
}

export class Arrival {
  /** The source's place is known as well as it must be. */
  isSure = false;
  isDone = false;
  private anchor: { place: Position; since: number } | undefined;
  private nearSince = Infinity;
  private stillSince = Infinity;
  private readonly tolerance: number;

  constructor(tolerance: number) {
    this.tolerance = tolerance;
  }

  judge(peak: Peak | undefined, now: number, { isNear, isPlaced, isStill }: Standing): void {
    // All must be done at once, so it takes more to lose faith than to gain it.
    const allowed = this.isSure ? this.tolerance : this.tolerance / 2;
    if (!peak || !this.anchor || distance(peak.place, this.anchor.place) > allowed)
      this.anchor = peak && { place: peak.place, since: now };
    this.isSure = peak !== undefined && peak.error <= allowed && now - this.anchor!.since >= STEADY;
    this.nearSince = isNear ? Math.min(this.nearSince, now) : Infinity;
    this.stillSince = isNear && isStill ? Math.min(this.stillSince, now) : Infinity;
    const hasWaited = now - this.nearSince >= PATIENCE || now - this.stillSince >= RESTING;
    this.isDone = this.isSure && ((this.isDone && isNear) || (isPlaced && isStill) || hasWaited);
  }
}
