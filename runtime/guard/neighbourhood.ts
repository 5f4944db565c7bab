import Flatbush from "flatbush";
import type { Vehicle } from "../../compiler/ir/vehicle.ts";
import { positionOf, type RobotState, velocityOf } from "../executor/driver.ts";
import type { Perception } from "../executor/steering.ts";
import { distance, norm, type Position } from "../geometry/vector.ts";
import { beginNote, isHalted, TOPIC } from "./bulletin.ts";
import type { Post } from "./contract.ts";
import { oldestOf } from "./padding.ts";
import { type Pairing, pairingsOf, spareBetween } from "./pairing.ts";
import { Peer } from "./peer.ts";
import type { Room } from "./room.ts";
import type { Trail } from "./trail.ts";

/** A wall is taken down at this many times the distance at which one is put up. */
const PARTING = 1.1;

const indexes = new WeakMap<readonly Position[], Flatbush>();

/** In order. All of a flight's guards have the same starts, and share one index of them. */
function startingNear(starts: readonly Position[], [x, y]: Position, range: number): number[] {
  let index = indexes.get(starts);
  if (!index) {
    indexes.set(starts, (index = new Flatbush(starts.length)));
    for (const start of starts) index.add(start[0], start[1]);
    index.finish();
  }
  return index.search(x - range, y - range, x + range, y + range).sort((a, b) => a - b);
}

/** The other robots that one robot's guard must mind. */
export class Neighbourhood {
  /** Those that are near. The robot has no wall with any other. */
  present: Peer[] = [];
  private readonly post: Post;
  private readonly trail: Trail;
  private readonly began: number;
  private readonly pairings: Map<Vehicle, Pairing>;
  private readonly range: number;
  private readonly peers = new Map<number, Peer>();

  /** `began` is the time of the guard's first tick. */
  constructor(post: Post, trail: Trail, began: number) {
    const { robot, starts } = post;
    this.post = post;
    this.trail = trail;
    this.began = began;
    this.pairings = pairingsOf(post);
    const kinds = [...this.pairings.values()];
    this.range = Math.max(...kinds.map(({ extent, near }) => extent + PARTING * near));
    for (const other of startingNear(starts, starts[robot], this.range)) {
      const pairing = this.pairingWith(other);
      const isNear =
        other !== robot && spareBetween(pairing, starts[robot], starts[other]) < pairing.near;
      if (isNear) this.present.push(this.peerOf(other));
    }
  }

  listen(perception: Perception, place: Position): void {
    const present: Peer[] = [];
    for (const message of perception.neighbours(this.range)) {
      const { robot, pose } = message;
      const pairing = this.pairingWith(robot);
      const spare = spareBetween(pairing, place, [pose[0], pose[1], pose[2]]);
      if (spare >= PARTING * pairing.near) continue;
      const peer = this.peerOf(robot);
      peer.hear(message, this.trail);
      peer.isNear = spare < pairing.near;
      present.push(peer);
    }
    // Both lists are in the robots' order, so the search seldom has far to go.
    let from = 0;
    for (const peer of this.present) {
      const at = present.indexOf(peer, from);
      if (at >= 0) from = at + 1;
      else if (!present.includes(peer)) peer.part();
    }
    this.present = present;
  }

  /**
   * Whether the robot hears nobody, and the last that it heard were flying on. The fault may then be
   * its own, and the others will take it to have stopped.
   */
  isCutOff(perception: Perception): boolean {
    const { allowances, fleet } = this.post;
    const since = perception.now - oldestOf(allowances);
    if (this.present.some(({ bulletin }) => bulletin.time >= since)) return false;
    const span = distance(fleet.bounds.min, fleet.bounds.max);
    for (let range = 2 * this.range; range < span; range *= 2) {
      if (perception.neighbours(range).some(({ measured }) => measured >= since)) return false;
    }
    const messages = perception.neighbours(Infinity);
    const last = messages.reduce((most, { measured }) => Math.max(most, measured), -Infinity);
    const from = last - oldestOf(allowances);
    return last < since && messages.some((each) => each.measured >= from && !isHalted(each));
  }

  confine(room: Room, now: number): void {
    for (const peer of this.present) peer.confine(room, now);
  }

  /** The trail must hold this tick's claim. */
  speak(perception: Perception, next: RobotState, wish: Position, halted: boolean): void {
    const own = { trail: this.trail, speed: norm(velocityOf(next)), wish };
    const note = beginNote(this.trail, positionOf(next), wish, halted);
    for (const peer of this.present) peer.negotiate(note, own, perception.now);
    perception.say(TOPIC, note);
  }

  private pairingWith(robot: number): Pairing {
    return this.pairings.get(this.post.fleet.vehicleOf(robot))!;
  }

  private peerOf(robot: number): Peer {
    let peer = this.peers.get(robot);
    if (!peer) {
      peer = new Peer(this.post, robot, this.pairingWith(robot), this.began);
      this.peers.set(robot, peer);
    }
    return peer;
  }
}
