import { TICK } from "../executor/model.ts";
import type { Message } from "../executor/steering.ts";
import { distance, dot, norm, type Position, scale, subtract } from "../geometry/vector.ts";
import { type Bulletin, bulletinOf, findPact, keyOf, standingAt, TOPIC } from "./bulletin.ts";
import type { Allowances, Post } from "./contract.ts";
import { Pact, type Wall } from "./pact.ts";
import { type Pairing, spareBetween } from "./pairing.ts";
import { oldestOf } from "./padding.ts";
import type { Room } from "./room.ts";
import {
  betterWall,
  firstWall,
  giveWay,
  type Meeting,
  normalAcross,
  type Shape,
  thicknessOf,
} from "./siting.ts";
import type { Trail } from "./trail.ts";

/** Seconds beyond the allowances for which a silent robot keeps its walls. Waiting is always safe. */
export const GRACE = 1.5;
const ROUNDING = 1e-6;

/** Whether a robot that was last heard of at some time is given up. */
function isSilent(heard: number, now: number, { latency, outage }: Allowances): boolean {
  return now - heard > latency + outage + GRACE;
}

/** What one robot's guard knows of another robot, and has agreed with it. */
export class Peer {
  readonly robot: number;
  readonly pairing: Pairing;
  bulletin: Bulletin;
  /** It is heard, but no guard speaks for it. */
  isUnguarded = false;
  /** It is near enough for a wall to be worth offering. */
  isNear = false;
  private readonly post: Post;
  private readonly began: number;
  /** One for each of the pairing's shapes. */
  private readonly pacts: Pact[];

  /** `began` is the time of the guard's first tick. */
  constructor(post: Post, robot: number, pairing: Pairing, began: number) {
    this.post = post;
    this.robot = robot;
    this.pairing = pairing;
    this.began = began;
    const [own, other] = [post.starts[post.robot], post.starts[robot]];
    const [opens, isNear] = [post.robot < robot, spareBetween(pairing, own, other) < pairing.near];
    this.bulletin = standingAt(other, began);
    this.pacts = pairing.shapes.map(
      (shape) => new Pact(opens, isNear ? firstWall(shape, own, other, opens) : undefined),
    );
  }

  /** The two are too far apart to meet before the other hears that their walls are down. */
  part(): void {
    for (const pact of this.pacts) pact.lapse();
  }

  hear(message: Message, trail: Trail): void {
    if (message.measured <= Math.max(this.bulletin.time, this.began + ROUNDING)) return;
    const note = message.notes[TOPIC] as readonly number[] | undefined;
    this.bulletin = bulletinOf(message);
    this.isUnguarded = !note;
    for (let shape = 0; note && shape < this.pacts.length; shape++) {
      const at = findPact(note, keyOf(this.post.robot, shape));
      if (at >= 0) this.pacts[shape].read(note, at, trail);
    }
  }

  /** Keeps the robot off this one. */
  confine(room: Room, now: number): void {
    const { bulletin, pairing, pacts, post } = this;
    const isGone = this.isUnguarded || isSilent(bulletin.time, now, post.allowances);
    for (let index = 0; index < pacts.length; index++) {
      const shape = pairing.shapes[index];
      const pact = pacts[index];
      // Until the robot is clear of the column, the old wall is what keeps the two apart.
      if (isGone && this.skirtColumn(room, shape)) pact.lapse();
      const { agreed, offer } = pact;
      if (agreed) this.keepBehind(room, agreed);
      if (offer) this.keepBehind(room, offer);
      if (isGone) continue;
      if (!agreed) this.skirtReach(room, shape, now);
      // Only a bad start puts a robot within another's keep-out.
      else if (agreed.thickness < this.leastThickness(shape, agreed))
        room.exits.push(scale(agreed.normal, -1));
    }
  }

  /** Gives up ground, makes any offer that is due, and adds the pacts to the robot's note. */
  negotiate(note: number[], own: Pick<Meeting, "trail" | "speed" | "wish">, now: number): void {
    const { bulletin: other, pairing, post } = this;
    const { horizon, creep, shapes } = pairing;
    const { trail, speed, wish } = own;
    const listens = !this.isUnguarded && !isSilent(other.time, now, post.allowances);
    const lag = 2 * (now - other.time) + TICK;
    const meeting: Meeting = { trail, speed, wish, other, lag, horizon, creep };
    for (let index = 0; index < shapes.length; index++) {
      const pact = this.pacts[index];
      if (listens && pact.hasTurn) {
        const wall = this.isNear ? betterWall(shapes[index], meeting, pact.agreed) : undefined;
        if (wall || pact.owesAnswer) pact.pass(wall);
      }
      if (pact.agreed) giveWay(pact.agreed, meeting);
      note.push(keyOf(this.robot, index));
      pact.write(note);
    }
  }

  private leastThickness(shape: Shape, { normal }: Wall): number {
    return thicknessOf(shape, normal) - shape.padding - ROUNDING;
  }

  private keepBehind(room: Room, { normal, limit }: Wall): void {
    const { wish } = this.bulletin;
    const { creep } = this.pairing;
    const holder = norm(wish) > creep ? "coming" : "standing";
    room.fence(
      normal,
      limit - dot(normal, room.pivot),
      dot(normal, wish) > creep ? undefined : holder,
    );
  }

  /** The radius about its last place of all that it may have claimed, so many seconds later. */
  private spreadAfter(seconds: number): number {
    const { spread, velocity } = this.bulletin;
    return Math.max(spread, this.pairing.brakes.reachAfter(norm(velocity), seconds));
  }

  /** The rule for a pair with no wall: claim nothing that the other may have claimed by now. */
  private skirtReach(room: Room, shape: Shape, now: number): void {
    const { place, time } = this.bulletin;
    const spread = this.spreadAfter(Math.max(0, now - time) + TICK) + room.brakes.sag;
    const offset = subtract(place, room.pivot);
    if (distance(place, room.pivot) > spread + this.pairing.extent + room.reach) return;
    const normal = normalAcross(shape.radii, offset, spread + shape.padding);
    const gap = dot(normal, offset) - spread - thicknessOf(shape, normal);
    room.isShut ||= gap < 0;
    room.fence(normal, gap);
  }

  /** Keeps off the space in which its failsafe stops and lands it. False if the robot is in that. */
  private skirtColumn(room: Room, shape: Shape): boolean {
    // A robot that is cut off goes on until it finds that it hears nobody.
    const { allowances } = this.post;
    const blind = this.bulletin.isHalted ? allowances.outage : 2 * oldestOf(allowances);
    const spread = this.spreadAfter(blind) + room.brakes.sag;
    const [x, y, z] = subtract(this.bulletin.place, room.pivot);
    const offset: Position = [x, y, Math.min(0, z)];
    const normal = normalAcross(shape.radii, offset, spread + shape.padding);
    const gap = dot(normal, offset) - spread - thicknessOf(shape, normal);
    room.fence(normal, gap, "standing");
    if (gap < -shape.padding) room.escape = scale(normal, -1);
    return gap >= -shape.padding;
  }
}
