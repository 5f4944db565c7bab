// Springs on a step that gives each robot its own goal. A bond rests at the distance between the
// two robots' references, so the mesh holds whatever shape the step asks for.
import type { Brief } from "../../executor/brief.ts";
import { positionOf, type Setpoint } from "../../executor/driver.ts";
import { shorten, TICK } from "../../executor/model.ts";
import { demand, pursue, RESPONSE } from "../../executor/pursuit.ts";
import type { Perception, Strategy } from "../../executor/steering.ts";
import { add, advance, distance, norm, subtract } from "../../geometry/vector.ts";
import { Drive, velocityOf } from "./drive.ts";
import { flat, type Gains, Mass } from "./mass.ts";
import { directionOf, Mates, nearestTwo, TOPIC } from "./mates.ts";

/** The goal pulls at most this many times as hard as top speed takes, or the mesh would not count. */
const HARDEST = 1.5;
/** The mesh may cancel this share of the goal's pull and no more, so only the goal is at rest. */
const HINDRANCE = 0.8;

export class FormationSprings implements Strategy {
  private readonly brief: Brief;
  private readonly gains: Gains;
  private readonly mates: Mates;
  private readonly drive: Drive;

  constructor(brief: Brief, gains: Gains) {
    this.brief = brief;
    this.gains = gains;
    this.mates = new Mates(brief);
    this.drive = new Drive(brief, gains);
  }

  steer(setpoint: Setpoint, perception: Perception): void {
    const mass = this.mesh(setpoint, perception);
    if (this.brief.timed) this.track(setpoint, perception, mass);
    else this.travel(setpoint, perception, mass);
  }

  /** Each robot tells where its reference is, and velocities are counted from the references'. */
  private mesh(setpoint: Setpoint, perception: Perception): Mass {
    const { self, now } = perception;
    const [here, wanted, pace] = [flat(self.pose), flat(setpoint.pose), flat(setpoint.velocity)];
    const [x, y] = advance(wanted, pace, TICK);
    perception.say(TOPIC, [x, y, pace[0], pace[1]]);

    const mass = new Mass(this.gains.friction);
    const heard = this.mates.listen(perception).mates.filter(({ notes }) => TOPIC in notes);
    for (const { robot, pose, velocity, measured, notes } of nearestTwo(heard, here)) {
      const [slot, drift] = [flat(notes[TOPIC]), flat(notes[TOPIC].slice(2))];
      const offset = subtract(advance(flat(pose), drift, now - measured), here);
      const rest = distance(advance(slot, drift, now - measured), wanted);
      const towards = directionOf(offset, robot - self.robot);
      mass.tie(towards, norm(offset) - rest, this.gains.mesh, subtract(flat(velocity), drift));
    }
    return mass;
  }

  private track(setpoint: Setpoint, { self }: Perception, mass: Mass): void {
    const { brief, gains } = this;
    const pace = flat(setpoint.velocity);
    const offset = subtract(flat(setpoint.pose), flat(self.pose));
    mass.anchor(directionOf(offset), norm(offset), gains.goal);
    const correction = velocityOf(brief, gains, mass, subtract(flat(self.velocity), pace));
    const [x, y] = advance(add(pace, correction), setpoint.acceleration, RESPONSE);
    demand(setpoint, self, [x, y, pursue(setpoint, self)[2]]);
  }

  private travel(setpoint: Setpoint, perception: Perception, mass: Mass): void {
    const { brief, gains, drive } = this;
    const { stiffness, damping } = gains.goal;
    const goal = positionOf(setpoint);
    const detour = drive.wayfinder.detour(perception, goal);
    const offset = flat(subtract(detour?.corner ?? goal, positionOf(perception.self)));
    const { speed, acceleration } = brief.body.limits;
    const cruising = (speed * (gains.friction + damping)) / stiffness;
    const longest = HARDEST * Math.max(cruising, speed ** 2 / acceleration);
    const stretch = Math.min(longest, detour?.length ?? norm(offset));
    mass.pull = shorten(mass.pull, HINDRANCE * stiffness * stretch);
    mass.anchor(directionOf(offset), stretch, gains.goal);
    drive.steer(setpoint, perception, mass, goal, detour);
    if (stretch > brief.body.vehicle.radius / 2) drive.head(setpoint, perception);
  }
}
