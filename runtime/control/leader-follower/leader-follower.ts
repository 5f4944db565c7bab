// Each robot tracks the one before it at a fixed offset, and the first a virtual leader.
import { type Arguments, argumentOf } from "../../../compiler/ir/value.ts";
import type { Brief, StrategyKind } from "../../executor/brief.ts";
import { positionOf, type RobotState, type Setpoint, velocityOf } from "../../executor/driver.ts";
import { clamp, EFFORT, headingOf, TICK } from "../../executor/model.ts";
import { demandTwist } from "../../executor/pursuit.ts";
import type { Perception, Strategy } from "../../executor/steering.ts";
import { dot, norm, subtract, wrapAngle } from "../../geometry/vector.ts";
import { type Intent, intentOf } from "../../seeking/intent.ts";
import { Listener } from "../graph.ts";
import { type Gains, gainsOf, type Lead, track } from "./law.ts";
import { VirtualLeader } from "./virtual-leader.ts";

const TOPIC = "convoy";
/** In radii: the lag at which the virtual leader begins to slow for its robot, and for any other. */
const [LEASH, LONG_LEASH] = [1, 8];
/** Radians a second by which a robot turns faster than it asked to, when the guard has it look round. */
const LOOKING = 0.5;
/** Radians within which it faces as it did before a look, and the seconds in which it closes that. */
const [FACING, SWING] = [0.03, 0.1];

export const leaderFollower: StrategyKind = {
  independent: true,
  make: (given, brief) => new Follower(given, brief),
};

class Follower implements Strategy {
  private readonly brief: Brief;
  private readonly intent: Intent;
  private readonly gains: Gains;
  private readonly tracks: string;
  private readonly listener = new Listener();
  /** The virtual leader, which the first robot keeps. */
  private readonly leader: VirtualLeader | undefined;
  private began: number | undefined;
  private asked = 0;
  /** The yaw to go back to, while the guard turns the robot on the spot. */
  private facing: number | undefined;
  /** It has avoided something, and is not yet back in its place. */
  private isRejoining = false;

  constructor(given: Arguments, brief: Brief) {
    [this.brief, this.intent, this.gains] = [brief, intentOf(brief), gainsOf(given)];
    this.tracks = argumentOf(given, "tracks", "choice")!;
    const pieces =
      brief.place === 0 && !brief.timed && this.tracks !== "goal" ? brief.course() : [];
    if (pieces.length > 0) this.leader = new VirtualLeader(pieces, brief.body.limits);
  }

  isOnItsWay(): boolean {
    return this.leader?.isOver === false;
  }

  steer(setpoint: Setpoint, perception: Perception): void {
    const { self, now } = perception;
    const { intent, brief } = this;
    const { radius } = brief.body.vehicle;
    const lead = this.leadOf(perception);
    const lag = Math.hypot(lead.x - self.pose[0], lead.y - self.pose[1]);
    intent.aim = [lead.x, lead.y, self.pose[2]];
    this.isRejoining = intent.isAvoiding || (this.isRejoining && lag > radius);

    const isStanding = lead.speed === 0 && lead.turnRate === 0;
    const isAstray = this.isRejoining || (isStanding && lag > radius / 4);
    const time = now - (this.began ??= now);
    const [speed, turnRate] =
      this.faceAgain(self) ??
      track(this.gains, isAstray ? pointedAt(lead, self) : lead, self.pose, time);
    this.asked = clamp(turnRate, EFFORT * brief.body.limits.turnRate);
    demandTwist(setpoint, self, this.isRejoining ? Math.max(0, speed) : speed, turnRate);

    // As in his section 3.4, one that is out of its place passes on where it should be.
    const isInPlace =
      this.tracks === "chain" && !isAstray && lag < radius && this.facing === undefined;
    const passed = isInPlace ? leadFrom(self) : lead;
    const waitFor = intent.isAvoiding ? 0 : lag;
    perception.say(TOPIC, [passed.x, passed.y, passed.yaw, passed.speed, passed.turnRate, waitFor]);
    this.advanceLeader(waitFor, perception);
  }

  /** Where the robot should be. With nobody to follow, that is its goal. */
  private leadOf(perception: Perception): Lead {
    const { leader } = this;
    const { timed, team, place, goals, starts } = this.brief;
    if (timed) return leadFrom(perception.reference);
    if (leader) return leadFrom(leader.state);
    const standing = ([x, y]: readonly number[]): Lead => {
      return { x, y, yaw: perception.self.pose[3], speed: 0, turnRate: 0 };
    };
    const ahead =
      this.tracks === "goal"
        ? []
        : this.heard(perception).filter(({ robot }) => team.indexOf(robot) < place);
    const last = ahead.toSorted((a, b) => team.indexOf(a.robot) - team.indexOf(b.robot)).at(-1);
    if (!last) return standing(goals[place]);
    if (!last.notes[TOPIC]) return standing(starts[place]);
    const [x, y, yaw, speed, turnRate] = last.notes[TOPIC];
    const offset = subtract(goals[place], goals[team.indexOf(last.robot)]);
    const [age, [cos, sin]] = [perception.now - last.measured + TICK, headingOf(yaw)];
    const [east, north] = [x + age * speed * cos + offset[0], y + age * speed * sin + offset[1]];
    return { x: east, y: north, yaw: yaw + age * turnRate, speed, turnRate };
  }

  private heard(perception: Perception): ReturnType<Perception["neighbours"]> {
    return perception
      .neighbours(Infinity)
      .filter(
        (other) =>
          this.brief.team.includes(other.robot) && !this.listener.isSilent(other, perception.now),
      );
  }

  /** It waits for robots that are held up, and goes on through whatever they are going round. */
  private advanceLeader(lag: number, perception: Perception): void {
    const { leader } = this;
    if (!leader) return;
    const { radius } = this.brief.body.vehicle;
    const others = this.heard(perception).map(({ notes }) => (notes[TOPIC]?.[5] ?? 0) / LONG_LEASH);
    const strain = Math.max(lag / (this.isRejoining ? LONG_LEASH / 2 : LEASH), ...others) / radius;
    const isLooking = this.facing !== undefined && !this.intent.isAvoiding;
    leader.advance(isLooking ? 0 : Math.min(1, Math.max(0, 2 - strain)));
  }

  /** The law would drive off at whatever heading a look ended on, and take seconds to come round. */
  private faceAgain(self: RobotState): [number, number] | undefined {
    const [yaw, turnRate] = [self.pose[3], self.velocity[3]];
    if (this.intent.isAvoiding) this.facing = undefined;
    else if (norm(velocityOf(self)) === 0 && turnRate - this.asked > LOOKING)
      this.facing ??= yaw - TICK * turnRate;
    else if (Math.abs(wrapAngle(this.facing! - yaw)) < FACING) this.facing = undefined;
    return this.facing === undefined ? undefined : [0, wrapAngle(this.facing - yaw) / SWING];
  }
}

function leadFrom(state: Pick<RobotState, "pose" | "velocity">): Lead {
  const [[x, y], yaw] = [positionOf(state), state.pose[3]];
  return { x, y, yaw, speed: dot(state.velocity, headingOf(yaw)), turnRate: state.velocity[3] };
}

/** For going from point to point, the heading that is wanted is the bearing of the place. */
function pointedAt(lead: Lead, { pose }: RobotState): Lead {
  const yaw = Math.atan2(lead.y - pose[1], lead.x - pose[0]);
  return { ...lead, yaw, speed: lead.speed * Math.cos(lead.yaw - pose[3]), turnRate: 0 };
}
