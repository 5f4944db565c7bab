import { findContact } from "../proof/clearance.ts";
import { findConflict } from "../proof/separation.ts";
import type { Track } from "../proof/track.ts";
import type { Stage } from "./stage.ts";

/** A robot and its motion. */
export interface Mover {
  robot: number;
  track: Track;
}

/** When a robot comes too close to another, or to one of the moving solids. */
export type Clash = { time: number } & ({ mover: Mover } | { solid: number });

/** The most delays that are tried for one motion, and the least that two of them differ, in seconds. */
const MOST_DELAYS = 240;
const FINEST_DELAY = 0.1;

/** All that moves from some time on, which a new motion must keep clear of. */
export class Traffic {
  readonly stage: Stage;
  readonly time: number;
  readonly movers: Mover[];
  /** Until when a robot that has arrived must be safe from moving obstacles. */
  readonly linger: number;
  /** How many pairs of tracks have been compared. */
  work = 0;
  /** The place of the mover that was last in the way, which is the likeliest to be so again. */
  private culprit = 0;

  constructor(stage: Stage, time: number, movers: readonly Mover[], linger: number) {
    this.stage = stage;
    this.time = time;
    this.movers = [...movers];
    this.linger = linger;
  }

  /** A copy that more movers can be added to. */
  fork(linger = this.linger): Traffic {
    return new Traffic(this.stage, this.time, this.movers, linger);
  }

  /** When all has come to rest, or left the map. */
  get quietFrom(): number {
    const { movers, stage, time } = this;
    return movers.reduce(
      (last, { track }) => Math.max(last, track.end),
      Math.max(time, stage.quietFrom),
    );
  }

  get isEmpty(): boolean {
    return this.movers.length === 0 && this.stage.moving.owners.length === 0;
  }

  /** Some clash, standing before and after the motion included. With `earliest`, the first. */
  findClash({ robot, track }: Mover, earliest = false): Clash | undefined {
    const { stage, movers, time: from } = this;
    const until = Math.max(track.end, this.linger);
    let clash: Clash | undefined = findContact(
      track,
      stage.moving,
      stage.clearanceOf(robot),
      from,
      until,
    );
    for (let count = 0, first = this.culprit; count < movers.length; count++) {
      if (clash && !earliest) break;
      const place = (first + count) % movers.length;
      const mover = movers[place];
      const to = clash?.time ?? Math.max(from, track.end, mover.track.end);
      const time = findConflict(track, mover.track, stage.keepOut(robot, mover.robot), from, to);
      this.work++;
      if (time === undefined) continue;
      clash = { time, mover };
      this.culprit = place;
    }
    return clash;
  }

  /** What would still be in the way once everything has stopped, if the robot can wait that long. */
  findLastingClash({ robot, track }: Mover): Clash | undefined {
    const late = track.delayed(this.quietFrom - this.time);
    const clash = this.findClash({ robot, track: late }, true);
    return clash && clash.time > late.start ? clash : undefined;
  }

  /** About the least delay, below `most`, after which all these motions are clear. */
  findDelay(motions: readonly Mover[], most = Infinity): number | undefined {
    const longest = Math.max(this.quietFrom, this.linger) - this.time;
    let suspect = 0;
    const clashAt = (delay: number): Clash | undefined => {
      for (let count = 0; count < motions.length; count++) {
        const { robot, track } = motions[suspect];
        const clash = this.findClash({ robot, track: track.delayed(delay) });
        if (clash) return clash;
        suspect = (suspect + 1) % motions.length;
      }
      return undefined;
    };
    for (let delay = 0; delay < most;) {
      const clash = clashAt(delay);
      if (!clash) return delay;
      // One that is hit where it waits would be hit after any longer wait too.
      if (delay >= longest || clash.time <= motions[suspect].track.start + delay) break;
      const step = Math.max(
        FINEST_DELAY,
        Math.min(longest / MOST_DELAYS, FINEST_DELAY + delay / 20),
      );
      delay = Math.min(longest, delay + step);
    }
    return undefined;
  }
}
