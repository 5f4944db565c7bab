// One link, and every vehicle that is heard on it.
import type { Clock } from "../../../executor/clock.ts";
import type { Codec, Outgoing } from "../../../mavlink/messages.ts";
import type { Link } from "../../live.ts";
import { AUTOPILOT, AUTOPILOT_COMPONENT, VEHICLE_TYPE } from "../protocol/numbers.ts";
import { Session, TURN } from "./session.ts";

/** QGroundControl is system 255, so the two can share a vehicle. */
const SKEIN = { system: 245, component: 190 };
/** Seconds between heartbeats. PX4 explains itself only to a ground station that it has just heard. */
const BEAT = 0.5;
const HEARTBEAT: Outgoing = {
  kind: "HEARTBEAT",
  type: VEHICLE_TYPE.groundStation,
  autopilot: AUTOPILOT.none,
  mavlinkVersion: 3,
};

export class Port {
  /** The system ids of the autopilots that have been heard. */
  readonly systems = new Set<number>();
  private readonly link: Link;
  private readonly codec: Codec;
  private readonly clock: Clock;
  private readonly sessions = new Map<number, Session>();
  private readonly routes = new Map<number, Link["send"]>();
  /** By system, so that each counts none of its packets as lost. */
  private readonly sequences = new Map<number, number>();
  private rest: Uint8Array = new Uint8Array();
  private isClosed = false;

  constructor(link: Link, codec: Codec, clock: Clock) {
    [this.link, this.codec, this.clock] = [link, codec, clock];
    link.listen((packet, reply) => this.hear(packet, reply));
    void this.run();
  }

  /** Nothing is addressed to a vehicle until it has a session. */
  sessionWith(system: number): Session {
    const session = new Session(system, this.clock, (message) => this.send(message, system));
    this.sessions.set(system, session);
    return session;
  }

  async close(): Promise<void> {
    this.isClosed = true;
    for (const session of this.sessions.values()) session.close();
    await this.link.close();
  }

  private send(message: Outgoing, system: number): void {
    const route = this.routes.get(system);
    const counter = route ? system : 0;
    const sequence = this.sequences.get(counter) ?? 0;
    this.sequences.set(counter, sequence + 1);
    const bytes = this.codec.encode(message, SKEIN, sequence);
    if (route) route(bytes);
    else this.link.send(bytes);
  }

  private hear(packet: Uint8Array, reply: Link["send"] | undefined): void {
    const bytes = this.rest.length === 0 ? packet : Uint8Array.from([...this.rest, ...packet]);
    const { frames, rest } = this.codec.decode(bytes);
    this.rest = rest;
    for (const { system, component, message } of frames) {
      if (component !== AUTOPILOT_COMPONENT || !message) continue;
      this.systems.add(system);
      if (reply) this.routes.set(system, reply);
      // An answer to another ground station is no answer of ours.
      const target = "targetSystem" in message ? message.targetSystem : 0;
      if (target === 0 || target === SKEIN.system) this.sessions.get(system)?.hear(message);
    }
  }

  private async run(): Promise<void> {
    const { clock, sessions, routes } = this;
    for (let beaten = -Infinity; !this.isClosed; await clock.sleepUntil(clock.now() + TURN)) {
      const now = clock.now();
      for (const session of sessions.values()) session.turn(now);
      if (now - beaten < BEAT) continue;
      beaten = now;
      for (const system of routes.size > 0 ? sessions.keys() : [0]) this.send(HEARTBEAT, system);
    }
  }
}
