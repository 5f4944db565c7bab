// One robot's search. It climbs the gradient in formation, as in Mohr's thesis, until that would
// not do: then it makes for its slot about the place that the readings point to.
import { type Arguments, argumentOf } from "../../compiler/ir/value.ts";
import { flies, keepOutExtent } from "../../compiler/ir/vehicle.ts";
import type { Vector3 } from "../../compiler/ir/world.ts";
import { Cohesion } from "../control/cohesion.ts";
import { Links } from "../control/graph.ts";
import type { Brief } from "../executor/brief.ts";
import { positionOf, type Setpoint, velocityOf } from "../executor/driver.ts";
import { shorten, TICK } from "../executor/model.ts";
import { demand } from "../executor/pursuit.ts";
import type { Perception, Strategy } from "../executor/steering.ts";
import {
  add,
  advance,
  distance,
  dot,
  norm,
  type Position,
  scale,
  subtract,
} from "../geometry/vector.ts";
import { Arrival } from "./arrival.ts";
import { type Intent, intentOf } from "./intent.ts";
import { type Layout, layoutOf, paceOf } from "./layout.ts";
import { Navigator } from "./navigator.ts";
import { Receiver } from "./receiver.ts";

/** Seconds without getting nearer, after which the avoidance is taken to have trapped the robot. */
const TRAPPED = 6;
/** A gradient whose cosine with the way to the estimate is less than this is not followed. */
const AGREEMENT = 0.8;
/** Seconds of doubt in which the circle that a robot casts about in grows by its first size. */
const WIDENING = 5;
/** The share of its way to a level or a slot that a robot makes up in a second. */
const SETTLING = 1.25;
const STILL: Position = [0, 0, 0];

/** The arguments of the step's `consensus`, if that is its control. */
export function consensusIn(options: Arguments): Arguments | undefined {
  const control = argumentOf(options, "control", "backend");
  return control?.name === "consensus" ? control.arguments : undefined;
}

export class Seeker implements Strategy {
  private readonly brief: Brief;
  private readonly layout: Layout;
  private readonly intent: Intent;
  private readonly cohesion: Cohesion;
  private readonly links: Links;
  private readonly receiver: Receiver;
  private readonly navigator: Navigator;
  private readonly arrival: Arrival;
  private readonly escapes: boolean;
  private readonly avoids: boolean;
  private readonly pace: number;
  private readonly braking: number;
  /** Absent where the robot searches in space. */
  private readonly height: number | undefined;
  private nearest = { way: Infinity, since: Infinity };
  /** Where the robot is in its circle, and the seconds that it has spent on it. */
  private phase = 0;
  private doubt = 0;

  constructor(brief: Brief) {
    const { options, body, place } = brief;
    const graph = consensusIn(options) ?? {};
    this.brief = brief;
    this.layout = layoutOf(brief);
    this.intent = intentOf(brief);
    this.intent.guide = "gradient";
    this.escapes = argumentOf(options, "escape", "boolean")!;
    this.avoids = (argumentOf(options, "avoid", "list")?.length ?? 0) > 0;
    this.pace = paceOf(brief);
    const speed = Math.min(this.pace, body.limits.speed);
    this.braking = Math.max(speed / SETTLING, speed ** 2 / body.limits.acceleration);
    const climbs = this.layout.axes === 3 && flies(body.vehicle);
    this.height = climbs ? undefined : this.layout.heights[place];
    this.cohesion = new Cohesion(graph, brief);
    this.links = new Links(graph, brief);
    this.receiver = new Receiver(brief, graph, this.braking);
    this.navigator = new Navigator(brief, this.height);
    const tolerance = argumentOf(options, "tolerance", "quantity");
    this.arrival = new Arrival(tolerance ?? 2 * body.vehicle.radius);
  }

  isDone(): boolean {
    return this.arrival.isDone;
  }

  estimate(): Position {
    const [x, y, z] = this.receiver.peak!.place;
    return [x, y, this.layout.axes === 3 ? z : this.height!];
  }

  steer(setpoint: Setpoint, perception: Perception): void {
    const { receiver, cohesion, intent, height, brief } = this;
    const { self, now } = perception;
    receiver.listen(perception);
    const here = positionOf(self);
    const { offset, velocity: turning } = cohesion.turn(this.layout.slots[brief.place], now);
    const goal = receiver.peak && add(receiver.peak.place, offset);
    if (goal && height !== undefined) goal[2] = height;

    const lead = this.escapes && goal ? this.choose(perception, goal) : undefined;
    const isLed = intent.guide !== "gradient" && lead !== undefined;
    const isAway = intent.guide === "route" && this.navigator.isDetour;
    const way = goal ? distance(here, goal) : Infinity;
    const casting = this.cast(isLed ? way < 4 * this.layout.span : undefined);
    const progress = isLed
      ? this.approach(here, lead, goal!)
      : scale(
          this.arrival.isSure && intent.guide === "route" ? STILL : (receiver.ascent ?? STILL),
          this.pace,
        );
    // A robot that is on a detour is not waited for, and the pull never outweighs a way that is clear.
    const pull = isAway ? STILL : cohesion.pull(subtract(here, offset), perception);
    let velocity = add(
      casting ? advance(casting, progress, 0.4) : progress,
      add(turning, isLed ? shorten([...pull], norm(progress) / 2) : pull),
    );
    if (height !== undefined) velocity[2] = SETTLING * (height - here[2]);
    if (this.escapes) velocity = this.giveWay(velocity, perception);
    demand(setpoint, self, shorten(velocity, brief.body.limits.speed));
    if (brief.body.vehicle.model === "unicycle") setpoint.pose[3] = self.pose[3];
    if (isAway) perception.mark("avoiding");
    this.judge(perception, goal, offset);
  }

  /** Moves on to a surer guide where the present one fails, and gives the point to make for. */
  private choose(perception: Perception, goal: Position): Position | undefined {
    const { intent, receiver, navigator, layout } = this;
    const { now } = perception;
    const toGoal = subtract(goal, positionOf(perception.self));
    const way = norm(toGoal);
    if (way < this.nearest.way - layout.span / 2) this.nearest = { way, since: now };
    if (!this.avoids || now - this.nearest.since > TRAPPED || intent.guide === "route") {
      const lead = navigator.lead(perception, goal, Math.max(this.braking, layout.span) / 2);
      if (this.avoids || navigator.isDetour || intent.guide !== "gradient") intent.guide = "route";
      if (intent.guide === "route") return lead;
    }
    const { gradient = STILL } = intent;
    const agrees = dot(gradient, toGoal) > AGREEMENT * norm(gradient) * way;
    const isClose = way < this.braking + norm(layout.slots[this.brief.place]);
    if (isClose || !agrees || receiver.isBlind) intent.guide = "estimate";
    return goal;
  }

  private approach(here: Position, lead: Position, goal: Position): Vector3 {
    const { pace, braking, navigator, intent, brief } = this;
    const left = distance(here, (intent.guide === "route" && navigator.end) || goal);
    const speed = Math.min(pace, brief.body.limits.speed) * Math.min(1, left / braking);
    return scale(subtract(lead, here), speed / (distance(here, lead) || 1));
  }

  /**
   * The velocity of a circle that brings readings from all sides, where more are needed. `isThere`
   * says whether a robot that makes for its estimate has reached that.
   */
  private cast(isThere: boolean | undefined): Vector3 | undefined {
    const { receiver, arrival, layout, escapes, brief } = this;
    const isLost = escapes && (isThere ?? !receiver.peak) && !arrival.isSure;
    this.doubt = isLost ? this.doubt + TICK : 0;
    const isBlind = receiver.isBlind && isThere === undefined && !arrival.isSure;
    if (!isBlind && this.doubt < WIDENING) return undefined;
    const { speed: most, acceleration, turnRate } = brief.body.limits;
    const radius = (layout.span / 2) * Math.min(8, 1 + this.doubt / WIDENING);
    const speed = Math.min(
      0.6 * most,
      Math.sqrt((acceleration * radius) / 2),
      (turnRate * radius) / 2,
    );
    const phase = (this.phase += (TICK * speed) / radius);
    return scale([Math.cos(phase), Math.sin(phase), 0.7 * Math.cos(2 * phase)], speed);
  }

  /** Each passes a robot that is in its way on the right, so that two never halt face to face. */
  private giveWay(wanted: Vector3, perception: Perception): Vector3 {
    const { fleet, robot } = this.brief;
    const here = positionOf(perception.self);
    let velocity = wanted;
    for (const other of perception.neighbours(1.5 * this.layout.span)) {
      const [room] = keepOutExtent(fleet.keepOut(robot, other.robot));
      const place = advance(positionOf(other), other.velocity, perception.now - other.measured);
      const [x, y] = subtract(place, here);
      const apart = Math.hypot(x, y) || room;
      const towards: Position = [x / apart, y / apart, 0];
      const closing = dot(subtract(wanted, velocityOf(other)), towards);
      const share = Math.min(1, 2 - apart / (1.25 * room));
      if (closing <= 0 || share <= 0 || dot(wanted, towards) <= 0) continue;
      const side = wanted[0] * towards[1] - wanted[1] * towards[0] < -0.2 * norm(wanted) ? -1 : 1;
      const aside = [side * towards[1] - towards[0], -side * towards[0] - towards[1], 0];
      velocity = advance(velocity, aside, 0.7 * share * closing);
    }
    return velocity;
  }

  private judge(perception: Perception, goal: Position | undefined, offset: Position): void {
    const { arrival, receiver, navigator, intent, layout, brief } = this;
    const here = positionOf(perception.self);
    const end = intent.guide === "route" ? navigator.end : goal;
    const isNear = (place: Position | undefined, within: number): boolean =>
      place !== undefined && distance(here, place) <= within;
    const reach = 2 * (norm(offset) + layout.span);
    // A robot that is shut out does not keep the others from ending.
    const isExcused = !end && this.links.hear("arrived", perception).length > 0;
    const isPlaced = isExcused || isNear(end, brief.fleet.clearanceOf(brief.robot));
    arrival.judge(
      receiver.peak,
      perception.now,
      isNear(goal, reach) || isNear(end, reach),
      isPlaced,
    );
    if (arrival.isDone) perception.say("arrived", []);
  }
}
