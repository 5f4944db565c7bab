// Zamzam, "A Novel Coordination Framework for Multi-Robot Systems" (2019), chapter 5.
import { formatLength } from "../../compiler/ir/format.ts";
import { argumentOf, type Arguments } from "../../compiler/ir/value.ts";
import { flies } from "../../compiler/ir/vehicle.ts";
import { breadthOf } from "../control/springs/ring.ts";
import type { Brief, Remark, StrategyKind } from "../executor/brief.ts";
import { type Setpoint, velocityOf } from "../executor/driver.ts";
import { TICK } from "../executor/model.ts";
import { demand, pursue } from "../executor/pursuit.ts";
import type { Perception, Strategy } from "../executor/steering.ts";
import { advance, distance, dot, type Position } from "../geometry/vector.ts";
import { type Contact, contactsOf, TOPIC, wallsOf } from "./shell-contacts.ts";
import { standingNear } from "./surroundings.ts";

/** The thesis's beta. */
const SAFETY = 1.5;
/** The share of the room at a goal that a shell of the default size may fill. */
const FILL = 0.9;
/** Shells that close at less than this share of top speed lean on each other, and do not bounce. */
const GENTLE = 0.05;

/** The velocity that a bounce leaves, and the unit vector that leads away from what was hit. */
interface Bounce {
  velocity: Position;
  away: Position;
  time: number;
}

export const shells: StrategyKind = {
  make: (given, brief) => new Shell(given, brief),
  review(given, brief): Remark[] {
    const radius = argumentOf(given, "radius", "quantity");
    // Where a search will end is not known.
    if (radius === undefined || brief.verb === "seek") return [];
    const room = Math.min(...brief.team.map((_, place) => roomAtGoal(brief, place, radius)));
    if (room >= radius - 1e-6) return [];
    return [
      {
        code: "goals-too-close",
        severity: "warning",
        message: `shells of radius ${formatLength(radius)} keep the robots from their goals, which have room for ${formatLength(room)}`,
        ...(given.radius.span && { span: given.radius.span }),
        hint: "make the shells smaller, leave out their `radius`, or give the goals more room",
        details: { found: room, needed: radius },
      },
    ];
  },
};

class Shell implements Strategy {
  private readonly brief: Brief;
  private readonly radius: number;
  private readonly isElastic: boolean;
  private readonly rebound: number;
  private readonly hold: number;
  private bounce: Bounce | undefined;

  constructor(given: Arguments, brief: Brief) {
    this.brief = brief;
    this.radius = argumentOf(given, "radius", "quantity") ?? defaultRadius(brief);
    this.isElastic = argumentOf(given, "response", "choice") === "elastic";
    this.rebound = argumentOf(given, "rebound", "quantity")!;
    this.hold = argumentOf(given, "hold", "quantity")!;
  }

  steer(setpoint: Setpoint, perception: Perception): void {
    const { self, now } = perception;
    const velocity = velocityOf(self);
    perception.say(TOPIC, [this.radius]);
    const contacts = contactsOf(this.brief, perception, this.radius);
    for (const other of new Set(contacts.map(({ robot }) => robot)))
      perception.mark("shell", other);

    if (this.bounce && this.isSpent(this.bounce, velocity, now)) this.bounce = undefined;
    this.bounce ??= this.collide(contacts, velocity, now);
    if (!this.bounce && contacts.length === 0) return;

    // Shells that touch slide over each other, whatever the control asks for.
    const asked = this.bounce?.velocity ?? pursue(setpoint, self);
    let wanted = asked;
    for (const contact of contacts) {
      const least = this.isElastic ? Math.min(0, dot(contact.velocity, contact.away)) : 0;
      const lack = least - dot(wanted, contact.away);
      if (lack > 0) wanted = advance(wanted, contact.away, lack);
    }
    if (this.bounce || wanted !== asked) demand(setpoint, self, wanted);
  }

  /** Of several collisions at once, the hardest is answered. */
  private collide(contacts: Contact[], velocity: Position, time: number): Bounce | undefined {
    let hardest = GENTLE * this.brief.body.limits.speed;
    let bounce: Bounce | undefined;
    for (const { away, velocity: other, yields } of contacts) {
      const own = dot(velocity, away);
      const closing = (this.isElastic ? dot(other, away) : 0) - own;
      if (closing <= hardest) continue;
      // (5.2) for equal masses, and for an infinite one; (5.5).
      const factor = this.isElastic ? (yields ? 1 : 2) : 1 + this.rebound;
      hardest = closing;
      bounce = { velocity: advance(velocity, away, factor * closing), away, time };
    }
    return bounce;
  }

  /** A real robot takes time to reach its new velocity, so a bounce lasts until it all but has. */
  private isSpent(
    { velocity: after, away, time }: Bounce,
    velocity: Position,
    now: number,
  ): boolean {
    const { speed, acceleration } = this.brief.body.limits;
    if (now < time + this.hold - TICK / 2) return false;
    const lack = dot(after, away) - dot(velocity, away);
    return lack <= GENTLE * speed || now >= time + this.hold + (2 * speed) / acceleration;
  }
}

function defaultRadius(brief: Brief): number {
  const { fleet, robot, place } = brief;
  const needed = Math.max(fleet.clearanceOf(robot), breadthOf(fleet.keepOut(robot, robot)) / 2);
  return FILL * roomAtGoal(brief, place, (SAFETY * needed) / FILL);
}

/** The radius of the largest shells, up to `most`, that leave a robot free at its goal. */
function roomAtGoal({ goals, team, chart, fleet }: Brief, place: number, most: number): number {
  const goal = goals[place];
  const walls = wallsOf(fleet.bounds, goal, flies(fleet.vehicleOf(team[place])));
  const standing = standingNear(chart, goal, most);
  return goals.reduce(
    (room, other, at) => (at === place ? room : Math.min(room, distance(goal, other) / 2)),
    Math.min(most, ...[...walls, ...standing].map((each) => each.distance)),
  );
}
