// A conversation with one vehicle, over a link that loses packets.
import type { Clock } from "../../../executor/clock.ts";
import type { Kind, Message, Outgoing } from "../../../mavlink/messages.ts";
import { RobotFault } from "../../checklist.ts";
import { Pings } from "../../pings.ts";
import { AUTOPILOT_COMPONENT } from "../protocol/numbers.ts";
import { Words } from "./words.ts";

/** Seconds between the turns of a port's loop, and without one that show this process to have stalled. */
export const [TURN, STALL] = [0.02, 0.1];
/** A request is sent so often, at least so many seconds apart. */
const [TRIES, REPEAT] = [16, 0.25];

export type Heard<Name extends Kind> = Message<Name> & { time: number };

export class Session {
  readonly system: number;
  readonly clock: Clock;
  readonly words = new Words();
  readonly pings = new Pings();
  /** The last of each kind, and when it came. */
  readonly latest: { [Name in Kind]?: Heard<Name> } = {};
  private readonly transmit: (message: Outgoing) => void;
  private readonly listeners = new Set<(message?: Message) => void>();
  private heard: number;
  private turned: number;
  private isClosed = false;

  constructor(system: number, clock: Clock, transmit: (message: Outgoing) => void) {
    [this.system, this.clock, this.transmit] = [system, clock, transmit];
    this.heard = this.turned = clock.now();
  }

  /** In seconds. It does not count while this process was not listening. */
  get silence(): number {
    return Math.min(this.clock.now(), this.turned + STALL) - this.heard;
  }

  send(message: Outgoing): void {
    const address = { targetSystem: this.system, targetComponent: AUTOPILOT_COMPONENT };
    if (!this.isClosed) this.transmit({ ...address, ...message });
  }

  hear(message: Message): void {
    const time = (this.heard = this.clock.now());
    Object.assign(this.latest, { [message.kind]: Object.assign(message, { time }) });
    if (message.kind === "STATUSTEXT") this.words.add(message, time);
    if (message.kind === "PING" && message.targetSystem !== 0) this.pings.answer(message.seq, time);
    for (const listener of this.listeners) listener(message);
  }

  turn(now: number): void {
    this.heard = now - Math.max(0, this.silence);
    this.turned = now;
    if (this.pings.isDue(now)) {
      this.send({ kind: "PING", seq: this.pings.send(now), targetSystem: 0, targetComponent: 0 });
    }
    for (const listener of this.listeners) listener();
  }

  close(): void {
    this.isClosed = true;
    for (const listener of this.listeners) listener();
  }

  /** The first thing that `pick` makes of a message or a turn, unless some seconds pass first. */
  until<Found>(
    pick: (message?: Message) => Found | false | undefined,
    seconds: number,
  ): Promise<Found | undefined> {
    const end = this.clock.now() + seconds;
    return new Promise((resolve, reject) => {
      const listener = (message?: Message): void => {
        const found = pick(message);
        const isFound = found !== false && found !== undefined;
        if (!isFound && !this.isClosed && this.clock.now() < end) return;
        this.listeners.delete(listener);
        if (this.isClosed) reject(new RobotFault("its link was closed"));
        else resolve(isFound ? found : undefined);
      };
      this.listeners.add(listener);
      listener();
    });
  }

  /** Repeats a request until `pick` takes an answer. Gives nothing if none comes. */
  async ask<Found>(
    request: (attempt: number) => Outgoing,
    pick: (message: Message) => Found | false | undefined,
    tries = TRIES,
  ): Promise<Found | undefined> {
    for (let attempt = 0; attempt < tries; attempt++) {
      const patience = Math.max(REPEAT, 2 * this.pings.roundTrip);
      this.send(request(attempt));
      const found = await this.until((message) => message && pick(message), patience);
      if (found !== undefined) return found;
    }
    return undefined;
  }
}
