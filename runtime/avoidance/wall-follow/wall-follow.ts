// Fink's wall following (2019, table 3.1). His robot leaves a wall where it ends, and so is caught
// by a U. This one leaves by DistBug's rule, and knows a goal that it cannot reach.
import { formatLength, formatPoint } from "../../../compiler/ir/format.ts";
import { type Arguments, argumentOf } from "../../../compiler/ir/value.ts";
import type { Brief, Remark, StrategyKind } from "../../executor/brief.ts";
import { positionOf, type Setpoint, velocityOf } from "../../executor/driver.ts";
import { headingOf } from "../../executor/model.ts";
import { demand, pursue, RESPONSE } from "../../executor/pursuit.ts";
import type { Perception, Strategy } from "../../executor/steering.ts";
import { distance, norm, type Position, scale, wrapAngle } from "../../geometry/vector.ts";
import { BackendFailure } from "../../planning/backend-failure.ts";
import { type Intent, intentOf } from "../../seeking/intent.ts";
import { raysOf } from "../../sensing/echoes.ts";
import { Circuit } from "./circuit.ts";
import { rangeAmong, Walls } from "./walls.ts";

/** Metres that are kept from an echo beyond the robot's clearance. The guard would stop it nearer. */
const ECHO_SPARE = 0.04;
/** The share of its clearance within which a robot is taken to be running into the map. */
const GRAZE = 0.95;
/** Radians: between the headings that are tried, and off its way within which a wall is dead ahead. */
const [TURN, AHEAD] = [Math.PI / 18, Math.PI / 9];
/** In wall distances: how far it looks for a way to its target, and what it must gain by leaving. */
const [SIGHT, GAIN] = [2, 1];
/** Metres within which two points of a wall are as near as each other. */
const SOFTNESS = 0.01;
/** The share of its top speed at which it follows a wall, and the least share of that. */
const [CRUISE, CRAWL] = [2 / 3, 0.3];

export const wallFollow: StrategyKind = {
  make: (given, brief) => new WallFollower(given, brief),

  review(given, { body: { vehicle }, fleet, robot }): Remark[] {
    const gap = argumentOf(given, "distance", "quantity")!;
    const least = fleet.clearanceOf(robot) + ECHO_SPARE;
    const sees = (bearing: number): boolean =>
      raysOf(vehicle).some(
        (ray) => Math.abs(wrapAngle(ray.bearing - bearing)) <= AHEAD && ray.range > gap,
      );
    const refuse = (message: string, hint: string): Remark[] => [
      { code: "backend-failed", severity: "error", message, hint },
    ];
    if (![0, Math.PI / 2, -Math.PI / 2].every(sees)) {
      const message = `\`wall_follow\` needs range finders ahead and on each side that reach beyond ${formatLength(gap)}, and \`${vehicle.name}\` lacks them`;
      return refuse(message, "give the vehicle those `sensors`, or a smaller `distance`");
    }
    if (gap > least) return [];
    const message = `\`wall_follow\` is to keep ${formatLength(gap)} from a wall, which is no more than \`${vehicle.name}\` needs`;
    return refuse(
      message,
      `\`distance\` is from the robot's centre: make it more than ${formatLength(least)}`,
    );
  },
};

class WallFollower implements Strategy {
  private readonly brief: Brief;
  private readonly intent: Intent;
  private readonly walls: Walls;
  /** His d_Coll, K_PSD and d_x. */
  private readonly gap: number;
  private readonly gain: number;
  private readonly lead: number;
  private readonly clearance: number;
  /** The wall is on its left (1), or its right (-1). */
  private side = 1;
  /** The way that it is going, which the guard's looks round do not change. */
  private heading = 0;
  private isFollowing = false;
  /** It only goes round on the spot. It stands, so that the stall is seen and a way is planned. */
  private isCornered = false;
  private circuit: Circuit | undefined;
  /** The nearest that its last full lap came to the goal. */
  private lapped = Infinity;

  constructor(given: Arguments, brief: Brief) {
    [this.brief, this.intent, this.clearance] = [
      brief,
      intentOf(brief),
      brief.fleet.clearanceOf(brief.robot),
    ];
    [this.gap, this.gain, this.lead] = ["distance", "gain", "lead"].map((name) =>
      argumentOf(given, name, "quantity")!,
    );
    this.walls = new Walls(brief, (SIGHT + 1) * this.gap);
  }

  isOnItsWay(): boolean {
    return this.isFollowing && !this.isCornered;
  }

  steer(setpoint: Setpoint, perception: Perception): void {
    const { walls, intent, brief } = this;
    if (this.isCornered) return demand(setpoint, perception.self, [0, 0, 0]);
    walls.update(perception);
    const target = intent.aim ?? positionOf(perception.reference);
    if (this.isFollowing) this.isFollowing = !this.mayLeave(target);
    else this.watch(pursue(setpoint, perception.self), target, perception);
    intent.isAvoiding = this.isFollowing;
    if (!this.isFollowing) return;

    const goal = brief.goals[brief.place];
    this.circuit!.add(walls.here, distance(target, goal) < this.gap);
    const { lap } = this.circuit!;
    if (lap !== undefined && lap < Math.PI * this.gap) this.isCornered = true;
    else if (lap !== undefined) this.endLap(goal);
    demand(setpoint, perception.self, this.follow());
    setpoint.pose[3] = perception.self.pose[3] + wrapAngle(this.heading - perception.self.pose[3]);
    setpoint.velocity[3] = 0;
    perception.mark("avoiding");
  }

  /** Takes to a wall that is in the way. The map's count only on the way to the target, as plans go close by them. */
  private watch(wanted: Position, target: Position, perception: Perception): void {
    const { self } = perception;
    const { walls, gap, clearance, brief } = this;
    const { here } = walls;
    const width = clearance + ECHO_SPARE;
    const speed = norm(velocityOf(self));
    const braking = speed * (RESPONSE + speed / (2 * brief.body.limits.acceleration));
    const ahead = Math.min(
      gap - width + braking,
      distance(here, brief.goals[brief.place]) - ECHO_SPARE,
    );
    const toTarget = Math.min(gap - clearance, distance(here, target));
    const [way, bearing] = [Math.atan2(wanted[1], wanted[0]), bearingOf(here, target)];
    if (norm(wanted) > 0 && walls.pastEchoes(way, width, ahead) < ahead) this.heading = way;
    else if (
      distance(here, target) > gap &&
      walls.pastMap(bearing, GRAZE * clearance, toTarget) < toTarget
    )
      this.heading = bearing;
    else return;

    this.isFollowing = true;
    // What it left a moment ago was the same wall, so it goes on as it was.
    const left = this.circuit?.end;
    if (left && distance(left, here) < SIGHT * gap) return;
    this.circuit = new Circuit(gap);
    const slant = wrapAngle(this.nearestWall(0).bearing - this.heading);
    const others = perception.neighbours((SIGHT + 1) * gap).map(positionOf);
    const [port, starboard] = [1, -1].map((side) => {
      const across = this.heading + (side * Math.PI) / 2;
      return rangeAmong(others, here, across, 2 * clearance, this.freeRange(across, SIGHT * gap));
    });
    const isEven = Math.min(port, starboard) >= gap;
    this.side = isEven && Math.abs(slant) > AHEAD ? Math.sign(slant) : port >= starboard ? -1 : 1;
  }

  /** The target is in sight, or the way towards it is free to nearer than the robot has yet been. */
  private mayLeave(target: Position): boolean {
    const { walls, gap } = this;
    const way = distance(walls.here, target);
    const free = this.freeRange(bearingOf(walls.here, target), Math.min(way, SIGHT * gap));
    const isGoal = distance(target, this.brief.goals[this.brief.place]) < ECHO_SPARE;
    // A target that is still on the near side of the wall is about to go through it.
    if (free >= way - ECHO_SPARE) return isGoal || this.isPast(target);
    return way - free <= this.circuit!.nearestTo(target) - GAIN * gap;
  }

  private isPast(target: Position): boolean {
    return this.walls.points.every((point) => distance(point, target) > this.gap);
  }

  /** His cases 1 and 3, measured from the wall and not from the robot's side; then case 2. */
  private follow(): Position {
    const { gap, side, brief } = this;
    const wall = this.nearestWall(side);
    const veer = Math.atan2(this.gain * (gap - wall.distance), (this.lead * wall.distance) / gap);
    const ahead = gap - this.clearance - ECHO_SPARE;
    let heading = wall.bearing - side * (Math.PI / 2 + veer);
    for (
      let turned = 0;
      turned < 2 * Math.PI && this.freeRange(heading, ahead) < ahead;
      turned += TURN
    ) {
      heading -= side * TURN;
    }
    this.heading = heading;
    const room = Math.min(wall.distance, this.freeRange(heading, gap)) / gap;
    return scale(
      headingOf(heading),
      CRUISE * brief.body.limits.speed * Math.max(CRAWL, Math.min(1, room)),
    );
  }

  /** Of those ahead, or on one `side` if that is not 0. With none, the robot turns that way to find it. */
  private nearestWall(side: number): { bearing: number; distance: number } {
    const { here } = this.walls;
    const near = this.walls.points
      .map((point) => ({ bearing: bearingOf(here, point), distance: distance(here, point) }))
      .filter(
        ({ bearing }) =>
          Math.abs(wrapAngle(bearing - this.heading - (side * Math.PI) / 2)) < Math.PI / 2 + AHEAD,
      );
    if (near.length === 0)
      return { bearing: this.heading + side * (Math.PI / 2 + TURN / 4), distance: this.gap };
    const least = Math.min(...near.map((each) => each.distance));
    let [east, north] = [0, 0];
    for (const each of near) {
      const weight = Math.exp((least - each.distance) / SOFTNESS);
      [east, north] = [
        east + weight * Math.cos(each.bearing),
        north + weight * Math.sin(each.bearing),
      ];
    }
    return { bearing: Math.atan2(north, east), distance: least };
  }

  private freeRange(bearing: number, most: number): number {
    const { walls, clearance } = this;
    return walls.pastMap(
      bearing,
      clearance,
      walls.pastEchoes(bearing, clearance + ECHO_SPARE, most),
    );
  }

  /** It may have strayed onto a thing that stands apart, so it gives up only after a lap that gains nothing. */
  private endLap(goal: Position): void {
    const nearest = this.circuit!.nearestTo(goal);
    if (nearest > this.lapped - this.gap) throw this.unreachable(goal);
    [this.lapped, this.circuit, this.isFollowing] = [nearest, undefined, false];
  }

  private unreachable(goal: Position): BackendFailure {
    const { fleet, robot } = this.brief;
    const finding = {
      code: "no-route" as const,
      message: `${fleet.nameOf(robot)} cannot reach ${formatPoint([goal[0], goal[1]])}: it has followed a wall right round, and found no way to it`,
      hint: `move the goal; \`wall_follow\` may pass by an opening that is narrower than ${formatLength(2 * this.gap)}`,
    };
    return new BackendFailure(finding, robot);
  }
}

function bearingOf(from: Position, to: Position): number {
  return Math.atan2(to[1] - from[1], to[0] - from[0]);
}
