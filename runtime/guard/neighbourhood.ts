import { positionOf, type RobotState, velocityOf } from "../executor/driver.ts";
import { TICK } from "../executor/model.ts";
import type { Perception } from "../executor/steering.ts";
import { norm, type Position } from "../geometry/vector.ts";
import { beginNote, TOPIC } from "./bulletin.ts";
import type { Post } from "./contract.ts";
import { type Pairing, pairingsOf, spareBetween } from "./pairing.ts";
import { isSilent, Peer } from "./peer.ts";
import type { Room } from "./room.ts";
import type { Trail } from "./trail.ts";

/** A robot that loses every other within this many seconds takes the fault to be its own. */
const AT_ONCE = 0.5;
/** A wall is taken down at this many times the distance at which one is put up. */
const PARTING = 1.1;

/** The other robots that one robot's guard must mind. */
export class Neighbourhood {
  /** Those that are near. The robot has no wall with any other. */
  present: Peer[] = [];
  private readonly post: Post;
  private readonly trail: Trail;
  private readonly began: number;
  private readonly pairings: Pairing[];
  private readonly range: number;
  private readonly peers = new Map<number, Peer>();

  /** `began` is the time of the guard's first tick. */
  constructor(post: Post, trail: Trail, began: number) {
    const { robot, starts } = post;
    this.post = post;
    this.trail = trail;
    this.began = began;
    this.pairings = pairingsOf(post);
    const kinds = [...new Set(this.pairings)];
    this.range = Math.max(...kinds.map(({ extent, near }) => extent + PARTING * near));
    starts.forEach((start, other) => {
      const pairing = this.pairings[other];
      const isNear = other !== robot && spareBetween(pairing, starts[robot], start) < pairing.near;
      if (isNear) this.present.push(this.peerOf(other));
    });
  }

  listen(perception: Perception, place: Position): void {
    const present: Peer[] = [];
    for (const message of perception.neighbours(this.range)) {
      const { robot, pose } = message;
      const pairing = this.pairings[robot];
      const spare = spareBetween(pairing, place, [pose[0], pose[1], pose[2]]);
      if (spare >= PARTING * pairing.near) continue;
      const peer = this.peerOf(robot);
      peer.hear(message, this.trail);
      peer.isNear = spare < pairing.near;
      present.push(peer);
    }
    for (const peer of this.present) if (!present.includes(peer)) peer.part();
    this.present = present;
  }

  /** The others will take this robot to have stopped, so it must. */
  isCutOff(perception: Perception): boolean {
    const { now } = perception;
    const { allowances, fleet } = this.post;
    const isLate = (heard: number): boolean =>
      now - heard > allowances.latency + allowances.outage + AT_ONCE + TICK;
    if (fleet.count < 3 || !this.present.every(({ bulletin }) => isLate(bulletin.time)))
      return false;
    if (!this.present.some(({ bulletin }) => isSilent(bulletin.time, now + AT_ONCE, allowances))) {
      return false;
    }
    const times = perception.neighbours(Infinity).map(({ measured }) => measured);
    const last = times.reduce((most, time) => Math.max(most, time), -Infinity);
    const lostThen = times.filter((time) => time >= last - allowances.outage - AT_ONCE);
    return isLate(last) && lostThen.length > 1;
  }

  confine(room: Room, now: number): void {
    for (const peer of this.present) peer.confine(room, now);
  }

  /** The trail must hold this tick's claim. */
  speak(perception: Perception, next: RobotState, wish: Position): void {
    const own = { trail: this.trail, speed: norm(velocityOf(next)), wish };
    const note = beginNote(this.trail, positionOf(next), wish);
    for (const peer of this.present) peer.negotiate(note, own, perception.now);
    perception.say(TOPIC, note);
  }

  private peerOf(robot: number): Peer {
    let peer = this.peers.get(robot);
    if (!peer) {
      peer = new Peer(this.post, robot, this.pairings[robot], this.began);
      this.peers.set(robot, peer);
    }
    return peer;
  }
}
