import type { Clock } from "../../executor/clock.ts";
import type { Random } from "../../planners/random.ts";

export interface Quality {
  /** The chance that a packet is lost. */
  loss: number;
  /** Seconds. */
  delay: number;
}

/** One direction of one link. Packets may be lost or late, and keep their order. */
export class Channel {
  isCut = false;
  private readonly underWay: { due: number; deliver: () => void }[] = [];
  private readonly clock: Clock;
  private readonly quality: Quality;
  private readonly random: Random;

  constructor(clock: Clock, quality: Quality, random: Random) {
    this.clock = clock;
    this.quality = quality;
    this.random = random;
  }

  /** Calls `deliver` if and when the packet arrives, which is never within this call. */
  carry(deliver: () => void): void {
    const { loss, delay } = this.quality;
    if (this.isCut || (loss > 0 && this.random() < loss)) return;
    if (this.underWay.push({ due: this.clock.now() + delay, deliver }) === 1) void this.flow();
  }

  private async flow(): Promise<void> {
    const { underWay, clock } = this;
    await Promise.resolve();
    while (underWay.length > 0) {
      if (underWay[0].due > clock.now()) await clock.sleepUntil(underWay[0].due);
      underWay[0].deliver();
      underWay.shift();
    }
  }
}
