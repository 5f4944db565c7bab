// The danger zones of Mohr's safety rules (section 3.2), about robots and inside the boundary.
// They are judged from where the robot was last measured, as in her lab.
import { type Arguments, argumentOf } from "../../compiler/ir/value.ts";
import { keepOutExtent, keepOutRatio, marginOf } from "../../compiler/ir/vehicle.ts";
import type { Brief } from "../executor/brief.ts";
import { positionOf, velocityOf } from "../executor/driver.ts";
import { RESPONSE } from "../executor/pursuit.ts";
import type { Perception } from "../executor/steering.ts";
import { norm, type Position, scale, subtract } from "../geometry/vector.ts";
import { searches } from "../seeking/layout.ts";

/** A side of the boundary whose zone the robot is in. */
export interface Wall {
  axis: number;
  /** The sign of the way in. */
  inward: number;
  /** Negative beyond it. */
  gap: number;
  zone: number;
}

/** A robot whose zone this one is in. Heights count for less where there is downwash. */
export interface Neighbour {
  gap: number;
  zone: number;
  safety: number;
  away: Position;
  velocity: Position;
}

/** The default zone about a robot, as a multiple of the least distance that is allowed. */
const ZONE = 1.75;

export class Zones {
  private readonly brief: Brief;
  private readonly zone: number | undefined;
  private readonly safety: number | undefined;
  private readonly sides: (Omit<Wall, "gap"> & { at: number })[];
  private readonly reach: number;
  /** Where the step leaves each robot. A default zone shrinks so as not to hold a goal. */
  private readonly goals: Map<number, Position>;

  constructor(given: Arguments, brief: Brief) {
    const { fleet, robot, body, team, goals } = brief;
    const number = (name: string): number | undefined => argumentOf(given, name, "quantity");
    this.brief = brief;
    this.zone = number("zone");
    this.safety = number("safety");
    this.goals = new Map(searches(brief) ? [] : team.map((each, place) => [each, goals[place]]));

    const { min, max } = fleet.regionOf(robot);
    const usual = marginOf(body.vehicle) + RESPONSE * body.limits.speed;
    this.sides = [0, 1, 2].flatMap((axis) =>
      (min[axis] < max[axis] ? [1, -1] : []).map((inward) => {
        const at = (inward > 0 ? min : max)[axis] + (axis < 2 ? inward * number("buffer")! : 0);
        const room = inward * (goals[brief.place][axis] - at);
        // A search has no goal but its height.
        const isKept = room > 0 && (this.goals.size > 0 || axis === 2);
        const zone = number("boundary_zone") ?? Math.min(usual, isKept ? room : Infinity);
        return { axis, inward, at, zone };
      }),
    );
    const others = Array.from({ length: fleet.count }, (_, other) => fleet.keepOut(robot, other));
    this.reach = [...new Set(others)].reduce((most, keepOut) => {
      const [across, , upright] = keepOutExtent(keepOut);
      return Math.max(most, (this.zoneOf(this.safety ?? across, across) * upright) / across);
    }, 0);
  }

  walls({ measured }: Perception): Wall[] {
    return this.sides
      .map((side) => ({ ...side, gap: side.inward * (measured.pose[side.axis] - side.at) }))
      .filter(({ gap, zone }) => gap < zone);
  }

  neighbours(perception: Perception): Neighbour[] {
    const { fleet, robot } = this.brief;
    const here = positionOf(perception.measured);
    const lag = norm(subtract(here, positionOf(perception.self)));
    return perception.neighbours(this.reach + lag).flatMap((other) => {
      const keepOut = fleet.keepOut(robot, other.robot);
      const [across] = keepOutExtent(keepOut);
      const gapOf = (offset: Position): number => across * keepOutRatio(keepOut, ...offset);
      const [own, theirs] = [this.goals.get(robot), this.goals.get(other.robot)];
      const safety = this.safety ?? across;
      const atGoals = own && theirs && !this.zone ? gapOf(subtract(own, theirs)) : Infinity;
      const zone = Math.min(this.zoneOf(safety, across), atGoals);
      const offset = subtract(here, positionOf(other));
      const gap = gapOf(offset);
      if (gap >= zone || gap === 0) return [];
      const away = scale(offset, 1 / norm(offset));
      return [{ gap, zone, safety, away, velocity: velocityOf(other) }];
    });
  }

  private zoneOf(safety: number, across: number): number {
    return this.zone ?? ZONE * Math.max(safety, across);
  }
}
