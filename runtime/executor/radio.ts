import { type Random, seededRandom } from "../planners/random.ts";
import { Earshot } from "./earshot.ts";
import type { Message } from "./steering.ts";

/** How robots hear of each other. Nobody hears a message in the tick in which it is sent. */
export interface Radio {
  /** Begins anew from one message for each robot, which all have heard. */
  reset(messages: readonly Message[]): void;
  send(message: Message): void;
  /** Begins a tick. */
  deliver(now: number): void;
  /** The last that `robot` has heard from each other robot that is within a range of a point. */
  heardBy(robot: number, centre: ArrayLike<number>, range: number): Message[];
}

export interface RadioConditions {
  /** Seconds from a state to its being heard of. */
  latency?: number;
  /** The chance that one robot misses one message. */
  loss?: number;
  seed?: number;
}

/** With more robots than this, an index finds the near ones faster than a look at each. */
const FEW = 48;
/** How many of a robot's messages a listener that has not asked for a while may still catch. */
const BACKLOG = 64;
/** A chance that is taken for none. */
const NEVER = 1e-9;
const MOST_INDEXED_LOSS = NEVER ** (1 / BACKLOG);
const ROUNDING = 1e-9;

/** A radio among robots that are flown from one process. By default it is perfect. */
export class LocalRadio implements Radio {
  private readonly latency: number;
  private readonly loss: number;
  private readonly random: Random;
  /** How many of a sender's messages a listener may miss in a row, and one more. */
  private readonly kept: number;
  /** By sender: those on their way, and those that have come, the latest last. */
  private flying: Message[][] = [];
  private arrived: Message[][] = [];
  /** By listener and sender: the last message that was caught, and the last that was drawn for. */
  private heard: Map<number, { caught: Message; drawn: Message }>[] = [];
  private first: readonly Message[] = [];
  /** How far from a sender's latest message any other that may be caught was sent. */
  private lag = 0;
  private everyone = new Int32Array(0);
  private earshot: Earshot | undefined;

  constructor({ latency = 0, loss = 0, seed = 0 }: RadioConditions = {}) {
    this.latency = latency;
    this.loss = loss;
    this.kept =
      loss > MOST_INDEXED_LOSS ? BACKLOG : Math.ceil(Math.log(NEVER) / Math.log(loss)) + 1;
    this.random = seededRandom(seed);
  }

  reset(messages: readonly Message[]): void {
    this.flying = messages.map(() => []);
    this.arrived = messages.map((message) => [message]);
    this.everyone = Int32Array.from(messages.keys());
    this.first = messages;
    this.heard = this.loss === 0 ? [] : messages.map(() => new Map());
    this.earshot =
      this.loss <= MOST_INDEXED_LOSS && messages.length > FEW
        ? new Earshot(messages.length)
        : undefined;
    this.place();
  }

  send(message: Message): void {
    this.flying[message.robot].push(message);
  }

  deliver(now: number): void {
    const { kept } = this;
    this.flying.forEach((queue, sender) => {
      const arrived = this.arrived[sender];
      while (queue.length > 0 && queue[0].measured + this.latency <= now + ROUNDING) {
        if (arrived.push(queue.shift()!) > kept) arrived.shift();
      }
    });
    this.place();
  }

  heardBy(robot: number, centre: ArrayLike<number>, range: number): Message[] {
    const found: Message[] = [];
    const near =
      range < Infinity && this.earshot?.near(robot, centre[0], centre[1], range + this.lag);
    const senders = near || this.everyone;
    for (let at = 0; at < senders.length; at++) {
      const sender = senders[at];
      if (sender === robot) continue;
      const message = this.lastFrom(sender, robot);
      const x = message.pose[0] - centre[0];
      const y = message.pose[1] - centre[1];
      const z = message.pose[2] - centre[2];
      if (x * x + y * y + z * z <= range * range) found.push(message);
    }
    return found;
  }

  private place(): void {
    const { earshot, arrived } = this;
    if (!earshot) return;
    this.lag = 0;
    for (let sender = 0; sender < arrived.length; sender++) {
      const { pose } = arrived[sender].at(-1)!;
      earshot.move(sender, pose[0], pose[1]);
      for (const { pose: earlier } of arrived[sender]) {
        this.lag = Math.max(
          this.lag,
          Math.abs(earlier[0] - pose[0]) + Math.abs(earlier[1] - pose[1]),
        );
      }
    }
    earshot.settle();
  }

  /** Whether a message was lost is drawn when it is first wanted, the latest first. */
  private lastFrom(sender: number, listener: number): Message {
    const arrived = this.arrived[sender];
    if (this.loss === 0) return arrived[0];
    let heard = this.heard[listener].get(sender);
    if (!heard) {
      heard = { caught: this.first[sender], drawn: this.first[sender] };
      this.heard[listener].set(sender, heard);
    }
    for (let at = arrived.length - 1; at >= 0 && arrived[at] !== heard.drawn; at--) {
      if (this.random() < this.loss) continue;
      heard.caught = arrived[at];
      break;
    }
    heard.drawn = arrived[arrived.length - 1];
    return heard.caught;
  }
}
