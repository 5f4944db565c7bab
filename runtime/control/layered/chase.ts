// The attractive potential, equation 4.10: a robot is drawn to its point in proportion to distance.
import type { Brief } from "../../executor/brief.ts";
import { positionOf, type Setpoint } from "../../executor/driver.ts";
import type { Perception } from "../../executor/steering.ts";
import { advance, distance, norm, type Position, scale } from "../../geometry/vector.ts";
import { directionTo, paceOf, SPARE, travel } from "../own-route.ts";
import { reachAlong } from "./sight.ts";
import { Trail } from "./trail.ts";

/** A line that keeps this share of the clearance is near enough to clear. */
const GRAZE = 0.8;
/** Seconds for which a way round an obstacle is kept. */
const KEEP = 2;
/** How far along that way the robot aims, in clearances. */
const AIM = 2;

export const AT_REST: Position = [0, 0, 0];

/** Draws one robot to a point that moves, and round a wall that has come between them. */
export class Chase {
  private readonly brief: Brief;
  private readonly clearance: number;
  private detour: { way?: Trail; made: number; along: number } | undefined;

  constructor(brief: Brief) {
    this.brief = brief;
    this.clearance = brief.fleet.clearanceOf(brief.robot);
  }

  steer(setpoint: Setpoint, perception: Perception, point: Position, velocity: Position): void {
    const { brief } = this;
    const position = positionOf(perception.self);
    const gap = distance(position, point);
    const corner = this.findCorner(perception, point);
    const direction = directionTo(position, corner ?? point);
    const pace = paceOf(brief.body, gap);
    const wanted = corner
      ? scale(direction, Math.min(pace + norm(velocity), brief.body.limits.speed / 2))
      : advance(velocity, direction, pace);
    travel(setpoint, perception.self, brief, wanted);
  }

  /** Where to aim, if the point is out of sight. */
  private findCorner({ self, chart, now }: Perception, point: Position): Position | undefined {
    const { brief, clearance } = this;
    const position = positionOf(self);
    const reach = reachAlong(brief, chart, [position, point], GRAZE * clearance);
    if (reach >= distance(position, point) - SPARE * clearance) return (this.detour = undefined);
    if (!this.detour || now >= this.detour.made + KEEP) {
      const route = brief.route(position, point, SPARE * clearance) ?? brief.route(position, point);
      this.detour = { way: route && new Trail(route), made: now, along: 0 };
    }
    const { detour } = this;
    const { way } = detour;
    if (!way) return undefined;
    while (
      detour.along < way.length &&
      distance(position, way.at(detour.along)) < AIM * clearance
    ) {
      detour.along += SPARE * clearance;
    }
    return way.at(detour.along);
  }
}
