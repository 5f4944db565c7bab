// What moves and has no guard cannot be fenced off, since it may be the faster. The robot looks a
// few seconds ahead, and takes the nearest of some velocities that keeps it clear.
import { flies } from "../../compiler/ir/vehicle.ts";
import type { Obstacle } from "../../compiler/ir/world.ts";
import { positionOf, velocityOf } from "../executor/driver.ts";
import { clamp, headingOf, shorten, TICK } from "../executor/model.ts";
import type { Perception } from "../executor/steering.ts";
import { moves, Solids } from "../geometry/solids.ts";
import {
  advance,
  distance,
  dot,
  norm,
  type Position,
  scale,
  subtract,
} from "../geometry/vector.ts";
import type { Gait } from "./contract.ts";
import { slide } from "./correction.ts";
import type { Peer } from "./peer.ts";
import type { Room } from "./room.ts";
import type { Surroundings } from "./surroundings.ts";

/** Something that moves: how far a point is from its margin at a time, and how fast it goes. */
interface Mover {
  spareAt(point: Position, time: number): number;
  speed: number;
}

/** Seconds that are looked ahead, besides those that the robot needs to reach its top speed. */
const HORIZON = 2;
/** Moving obstacles are looked for this often, in seconds, and as far as this many top speeds go. */
const [SCAN_EVERY, SCAN_SPEEDS] = [0.25, 3];
const BEARINGS = 16;
const PACES = [0.3, 0.65, 1];
const MOST_STRIDES = 80;
/** Metres a second. */
const CREEP = 1e-6;
/** A dodge aims to miss by this share of the robot's clearance. */
const BERTH = 0.5;
/** What a miss that is short by a whole clearance costs, in top speeds. */
const DANGER = 20;
const normal = new Float64Array(3);

export class Lookout {
  private readonly surroundings: Surroundings;
  private obstacles: Mover[] = [];
  private readonly known = new WeakMap<Obstacle, Mover[]>();
  private scanned = -Infinity;
  private sensed: readonly Obstacle[] | undefined;
  private lastDodge: Position | undefined;

  constructor(surroundings: Surroundings) {
    this.surroundings = surroundings;
  }

  /** The velocity to take in place of a wish that leads into something that moves. */
  dodge(
    wish: Position,
    gait: Gait,
    perception: Perception,
    peers: Peer[],
    room: Room,
  ): Position | undefined {
    const { limits } = gait.body;
    const horizon = HORIZON + limits.speed / limits.acceleration;
    this.scan(perception, SCAN_SPEEDS * gait.body.vehicle.maxSpeed * horizon);
    const last = this.lastDodge;
    this.lastDodge = undefined;
    if (this.obstacles.length === 0 && !peers.some(isUnguarded)) return undefined;

    const movers = [...this.obstacles, ...peers.filter(isUnguarded).map(moverOf)];
    const { clearance, padding } = this.surroundings;
    const berth = padding + BERTH * clearance;
    const missOf = (velocity: Position): number => {
      const path = this.pathOf(velocity, gait, perception, horizon);
      return Math.min(
        ...movers.map((mover) => nearest(mover, path, perception.now, horizon, berth)),
      );
    };
    if (missOf(wish) >= (last ? berth : padding)) return undefined;
    let [best, least] = [wish, Infinity];
    for (const choice of [wish, ...(last ? [last] : []), ...choicesOf(gait)]) {
      // What the fences leave of a dodge may be just the part that leads into the danger.
      const seconds = room.brakes.timeAt(norm(choice));
      const velocity =
        gait.vertical || room.admits(choice)
          ? choice
          : slide(choice, room, seconds, !flies(gait.body.vehicle));
      const effort = distance(velocity, wish) + distance(velocity, last ?? wish) / 2;
      if (effort >= least) continue;
      const cost = effort + (DANGER * limits.speed * (berth - missOf(velocity))) / clearance;
      if (cost < least) [best, least] = [velocity, cost];
    }
    this.lastDodge = best;
    return best === wish ? undefined : best;
  }

  private scan({ chart, self, now }: Perception, range: number): void {
    if (now < this.scanned + SCAN_EVERY && chart.sensed === this.sensed) return;
    [this.scanned, this.sensed] = [now, chart.sensed];
    const moving = chart.near(self.pose, range, now).filter(({ obstacle }) => moves(obstacle));
    this.obstacles = [...new Set(moving.map(({ obstacle }) => obstacle))].flatMap((obstacle) => {
      if (!this.known.has(obstacle)) this.known.set(obstacle, this.partsOf(obstacle));
      return this.known.get(obstacle)!;
    });
  }

  private partsOf(obstacle: Obstacle): Mover[] {
    const solids = new Solids([obstacle]);
    const velocity = obstacle.velocity!;
    return solids.moving.map((solid) => ({
      speed: norm(velocity),
      spareAt: (point, time) =>
        solids.measure(solid, ...advance(point, velocity, -time), normal) -
        this.surroundings.clearance,
    }));
  }

  /** Where the robot will be, as it takes up a velocity and keeps it until something stops it. */
  private pathOf(wanted: Position, { body }: Gait, perception: Perception, horizon: number): Path {
    const { self, chart, now } = perception;
    const { region, clearance } = this.surroundings;
    const [start, velocity, speed] = [positionOf(self), velocityOf(self), norm(wanted)];
    const change = subtract(wanted, velocity);
    const across = speed > 0 ? dot(wanted, headingOf(self.pose[3])) / speed : 1;
    const turning = body.vehicle.model === "unicycle" ? Math.acos(clamp(across, 1)) : 0;
    const ramp = norm(change) / body.limits.acceleration + turning / body.limits.turnRate + TICK;

    let free = horizon;
    for (const part of chart.near(start, clearance + speed * horizon, now)) {
      const closing = -dot(part.away, wanted);
      if (moves(part.obstacle) || closing <= 0) continue;
      free = Math.min(free, Math.max(0, part.distance - clearance) / closing + ramp / 2);
    }
    const at = (seconds: number): Position => {
      const time = Math.min(seconds, free);
      const taken = time < ramp ? (time * time) / (2 * ramp) : time - ramp / 2;
      const [x, y, z] = advance(advance(start, velocity, time), change, taken);
      const within = (value: number, axis: number): number =>
        Math.min(region.max[axis], Math.max(Math.min(start[axis], region.min[axis]), value));
      return [within(x, 0), within(y, 1), within(z, 2)];
    };
    return { at, speed: Math.max(speed, norm(velocity)) };
  }
}

interface Path {
  at(seconds: number): Position;
  speed: number;
}

/** The least that a path has to spare, up to `enough`. Time spent within a margin counts against it. */
function nearest(mover: Mover, path: Path, now: number, horizon: number, enough: number): number {
  let [least, within] = [enough, 0];
  // Where both stand still, a stride would be endless.
  const closing = Math.max(CREEP, mover.speed + path.speed);
  for (let seconds = TICK; seconds <= horizon;) {
    const spare = mover.spareAt(path.at(seconds), now + seconds);
    const stride = Math.max(horizon / MOST_STRIDES, (spare - enough) / closing);
    least = Math.min(least, spare);
    within += (Math.min(0, spare) * stride) / horizon;
    seconds += stride;
  }
  return least + within;
}

function isUnguarded(peer: Peer): boolean {
  return peer.isUnguarded;
}

function moverOf({ bulletin, pairing }: Peer): Mover {
  const { place, velocity, time: heard } = bulletin;
  return {
    speed: norm(velocity),
    spareAt(point, time) {
      const [x, y, z] = subtract(point, advance(place, velocity, time - heard));
      const spares = pairing.shapes.map(
        ({ radii }) =>
          Math.min(...radii) * (Math.hypot(x / radii[0], y / radii[1], z / radii[2]) - 1),
      );
      return Math.min(...spares);
    },
  };
}

/** A robot that goes straight up or down can only wait. */
function choicesOf({ body: { vehicle, limits }, vertical }: Gait): Position[] {
  const choices: Position[] = [[0, 0, 0]];
  if (vertical) return choices;
  for (const pace of PACES) {
    for (let bearing = 0; bearing < BEARINGS; bearing++) {
      choices.push(scale(headingOf((-2 * Math.PI * bearing) / BEARINGS), pace * limits.speed));
    }
    if (!flies(vehicle)) continue;
    for (const rise of [limits.climb, -limits.descent]) {
      choices.push(shorten([0, 0, pace * rise], limits.speed));
    }
  }
  return choices;
}
