// Requests over a link that loses them: one at a time on each port, repeated until they are answered.
import type { Clock } from "../../../executor/clock.ts";
import { RobotFault } from "../../checklist.ts";
import { LONGEST_PACKET, portOf, type Request } from "../protocol/packet.ts";
import { echo } from "../protocol/queries.ts";
import type { CrazyflieLink } from "./radio.ts";

/** Seconds for which a request is repeated. */
const PATIENCE = 4;
/** Seconds before a repeat: at least, at most, and at least on a radio, which repeats by itself. */
const [SOONEST, LATEST, SOONEST_BY_RADIO] = [0.01, 0.25, 0.1];
/** Repeats after which each wait is half as long again as the last. */
const QUICK_REPEATS = 4;
/** Seconds that a dongle takes to turn to a drone and send it a packet. */
const EXCHANGE = 0.002;
/** How many of the latest pings are remembered. */
export const PINGS = 60;

export class Session {
  readonly link: CrazyflieLink;
  readonly clock: Clock;
  /** After this time nothing more is asked. */
  deadline = Infinity;
  private isClosed = false;
  private readonly listeners = new Set<(packet: Uint8Array) => void>();
  /** By port: settles when all that was asked there has ended. */
  private readonly queues = new Map<number, Promise<unknown>>();
  /** Seconds that the latest pings took, or Infinity. */
  private readonly pings: number[] = [];
  private serial = 0;

  constructor(link: CrazyflieLink, clock: Clock) {
    this.link = link;
    this.clock = clock;
    link.listen((packet) => {
      if (packet.length === 0 || packet.length > LONGEST_PACKET) return;
      for (const listener of this.listeners) listener(packet);
    });
  }

  /** The share of packets that get through one way, after whatever the link does about loss. */
  get delivery(): number {
    return Math.sqrt(this.pings.filter(Number.isFinite).length / (this.pings.length || 1));
  }

  /** The share that get through the air, one way. */
  get quality(): number {
    return this.link.radio ? Math.sqrt(this.link.radio.quality) : this.delivery;
  }

  /** The seconds that a packet usually takes to the drone. A radio's answers take far longer. */
  get transit(): number {
    const { radio } = this.link;
    return radio ? (EXCHANGE * (1 + radio.sharers)) / 2 : this.roundTrip(0) / 2;
  }

  /** The seconds within which this share of the answered pings came back. */
  roundTrip(share: number): number {
    const times = this.pings.filter(Number.isFinite).sort((a, b) => a - b);
    return times[Math.floor(share * (times.length - 1))] ?? LATEST;
  }

  /** Gives the way to stop listening. */
  listen(listener: (packet: Uint8Array) => void): () => void {
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  }

  /** A radio drops the packet if it has not gone by the deadline. */
  send(packet: Uint8Array, deadline?: number): void {
    if (!this.isClosed) this.link.send(packet, deadline);
  }

  /** The request must be one that does no harm if it arrives twice. Rejects with a RobotFault. */
  ask<Reply>(request: Request<Reply>, patience = PATIENCE): Promise<Reply> {
    const port = portOf(request.packet);
    const reply = (this.queues.get(port) ?? Promise.resolve()).then(() =>
      this.repeat(request, patience),
    );
    this.queues.set(port, Promise.allSettled([reply]));
    return reply;
  }

  /** Says whether it came back. Each is unlike any other, so that its time is its own. */
  async ping(): Promise<boolean> {
    const sent = this.clock.now();
    const wait = Math.min(2 * LATEST, Math.max(5 * SOONEST, 2 * this.timeout));
    const isBack = (await this.attempt(echo(this.serial++), wait)) ?? false;
    this.pings.push(isBack ? this.clock.now() - sent : Infinity);
    if (this.pings.length > PINGS) this.pings.shift();
    return isBack;
  }

  /** Rejects if the session is closed meanwhile. */
  async pause(seconds: number): Promise<void> {
    await this.clock.sleepUntil(this.clock.now() + seconds);
    this.demandOpen();
  }

  demandOpen(): void {
    if (this.isClosed) throw new RobotFault("the link was closed");
    if (this.clock.now() > this.deadline) throw new RobotFault("it answers too slowly");
  }

  async close(): Promise<void> {
    this.isClosed = true;
    await this.link.close();
  }

  private get timeout(): number {
    const least = this.link.radio ? SOONEST_BY_RADIO : SOONEST;
    return Math.min(LATEST, Math.max(least, 1.5 * this.roundTrip(0.9)));
  }

  private async repeat<Reply>(request: Request<Reply>, patience: number): Promise<Reply> {
    const deadline = this.clock.now() + patience;
    for (let count = 0, wait = this.timeout; this.clock.now() < deadline; count++) {
      this.demandOpen();
      const reply = await this.attempt(request, wait);
      if (reply !== undefined) return reply;
      if (count >= QUICK_REPEATS) wait = Math.max(wait, Math.min(SOONEST_BY_RADIO, 1.5 * wait));
    }
    throw new RobotFault("it has stopped answering: check its battery and its distance");
  }

  private attempt<Reply>(request: Request<Reply>, wait: number): Promise<Reply | undefined> {
    return new Promise((resolve) => {
      const end = (reply?: Reply): void => {
        stopListening();
        resolve(reply);
      };
      const stopListening = this.listen((packet) => {
        const reply = request.read(packet);
        if (reply !== undefined) end(reply);
      });
      void this.clock.sleepUntil(this.clock.now() + wait).then(() => end());
      this.send(request.packet);
    });
  }
}

/** For work in the background that is tried again anyway. Anything but a RobotFault is a bug. */
export function shrug(error: unknown): void {
  if (!(error instanceof RobotFault)) throw error;
}
