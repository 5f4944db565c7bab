import { TICK } from "../executor/model.ts";
import type { Perception } from "../executor/steering.ts";
import { distance, type Position } from "../geometry/vector.ts";
import { beginNote, TOPIC } from "./bulletin.ts";
import type { Post } from "./contract.ts";
import { type Pairing, pairingsOf } from "./pairing.ts";
import { areNear, isSilent, PARTING, Peer } from "./peer.ts";
import type { Room } from "./room.ts";
import type { Trail } from "./trail.ts";

/** A robot that loses every other within this many seconds takes the fault to be its own. */
const AT_ONCE = 0.5;

/** The other robots that one robot's guard must mind. */
export class Neighbourhood {
  /** Those that are near, or with which the robot still has a pact. */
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
    this.range = Math.max(...[...new Set(this.pairings)].map(({ extent, near }) => extent + near));
    starts.forEach((start, other) => {
      const isNear = other !== robot && areNear(this.pairings[other], starts[robot], start);
      if (isNear) this.present.push(this.peerOf(other));
    });
  }

  listen(perception: Perception, place: Position): void {
    const present = new Set(this.present.filter((peer) => peer.isBound));
    let { range } = this;
    for (const { bulletin } of present) {
      range = Math.max(range, PARTING * distance(place, bulletin.place));
    }
    for (const message of perception.neighbours(range)) {
      const { robot, pose } = message;
      const isNear = distance(place, [pose[0], pose[1], pose[2]]) <= this.range;
      if (!isNear && !this.peers.has(robot)) continue;
      const peer = this.peerOf(robot);
      peer.hear(message, this.trail);
      if (isNear || peer.isBound) present.add(peer);
    }
    this.present = [...present];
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

  /** The trail must hold this tick's claim. `place` is where the tick ends. */
  speak(perception: Perception, place: Position, wish: Position): void {
    const note = beginNote(this.trail, place, wish);
    for (const peer of this.present) peer.negotiate(note, this.trail, wish, perception.now);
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
