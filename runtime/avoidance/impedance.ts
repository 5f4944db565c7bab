// Agishev (2019), section 4.1. A set-point that enters an obstacle's safety zone is moved out to
// the zone's edge. The angular model brakes the slide along that edge, and the radial one lets the
// edge give. The robot's commanded state is the virtual body of both.
import { argumentOf, type Arguments } from "../../compiler/ir/value.ts";
import type { Vector3 } from "../../compiler/ir/world.ts";
import type { Brief, StrategyKind } from "../executor/brief.ts";
import { positionOf, type Setpoint, velocityOf } from "../executor/driver.ts";
import { TICK } from "../executor/model.ts";
import { demand, pursue, RESPONSE } from "../executor/pursuit.ts";
import type { Perception, Strategy } from "../executor/steering.ts";
import { add, advance, dot, norm, type Position, scale, subtract } from "../geometry/vector.ts";
import { reviewReach } from "./closed-gaps.ts";
import { discretise, type Oscillator, type Tuning } from "./oscillator.ts";
import { brakingOf } from "./potential.ts";
import { type Surface, Surroundings } from "./surroundings.ts";

/** What stands in for a model that is switched off: the vehicle's own pursuit of a set-point. */
const RIGID: Tuning = { time: 2 * RESPONSE, damping: 1 };
/** Two surfaces face each other where the cosine between the ways from them is below this. */
const FACING = -0.5;
/** The zone never gives to less than this many clearances, unless a goal or a gap is nearer. */
const NARROWEST = 1.25;
/** The share of its acceleration that a robot counts on to stop. The rest is for the slide. */
const BRAKING = 0.7;
/** A set-point comes head on above this cosine, unless it is below this share of the top speed. */
const HEAD_ON = 0.9;
const CREEP = 0.05;
/** A robot leans to neither side while the pull is below this share of the zone. */
const DEAD = 0.01;

export const impedance: StrategyKind = {
  make: (given, brief) => new Impedance(given, brief),
  review: (given, brief) => reviewReach(brief, given, "zone", zoneOf(given, brief)),
};

function zoneOf(given: Arguments, { body: { vehicle }, fleet, robot }: Brief): number {
  const usual = fleet.clearanceOf(robot) + vehicle.radius + brakingOf(vehicle);
  return argumentOf(given, "zone", "quantity") ?? usual;
}

/** The one zone that acts. */
interface Contact {
  surface: Surface;
  zone: number;
}

class Impedance implements Strategy {
  private readonly surroundings: Surroundings;
  private readonly clearance: number;
  private readonly zone: number;
  private readonly give: number;
  private readonly braking: number;
  private readonly creep: number;
  /** Far enough to see both sides of a gap, and a robot that comes head on. */
  private readonly range: number;
  private readonly angular: Oscillator;
  private readonly radial: Oscillator;
  /** The surface that the robot slides along, and the way round it that it has taken. */
  private held: Surface["key"] | undefined;
  private side = 0;

  constructor(given: Arguments, brief: Brief) {
    const mode = argumentOf(given, "mode", "choice");
    const tuningOf = (model: string): Tuning => ({
      time: argumentOf(given, `${model}_time`, "quantity")!,
      damping: argumentOf(given, `${model}_damping`, "quantity")!,
    });
    const { vehicle, limits } = brief.body;
    const give = argumentOf(given, "give", "quantity") ?? vehicle.radius;
    this.surroundings = new Surroundings(brief);
    this.clearance = brief.fleet.clearanceOf(brief.robot);
    this.zone = zoneOf(given, brief);
    this.creep = CREEP * limits.speed;
    this.braking = BRAKING * limits.acceleration;
    this.range = Math.max(2 * this.zone, this.zone + (2 * vehicle.maxSpeed ** 2) / this.braking);
    this.give = mode === "angular" ? 0 : give;
    this.angular = discretise(mode === "radial" ? RIGID : tuningOf("angular"), TICK);
    this.radial = discretise(mode === "angular" ? RIGID : tuningOf("radial"), TICK);
  }

  steer(setpoint: Setpoint, perception: Perception): void {
    const { self } = perception;
    const contact = this.findContact(setpoint, perception);
    if (contact?.surface.key !== this.held) this.side = 0;
    this.held = contact?.surface.key;
    if (!contact) return;

    const { away, velocity: carried } = contact.surface;
    const velocity = velocityOf(self);
    const relative = subtract(velocity, carried);
    const along = this.slide(contact, setpoint, positionOf(self), relative);
    const inwards = this.sink(contact, setpoint, -dot(relative, away));
    const next = add(carried, advance(along, away, -inwards));
    // The vehicle makes up a share of the difference in a tick, so this much more is asked of it.
    demand(setpoint, self, advance(velocity, subtract(next, velocity), RESPONSE / TICK));
    perception.mark("avoiding");
  }

  /** Of the zones that the robot presses on, the one that it is deepest in. */
  private findContact(setpoint: Setpoint, perception: Perception): Contact | undefined {
    const wanted = pursue(setpoint, perception.self);
    const velocity = velocityOf(perception.self);
    const surfaces = this.surroundings.near(perception, this.range);
    let deepest: (Contact & { depth: number }) | undefined;
    for (const surface of surfaces) {
      const closing = dot(subtract(surface.velocity, velocity), surface.away);
      const isUrgent = closing > this.fastestTowards(surface, this.zone);
      const isHeld = surface.key === this.held;
      if (surface.distance >= this.zone && !isHeld && !isUrgent) continue;
      // Zones that overlap meet halfway, and none covers the goal.
      const across = surfaces.find(({ away }) => dot(away, surface.away) < FACING);
      const halfway = (surface.distance + (across?.distance ?? Infinity)) / 2;
      const zone = Math.min(this.zone, Math.max(this.clearance, Math.min(surface.final, halfway)));
      const depth = zone - surface.distance;
      if (deepest && depth <= deepest.depth) continue;
      const contact = { surface, zone, depth };
      const closes = dot(subtract(wanted, surface.velocity), surface.away) < 0;
      const presses = (closes && depth > -this.clearance) || this.depthOf(contact, setpoint) > 0;
      if ((presses && (depth > 0 || isHeld)) || closing > this.fastestTowards(surface, zone)) {
        deepest = contact;
      }
    }
    return deepest;
  }

  /** How far into the zone the set-point goes, by the time that the robot can answer. */
  private depthOf({ surface, zone }: Contact, setpoint: Setpoint): number {
    const { distance, away } = surface.bearingFrom(positionOf(setpoint));
    const opening = dot(subtract(velocityOf(setpoint), surface.velocity), away);
    return zone - distance - RESPONSE * opening;
  }

  /** Equation 4.8, with the force limited as in 4.9. Gives the next speed into the zone. */
  private sink(contact: Contact, setpoint: Setpoint, velocity: number): number {
    const { surface, zone } = contact;
    const most = Math.min(this.give, zone - NARROWEST * this.clearance);
    const rest = Math.max(0, Math.min(most, this.depthOf(contact, setpoint)));
    const next = this.radial({ position: zone - surface.distance, velocity }, rest);
    return Math.min(next.velocity, this.fastestTowards(surface, zone));
  }

  /** The limit of equation 4.6, as the speed from which the robot can still stop short of it. */
  private fastestTowards(surface: Surface, zone: number): number {
    const room = surface.distance - Math.min(zone, NARROWEST * this.clearance);
    return Math.sqrt(2 * this.braking * Math.max(0, room));
  }

  /**
   * Equation 4.7, by length along the edge. On a circle the pull is R sin(theta_sp - theta), as in
   * the thesis, and it serves any other shape too. Gives the next velocity along the edge.
   */
  private slide(contact: Contact, setpoint: Setpoint, position: Position, now: Position): Vector3 {
    const { surface, zone } = contact;
    const flatten = (vector: Position): Vector3 =>
      advance(vector, surface.away, -dot(vector, surface.away));
    const aim = positionOf(setpoint);
    const { distance, away } = surface.bearingFrom(aim);
    const pull = flatten(subtract(advance(aim, away, zone - distance), position));
    // The damper works against the set-point's own speed, so a straight wall holds nothing back.
    const course = subtract(velocityOf(setpoint), surface.velocity);
    const carried = flatten(course);
    const square = -dot(course, surface.away) / Math.max(norm(course), this.creep);
    const blocked = Math.max(-dot(away, surface.away), (square - HEAD_ON) / (1 - HEAD_ON));
    const rest = add(pull, this.leadRound(contact, advance(pull, carried, RESPONSE), blocked));
    const slip = subtract(flatten(now), carried);
    const next = (axis: number): number =>
      carried[axis] + this.angular({ position: 0, velocity: slip[axis] }, rest[axis]).velocity;
    return [next(0), next(1), next(2)];
  }

  /**
   * The sine gives no pull to a set-point that comes head on, or is dead behind the obstacle. This
   * is the pull that is lacking then: to the side that the robot leans to, or else to its right.
   */
  private leadRound({ surface, zone }: Contact, lean: Position, blocked: number): Position {
    const level: Position = [-surface.away[1], surface.away[0], 0];
    if (blocked <= 0 || norm(level) === 0) return [0, 0, 0];
    const right = scale(level, 1 / norm(level));
    const sideways = dot(lean, right);
    this.side ||= sideways < -DEAD * zone ? -1 : 1;
    return scale(right, this.side * Math.max(0, blocked * zone - this.side * sideways));
  }
}
