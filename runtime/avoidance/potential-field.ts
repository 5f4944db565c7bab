// Agishev (2019), section 4.2. The pull of the set-point is the attractive potential's slope, and
// the pushes of all that is near are added to it.
import type { Vector3 } from "../../compiler/ir/world.ts";
import type { Arguments } from "../../compiler/ir/value.ts";
import type { Brief, StrategyKind } from "../executor/brief.ts";
import { type Setpoint, velocityOf } from "../executor/driver.ts";
import { shorten, TICK } from "../executor/model.ts";
import { pursue, RESPONSE } from "../executor/pursuit.ts";
import type { Perception, Strategy } from "../executor/steering.ts";
import { bisect } from "../geometry/bisect.ts";
import { add, advance, dot, norm, type Position, subtract } from "../geometry/vector.ts";
import { reviewGaps, reviewReach } from "./closed-gaps.ts";
import { type Field, repulsion, resolveField } from "./potential.ts";
import { type Bearing, Surroundings } from "./surroundings.ts";
import { Tracks } from "./tracks.ts";

/**
 * A field that reaches a goal would keep the robot off it. So there it ends at the goal, and gains
 * this much for each metre that is left to go. Below 1, the goal is the only place of rest nearby.
 */
const WIDENING = 0.5;
/** It always reaches this many clearances, so that it has a slope. */
const NARROWEST = 1.05;
const HALVINGS = 16;

export const potentialField: StrategyKind = {
  make: (given, brief) => new PotentialField(fieldOf(given, brief), brief),
  review(given, brief) {
    const { influence } = fieldOf(given, brief);
    const faults = reviewReach(brief, given, "influence", influence);
    return faults.length > 0 ? faults : reviewGaps(brief, influence);
  },
};

function fieldOf(given: Arguments, { body, fleet, robot }: Brief): Field {
  return resolveField(given, body.vehicle, fleet.clearanceOf(robot));
}

class PotentialField implements Strategy {
  private readonly field: Field;
  private readonly brief: Brief;
  private readonly surroundings: Surroundings;
  private readonly tracks: Tracks;

  constructor(field: Field, brief: Brief) {
    this.field = field;
    this.brief = brief;
    this.surroundings = new Surroundings(brief);
    this.tracks = new Tracks(brief);
  }

  steer(setpoint: Setpoint, perception: Perception): void {
    const { self } = perception;
    const { vehicle, limits } = this.brief.body;
    const asked = pursue(setpoint, self);
    // The vehicle makes nothing of a stronger pull, which would only outweigh the pushes.
    const pull = shorten(asked, limits.speed + RESPONSE * limits.acceleration);
    const velocity = velocityOf(self);
    const range = this.field.influence + this.runOn(norm(velocity) + vehicle.maxSpeed);

    const { influence, clearance } = this.field;
    let push: Vector3 = [0, 0, 0];
    const pushAlong = (away: Position, speed: number): void => {
      // A wall that is made of many parts pushes no harder than one that is whole.
      push = advance(push, away, Math.max(0, speed - Math.max(0, dot(push, away))));
    };
    for (const surface of this.surroundings.near(perception, range)) {
      const reach = Math.max(NARROWEST * clearance, surface.final + WIDENING * surface.left);
      pushAlong(surface.away, this.pushOf(surface, Math.min(influence, reach), velocity, pull));
    }
    for (const track of this.tracks.near(perception)) {
      const speed = this.pushOf({ ...track, velocity: [0, 0, 0] }, influence, velocity, pull);
      pushAlong(track.away, Math.min(speed, this.field.strength));
    }
    if (norm(push) === 0) return;
    perception.mark("avoiding");
    const change = subtract(add(pull, push), asked);
    for (let axis = 0; axis < 3; axis++) setpoint.velocity[axis] += change[axis];
  }

  /**
   * The thesis's robots take up a velocity at once. A real one runs on, so the field is read where
   * it could stop, after this tick's push: an implicit step, stable however steep the field is.
   */
  private pushOf(
    surface: Bearing & { velocity: Position },
    influence: number,
    velocity: Vector3,
    pull: Vector3,
  ): number {
    const { away } = surface;
    const field = { ...this.field, influence };
    const closing = (own: Vector3): number => dot(subtract(surface.velocity, own), away);
    const ahead = surface.distance - this.runOn(closing(velocity)) - TICK * closing(pull);
    if (ahead >= field.influence) return 0;
    const most = Math.min(repulsion(ahead, field), (field.influence - ahead) / TICK);
    return bisect(0, most, HALVINGS, (speed) => speed <= repulsion(ahead + TICK * speed, field));
  }

  /** How much nearer a surface comes, at some speed, before the robot can stop that. */
  private runOn(closing: number): number {
    const braking = Math.max(0, closing) ** 2 / (2 * this.brief.body.limits.acceleration);
    return RESPONSE * closing + braking;
  }
}
