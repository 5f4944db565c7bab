// From the forces on a virtual mass to a setpoint that its robot can follow.
import { argumentOf } from "../../../compiler/ir/value.ts";
import type { Vector3 } from "../../../compiler/ir/world.ts";
import type { Brief } from "../../executor/brief.ts";
import { positionOf, type Setpoint } from "../../executor/driver.ts";
import { shorten } from "../../executor/model.ts";
import { demand, pursue } from "../../executor/pursuit.ts";
import type { Perception } from "../../executor/steering.ts";
import { advance, distance, dot, norm, type Position, subtract } from "../../geometry/vector.ts";
import { faceAlong } from "../own-route.ts";
import { Altitude } from "./altitude.ts";
import { flat, type Gains, type Mass } from "./mass.ts";
import { directionOf } from "./mates.ts";
import { type Detour, Wayfinder } from "./wayfinder.ts";

/** Within this many radii of its goal, a robot closes on it with this time constant at most. */
const LAST_STRETCH = 2;
const CLOSING = 0.8;

/** Takes one robot to a goal for which no motion has been planned. */
export class Drive {
  readonly wayfinder: Wayfinder;
  private readonly brief: Brief;
  private readonly gains: Gains;
  private altitude: Altitude | undefined;

  constructor(brief: Brief, gains: Gains) {
    this.wayfinder = new Wayfinder(brief, gains.scan);
    this.brief = brief;
    this.gains = gains;
  }

  steer(
    setpoint: Setpoint,
    perception: Perception,
    mass: Mass,
    goal: Position,
    detour: Detour | undefined,
  ): void {
    const { self, now } = perception;
    const { limits } = this.brief.body;
    const here = positionOf(self);
    const left = detour?.length ?? distance(flat(here), flat(goal));
    const sprung = velocityOf(this.brief, this.gains, mass, flat(self.velocity));
    const free = detour ? sprung : this.finish(sprung, flat(subtract(goal, here)));
    let climb: number;
    if (detour) {
      // A route may lead over or under something. The quintic begins anew after it.
      this.altitude = undefined;
      const pace = Math.min(limits.speed, Math.sqrt(limits.acceleration * left));
      climb = pace * directionOf(subtract(detour.corner, here))[2];
    } else {
      this.altitude ??= new Altitude(here[2], goal[2], now, left / limits.speed, limits);
      this.altitude.sample(now, setpoint);
      climb = pursue(setpoint, self)[2];
    }
    const level = shorten(free, Math.sqrt(Math.max(0, limits.speed ** 2 - climb ** 2)));
    const [x, y] = this.wayfinder.skirt(perception, level, left);
    demand(setpoint, self, [x, y, climb]);
  }

  /** (3.8): a unicycle faces the way that its mass goes, and so does a robot that is told to. */
  head(setpoint: Setpoint, { self }: Perception): void {
    const { body, options } = this.brief;
    if (body.vehicle.model === "unicycle" || argumentOf(options, "face", "choice") === "path") {
      faceAlong(setpoint, self, flat(setpoint.velocity));
    }
  }

  /** Soft springs would creep over the last stretch so slowly as to be taken for a stall. */
  private finish(velocity: Vector3, offset: Position): Vector3 {
    const { vehicle, limits } = this.brief.body;
    const [left, towards] = [norm(offset), directionOf(offset)];
    if (left > LAST_STRETCH * vehicle.radius) return velocity;
    const least = Math.min(
      Math.min(left, vehicle.radius) / CLOSING,
      Math.sqrt(limits.acceleration * left),
    );
    return advance(velocity, towards, Math.max(0, least - dot(velocity, towards)));
  }
}

/** The mass's next velocity, but no more than lets the robot stop where the springs balance. */
export function velocityOf({ body }: Brief, gains: Gains, mass: Mass, now: Position): Vector3 {
  const slack = norm(mass.pull) / gains.goal.stiffness;
  return shorten(mass.velocityAfter(now), Math.sqrt(body.limits.acceleration * slack));
}
