// A robot goes quiet well before it is given up as lost. On a proven leg the others must know at
// once whether it flies on, so that they do not stop in its way, or stands, so that they do.
import type { Allowances } from "../guard/contract.ts";
import { oldestOf } from "../guard/padding.ts";
import type { Pose } from "../trajectory/pieces.ts";
import type { Telemetry } from "./driver.ts";
import type { Beat, Playback } from "./playback.ts";

/** Seconds, beyond the latency, in which a robot must show that it has heard its start. */
const ANSWER = 0.1;

/** Where a robot that flies on unheard comes to rest, and when in the plan. */
interface Destination {
  pose: Pose;
  time: number;
  /** Of the stretch that it was flying. */
  until: number;
}

export class Silences {
  /** Robots that are not being heard. */
  readonly quiet = new Set<number>();
  private readonly destinations = new Map<number, Destination>();
  private readonly allowances: Allowances;
  private readonly holdsPlan: (robot: number) => boolean;
  /** The stretch that robots may be flying on board, and the flight's time when they set off on it. */
  private stretch: { playback: Playback; until: number; began: number } | undefined;

  constructor(allowances: Allowances, holdsPlan: (robot: number) => boolean) {
    this.allowances = allowances;
    this.holdsPlan = holdsPlan;
  }

  /** Ends a tick. With no playback, the robots are steered. */
  note(now: number, { waiting, until, commands }: Beat, playback?: Playback): void {
    if (!playback || waiting || !commands[0]?.onPlan) this.stretch = undefined;
    else if (this.stretch?.until !== until) this.stretch = { playback, until, began: now };
  }

  /** Begins a tick. */
  observe(now: number, swarm: readonly Telemetry[]): void {
    const { quiet, destinations, stretch } = this;
    for (const telemetry of swarm) {
      const { robot, measured } = telemetry.state;
      if (!this.isQuiet(now, telemetry)) {
        if (quiet.delete(robot)) destinations.delete(robot);
      } else if (!quiet.has(robot)) {
        quiet.add(robot);
        if (!stretch) continue;
        const { playback, until, began } = stretch;
        if (!(telemetry.keepsToPlan ?? (this.holdsPlan(robot) && measured > began))) continue;
        const [pose, time] = [playback.poseAt(robot, until), playback.restsFrom(robot, until)];
        destinations.set(robot, { pose, time, until });
      }
    }
  }

  /** Where a quiet robot will be, if it flies on by itself. */
  destinationOf(robot: number): Pose | undefined {
    return this.destinations.get(robot)?.pose;
  }

  /**
   * What the silences ask of a playback at a place in the plan. All must go on with a robot that
   * does, and none may leave behind one that does not.
   */
  demandAt(time: number): "fly" | "pause" | undefined {
    if (this.quiet.size === 0) return undefined;
    const known = [...this.destinations.values()].filter(({ until }) => time < until);
    if (known.length < this.quiet.size) return "pause";
    return known.some((each) => time < each.time) ? "fly" : undefined;
  }

  private isQuiet(now: number, { status, state, keepsToPlan }: Telemetry): boolean {
    const { allowances, stretch } = this;
    if (status === "lost" || now - state.measured > oldestOf(allowances)) return true;
    // However lossy the link, the others must not run up to a robot that has stayed behind.
    const isUnheard = keepsToPlan === false && stretch && state.measured < stretch.began;
    if (isUnheard && now - stretch.began > allowances.latency + ANSWER) return true;
    return this.quiet.has(state.robot) && now - state.measured > allowances.latency + ANSWER;
  }
}
