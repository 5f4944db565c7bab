// Hybrid obstacle avoidance: Mohr, "Target Locating in Unknown Environments Using Distributed
// Autonomous Coordination of Aerial Vehicles" (2019), sections 2.3 and 2.4.
//
// A square box stands about each obstacle, one corner towards the robot's heading. The two edges
// that meet at its right or its left corner, drawn out, bound a wedge. The robot's mode says which
// wedge it keeps out of. Neither has a face that is square to the heading, so neither has a saddle.
import { type Arguments, argumentOf } from "../../compiler/ir/value.ts";
import type { Obstacle, Vector3 } from "../../compiler/ir/world.ts";
import type { Brief, StrategyKind } from "../executor/brief.ts";
import type { Nearby } from "../executor/chart.ts";
import { positionOf, type Setpoint } from "../executor/driver.ts";
import { shorten } from "../executor/model.ts";
import { demand, pursue, RESPONSE } from "../executor/pursuit.ts";
import type { Perception, Strategy } from "../executor/steering.ts";
import { add, advance, distance, dot, norm, type Position, subtract } from "../geometry/vector.ts";
import { type Intent, intentOf } from "../seeking/intent.ts";
import { searches } from "../seeking/layout.ts";
import { type Barrier, BARRIERS, heightOf } from "./barriers.ts";

export const hybrid: StrategyKind = { make: (given, brief) => new Hybrid(given, brief) };

/** Mode 1 passes on the right, and mode 2 on the left. Mode 0 is to have no entry. */
interface Mode {
  side: 1 | -1;
  /** The level unit vector that the box is turned to. */
  heading: Position;
}

interface Box {
  centre: Position;
  /** From the centre to a corner. */
  size: number;
}

interface Push {
  height: number;
  away: Position;
}

/** The most push, as a multiple of the speed that is asked for. */
const MOST_PUSH = 2;
/** A box is turned afresh once the cosine between its heading and the robot's falls to this. */
const ASKEW = 0.5;

class Hybrid implements Strategy {
  private modes = new Map<Obstacle, Mode>();
  private readonly brief: Brief;
  private readonly intent: Intent;
  private readonly lowersSignal: boolean;
  private readonly clearance: number;
  private readonly size: number;
  private readonly depth: number;
  private readonly detection: number | undefined;
  private readonly hysteresis: number;
  private readonly barrier: Barrier;

  constructor(given: Arguments, brief: Brief) {
    const number = (name: string): number | undefined => argumentOf(given, name, "quantity");
    const { speed, acceleration } = brief.body.limits;
    this.brief = brief;
    this.intent = intentOf(brief);
    this.clearance = brief.fleet.clearanceOf(brief.robot);
    this.size = number("size") ?? 0;
    this.depth = number("depth") ?? this.clearance + speed ** 2 / (2 * acceleration);
    this.detection = number("detection");
    this.hysteresis = number("hysteresis")!;
    this.barrier = BARRIERS[argumentOf(given, "barrier", "choice")!];
    this.lowersSignal = number("algorithm") === 1;
    if (!this.lowersSignal) return;
    this.intent.barrier = (perception) =>
      this.intent.guide === "gradient" && this.intent.gradient
        ? this.meet(positionOf(perception.measured), perception, () => this.intent.gradient).reduce(
            (sum, { height }) => sum + height,
            0,
          )
        : 0;
  }

  steer(setpoint: Setpoint, perception: Perception): void {
    const { intent, brief, clearance } = this;
    const { self } = perception;
    intent.isAvoiding = false;
    // The way that a trapped robot plans may lead through gaps that the boxes close.
    if (intent.guide === "route") return;
    const wanted = pursue(setpoint, self);
    const here = positionOf(self);
    const left = searches(brief) ? Infinity : distance(here, brief.goals[brief.place]);
    let speed = Math.min(norm(wanted), brief.body.limits.speed);
    const headingPast = ({ velocity, distance: gap }: Nearby): Position | undefined => {
      speed = Math.max(speed, norm(velocity));
      // What stands beyond the goal is not in the way.
      if (norm(velocity) === 0 && left < gap - clearance) return undefined;
      return subtract((intent.guide === "gradient" && intent.gradient) || wanted, velocity);
    };
    const isLowered = this.lowersSignal && intent.guide === "gradient";
    const place = isLowered
      ? positionOf(perception.measured)
      : advance(here, self.velocity, RESPONSE);
    const pushes = this.meet(place, perception, headingPast);
    if (pushes.length === 0) return;
    intent.isAvoiding = true;
    perception.mark("avoiding");
    if (isLowered) return;

    // Equations 18 and 19.
    const push = pushes.reduce<Vector3>(
      (sum, { height, away }) => advance(sum, away, speed * Math.min(height, MOST_PUSH)),
      [0, 0, 0],
    );
    const aim = shorten(wanted, brief.body.limits.speed);
    demand(setpoint, self, add(aim, shorten(push, MOST_PUSH * speed)));
  }

  /** Updates the modes by equation 12, and gives the barriers that a place is within. */
  private meet(
    place: Position,
    { chart, now }: Perception,
    headingPast: (part: Nearby) => Position | undefined,
  ): Push[] {
    const { size, depth, clearance, detection } = this;
    const parts = chart.near(place, detection ?? 2 * (Math.max(size, 2 * clearance) + depth), now);
    const nearest = new Map(
      parts
        .sort((first, second) => second.distance - first.distance)
        .map((each) => [each.obstacle, each]),
    );
    const [modes, pushes] = [new Map<Obstacle, Mode>(), [] as Push[]];
    for (const part of nearest.values()) {
      const box = this.boxOf(part, place);
      // What is over or under the robot has no side to pass on.
      const isBeside = Math.abs(part.away[2]) < Math.SQRT1_2;
      const isDetected = distance(place, box.centre) <= (detection ?? Infinity);
      const [x, y] = (isBeside && isDetected && headingPast(part)) || [0, 0];
      const length = Math.hypot(x, y);
      if (length === 0) continue;
      const heading: Position = [x / length, y / length, 0];
      const known = this.modes.get(part.obstacle);
      const kept = known && dot(known.heading, heading) > ASKEW;
      const mode = this.jump(kept ? known : { side: 1, heading }, box, place);
      modes.set(part.obstacle, mode);
      const { gap, away } = wedge(mode, box, place);
      if (gap < depth) pushes.push({ height: heightOf(this.barrier, gap / depth), away });
    }
    this.modes = modes;
    return pushes;
  }

  private jump(mode: Mode, box: Box, place: Position): Mode {
    const other: Mode = { ...mode, side: mode.side === 1 ? -1 : 1 };
    const [own, rival] = [mode, other].map((each) => wedge(each, box, place).gap / this.depth);
    const isBetter = heightOf(this.barrier, rival) < this.hysteresis * heightOf(this.barrier, own);
    return isBetter || (own < 0 && rival > 0) ? other : mode;
  }

  /** The thesis's obstacles are posts. Of a wall, the nearest point is taken for one. */
  private boxOf({ obstacle: { shape }, distance: gap, away }: Nearby, place: Position): Box {
    const isPost = "radius" in shape && shape.radius <= this.depth;
    const radius = isPost ? shape.radius : 0;
    return {
      centre: advance(place, away, -gap - radius),
      size: Math.max(this.size, Math.SQRT2 * (radius + this.clearance)),
    };
  }
}

/** The distance from a place to a mode's wedge, negative inside it, and the way out. */
function wedge(
  { side, heading }: Mode,
  { centre, size }: Box,
  place: Position,
): { gap: number; away: Position } {
  const outward: Position = [side * heading[1], -side * heading[0], 0];
  const offset = subtract(place, advance(centre, outward, size));
  const [along, across] = [dot(offset, heading), dot(offset, outward)];
  if (across > Math.abs(along)) {
    const gap = Math.hypot(along, across);
    return { gap, away: [offset[0] / gap, offset[1] / gap, 0] };
  }
  const [x, y] = advance(outward, heading, along < 0 ? -1 : 1);
  return {
    gap: Math.SQRT1_2 * (Math.abs(along) + across),
    away: [Math.SQRT1_2 * x, Math.SQRT1_2 * y, 0],
  };
}
