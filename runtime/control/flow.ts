// The decentralised method of Roger, "Pareto Optimal Pathfinding" (2020), section 5. A
// robot's velocity is the sum of four vectors: a current along its route, a pull back to the route,
// and pushes from obstacles and from other robots. He gives their directions; the sizes are ours.
import { type Arguments, argumentOf } from "../../compiler/ir/value.ts";
import { flies, keepOutRatio, marginOf } from "../../compiler/ir/vehicle.ts";
import type { Vector3 } from "../../compiler/ir/world.ts";
import type { Brief, StrategyKind } from "../executor/brief.ts";
import { positionOf, type Setpoint, velocityOf } from "../executor/driver.ts";
import { EFFORT } from "../executor/model.ts";
import { RESPONSE } from "../executor/pursuit.ts";
import type { Perception, Strategy } from "../executor/steering.ts";
import {
  add,
  advance,
  distance,
  dot,
  lengthOf,
  mix,
  norm,
  type Position,
  scale,
  subtract,
} from "../geometry/vector.ts";
import { across, directionTo, firstRoute, paceOf, travel } from "./own-route.ts";

/** The default range: in margins, and in distances that it takes to stop. */
const RANGE = { margins: 4, stops: 2 };
/** A robot within 45 degrees of the current is in front. Anything beyond 135 is behind. */
const SECTOR = Math.SQRT1_2;
/** An obstacle at the side has this share of the range and the push of one in the robot's way. */
const SIDE = 0.35;
const NONE: Position = [0, 0, 0];

/** The first two vectors, with the current as a direction and a speed. */
interface Stream {
  direction: Position;
  speed: number;
  /** From the robot to the nearest point of its way. */
  back: Position;
  /** From the robot to where the way ends. */
  left: number;
}

export const flow: StrategyKind = {
  independent: true,
  make: (given, brief) => new Flow(given, brief),
};

class Flow implements Strategy {
  private readonly brief: Brief;
  private readonly route: Position[];
  private readonly cruise: number;
  private readonly range: number;
  private readonly pull: number;
  private readonly push: number;
  /** The route's segment that was last nearest, by its start, and the way on from its end. */
  private segment = 0;
  private beyond: number;

  constructor(given: Arguments, brief: Brief) {
    const { vehicle, limits } = brief.body;
    const stopping = limits.speed * (RESPONSE + limits.speed / (2 * limits.acceleration));
    this.brief = brief;
    this.route = brief.timed ? [] : firstRoute(brief);
    this.beyond = lengthOf(this.route.slice(1));
    this.cruise = EFFORT * limits.speed;
    this.range =
      argumentOf(given, "range", "quantity") ??
      Math.max(RANGE.margins * marginOf(vehicle), RANGE.stops * stopping);
    this.pull = argumentOf(given, "pull", "quantity")!;
    this.push = argumentOf(given, "push", "quantity")!;
  }

  steer(setpoint: Setpoint, perception: Perception): void {
    const { brief, cruise, range } = this;
    const position = positionOf(perception.self);
    const { direction, speed, back, left } = brief.timed
      ? this.streamOfPlan(setpoint, position)
      : this.streamOfRoute(advance(position, perception.self.velocity, RESPONSE));
    const pushes = add(
      this.fromObstacles(position, direction, perception),
      this.fromRobots(position, direction, perception),
    );
    // Pushes fade near the goal, or one that is beside a wall or a robot could not be reached.
    const strength = this.push * cruise * Math.min(1, left / range);
    const rate = Math.min((this.pull * cruise) / range, 1 / (3 * RESPONSE));
    const wanted = advance(advance(scale(direction, speed), back, rate), pushes, strength);
    if (!flies(brief.body.vehicle)) wanted[2] = 0;
    travel(setpoint, perception.self, brief, wanted);
  }

  /** On a planned motion, the reference stands for the nearest point of the way. */
  private streamOfPlan(reference: Setpoint, position: Position): Stream {
    const current = advance(velocityOf(reference), reference.acceleration, RESPONSE);
    return {
      direction: directionTo(NONE, current),
      speed: norm(current),
      back: subtract(positionOf(reference), position),
      left: distance(position, this.brief.goals[this.brief.place]),
    };
  }

  /** A turn takes effect late, so this is asked of the place that the robot is bound to reach. */
  private streamOfRoute(position: Position): Stream {
    const { route } = this;
    // Only the segments in turn are looked at, so that the far side of a wall is never the nearest.
    let nearest = nearestOn(route[this.segment], route[this.segment + 1], position);
    for (; this.segment < route.length - 2; this.segment++) {
      const [from, to] = [route[this.segment + 1], route[this.segment + 2]];
      const onNext = nearestOn(from, to, position);
      const isAtEnd = distance(nearest, from) < this.brief.body.vehicle.radius / 2;
      if (!isAtEnd && distance(onNext, position) > distance(nearest, position)) break;
      nearest = onNext;
      this.beyond -= distance(from, to);
    }
    const [from, to] = [route[this.segment], route[this.segment + 1]];
    const [ahead, back] = [
      distance(nearest, to) + Math.max(0, this.beyond),
      subtract(nearest, position),
    ];
    const left = ahead + norm(back);
    const { body } = this.brief;
    const isThere = paceOf(body, left) === 0;
    return {
      direction: directionTo(from, to),
      speed: paceOf(body, ahead),
      back: isThere ? NONE : back,
      left,
    };
  }

  /**
   * One in front pushes straight back, and one at the side only across the current. In each direction
   * the nearest counts, so that a wall pushes alike however many cells it is made of.
   */
  private fromObstacles(
    position: Position,
    current: Position,
    { chart, now }: Perception,
  ): Vector3 {
    const { fleet, robot, body } = this.brief;
    const clearance = fleet.clearanceOf(robot);
    const faces = chart
      .near(position, clearance + this.range, now)
      .map(({ away, distance: apart }) => ({ away, gap: apart - clearance }));
    const { min, max } = fleet.regionOf(robot);
    for (let axis = 0; axis < (flies(body.vehicle) ? 3 : 2); axis++) {
      const inward: Vector3 = [Number(axis === 0), Number(axis === 1), Number(axis === 2)];
      faces.push({ away: inward, gap: position[axis] - min[axis] });
      faces.push({ away: scale(inward, -1), gap: max[axis] - position[axis] });
    }
    const heeded: Position[] = [];
    let sum: Vector3 = [0, 0, 0];
    for (const { away, gap } of faces.sort((a, b) => a.gap - b.gap)) {
      const ahead = -dot(away, current);
      if (ahead < -SECTOR || heeded.some((each) => dot(each, away) > SECTOR)) continue;
      heeded.push(away);
      const aside = advance(away, current, ahead);
      const isInFront = ahead > 0 && (gap + clearance) * norm(aside) < clearance;
      sum = isInFront
        ? advance(sum, away, repulsion(gap / this.range))
        : advance(sum, aside, SIDE * repulsion(gap / (SIDE * this.range)));
    }
    return sum;
  }

  /** The other way about: one in front pushes across the current, and one at the side straight away. */
  private fromRobots(position: Position, current: Position, perception: Perception): Vector3 {
    const { fleet, robot } = this.brief;
    const { distance: own, downwash = [] } = fleet.keepOut(robot, robot);
    let sum: Vector3 = [0, 0, 0];
    for (const other of perception.neighbours(2 * Math.max(own, ...downwash) + this.range)) {
      const place = advance(positionOf(other), other.velocity, perception.now - other.measured);
      const away = directionTo(place, position);
      const ahead = -dot(away, current);
      const apart = distance(place, position);
      if (ahead < -SECTOR || apart === 0) continue;
      const least =
        apart / keepOutRatio(fleet.keepOut(robot, other.robot), ...subtract(place, position));
      sum = advance(
        sum,
        ahead > SECTOR ? across(away, current, 1) : away,
        repulsion((apart - least) / this.range),
      );
    }
    return sum;
  }
}

/** Inverse in the distance to a pole half a range behind the gap: 1 with no gap, and 0 at a range. */
function repulsion(gap: number): number {
  return Math.max(0, (1.5 / (0.5 + Math.max(0, gap)) - 1) / 2);
}

function nearestOn(from: Position, to: Position, point: Position): Vector3 {
  const span = subtract(to, from);
  const share = dot(subtract(point, from), span) / (dot(span, span) || 1);
  return mix(from, to, Math.min(1, Math.max(0, share)));
}
