// A drone has few trajectory ids and eight groups, so each segment is given its own just in time.
import { RobotFault } from "../../checklist.ts";
import type { Course } from "../course.ts";
import type { Drone } from "../drone.ts";
import { shrug } from "../link/session.ts";
import type { Segment } from "../onboard/uploads.ts";
import { defineTrajectory } from "../protocol/commands.ts";

/** One for each bit of the group mask. Older firmware silently ignores ids from 10 on. */
const SLOTS = 8;
/** Seconds after which a start has gone by. */
const PAST = 0.5;

export class Cues {
  private readonly drone: Drone;
  private readonly course: Course;
  /** The times at which any drone starts a segment, in order. They take the slots in turn. */
  private readonly starts: readonly number[];
  private readonly defined = new Map<number, Segment>();
  /** The groups that the drone is surely in, and those that it may be in. */
  private groups = { sure: 0, possible: 0xff };
  private isBusy = false;
  /** The first start to come, as it was when all was last ready. */
  private readyFor: number | undefined;

  constructor(drone: Drone, course: Course, starts: readonly number[]) {
    this.drone = drone;
    this.course = course;
    this.starts = starts;
  }

  /** The id by which the drone knows a segment, if it does. Its group is that bit of the mask. */
  slotOf(segment: Segment): number | undefined {
    return [...this.defined].find(([, each]) => each === segment)?.[0];
  }

  /** Whether a broadcast to a slot's group would start the drone. Undefined if that is not known. */
  isInGroup(slot: number): boolean | undefined {
    const [sure, possible] = [this.groups.sure, this.groups.possible].map(
      (mask) => (mask >> slot) & 1,
    );
    return sure === possible ? sure === 1 : undefined;
  }

  maintain(time: number): void {
    if (this.isBusy || this.nextAfter(time) === this.readyFor) return;
    this.isBusy = true;
    void this.prepare(time)
      .catch(shrug)
      .then(() => (this.isBusy = false));
  }

  /** For the next few starts after a time of the plan. */
  async prepare(time: number): Promise<void> {
    const { session } = this.drone;
    const next = this.nextAfter(time);
    let mask = 0;
    for (const [at, start] of this.starts.slice(next, next + SLOTS - 1).entries()) {
      const segment = this.course.segments.find(({ from }) => from === start);
      if (!segment) continue;
      const slot = (next + at) % SLOTS;
      mask |= 1 << slot;
      if (this.defined.get(slot) === segment) continue;
      this.defined.delete(slot);
      const error = await session.ask(defineTrajectory(slot, segment));
      if (error !== 0) throw new RobotFault(`it refuses its trajectory (error ${error})`);
      this.defined.set(slot, segment);
    }
    await this.join(mask);
    this.readyFor = next;
  }

  /** Groups matter only where there are broadcasts. */
  async join(mask: number): Promise<void> {
    const { drone } = this;
    const { sure, possible } = this.groups;
    if (!drone.session.link.radio || !drone.has("hlCommander.groupmask")) return;
    if (sure === mask && possible === mask) return;
    this.groups = { sure: sure & mask, possible: possible | mask };
    await drone.set("hlCommander.groupmask", mask);
    this.groups = { sure: mask, possible: mask };
  }

  private nextAfter(time: number): number {
    return this.starts.findLastIndex((start) => start < time - PAST) + 1;
  }
}
