// Obstacles, bounds and other robots, all as surfaces that a robot keeps its clearance from.
import { flies, type KeepOut, keepOutExtent, keepOutRatio } from "../../compiler/ir/vehicle.ts";
import type { Bounds, Obstacle, Vector3 } from "../../compiler/ir/world.ts";
import type { Brief } from "../executor/brief.ts";
import type { Chart } from "../executor/chart.ts";
import { positionOf, velocityOf } from "../executor/driver.ts";
import type { Message, Perception } from "../executor/steering.ts";
import { moves } from "../geometry/solids.ts";
import { advance, distance, norm, type Position, scale, subtract } from "../geometry/vector.ts";

export interface Bearing {
  /** From a point to the surface, negative inside. */
  distance: number;
  /** The unit vector that leads away from it. */
  away: Position;
}

/** A surface, with its bearing from the robot. */
export interface Surface extends Bearing {
  /** The same from tick to tick. */
  key: Obstacle | string;
  velocity: Position;
  /** Its distance from the robot at rest on its goal. Infinity, if it will have moved on. */
  final: number;
  /** How far the robot still has to go, as seen from the surface. */
  left: number;
  bearingFrom(point: Position): Bearing;
}

const STILL: Position = [0, 0, 0];
const NOWHERE: Bearing = { distance: Infinity, away: STILL };
/** Seconds. A neighbour that has been silent for longer is not taken to have flown on. */
const STALEST = 1;
/** Below this share of the robot's own top speed, a robot outside its team stands. */
const STANDS = 0.01;

export class Surroundings {
  private readonly brief: Brief;
  private readonly clearance: number;
  private readonly goal: Position;
  private readonly goals: ReadonlyMap<number, Position>;
  /** How far one robot of the fleet can be from this one and touch its keep-out, and its speed. */
  private readonly largest = { size: 0, speed: 0 };

  constructor(brief: Brief) {
    const { fleet, robot, team, goals, place } = brief;
    this.brief = brief;
    this.clearance = fleet.clearanceOf(robot);
    this.goal = goals[place];
    this.goals = new Map(team.map((each, at) => [each, goals[at]]));
    const seen = new Set<object>();
    for (let other = 0; other < fleet.count; other++) {
      const vehicle = fleet.vehicleOf(other);
      if (seen.has(vehicle)) continue;
      seen.add(vehicle);
      const { largest } = this;
      largest.size = Math.max(largest.size, ...keepOutExtent(fleet.keepOut(robot, other)));
      largest.speed = Math.max(largest.speed, vehicle.maxSpeed);
    }
  }

  /** All within a range of the robot, the nearest first. */
  near(perception: Perception, range: number): Surface[] {
    const { self, now } = perception;
    const position = positionOf(self);
    const { size, speed } = this.largest;
    const robots = perception
      .neighbours(range + size + STALEST * speed)
      .map((message) => this.robotOf(message, position, now));
    return [...this.obstacles(perception, range), ...this.bounds(position), ...robots]
      .filter((surface) => surface.distance < range)
      .sort((a, b) => a.distance - b.distance);
  }

  private obstacles({ self, chart, now }: Perception, range: number): Surface[] {
    const position = positionOf(self);
    const parts = chart.near(position, range, now);
    if (parts.length === 0) return [];
    const left = distance(position, this.goal);
    const final = nearestOf(standingNear(chart, this.goal, range)).distance;
    return parts.map((part) => ({
      ...part,
      key: part.obstacle,
      final: moves(part.obstacle) ? Infinity : final,
      left,
      bearingFrom(point) {
        const reach = Math.abs(part.distance) + distance(point, position) + range;
        return nearestOf(
          chart.near(point, reach, now).filter(({ obstacle }) => obstacle === part.obstacle),
        );
      },
    }));
  }

  private bounds(position: Position): Surface[] {
    const { fleet, body, starts, place } = this.brief;
    return sidesOf(fleet.bounds, flies(body.vehicle) ? 3 : 2).map((bearingFrom, side) => {
      const bearing = bearingFrom(position);
      const final = bearingFrom(this.goal).distance;
      // The floor and the ceiling must not push a robot off the height that it was given.
      const hold = bearing.away[2] !== 0 && {
        final: Math.min(final, bearingFrom(starts[place]).distance),
        left: 0,
      };
      const left = distance(position, this.goal);
      return {
        ...bearing,
        key: `side ${side}`,
        velocity: STILL,
        final,
        left,
        ...hold,
        bearingFrom,
      };
    });
  }

  private robotOf(message: Message, position: Position, now: number): Surface {
    const { brief, goal, clearance } = this;
    const keepOut = brief.fleet.keepOut(brief.robot, message.robot);
    const age = now - message.measured;
    const velocity = age > STALEST ? STILL : velocityOf(message);
    const centre = advance(positionOf(message), velocityOf(message), Math.min(age, STALEST));
    const bearingFrom = (point: Position): Bearing =>
      bearingOf(subtract(point, centre), keepOut, clearance);
    const stands = norm(velocity) < STANDS * brief.body.limits.speed;
    const end = this.goals.get(message.robot) ?? (stands ? centre : undefined);
    return {
      ...bearingFrom(position),
      key: `robot ${message.robot}`,
      velocity,
      final: end ? bearingOf(subtract(goal, end), keepOut, clearance).distance : Infinity,
      left: distance(subtract(position, centre), subtract(goal, end ?? centre)),
      bearingFrom,
    };
  }
}

/** Another robot is an obstacle so large that the clearance is reached just at the keep-out. */
function bearingOf(offset: Position, keepOut: KeepOut, clearance: number): Bearing {
  const length = norm(offset);
  if (length === 0) return { distance: 0, away: [1, 0, 0] };
  const edge = length / keepOutRatio(keepOut, ...offset);
  return { distance: length - edge + clearance, away: scale(offset, 1 / length) };
}

/** The walls, and with three axes the floor and the ceiling. */
export function sidesOf({ min, max }: Bounds, axes: number): ((point: Position) => Bearing)[] {
  return Array.from({ length: 2 * axes }, (_, side) => {
    const [axis, sign] = [side >> 1, side % 2 === 0 ? 1 : -1];
    const away: Vector3 = [0, 0, 0];
    away[axis] = sign;
    const level = sign > 0 ? min[axis] : max[axis];
    return (point) => ({ distance: sign * (point[axis] - level), away });
  });
}

/** The parts of a chart's obstacles that never move. */
export function standingNear(chart: Chart, point: Position, range: number): Bearing[] {
  return chart.near(point, range, 0).filter(({ obstacle }) => !moves(obstacle));
}

export function nearestOf(bearings: readonly Bearing[]): Bearing {
  return bearings.reduce((best, each) => (each.distance < best.distance ? each : best), NOWHERE);
}
