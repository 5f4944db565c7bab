// Agishev (2019), section 4.2. The pull of the set-point is the attractive potential's slope, and
// the pushes of all that is near are added to it.
import type { Vector3 } from "../../compiler/ir/world.ts";
import type { Arguments } from "../../compiler/ir/value.ts";
import type { Brief, StrategyKind } from "../executor/brief.ts";
import { positionOf, type Setpoint, velocityOf } from "../executor/driver.ts";
import { shorten, TICK } from "../executor/model.ts";
import { pursue, RESPONSE } from "../executor/pursuit.ts";
import type { Perception, Strategy } from "../executor/steering.ts";
import { bisect } from "../geometry/bisect.ts";
import { add, advance, dot, norm, scale, subtract } from "../geometry/vector.ts";
import { reviewGaps, reviewReach } from "./closed-gaps.ts";
import { type Field, repulsion, resolveField } from "./potential.ts";
import { nearestOf, type Surface, Surroundings } from "./surroundings.ts";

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

  constructor(field: Field, brief: Brief) {
    this.field = field;
    this.brief = brief;
    this.surroundings = new Surroundings(brief);
  }

  steer(setpoint: Setpoint, perception: Perception): void {
    const { self } = perception;
    const { vehicle, limits } = this.brief.body;
    const asked = pursue(setpoint, self);
    // The vehicle makes nothing of a stronger pull, which would only outweigh the pushes.
    const pull = shorten(asked, limits.speed + RESPONSE * limits.acceleration);
    const velocity = velocityOf(self);
    const range = this.field.influence + this.runOn(norm(velocity) + vehicle.maxSpeed);

    let push: Vector3 = [0, 0, 0];
    let aside: Vector3 = [0, 0, 0];
    const surfaces = this.surroundings.near(perception, range);
    for (const surface of surfaces) {
      const speed = this.pushOf(surface, velocity, pull);
      // A wall that is made of many parts pushes no harder than one that is whole.
      const lacking = speed - Math.max(0, dot(push, surface.away));
      if (lacking <= 0) continue;
      push = advance(push, surface.away, lacking);
      if (!surface.yields) {
        aside = advance(aside, this.sidestep(surface, surfaces, positionOf(self)), lacking);
      }
    }
    if (norm(push) === 0) return;
    perception.mark("avoiding");
    const change = subtract(add(pull, add(push, aside)), asked);
    for (let axis = 0; axis < 3; axis++) setpoint.velocity[axis] += change[axis];
  }

  /**
   * An obstacle that comes straight on would drive the robot before it, as far as the next wall. So
   * its push has a part across its track, to the side that has more room.
   */
  private sidestep(surface: Surface, all: readonly Surface[], position: Vector3): Vector3 {
    const [east, north] = surface.velocity;
    const speed = Math.hypot(east, north);
    const oncoming = east * surface.away[0] + north * surface.away[1];
    if (oncoming <= 0) return [0, 0, 0];
    const across: Vector3 = [-north / speed, east / speed, 0];
    const roomTo = (side: number): number => {
      const point = advance(position, across, side * this.field.influence);
      const solid = all.filter(({ yields }) => !yields);
      return nearestOf(solid.map((each) => each.bearingFrom(point))).distance;
    };
    return scale(across, ((roomTo(1) >= roomTo(-1) ? 1 : -1) * oncoming) / speed);
  }

  /**
   * The thesis's robots take up a velocity at once. A real one runs on, so the field is read where
   * it could stop, after this tick's push: an implicit step, stable however steep the field is.
   */
  private pushOf(surface: Surface, velocity: Vector3, pull: Vector3): number {
    const { influence, clearance } = this.field;
    const { away, final, left } = surface;
    const reach = Math.max(NARROWEST * clearance, final + WIDENING * left);
    const field = { ...this.field, influence: Math.min(influence, reach) };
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
