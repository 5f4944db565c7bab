import type { Field } from "../../../runtime/avoidance/potential.ts";
import { POSE_SIZE } from "../../../runtime/executor/trace.ts";
import type { Moment, Plot, Replay, ReplayEvent, ReplayLeg } from "../replay.ts";
import { readSpells, type Spell, SPELL_KINDS } from "../spells.ts";
import { Tracks } from "../tracks.ts";
import { COLOURS, colourOfLight, ROBOT_COLOURS } from "./theme.ts";

export const SPEEDS = [0.1, 0.25, 0.5, 1, 2, 5, 10, 25, 100];
/** An action takes no time, and is shown for this many seconds of the viewer's. */
const EVENT_SECONDS = 1;
/** After a longer pause between frames, as in a hidden tab, the flight goes on where it was. */
const LONGEST_FRAME = 0.5;

/** Where the replay stands. Whatever changes it asks for a frame, and each part then redraws. */
export class Player {
  readonly replay: Replay;
  readonly tracks: Tracks;
  /** Of every robot, at `time`. */
  readonly poses: Float64Array;
  readonly colours: string[] = [];
  /** Those under way. */
  legs: ReplayLeg[] = [];
  /** Those that have just happened. */
  events: ReplayEvent[] = [];
  /** All of the flight's, and those under way. */
  readonly allSpells: Spell[];
  spells: Spell[] = [];
  /** The one that the timeline shows. With none, it shows the separation. */
  plot: Plot | undefined;
  time = 0;
  speed = 1;
  playing = false;
  picked: number | undefined;
  /** The figure or finding that was last jumped to, while the time stays there. */
  moment: Moment | undefined;
  private readonly lights: ReplayEvent[];
  private readonly parts: (() => void)[] = [];
  private pending = false;
  private lastFrame: number | undefined;

  constructor(replay: Replay) {
    this.replay = replay;
    this.tracks = new Tracks(replay.tracks);
    this.poses = new Float64Array(replay.robots.length * POSE_SIZE);
    this.allSpells = readSpells(replay.spells);
    this.plot = replay.separation ? undefined : replay.plots[0];
    this.lights = replay.events.filter(({ colour }) => colour !== undefined);
  }

  onFrame(draw: () => void): void {
    this.parts.push(draw);
  }

  redraw(): void {
    if (!this.pending) requestAnimationFrame((now) => this.frame(now / 1000));
    this.pending = true;
  }

  seek(time: number): void {
    this.time = Math.min(Math.max(time, 0), this.replay.duration);
    this.moment = undefined;
    this.redraw();
  }

  /** Stops at a moment, and marks its robots. */
  show(moment: Moment): void {
    this.seek(moment.time);
    this.playing = false;
    this.moment = moment;
  }

  toggle(): void {
    this.playing = !this.playing;
    this.lastFrame = undefined;
    this.seek(this.playing && this.time >= this.replay.duration ? 0 : this.time);
  }

  setSpeed(speed: number): void {
    this.speed = speed;
    this.redraw();
  }

  pick(robot: number | undefined): void {
    this.picked = robot;
    this.redraw();
  }

  /** Of a real flight: the robot is drawn where it was last heard, and may be anywhere. */
  isUnheard(robot: number): boolean {
    return this.spells.some(
      ({ kind, robots }) => robots[0] === robot && SPELL_KINDS[kind].kind === "unheard",
    );
  }

  legOf(robot: number): ReplayLeg | undefined {
    return this.legs.find(({ group }) => this.replay.groups[group].includes(robot));
  }

  /** The picked robot's potential field, or else that of the first robot that has one now. */
  fieldNow(): { robot: number; field: Field } | undefined {
    const { picked, replay } = this;
    const isSteered = picked !== undefined && this.legOf(picked)?.fields;
    const leg = isSteered ? this.legOf(picked) : this.legs.find(({ fields }) => fields);
    if (!leg?.fields) return undefined;
    const robot = isSteered ? picked : replay.groups[leg.group][0];
    return { robot, field: leg.fields[replay.robots[robot].vehicle] };
  }

  /** To the next start of a leg or an event, or the last one before now. */
  skip(direction: 1 | -1): void {
    const { legs, events, duration } = this.replay;
    const marks = [...legs.map(({ start }) => start), ...events.map(({ time }) => time)];
    const ahead = marks.filter((time) => (time - this.time) * direction > 1e-6);
    const nearer = direction > 0 ? Math.min : Math.max;
    this.seek(ahead.reduce((a, b) => nearer(a, b), direction > 0 ? duration : 0));
  }

  /** From 0 when an event happens to 1 when it is no longer shown. */
  ageOf({ time }: ReplayEvent): number {
    // The trace's last time is rounded, and may fall just short of an action at the very end.
    const since = this.time - Math.min(time, this.replay.duration);
    return since / (EVENT_SECONDS * Math.max(1, this.speed));
  }

  distanceBetween(first: number, second: number): number {
    const gap = (axis: number): number =>
      this.poses[first * POSE_SIZE + axis] - this.poses[second * POSE_SIZE + axis];
    return Math.hypot(gap(0), gap(1), gap(2));
  }

  /** The row of the separation plot that is nearest to now. */
  separationRow(): number {
    const times = this.replay.separation?.times ?? [];
    const next = times.findIndex((time) => time >= this.time);
    if (next < 0) return times.length - 1;
    return next > 0 && this.time - times[next - 1] < times[next] - this.time ? next - 1 : next;
  }

  private frame(now: number): void {
    const { duration, legs, events, robots } = this.replay;
    if (this.playing) {
      const elapsed = Math.min(now - (this.lastFrame ?? now), LONGEST_FRAME);
      this.time = Math.min(this.time + this.speed * elapsed, duration);
      this.playing = this.time < duration;
    }
    this.lastFrame = now;
    robots.forEach((_, robot) =>
      this.tracks.sample(robot, this.time, this.poses, robot * POSE_SIZE),
    );
    // At the very end, the last legs stay current.
    const time = Math.min(this.time, Math.max(0, duration - 1e-5));
    this.legs = legs.filter(({ start, end }) => start <= time && time < end);
    this.events = events.filter((event) => this.ageOf(event) >= 0 && this.ageOf(event) < 1);
    this.spells = this.allSpells.filter(({ start, end }) => start <= time && time < end);
    this.paint();
    // Cleared late, so that a part that moves the camera as it draws asks for no further frame.
    for (const draw of this.parts) draw();
    this.pending = false;
    if (this.playing) this.redraw();
  }

  /** In a mission with lights, colour means a light and nothing else. */
  private paint(): void {
    const { colours, lights } = this;
    const { robots, groups } = this.replay;
    robots.forEach((_, robot) => {
      colours[robot] =
        lights.length > 0 ? COLOURS.unlit : ROBOT_COLOURS[robot % ROBOT_COLOURS.length];
    });
    const latest = new Map<number, string>();
    for (const light of lights) {
      if (this.ageOf(light) < 0) break;
      latest.delete(light.group);
      latest.set(light.group, colourOfLight(light.colour ?? ""));
    }
    for (const [group, colour] of latest)
      for (const robot of groups[group]) colours[robot] = colour;
  }
}
