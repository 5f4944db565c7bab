// The guard keeps one thing true: all that a robot has claimed, which is its path and the stretch in
// which it would stop, is clear of what stands still and of every other robot's claims. Braking
// claims nothing new, so it is always allowed. docs/guard.md has the argument.
import { positionOf, type RobotState, velocityOf } from "../executor/driver.ts";
import { integrate, TICK } from "../executor/model.ts";
import type { Perception } from "../executor/steering.ts";
import { mix, norm, type Position } from "../geometry/vector.ts";
import { Brakes, pivotOf } from "./brakes.ts";
import type { Gait, Guard, Post, Verdict } from "./contract.ts";
import { Correction, type Move } from "./correction.ts";
import { Lookout } from "./lookout.ts";
import { Neighbourhood } from "./neighbourhood.ts";
import { oldestOf } from "./padding.ts";
import { Room } from "./room.ts";
import { Scout } from "./scout.ts";
import { Surroundings } from "./surroundings.ts";
import { Swerve } from "./swerve.ts";
import { Trail } from "./trail.ts";
import { easeOut, wishOf } from "./wish.ts";

/** The standard deviations by which a fix may be off before the robot is taken to be astray. */
const DEVIATIONS = 5;
const STILL: Position = [0, 0, 0];

export function createGuard(post: Post): Guard {
  return new ClaimGuard(post);
}

class ClaimGuard implements Guard {
  private readonly post: Post;
  private readonly brakes: Brakes;
  private readonly trail: Trail;
  private readonly surroundings: Surroundings;
  private readonly lookout: Lookout;
  private readonly swerve: Swerve;
  private readonly scout: Scout | undefined;
  private intent = STILL;
  private neighbourhood: Neighbourhood | undefined;
  private began = Infinity;
  /** The age of the freshest telemetry yet. The rest of the latency is taken to be on the way out. */
  private inward = Infinity;

  constructor(post: Post) {
    this.post = post;
    this.brakes = new Brakes(post.fleet.vehicleOf(post.robot), post.allowances.outage);
    this.trail = new Trail(post.starts[post.robot]);
    this.surroundings = new Surroundings(post);
    this.swerve = new Swerve(post.allowances.latency);
    this.lookout = new Lookout(this.surroundings);
    this.scout = post.scouts ? new Scout(post) : undefined;
  }

  protect(next: RobotState, given: Gait, perception: Perception): Verdict {
    const { self, now } = perception;
    const { trail, brakes, surroundings } = this;
    const { body } = given;
    const gait = { body, vertical: given.vertical || surroundings.isLow(self.pose[2]) };
    this.began = Math.min(this.began, now);
    const neighbourhood = (this.neighbourhood ??= new Neighbourhood(this.post, trail, now));
    const fix = this.judgeTelemetry(perception);
    neighbourhood.listen(perception, positionOf(self));

    let wish = wishOf(self, next, given);
    const fastest = Math.max(norm(wish), norm(velocityOf(self)) + body.limits.acceleration * TICK);
    const patience = this.post.allowances.latency;
    const room = new Room(pivotOf(self), brakes, fastest * (brakes.timeAt(fastest) + patience));
    surroundings.confine(room, perception, given.vertical ?? false);
    neighbourhood.confine(room, now);
    const correction = new Correction(self, gait, room);

    // A robot that is heard but strays, or that hears no other, is still safer on the floor.
    const lands = gait.vertical && next.velocity[2] <= 0;
    const isUnsure = fix === "astray" || neighbourhood.isCutOff(perception);
    let verdict: Verdict = "passed";
    if (fix === "stale" || (isUnsure && !lands)) {
      [verdict, wish] = ["stopped", STILL];
      put(next, self, { velocity: correction.braked, turnRate: 0 });
    } else {
      const urge = this.urge(wish, gait, room, perception);
      const isSafe = correction.accepts(next);
      const mayTurn = given.wish && !gait.vertical && !urge;
      const detour = mayTurn ? this.swerve.detour(wish, isSafe, room, body) : undefined;
      if (urge || detour || !isSafe) {
        [verdict, wish] = ["changed", urge ?? detour ?? wish];
        put(next, self, correction.towards(wish, next.velocity[3] || 0));
      }
      const { pivot } = room;
      const turnRate = this.scout?.review(
        pivot,
        brakes.stopFrom(pivot, velocityOf(next)),
        perception,
      );
      if (turnRate !== undefined) {
        verdict = "changed";
        put(next, self, { velocity: correction.braked, turnRate });
      }
    }

    trail.claim(now + TICK, positionOf(next), brakes.stopFrom(room.pivot, velocityOf(next)));
    // The others act on it a latency later, so it must not change much faster than that.
    this.intent = mix(this.intent, wish, TICK / (TICK + this.post.allowances.latency));
    neighbourhood.speak(perception, next, this.intent, verdict === "stopped");
    return verdict;
  }

  /** What the robot must do in place of its wish, to get out of a margin or of something's way. */
  private urge(
    wish: Position,
    gait: Gait,
    room: Room,
    perception: Perception,
  ): Position | undefined {
    const dodge = this.lookout.dodge(wish, gait, perception, this.neighbourhood!.present, room);
    return gait.vertical ? dodge : (easeOut(dodge ?? wish, room, gait.body) ?? dodge);
  }

  /** A fix that is fresh and on the trail lets go of the trail before it. */
  private judgeTelemetry({ now, measured }: Perception): "good" | "stale" | "astray" {
    const { robot, fleet, allowances } = this.post;
    const { latency, noise } = allowances;
    const age = now - measured.measured;
    if (!(age <= oldestOf(allowances))) return "stale";
    // The robot may still have been on its way to where the guard found it.
    if (measured.measured < this.began) return "good";
    const leeway = fleet.vehicleOf(robot).trackingError + this.surroundings.padding;
    if (!this.trail.passes(positionOf(measured), leeway + DEVIATIONS * noise)) return "astray";
    this.inward = Math.min(this.inward, age);
    this.trail.confirm(measured.measured - Math.max(0, latency - this.inward));
    return "good";
  }
}

function put(next: RobotState, self: RobotState, { velocity, turnRate }: Move): void {
  next.pose.set(self.pose);
  next.velocity.set(self.velocity);
  integrate(next, velocity, turnRate);
  next.pose[2] = Math.max(0, next.pose[2]);
}
