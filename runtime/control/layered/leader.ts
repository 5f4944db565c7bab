// The global layer: a set-point moves along the planner's path, and the formation turns with it.
import { nearestOf, standingNear } from "../../avoidance/surroundings.ts";
import type { Brief } from "../../executor/brief.ts";
import type { Chart } from "../../executor/chart.ts";
import { positionOf, type Setpoint } from "../../executor/driver.ts";
import { clamp, TICK } from "../../executor/model.ts";
import type { Perception, Strategy } from "../../executor/steering.ts";
import { add, distance, lengthOf, type Position, scale, wrapAngle } from "../../geometry/vector.ts";
import { GENTLE, paceOf, SPARE } from "../own-route.ts";
import { Chase } from "./chase.ts";
import { reachAlong } from "./sight.ts";
import { heardFrom, LAG, sayLead } from "./signals.ts";
import { type Slots, turn } from "./slots.ts";
import { Trail } from "./trail.ts";

export interface Pace {
  speed: number;
  /** The set-point waits for a robot that is this far from its point. */
  lead: number;
}

/** Room for the formation's width is not worth a path that is longer by more than this factor. */
const DETOUR = 1.3;
/** The share of its top speed that the outermost follower may need for a turn. */
const SWING = 0.4;
/** Seconds: the time constant of a turn. */
const TURNING = 0.5;
/** Radians. Within this of its last heading, the formation has come round. */
const ALIGNED = 0.1;
/** The set-point starts to slow at this share of the lead limit. */
const EASY = 0.7;
/** The most places on a path at which its width is measured. */
const MOST_PROBES = 2000;

export class Leader implements Strategy {
  private readonly brief: Brief;
  private readonly slots: Slots;
  private readonly pace: Pace;
  private readonly chase: Chase;
  private readonly team: ReadonlySet<number>;
  private readonly clearance: number;
  private readonly path: Trail;
  /** The lengths along the path at which it is narrower than the formation. */
  private readonly narrows: number[];
  private readonly fastestTurn: number;
  private readonly fileLength: number;
  /** The file forms within the way that its last robot has to fall back. */
  private readonly fileRate: number;
  private since: number | undefined;
  private along = 0;
  private speed = 0;
  private heading: number;
  private file = 0;
  private over = false;

  constructor(brief: Brief, slots: Slots, pace: Pace) {
    this.brief = brief;
    this.slots = slots;
    this.pace = pace;
    this.chase = new Chase(brief);
    this.team = new Set(brief.team);
    this.clearance = brief.fleet.clearanceOf(brief.robot);
    this.path = new Trail(this.findPath());
    this.narrows = this.findNarrows(brief.chart);
    this.fastestTurn = (SWING * brief.body.limits.speed) / slots.radius;
    this.fileLength = slots.file.reduce((most, each) => Math.max(most, each), 0);
    this.fileRate = pace.speed / Math.max(this.clearance, this.fileLength - slots.radius);
    this.heading = slots.first;
  }

  steer(setpoint: Setpoint, perception: Perception): void {
    const { path, pace, clearance } = this;
    const { body } = this.brief;
    const left = path.length - this.along;
    const error = wrapAngle(this.wantedHeading(left) - this.heading);
    const turnRate = clamp(error / TURNING, this.fastestTurn);
    this.heading += TICK * turnRate;
    const isNarrow = this.isNarrow();
    this.file += clamp(Number(isNarrow) - this.file, this.fileRate * TICK);

    const slack = (1 - this.lagOf(perception) / pace.lead) / (1 - EASY);
    // A leader that set off against its formation's heading would run into its followers.
    const turned = this.along < this.slots.radius && this.file < 1 ? 1 + Math.cos(error) : 1;
    const share = Math.max(0, Math.min(1, slack, turned));
    const wanted = Math.min(share * pace.speed, paceOf(body, left));
    this.speed += clamp(wanted - this.speed, GENTLE * body.limits.acceleration * TICK);
    this.along = Math.min(path.length, this.along + TICK * this.speed);
    this.over ||= left < clearance && (isNarrow || (this.file === 0 && Math.abs(error) < ALIGNED));

    const velocity = scale(path.directionAt(this.along, SPARE * clearance), this.speed);
    this.chase.steer(setpoint, perception, path.at(this.along), velocity);
    sayLead(perception, { heading: this.heading, turnRate, file: this.file, over: this.over });
  }

  /** The path's direction, until it is time to come round to the heading of the goals. */
  private wantedHeading(left: number): number {
    const { slots, path, pace, clearance } = this;
    const needed = Math.abs(wrapAngle(slots.last - this.heading)) / this.fastestTurn;
    const [east, north] = path.directionAt(this.along, Math.max(clearance, slots.radius / 2));
    const travelling = Math.hypot(east, north) > ALIGNED ? Math.atan2(north, east) : this.heading;
    const whole = Math.abs(wrapAngle(slots.last - travelling)) / this.fastestTurn;
    return left <= clearance + pace.speed * Math.max(needed, whole) ? slots.last : travelling;
  }

  /** The followers fall in before a narrow place, and out again once the last is through. */
  private isNarrow(): boolean {
    const { along, fileLength, clearance } = this;
    const [from, to] = [along - fileLength - clearance, along + fileLength / 2 + 2 * clearance];
    return this.narrows.some((place) => place >= from && place <= to);
  }

  private lagOf(perception: Perception): number {
    this.since ??= perception.now;
    return heardFrom(perception, this.team, this.since).reduce(
      (most, { notes }) => Math.max(most, notes[LAG]?.[0] ?? 0),
      distance(positionOf(perception.self), this.path.at(this.along)),
    );
  }

  /** With room for the whole formation, or for as much of it as can be had. */
  private findPath(): readonly Position[] {
    const { brief, slots, clearance } = this;
    const ends = [brief.starts[brief.place], brief.goals[brief.place]];
    const tight = brief.route(ends[0], ends[1]);
    // With no path the leader makes straight for its goal, and the stall that follows says why.
    if (!tight) return ends;
    const wish = Math.max(slots.left, slots.right) + clearance;
    const atEnds = ends.flatMap((end) => standingNear(brief.chart, end, clearance + wish));
    const room = Math.min(wish, 0.99 * (nearestOf(atEnds).distance - clearance));
    for (const spare of [room, room / 2, room / 4]) {
      const roomy = brief.route(ends[0], ends[1], Math.max(0, spare));
      if (roomy && lengthOf(roomy) <= DETOUR * lengthOf(tight) + Math.PI * spare) return roomy;
    }
    return tight;
  }

  private findNarrows(chart: Chart): number[] {
    const { path, clearance, slots, brief } = this;
    const width = slots.left + slots.right;
    const count = Math.min(MOST_PROBES, Math.ceil(path.length / clearance));
    const places = Array.from({ length: count }, (_, at) => (path.length * at) / count);
    return places.filter((place) => {
      const [point, [east, north]] = [path.at(place), path.directionAt(place, clearance)];
      const roomTo = (side: number): number => {
        const edge = add(point, turn([0, side * width, 0], Math.atan2(north, east)));
        return reachAlong(brief, chart, [point, edge], clearance);
      };
      return roomTo(1) + roomTo(-1) < width;
    });
  }
}
