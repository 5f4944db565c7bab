// Optimal reciprocal collision avoidance: van den Berg, Guy, Lin and Manocha, "Reciprocal n-body
// collision avoidance" (2011). Each neighbour rules out a half-space of velocities, and the robot
// takes the one that is left nearest to what it wanted.
import { type Arguments, argumentOf } from "../../../compiler/ir/value.ts";
import { flies, marginOf } from "../../../compiler/ir/vehicle.ts";
import type { Vector3 } from "../../../compiler/ir/world.ts";
import { faceAlong } from "../../control/own-route.ts";
import { type Brief, oneOfEachVehicle, type StrategyKind } from "../../executor/brief.ts";
import { positionOf, type RobotState, type Setpoint, velocityOf } from "../../executor/driver.ts";
import { EFFORT, headingOf } from "../../executor/model.ts";
import { demand, pursue, RESPONSE } from "../../executor/pursuit.ts";
import type { Message, Perception, Strategy } from "../../executor/steering.ts";
import { distance, dot, norm, type Position, scale } from "../../geometry/vector.ts";
import { type Intent, intentOf } from "../../seeking/intent.ts";
import { Encounter } from "./encounter.ts";
import { Manners, TOPIC } from "./manners.ts";
import { Neighbours, offsetTo } from "./neighbours.ts";
import { Programme } from "../../geometry/linear-programme.ts";
import { Surroundings } from "./surroundings.ts";

/** The default horizon: seconds at least, and times the time to stop, and to turn about. */
const HORIZON = { least: 2, stops: 3, turns: 1.5 };
/** The default room between two robots, in margins. */
const ROOM = 0.5;
/** Obstacles get this share of it, as they do not swerve and a route keeps little from them. */
const OBSTACLE_SHARE = 0.25;
/** Seconds in which robots that have come within their room mean to part. */
const RECOVERY = 2 * RESPONSE;
/** The share of the way that a neighbour has come since it was heard which is taken for doubt. */
const DOUBT = 0.3;
/** Heights and rates of climb that differ by less are the same, so that level flight stays level. */
const LEVEL = 1e-3;
/** A change of less than this share of the top speed is not worth an entry in the journal. */
const NOTABLE = 0.05;

// Scratch space: nothing in these outlasts a call of `steer`.
const programme = new Programme();
const encounter = new Encounter();

export const orca: StrategyKind = { make: (given, brief) => new Orca(given, brief) };

class Orca implements Strategy {
  private readonly brief: Brief;
  private readonly intent: Intent;
  private readonly flies: boolean;
  private readonly horizon: number;
  private readonly room: number;
  private readonly neighbours: Neighbours;
  private readonly surroundings: Surroundings;
  private readonly manners: Manners;

  constructor(given: Arguments, brief: Brief) {
    const { fleet, robot } = brief;
    const { vehicle, limits } = brief.body;
    const turning = vehicle.model === "unicycle" ? Math.PI / limits.turnRate : 0;
    const stopping = limits.speed / limits.acceleration;
    this.brief = brief;
    this.intent = intentOf(brief);
    this.flies = flies(vehicle);
    this.horizon =
      argumentOf(given, "horizon", "quantity") ??
      Math.max(HORIZON.least, HORIZON.stops * stopping, HORIZON.turns * turning);
    this.room = argumentOf(given, "room", "quantity") ?? ROOM * marginOf(vehicle);
    const reaches = oneOfEachVehicle(fleet).map((other) => {
      const { distance: least, downwash = [] } = fleet.keepOut(robot, other);
      const closing = limits.speed + fleet.vehicleOf(other).maxSpeed;
      return Math.max(least, ...downwash) + this.room + this.horizon * closing;
    });
    const most = argumentOf(given, "neighbours", "quantity")!;
    this.neighbours = new Neighbours(most, Math.max(...reaches));
    this.surroundings = new Surroundings(brief, this.horizon);
    this.manners = new Manners(marginOf(vehicle));
  }

  steer(setpoint: Setpoint, perception: Perception): void {
    const { brief, neighbours, surroundings, manners } = this;
    const { self } = perception;
    const { vehicle, limits } = brief.body;
    const speed = EFFORT * limits.speed;
    const asked = pursue(setpoint, self);
    const left = distance(positionOf(self), brief.goals[brief.place]);
    // Goals may be as close as the rules allow. This fades faster than a slot between two narrows.
    const room = Math.min(this.room, (left * left) / (8 * marginOf(vehicle)));
    perception.say(TOPIC, manners.noteOf(this.flies, left, asked));
    neighbours.find(perception);
    const wanted = manners.isHome(left) ? this.giveWay(asked, left, perception) : asked;
    if (!this.flies) wanted[2] = 0;

    programme.count = 0;
    if (this.flies) {
      programme.add(0, 0, -1, -limits.climb);
      programme.add(0, 0, 1, -limits.descent);
    }
    const limited = programme.count;
    surroundings.addStanding(programme, perception, OBSTACLE_SHARE * room);
    const hard = programme.count;
    surroundings.addMoving(programme, perception, room);
    // A search's route goes round all that has been sensed, and bearing right would lead off it.
    const isRouted = this.intent.guide === "route";
    const isSurprised =
      forbids(wanted, hard) || (!isRouted && surroundings.surprises(wanted, OBSTACLE_SHARE * room));
    // How far from its goal the furthest is that stands in the way. What never yields has no goal.
    let traffic = isSurprised ? Infinity : -1;
    for (let at = 0; at < neighbours.count; at++) {
      const other = neighbours.messages[at];
      const row = programme.count;
      this.avoid(other, perception, room);
      if (forbids(wanted, row)) traffic = Math.max(traffic, other.notes[TOPIC]?.[1] ?? Infinity);
    }
    if (traffic < 0 && wanted === asked && !forbids(wanted, limited, hard)) return manners.learn(0);

    const isLevel = !this.flies || (Math.abs(wanted[2]) < LEVEL && areLevel(hard));
    const aim = manners.veer(wanted, Math.min(left, traffic));
    const chosen = programme.solve(aim, speed, isLevel, hard);
    const pace = norm(aim);
    const progress =
      traffic >= 0 && pace > 0 ? dot(chosen, aim) / (pace * Math.min(pace, speed)) : 1;
    manners.learn(Math.min(1, Math.max(0, 1 - progress)), forbids(aim, limited, hard));
    if (distance(chosen, asked) > NOTABLE * speed) perception.mark("avoiding");
    if (vehicle.model !== "unicycle") return demand(setpoint, self, chosen);
    demand(setpoint, self, scale(chosen, drivableShare(chosen, self)));
    faceAlong(setpoint, self, chosen);
  }

  private giveWay(asked: Vector3, left: number, perception: Perception): Vector3 {
    const { brief, neighbours, manners } = this;
    let wanted = asked;
    for (let at = 0; at < neighbours.count; at++) {
      const other = neighbours.messages[at];
      const least = brief.fleet.keepOut(brief.robot, other.robot).distance;
      wanted = manners.giveWay(wanted, left, other, least, perception);
    }
    return wanted;
  }

  private avoid(other: Message, { self, now }: Perception, room: number): void {
    const { offset, closing } = encounter;
    for (let axis = 0; axis < 3; axis++) {
      offset[axis] = offsetTo(other, self.pose, now, axis);
      closing[axis] = self.velocity[axis] - other.velocity[axis];
    }
    const { distance: least, downwash } = this.brief.fleet.keepOut(self.robot, other.robot);
    const spare = room + DOUBT * (now - other.measured) * norm(velocityOf(other));
    const across = spare + (downwash ? Math.max(least, downwash[0], downwash[1]) : least);
    const upwards = spare + (downwash ? Math.max(least, downwash[2]) : least);
    encounter.radius = across;
    encounter.squash = across / upwards;
    // Only one that works out the same half-space from the other side takes half of the dodge.
    encounter.share = other.notes[TOPIC]?.[0] === Number(this.flies) ? 0.5 : 1;
    if (!this.flies || Math.abs(offset[2]) + Math.abs(closing[2]) < LEVEL) {
      // What counts on the level is the widest slice of the keep-out that will pass through it.
      const later = offset[2] - this.horizon * closing[2];
      const height = later * offset[2] > 0 ? Math.min(Math.abs(offset[2]), Math.abs(later)) : 0;
      if (height >= upwards) return;
      encounter.radius *= Math.sqrt(1 - (height / upwards) ** 2);
      offset[2] = 0;
      closing[2] = 0;
    }
    encounter.constrain(programme, self.velocity, this.horizon, RECOVERY);
  }
}

function forbids(velocity: Position, from: number, to = programme.count): boolean {
  for (let row = from; row < to; row++) if (programme.violation(row, velocity) > 0) return true;
  return false;
}

/** Whether no row, from one on, gives a reason to climb or descend. */
function areLevel(from: number): boolean {
  for (let row = from; row < programme.count; row++) if (programme.rows[4 * row + 2]) return false;
  return true;
}

/**
 * While a unicycle turns to a velocity, it drives at the part that is ahead. This is the share of
 * that which breaks no row that standing still would keep.
 */
function drivableShare(chosen: Position, self: RobotState): number {
  const heading = headingOf(self.pose[3]);
  const driven = scale(heading, dot(chosen, heading));
  let share = 1;
  for (let row = 0; row < programme.count; row++) {
    const least = programme.rows[4 * row + 3];
    const along = least - programme.violation(row, driven);
    const allowed = Math.min(0, least, least - programme.violation(row, chosen));
    if (along < allowed) share = Math.min(share, allowed / along);
  }
  return share;
}
