// An obstacle that comes straight on would drive a robot before it, as far as the next wall. So the
// track ahead of it repels as well, always to the side that the robot first chose.
import type { Obstacle } from "../../compiler/ir/world.ts";
import type { Brief } from "../executor/brief.ts";
import type { Nearby } from "../executor/chart.ts";
import { positionOf, velocityOf } from "../executor/driver.ts";
import type { Perception } from "../executor/steering.ts";
import { advance, dot, type Position, scale } from "../geometry/vector.ts";
import { type Bearing, nearestOf, sidesOf, standingNear } from "./surroundings.ts";

/** The upright plane that bounds a track: the points whose part along `away` is `level`. */
interface Edge {
  away: Position;
  level: number;
}

/** A track repels from this many seconds before its obstacle arrives, until it has gone by. */
const NOTICE = 3;
/** Seconds between looks for such obstacles. */
const LOOK_PERIOD = 0.25;
/** One that is slower than this share of the robot's top speed is gone round, not waited for. */
const SLOWEST = 0.05;
/** Clearances beside a track that hold the robot and a neighbour too. */
const AMPLE = 4;
const MOST_STRIDES = 12;

export class Tracks {
  private readonly brief: Brief;
  private readonly clearance: number;
  private edges = new Map<Obstacle, Edge | undefined>();
  private looked = -Infinity;

  constructor(brief: Brief) {
    this.brief = brief;
    this.clearance = brief.fleet.clearanceOf(brief.robot);
  }

  /** From the robot to the edge of each track that it must keep off. */
  near(perception: Perception): Bearing[] {
    if (perception.now >= this.looked + LOOK_PERIOD) this.look(perception);
    return [...this.edges.values()].flatMap((edge) =>
      edge ? { away: edge.away, distance: dot(perception.self.pose, edge.away) - edge.level } : [],
    );
  }

  private look(perception: Perception): void {
    const { self, chart, now } = perception;
    const { maxSpeed } = this.brief.body.vehicle;
    const known = this.edges;
    [this.edges, this.looked] = [new Map(), now];
    for (const part of chart.near(self.pose, this.clearance + NOTICE * maxSpeed, now)) {
      const { obstacle, velocity } = part;
      const speed = Math.hypot(velocity[0], velocity[1]);
      if (speed < SLOWEST * maxSpeed || this.edges.has(obstacle)) continue;
      const along: Position = [velocity[0] / speed, velocity[1] / speed, 0];
      const ahead = part.distance * dot(part.away, along);
      const closing = speed - dot(velocityOf(self), along);
      const notice = (known.has(obstacle) ? 2 : 1) * NOTICE;
      if (ahead <= 0 || ahead - this.clearance > notice * closing) continue;
      this.edges.set(obstacle, known.get(obstacle) ?? this.chooseEdge(part, along, perception));
    }
  }

  /** The nearer one that has room beside it. There is none where the obstacle passes above or below. */
  private chooseEdge(part: Nearby, along: Position, perception: Perception): Edge | undefined {
    const { self, chart, now } = perception;
    const { clearance, brief } = this;
    const position = positionOf(self);
    const bearingFrom = (point: Position, range: number): Bearing =>
      nearestOf(chart.near(point, range, now).filter(({ obstacle }) => obstacle === part.obstacle));
    const foot = advance(position, part.away, -part.distance);
    if (Math.abs(foot[2] - position[2]) > clearance) return undefined;

    const sides = [1, -1].map((side) => {
      const away = scale([-along[1], along[0], 0], side);
      // Seen from ever further out, the nearest point of a convex shape is its outermost.
      let [tip, reach] = [foot, clearance];
      for (let strides = 0; strides < MOST_STRIDES; strides++, reach *= 1.5) {
        const point = advance(tip, away, reach);
        const bearing = bearingFrom(point, reach + clearance);
        tip = advance(point, bearing.away, -bearing.distance);
      }
      const level = dot(tip, away);
      const shift = level + clearance - dot(position, away);
      const refuges = [position, tip].map((from) =>
        advance(from, away, level + clearance - dot(from, away)),
      );
      const rooms = refuges.flatMap((refuge) => [
        ...standingNear(chart, refuge, AMPLE * clearance),
        ...sidesOf(brief.fleet.bounds, 2).map((wall) => wall(refuge)),
      ]);
      const room = shift < -2 * clearance ? Infinity : nearestOf(rooms).distance;
      return { away, level, shift, room: Math.min(room, AMPLE * clearance) };
    });
    return sides.sort((a, b) => b.room - a.room || a.shift - b.shift)[0];
  }
}
