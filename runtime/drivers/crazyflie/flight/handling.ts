// Decides how one drone is flown at each moment: by its own planner wherever it can be, because
// then it needs no link, and otherwise by streamed setpoints.
import { positionOf } from "../../../executor/driver.ts";
import { distance } from "../../../geometry/vector.ts";
import { type Course, LINGER, STILL } from "../course.ts";
import type { Drone } from "../drone.ts";
import { type Segment, START_SKEW } from "../onboard/uploads.ts";
import { goTo, startTrajectory, stopPlanner } from "../protocol/commands.ts";
import type { Motion } from "../telemetry/feed.ts";
import { Commander } from "./commander.ts";
import { Descent, LOW } from "./descent.ts";
import { Reference } from "./reference.ts";

/** Seconds: at rest before a hold is handed over, that its move takes, and to repeat its order. */
const [REST, SETTLING, ANSWER] = [0.25, 0.6, 0.1];
/** The most seconds to wait for the last answer. Meanwhile a streamed drone has no setpoints. */
const LAST_ANSWER = 0.2;
/** Seconds on the floor by command after which the motors stop, whatever height is reported. */
const TOUCHDOWN = 2;
/** Seconds within which a segment has just begun or ended. */
const SLACK = 0.05;
/** Seconds by which the time of a logged setpoint is uncertain: the firmware makes one in 10 ms. */
const VAGUENESS = 0.012;
/** Samples in a row that must show a drone's own setpoint to be wrong. */
const STRIKES = 2;
/** Metres from its place that a hold may begin. */
const SETTLING_WAY = 0.3;
/** Seconds between the repeats of an order that is in no hurry. */
const LEISURE = 0.05;
/** Seconds from a packet's turn on a dongle to its arrival: retuning, then up to four attempts. */
const RADIO_TRANSIT = 0.006;
const INSTANT = 1e-6;

type Mode =
  | { name: "parked" | "streamed" }
  | { name: "segment"; segment: Segment; late: number }
  | { name: "hold"; pose: Float64Array }
  | { name: "descent"; descent: Descent };

export class Handling {
  readonly reference = new Reference();
  /** It is to land where it is, and stay there. */
  isAbandoned = false;
  private readonly drone: Drone;
  private readonly course: Course;
  private readonly commander: Commander;
  private mode: Mode = { name: "parked" };
  private since = -Infinity;
  /** When the drone accepted the order for a segment or a hold. */
  private confirmed: number | undefined;
  private lastStarted: Segment | undefined;
  private judged: Motion | undefined;
  private strikes = 0;

  constructor(drone: Drone, course: Course) {
    this.drone = drone;
    this.course = course;
    this.commander = new Commander(drone);
    this.park(drone.session.clock.now());
  }

  get isParked(): boolean {
    return this.mode.name === "parked";
  }

  /** It has confirmed that its planner is stopped. */
  get isStopped(): boolean {
    return this.isParked && this.commander.result !== undefined;
  }

  /** Without its link it would fall. */
  get needsLink(): boolean {
    return !this.isParked && !this.commander.hasYielded;
  }

  /** A broadcast jumps the radio's queue, and an order that came after it would undo it. */
  get takesBroadcast(): boolean {
    return !this.commander.isAwaiting;
  }

  /** Whether, hearing no more, it would do as the plan has it until all next rest. */
  keepsToPlan(now: number): boolean {
    const { mode, reference } = this;
    if (this.isAbandoned || this.needsLink || !reference.onPlan) return false;
    if (mode.name === "segment" && this.confirmed === undefined) return false;
    const from = mode.name === "segment" ? mode.segment.to : reference.timeAt(now);
    return this.course.standsStill(from, reference.tick.until);
  }

  /** The segment that should begin just now. */
  dueSegment(now: number): Segment | undefined {
    const { reference } = this;
    if (this.isAbandoned || !reference.isPlaying) return undefined;
    const time = reference.timeAt(now) + INSTANT;
    const segment = this.course.segments.findLast(({ from }) => from <= time);
    if (!segment || segment === this.lastStarted) return undefined;
    const isNow = time < segment.from + Math.min(START_SKEW / 2, this.leeway);
    return isNow && segment.to <= reference.tick.until + INSTANT ? segment : undefined;
  }

  /** With a `group`, a broadcast carries the first order. Gives what to broadcast, and by when. */
  start(now: number, segment: Segment, id: number, group?: number): [Uint8Array, number] {
    const order = startTrajectory(this.drone.version, id, group);
    const late = this.reference.timeAt(now) - segment.from;
    // Each repeat starts the segment again, so none may arrive later than the proof allows.
    const deadline = now - late + this.leeway;
    this.lastStarted = segment;
    this.enter(now, { name: "segment", segment, late });
    this.commander.give(now, order, deadline, group !== undefined);
    return [order.packet, deadline];
  }

  step(now: number): void {
    const { commander, reference } = this;
    const next = this.nextMode(now);
    if (next?.name === "parked") this.park(now);
    else if (next) this.enter(now, next);
    if (next?.name === "hold") commander.give(now, goTo(this.drone.version, next.pose, SETTLING));

    const { mode } = this;
    if (mode.name === "descent") {
      if (mode.descent.step(now)) this.park(now);
    } else if (mode.name === "streamed") commander.stream(now, (time) => reference.at(time));
    else if (mode.name === "parked") {
      commander.insist(now, LEISURE);
      commander.yield(now);
    } else if (commander.result === 0) {
      this.confirmed ??= now;
      commander.yield(now);
    } else commander.insist(now);
  }

  /** Seconds by which a start may leave late, and still arrive within the skew. */
  private get leeway(): number {
    const { session } = this.drone;
    return START_SKEW - (session.link.radio ? RADIO_TRANSIT : session.roundTrip(0.9) / 2) - INSTANT;
  }

  private nextMode(now: number): Mode | undefined {
    const { mode, reference, drone, commander } = this;
    if (mode.name === "descent") return undefined;
    if (mode.name === "parked") {
      return this.isAbandoned || reference.isGrounded ? undefined : { name: "streamed" };
    }
    const { pose } = reference.setpoint;
    if (this.isAbandoned) {
      return {
        name: "descent",
        descent: new Descent(drone, commander, this.course.vehicle, pose[2], now),
      };
    }
    if (this.hasLanded(now)) return { name: "parked" };
    if (mode.name === "streamed") {
      const rests = Math.min(reference.stillFor(now), now - this.since) >= REST;
      return rests && !reference.isGrounded ? { name: "hold", pose: pose.slice() } : undefined;
    }
    return this.obeys(now) && this.isWanted(now) ? undefined : { name: "streamed" };
  }

  private hasLanded(now: number): boolean {
    const { mode, reference } = this;
    // A segment may set off from the floor.
    const setOff = mode.name === "segment" ? now - this.since : Infinity;
    const time = Math.min(reference.groundedFor(now), setOff - SLACK);
    return time >= (this.drone.feed.motion!.position[2] < LOW ? LINGER : TOUCHDOWN);
  }

  /** Whether the executor still asks for what the planner is doing. */
  private isWanted(now: number): boolean {
    const { mode, reference } = this;
    if (mode.name !== "segment") return mode.name === "hold" && reference.restsAt(mode.pose);
    const { from, to } = mode.segment;
    if (reference.isPlaying && reference.tick.time < to - INSTANT) return true;
    // A segment that has ended holds its last point.
    const hasEnded = now - this.since + mode.late >= to - from - SLACK;
    return hasEnded && reference.restsAt(this.course.poseAt(to));
  }

  /** A start may be answered with 0 and do nothing, so the drone's own setpoint is watched too. */
  private obeys(now: number): boolean {
    const { mode, confirmed, commander } = this;
    const { session, feed } = this.drone;
    if (confirmed === undefined) {
      const answer = mode.name === "segment" ? START_SKEW - mode.late : ANSWER;
      const isAwaited =
        now < this.since + answer + Math.min(LAST_ANSWER, 1.5 * session.roundTrip(0.9));
      return commander.result === 0 || (commander.result === undefined && isAwaited);
    }
    const motion = feed.motion!;
    if (motion !== this.judged && motion.measured > confirmed) {
      this.judged = motion;
      this.strikes = this.isWrong(motion) ? this.strikes + 1 : 0;
    }
    return this.strikes < STRIKES;
  }

  /** It is not what was ordered, or is later than the proof allows. */
  private isWrong({ measured, target }: Motion): boolean {
    const { mode, course } = this;
    if (mode.name === "segment") {
      const due = mode.late + measured - this.since;
      const doubt = VAGUENESS + this.drone.session.roundTrip(0) / 2;
      return !course.passes(mode.segment, target, due - START_SKEW - doubt, due + doubt);
    }
    const isSettling = measured < this.confirmed! + 2 * SETTLING;
    return (
      mode.name === "hold" &&
      distance(target, positionOf(mode)) > (isSettling ? SETTLING_WAY : STILL)
    );
  }

  /** A stopped planner keeps the motors off and feeds the watchdog, which a silent stream would trip. */
  private park(now: number): void {
    this.enter(now, { name: "parked" });
    this.commander.give(now, stopPlanner());
  }

  private enter(now: number, mode: Mode): void {
    [this.mode, this.since, this.confirmed, this.strikes] = [mode, now, undefined, 0];
  }
}
