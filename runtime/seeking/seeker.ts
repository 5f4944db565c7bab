// One robot's search. It climbs the gradient in formation, as in Mohr's thesis, until that would
// not do: then it makes for its slot about the place that the readings point to.
import { type Arguments, argumentOf } from "../../compiler/ir/value.ts";
import { flies } from "../../compiler/ir/vehicle.ts";
import type { Vector3 } from "../../compiler/ir/world.ts";
import { Cohesion } from "../control/cohesion.ts";
import { Links } from "../control/graph.ts";
import type { Brief } from "../executor/brief.ts";
import { positionOf, type Setpoint, velocityOf } from "../executor/driver.ts";
import { shorten } from "../executor/model.ts";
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
import { Casting, sweep } from "./casting.ts";
import { giveWay } from "./give-way.ts";
import { type Intent, intentOf } from "./intent.ts";
import { type Layout, layoutOf, paceOf } from "./layout.ts";
import { Navigator } from "./navigator.ts";
import { Receiver } from "./receiver.ts";

/** Seconds without getting nearer, after which the avoidance is taken to have trapped the robot. */
const TRAPPED = 6;
/** A gradient whose cosine with the way to the estimate is less than this is not followed. */
const AGREEMENT = 0.8;
/** The share of its way to a level or a slot that a robot makes up in a second. */
const SETTLING = 1.25;
/** The share of its progress that a robot keeps up while it circles. */
const WHILE_CASTING = 0.4;
const STILL: Position = [0, 0, 0];

/** The arguments of the step's `consensus`, if that is its control. */
function consensusIn(options: Arguments): Arguments {
  const control = argumentOf(options, "control", "backend");
  return control?.name === "consensus" ? control.arguments : {};
}

export class Seeker implements Strategy {
  private readonly brief: Brief;
  private readonly layout: Layout;
  private readonly intent: Intent;
  private readonly cohesion: Cohesion;
  private readonly links: Links;
  private readonly receiver: Receiver;
  private readonly navigator: Navigator;
  private readonly casting: Casting;
  private readonly arrival: Arrival;
  private readonly escapes: boolean;
  private readonly avoids: boolean;
  private readonly pace: number;
  private readonly braking: number;
  /** Absent where the robot searches in space. */
  private readonly height: number | undefined;
  private nearest = { way: Infinity, since: Infinity };

  constructor(brief: Brief) {
    const { options, body, place } = brief;
    const graph = consensusIn(options);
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
    this.casting = new Casting(body.limits, this.layout.span / 2);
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
    const casting = this.cast(isLed, way);
    // Where there is no way to a source that is surely known, climbing would only press on the wall.
    const isShutOut = intent.guide === "route" && this.arrival.isSure;
    const ascent = (!isShutOut && receiver.ascent) || STILL;
    const progress = isLed ? this.approach(here, lead, goal!) : scale(ascent, this.pace);
    // A robot that is on a detour is not waited for, and the pull never outweighs a way that is clear.
    const pull = isAway ? STILL : cohesion.pull(subtract(here, offset), perception);
    let velocity = add(
      casting ? advance(casting, progress, WHILE_CASTING) : progress,
      add(turning, isLed ? shorten([...pull], norm(progress) / 2) : pull),
    );
    if (height !== undefined) velocity[2] = SETTLING * (height - here[2]);
    if (this.escapes) velocity = giveWay(velocity, brief, perception);
    if (this.navigator.isBlinkered && isAway) velocity = sweep(velocity, now, brief.body.limits);
    demand(setpoint, self, shorten(velocity, brief.body.limits.speed));
    if (brief.body.vehicle.model === "unicycle") setpoint.pose[3] = self.pose[3];
    if (isAway) perception.mark("avoiding");
    this.judge(perception, goal, offset, turning);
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
      if (this.avoids || !lead || navigator.isDetour || intent.guide !== "gradient")
        intent.guide = "route";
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

  /** The velocity of a circle, where readings from more sides are needed. */
  private cast(isLed: boolean, way: number): Vector3 | undefined {
    const { receiver, arrival, layout, escapes } = this;
    const isLost = escapes && !arrival.isSure && (!receiver.peak || way < 4 * layout.span);
    const isBlind = receiver.isBlind && !isLed && !(arrival.isSure && way < layout.span);
    return this.casting.velocity(isBlind, isLost);
  }

  private judge(
    perception: Perception,
    goal: Position | undefined,
    offset: Position,
    turning: Position,
  ): void {
    const { arrival, receiver, navigator, intent, layout, brief } = this;
    const here = positionOf(perception.self);
    const end = intent.guide === "route" ? navigator.end : goal;
    const isNear = (place: Position | undefined, within: number): boolean =>
      place !== undefined && distance(here, place) <= within;
    const reach = 2 * (norm(offset) + layout.span);
    // A robot that is shut out does not keep the others from ending.
    const isExcused = !end && this.links.hear("arrived", perception).length > 0;
    arrival.judge(receiver.peak, perception.now, {
      isNear: isNear(goal, reach) || isNear(end, reach),
      isPlaced: isExcused || isNear(end, brief.fleet.clearanceOf(brief.robot)),
      isStill: distance(velocityOf(perception.self), turning) <= this.pace / 10,
    });
    if (arrival.isDone) perception.say("arrived", []);
  }
}
