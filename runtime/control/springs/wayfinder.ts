// The thesis has no obstacles. Here the goal's spring runs along a route where the map is in the
// way, and a robot slides round what it finds, and steps aside when it is held up.
import type { Vector3 } from "../../../compiler/ir/world.ts";
import type { Brief } from "../../executor/brief.ts";
import type { Chart } from "../../executor/chart.ts";
import { positionOf } from "../../executor/driver.ts";
import { headingOf, TICK } from "../../executor/model.ts";
import type { Perception } from "../../executor/steering.ts";
import {
  advance,
  distance,
  dot,
  lengthOf,
  norm,
  type Position,
  scale,
  subtract,
} from "../../geometry/vector.ts";
import { reachOf } from "../../sensing/senses.ts";
import { flat, leftOf } from "./mass.ts";
import { directionOf } from "./mates.ts";

export interface Detour {
  /** The point to make for. */
  corner: Position;
  /** Metres to the goal by way of it. */
  length: number;
}

/** Seconds between looks at whether the way is clear, and between searches for a route. */
const GLANCE = 0.25;
const SEARCH = 2;
/** The room that a route would like beyond the clearance, as shares of that, the best first. */
const SPARES = [1.5, 0.5, 0];
/** The room that a robot keeps as it slides past an obstacle, and past an echo, in clearances. */
const BERTH = 0.5;
const ECHO_BERTH = 1.25;
/** Seconds for which a robot keeps to the side that it chose. */
const RESOLVE = 1;
/** A robot is held up if it makes less than this share of the speed that it wants. */
const HEADWAY = 0.15;
/** Seconds over which that is judged, and the radians a second by which it then turns aside. */
const MEMORY = 0.5;
const VEER = 0.8;
const MOST_VEER = 0.6 * Math.PI;
/** Radians to either side by which a robot weaves, and the share of its rate of turn that it takes. */
const WEAVE = 0.45;
const WEAVE_EFFORT = 0.9;
/** The share of its speed that is left to it while it turns. */
const CRAWL = 0.05;
/** The cosine of the widest angle to its way at which a unicycle counts as facing it. */
const ALIGNED = 0.5;

export class Wayfinder {
  private readonly brief: Brief;
  private readonly clearance: number;
  private readonly weaves: boolean;
  /** The corners that are still to come, and the goal. Empty while the way is straight. */
  private route: Position[] = [];
  private glanced = -Infinity;
  private searched = -Infinity;
  /** 1 to pass with obstacles on the right, -1 on the left. */
  private side = 1;
  private slid = -Infinity;
  private headway = 1;
  private veer = 0;

  /** With `scan`, a unicycle that has only range finders sweeps them over its way. */
  constructor(brief: Brief, scan: boolean) {
    const { vehicle } = brief.body;
    this.weaves =
      scan && vehicle.model === "unicycle" && vehicle.sensors.length > 0 && reachOf(vehicle) === 0;
    this.brief = brief;
    this.clearance = brief.fleet.clearanceOf(brief.robot);
  }

  /** Gives nothing if the map leaves a straight way to `ahead`, which leads on to the goal. */
  detour({ self, now }: Perception, goal: Position, ahead = goal): Detour | undefined {
    const here = positionOf(self);
    if (now >= this.glanced + GLANCE) {
      this.glanced = now;
      this.review(here, goal, ahead, now);
    }
    const { route } = this;
    while (route.length > 1 && distance(here, route[0]) < this.clearance) route.shift();
    if (route.length === 0) return undefined;
    return { corner: route[0], length: lengthOf([here, ...route]) };
  }

  /** Turns a level velocity so that it gets past things. The goal is `left` metres away. */
  skirt(perception: Perception, wanted: Position, left: number): Vector3 {
    const slid = this.slide(perception, wanted, left);
    const facing = (velocity: Position): number =>
      this.brief.body.vehicle.model === "unicycle"
        ? dot(directionOf(velocity), headingOf(perception.self.pose[3]))
        : 1;
    const aside = turn(slid, this.side * this.veer);
    // A unicycle that is still turning to its way is not held up.
    if (facing(aside) > ALIGNED) this.judge(perception, slid, left);
    if (!this.weaves || left < this.clearance) return aside;
    // It looks before it goes: towards what is beside or behind it, it turns almost on the spot.
    const woven = facing(aside) > ALIGNED ? turn(aside, this.weave(perception, left)) : aside;
    return scale(woven, Math.min(1, Math.max(CRAWL, 3 * (facing(woven) - ALIGNED))));
  }

  /** A ray that points straight ahead misses a post that the robot's side would hit. */
  private weave({ now }: Perception, left: number): number {
    const pace = (WEAVE_EFFORT * this.brief.body.limits.turnRate) / WEAVE;
    return Math.min(1, left / this.clearance - 1) * WEAVE * Math.sin(pace * now);
  }

  private review(here: Position, goal: Position, ahead: Position, now: number): void {
    const { brief, clearance, route } = this;
    // Leaving a route takes more room than keeping off one, so that the robot does not dither.
    const sees = (point: Position, spare: number): boolean =>
      isClear(brief.chart, here, point, clearance, spare * clearance);
    if (sees(ahead, route.length > 0 ? 0.5 : 0)) {
      this.route = [];
      return;
    }
    while (route.length > 1 && sees(route[1], 0.5)) route.shift();
    const serves = route.length > 0 && distance(route.at(-1)!, goal) < clearance;
    if ((serves && sees(route[0], -0.5)) || now < this.searched + SEARCH) return;
    this.searched = now;
    for (const spare of SPARES) {
      const found = brief.route(here, goal, spare * clearance);
      if (!found) continue;
      this.route = found.slice(1);
      return;
    }
    this.route = [];
  }

  /** What may not go towards the most pressing obstacle goes along it. */
  private slide({ self, chart, now }: Perception, wanted: Position, left: number): Position {
    const { speed: top, acceleration } = this.brief.body.limits;
    const [speed, braking] = [norm(wanted), top / acceleration];
    let [excess, allowed, away] = [0, 0, wanted];
    for (const part of chart.near(self.pose, 3 * this.clearance + 2 * braking * speed, now)) {
      const gap = Math.max(0, part.distance - this.clearance);
      const slope = norm(flat(part.away));
      if (gap >= left || slope < Math.SQRT1_2) continue;
      const outward = scale(flat(part.away), 1 / slope);
      // An echo is one point of something that may be larger.
      const berth = this.clearance * (this.weaves && part.obstacle.hidden ? ECHO_BERTH : BERTH);
      const most = Math.max(0, gap - berth) / (2 * braking);
      const over = -dot(wanted, outward) - most;
      if (over > excess) [excess, allowed, away] = [over, most, outward];
    }
    if (excess === 0) return wanted;
    const along = scale(leftOf(away), -1);
    const lean = dot(wanted, along) / speed;
    if (now > this.slid + RESOLVE || Math.abs(lean) > Math.SQRT1_2) this.side = lean > 0 ? 1 : -1;
    this.slid = now;
    return advance(scale(away, -allowed), along, this.side * Math.sqrt(speed ** 2 - allowed ** 2));
  }

  /** The angle by which to step aside grows while the robot is held up. */
  private judge({ self, now }: Perception, wanted: Position, left: number): void {
    const speed = norm(wanted);
    const isFar = left > this.clearance && speed > 0;
    const made = isFar ? Math.min(1, dot(self.velocity, wanted) / speed ** 2) : 1;
    this.headway += ((made - this.headway) * TICK) / MEMORY;
    // Robots that meet all keep to the right.
    if (this.veer === 0 && now > this.slid + RESOLVE) this.side = -1;
    const isHeld = this.headway < HEADWAY && norm(flat(self.velocity)) < 2 * HEADWAY * speed;
    this.veer = Math.min(MOST_VEER, Math.max(0, this.veer + (isHeld ? VEER : -VEER) * TICK));
  }
}

function turn(vector: Position, angle: number): Vector3 {
  return advance(scale(vector, Math.cos(angle)), leftOf(vector), Math.sin(angle));
}

/** Whether a line keeps some room to spare from what stands, or as much as its ends have. */
function isClear(
  chart: Chart,
  from: Position,
  to: Position,
  clearance: number,
  spare: number,
): boolean {
  const [length, direction] = [distance(from, to), directionOf(subtract(to, from))];
  const roomAt = (along: number): number =>
    chart
      .near(advance(from, direction, along), 8 * clearance, 0)
      .filter(({ velocity }) => norm(velocity) === 0)
      .reduce((least, part) => Math.min(least, part.distance), 8 * clearance);
  const needed = Math.min(clearance + spare, Math.max(clearance, 0.9 * roomAt(length)));
  for (let along = Math.min(length, clearance / 2); along < length;) {
    const room = roomAt(along);
    if (room < needed) return false;
    along += Math.max(room - needed, clearance / 4);
  }
  return true;
}
