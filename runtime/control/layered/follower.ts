// A follower is drawn to a slot that turns with the leader, which it knows only by its messages.
import type { Brief } from "../../executor/brief.ts";
import { positionOf, type Setpoint, velocityOf } from "../../executor/driver.ts";
import type { Message, Perception, Strategy } from "../../executor/steering.ts";
import { add, advance, distance, mix, norm, type Position, scale } from "../../geometry/vector.ts";
import { directionTo, SPARE } from "../own-route.ts";
import { AT_REST, Chase } from "./chase.ts";
import { reachAlong } from "./sight.ts";
import { heardFrom, LAG, type Lead, readLead, SILENCE } from "./signals.ts";
import { type Slots, turn } from "./slots.ts";
import { Trail } from "./trail.ts";

interface Aim {
  point: Position;
  velocity: Position;
}

export class Follower implements Strategy {
  private readonly brief: Brief;
  private readonly slots: Slots;
  private readonly leader: ReadonlySet<number>;
  private readonly chase: Chase;
  private readonly clearance: number;
  /** Where the leader has been heard to be. */
  private readonly trail: Trail;
  private since: number | undefined;

  constructor(brief: Brief, slots: Slots) {
    const { leader } = slots;
    this.brief = brief;
    this.slots = slots;
    this.leader = new Set([brief.team[leader]]);
    this.chase = new Chase(brief);
    this.clearance = brief.fleet.clearanceOf(brief.robot);
    this.trail = new Trail([brief.starts[leader]]);
  }

  steer(setpoint: Setpoint, perception: Perception): void {
    const { point, velocity } = this.aimOf(perception);
    this.chase.steer(setpoint, perception, point, velocity);
    perception.say(LAG, [distance(positionOf(perception.self), point)]);
  }

  private aimOf(perception: Perception): Aim {
    const { starts, goals, place } = this.brief;
    this.since ??= perception.now;
    const message = heardFrom(perception, this.leader, this.since).at(0);
    const lead = message && readLead(message);
    if (message && lead && !lead.over) return this.follow(message, lead, perception);
    // Without a leader, a follower finds its own way.
    const waits = !lead && perception.now < this.since + SILENCE;
    return { point: (waits ? starts : goals)[place], velocity: AT_REST };
  }

  private follow(message: Message, lead: Lead, { now, chart }: Perception): Aim {
    const { brief, trail, slots, clearance } = this;
    const [age, velocity] = [now - message.measured, velocityOf(message)];
    const leader = advance(positionOf(message), velocity, age);
    trail.extend(positionOf(message), clearance);
    const travelled = trail.length + distance(trail.end, leader);
    const behind = (length: number): Position =>
      length < travelled - trail.length
        ? advance(leader, directionTo(leader, trail.end), length)
        : trail.at(travelled - length);

    const own = slots.offsets[brief.place];
    const offset = turn(own, lead.heading + age * lead.turnRate);
    const swing = advance(velocity, [-offset[1], offset[0], 0], lead.turnRate);
    // There is no place in the file until the leader has left one behind it.
    const rank = slots.file[brief.place];
    const file = lead.file * Math.min(1, travelled / rank);
    const onward = scale(trail.directionAt(travelled - rank, clearance), norm(velocity));
    const slot = mix(add(leader, offset), behind(rank), file);

    // The leader has been on its trail, so a slot that is in a wall is drawn in towards that.
    const anchor = behind(Math.max(0, -own[0]) * (1 - file) + rank * file);
    const reach = reachAlong(brief, chart, [anchor, slot], (1 + SPARE) * clearance);
    return {
      point: advance(anchor, directionTo(anchor, slot), reach),
      velocity: mix(swing, onward, file),
    };
  }
}
