// Poses and signal readings that come from outside, and the watch that is kept on them.
import { counted, formatNumber } from "../../../compiler/ir/format.ts";
import { type Mission, stepsOf, vehicleOf } from "../../../compiler/ir/mission.ts";
import { quoted } from "../../../compiler/wording.ts";
import type { Fix } from "../../../runtime/drivers/live.ts";
import type { Clock } from "../../../runtime/executor/clock.ts";
import { positionOf, type Telemetry } from "../../../runtime/executor/driver.ts";
import { sourcesOf } from "../../../runtime/sensing/signals.ts";
import type { Cause, Finding } from "../finding.ts";
import { parseLine, type Vocabulary } from "./line.ts";
import { Track } from "./track.ts";

export interface TrackerOptions {
  /** The robots that need poses. */
  tracked: readonly number[];
  clock: Clock;
  onFix(robot: number, fix: Fix): void;
  onWarning(text: string): void;
}

/** Seconds for which it is listened to before it is judged, and for which a first pose is awaited. */
const [LEAST_AUDITION, LONGEST_AUDITION] = [1, 5];
const POLL = 0.1;
/** Poses a second, with fewer of which an estimate drifts between them. */
const LEAST_RATE = 8;
/** Seconds for which a signal reading stands. */
const FRESH = 1;
/** Each way of being bad is said once, up to so many. */
const MOST_WARNINGS = 5;

export class Tracker {
  private lines = 0;
  /** By the source's name: each robot's last reading. */
  private readonly readings = new Map<string, Map<number, { value: number; time: number }>>();
  private readonly vocabulary: Vocabulary;
  private readonly tracks: Map<number, Track>;
  private readonly options: TrackerOptions;
  private readonly warned = new Set<string>();
  /** Robots that are out of the mission, and need no more poses. */
  private readonly gone = new Set<number>();
  private isSettled = false;

  constructor(mission: Mission, options: TrackerOptions) {
    this.options = options;
    this.vocabulary = {
      robots: mission.robots.map(({ name }) => name),
      sources: sourcesOf(stepsOf(mission.body)).map(({ name }) => name),
    };
    this.tracks = new Map(
      options.tracked.map((robot) => [robot, new Track(vehicleOf(mission, robot))]),
    );
  }

  /** Those whose signal is measured, and so not virtual. */
  get sources(): string[] {
    return [...this.readings.keys()];
  }

  hear(line: string): void {
    this.lines++;
    const observation = parseLine(line, this.vocabulary);
    if (typeof observation === "string") return this.reject(observation);
    const { robot, fix, signals } = observation;
    const time = this.options.clock.now();
    if (fix && this.tracks.get(robot)?.accept(fix.position, time)) this.options.onFix(robot, fix);
    for (const [source, value] of signals) {
      if (!this.isSettled && !this.readings.has(source)) this.readings.set(source, new Map());
      if (this.readings.get(source)?.set(robot, { value, time })) continue;
      this.reject(`${quoted(source)} had no reading before the checklist, so it stays virtual`);
    }
  }

  signalOf(robot: number, source: string): number | undefined {
    const reading = this.readings.get(source)?.get(robot);
    return reading && this.options.clock.now() - reading.time <= FRESH ? reading.value : undefined;
  }

  /** Listens for long enough to judge it. */
  async audition(isCalledOff: () => boolean): Promise<void> {
    const { clock } = this.options;
    const began = clock.now();
    const isHeard = (): boolean =>
      this.tracks.size > 0
        ? [...this.tracks.values()].every(({ count }) => count > 0)
        : this.readings.size > 0;
    const wait = async (isOver: () => boolean): Promise<void> => {
      while (!isOver() && !isCalledOff()) await clock.sleepUntil(clock.now() + POLL);
    };
    await wait(() => isHeard() || clock.now() - began > LONGEST_AUDITION);
    const heard = clock.now();
    await wait(() => clock.now() - heard >= LEAST_AUDITION);
  }

  /** `seekers` must each have a reading of every measured source. No source joins those afterwards. */
  check(seekers: (source: string) => readonly number[], needsSignals: boolean): Finding[] {
    this.isSettled = true;
    const { robots } = this.vocabulary;
    const poses = [...this.tracks].map(([robot, track]) => this.checkTrack(robots[robot], track));
    const signals = this.sources.flatMap((source) =>
      seekers(source).map((robot) => {
        const value = this.signalOf(robot, source);
        const reading = value === undefined ? "no reading" : formatNumber(value);
        const detail = `${reading} of ${quoted(source)}`;
        return { robot: robots[robot], name: "signal", passed: value !== undefined, detail };
      }),
    );
    if (signals.length > 0 || !needsSignals) return [...poses, ...signals];
    const detail = `no reading has come, in ${counted(this.lines, "line")}`;
    return [...poses, { name: "signal", passed: false, detail }];
  }

  /** At each tick. Gives the reason to land, if there is one. */
  watch(swarm: readonly Telemetry[]): Cause | undefined {
    const now = this.options.clock.now();
    let fault: string | undefined;
    for (const [robot, track] of this.tracks) {
      const { status, state } = swarm[robot];
      track.estimate = positionOf(state);
      // A driver may have given a robot up in this very tick, for want of poses.
      if (!this.gone.has(robot)) fault ??= track.faultAt(now, this.vocabulary.robots[robot]);
      if (status !== "active") this.gone.add(robot);
    }
    return fault ? { code: "tracker-failed", message: `the tracker ${fault}` } : undefined;
  }

  private checkTrack(robot: string, track: Track): Finding {
    const fault = track.faultAt(this.options.clock.now(), robot);
    const finding = { robot, name: "tracker", passed: false };
    if (fault) return { ...finding, detail: `the tracker ${fault}` };
    const rate = track.rate || 0;
    const detail = `${Math.round(rate)} poses a second`;
    if (rate >= LEAST_RATE) return { ...finding, passed: true, detail };
    return { ...finding, detail: `only ${detail}: send 20 or more` };
  }

  private reject(reason: string): void {
    const { lines, warned } = this;
    if (warned.has(reason) || warned.size === MOST_WARNINGS) return;
    warned.add(reason);
    this.options.onWarning(`line ${lines} from the tracker is passed over: ${reason}`);
  }
}
