import { setImmediate as turn } from "node:timers/promises";
import type { Clock } from "../../runtime/executor/clock.ts";

/** Turns of the event loop before each jump: enough for a datagram on loopback, and its answer. */
const TURNS = 3;

/** Virtual time with many sleepers. It starts at 0, and jumps to the earliest once all are asleep. */
export class Scheduler implements Clock {
  private reading = 0;
  /** The earliest is last, and of equals the first to have come. */
  private readonly sleepers: { due: number; wake: () => void }[] = [];
  private isRunning = false;
  private isStopped = false;

  now(): number {
    return this.reading;
  }

  sleepUntil(due: number): Promise<void> {
    return new Promise((wake) => {
      const place = this.sleepers.findLastIndex((sleeper) => sleeper.due > due) + 1;
      this.sleepers.splice(place, 0, { due, wake });
      if (!this.isRunning) void this.run();
    });
  }

  sleep(seconds: number): Promise<void> {
    return this.sleepUntil(this.reading + seconds);
  }

  /** Nobody wakes again, so that a loop which a failed test left running ends with it. */
  stop(): void {
    this.isStopped = true;
  }

  private async run(): Promise<void> {
    this.isRunning = true;
    while (this.sleepers.length > 0 && !this.isStopped) {
      for (let count = 0; count < TURNS; count++) await turn();
      this.reading = Math.max(this.reading, this.sleepers.at(-1)!.due);
      while (this.sleepers.length > 0 && this.sleepers.at(-1)!.due <= this.reading) {
        this.sleepers.pop()!.wake();
      }
    }
    this.isRunning = false;
  }
}
