// Shares one dongle among its drones, each in its turn. A drone speaks only when it is spoken to.
import type { Clock } from "../../../executor/clock.ts";
import type { Link } from "../../live.ts";
import { PORT, portOf } from "../protocol/packet.ts";
import { isSample } from "../protocol/queries.ts";
import type { Dongle } from "./dongle.ts";
import { Outbox } from "./outbox.ts";
import type { Tuning } from "./tuning.ts";
import { Safelink } from "./safelink.ts";

/** Seconds between the polls of a drone with nothing to say: at least, and for each on the dongle. */
const [POLL_PERIOD, POLL_SHARE] = [0.01, 0.004];
/**
 * Polls that follow a request at once, unless it is answered sooner. One moves the answer from the
 * drone's processor to its radio chip, the next fetches it, and the first may come too soon.
 */
const EAGER_POLLS = 4;
/** After this many failures in a row a drone is tried only now and then, to spare the others. */
const [FAILURES, RETRY_PERIOD] = [8, 0.02];
/** Exchanges that may follow each other without a look at the clock's other sleepers. */
const LONGEST_RUN = 200;
/** Seconds of silence after which the drone may have been restarted, and is greeted again. */
const FORGETS_AFTER = 1;
/** Nothing confirms a broadcast. */
const BROADCASTS = 3;
/** The weight of one exchange in a link's quality. */
const SMOOTHING = 0.02;

/** A packet that has not gone by the deadline, a reading of the clock, is dropped. */
export type Send = (packet: Uint8Array, deadline?: number) => void;

/** What a link by Crazyradio has besides. */
export interface RadioFeatures {
  /** The share of recent exchanges that were acknowledged. */
  readonly quality: number;
  /** How many drones are on the dongle. */
  readonly sharers: number;
  /** One function for all the links that it reaches. Absent if the dongle cannot. */
  readonly broadcast?: Send;
}

export interface CrazyflieLink extends Link {
  readonly radio?: RadioFeatures;
  send(packet: Uint8Array, deadline?: number): void;
}

interface Station {
  tuning: Tuning;
  outbox: Outbox;
  safelink: Safelink;
  listener?: (packet: Uint8Array) => void;
  features: RadioFeatures & { quality: number };
  lastTried: number;
  lastHeard: number;
  failures: number;
  eagerPolls: number;
  /** The port on which an answer is awaited. */
  asked?: number;
}

export class Radio {
  private readonly dongle: Dongle;
  private readonly clock: Clock;
  /** The one that has waited longest is first. */
  private readonly stations: Station[] = [];
  private readonly broadcasters = new Map<string, Send>();
  private readonly broadcasts: { tuning: Tuning; packet: Uint8Array; deadline: number }[] = [];
  private running: Promise<void> | undefined;
  private wake = (): void => {};

  /** The dongle is open. */
  constructor(dongle: Dongle, clock: Clock) {
    this.dongle = dongle;
    this.clock = clock;
  }

  /** Throws a message for the operator if the dongle cannot be tuned so. */
  linkTo(tuning: Tuning): CrazyflieLink {
    const objection = this.dongle.objectionTo(tuning);
    if (objection) throw new Error(objection);
    const { stations } = this;
    const station: Station = {
      tuning,
      outbox: new Outbox(),
      safelink: new Safelink(),
      features: {
        quality: 1,
        get sharers() {
          return stations.length;
        },
        broadcast: this.broadcasterOf(tuning),
      },
      lastTried: -Infinity,
      lastHeard: this.clock.now(),
      failures: 0,
      eagerPolls: 0,
    };
    this.stations.push(station);
    this.running ??= this.run();
    return {
      radio: station.features,
      send: (packet, deadline) => {
        station.outbox.add(packet, this.clock.now(), deadline);
        this.wake();
      },
      listen: (listener) => void (station.listener = listener),
      close: async () => {
        const place = this.stations.indexOf(station);
        if (place >= 0) this.stations.splice(place, 1);
      },
    };
  }

  async close(): Promise<void> {
    this.stations.length = 0;
    this.wake();
    await this.running;
    await this.dongle.close();
  }

  private broadcasterOf(tuning: Tuning): RadioFeatures["broadcast"] {
    const key = `${tuning.channel}/${tuning.rate}`;
    if (this.dongle.canBroadcast && !this.broadcasters.has(key)) {
      this.broadcasters.set(key, (packet, deadline = Infinity) => {
        for (let count = 0; count < BROADCASTS; count++)
          this.broadcasts.push({ tuning, packet, deadline });
        for (const station of this.stations) {
          if (station.features.broadcast !== this.broadcasters.get(key)) continue;
          station.outbox.dropSetpoints();
          awaitAnswer(station, packet);
        }
        this.wake();
      });
    }
    return this.broadcasters.get(key);
  }

  private async run(): Promise<void> {
    const { stations, clock } = this;
    for (let run = 1; stations.length > 0; run++) {
      const [broadcast, now] = [this.broadcasts.shift(), clock.now()];
      const place = stations.findIndex((station) => this.dueOf(station) <= now);
      if (broadcast) {
        if (now < broadcast.deadline)
          await this.dongle.broadcast(broadcast.tuning, broadcast.packet);
      } else if (place >= 0) {
        stations.push(...stations.splice(place, 1));
        await this.serve(stations.at(-1)!);
      } else {
        const due = Math.min(...stations.map((station) => this.dueOf(station)));
        await new Promise<void>((wake) => void clock.sleepUntil(due).then((this.wake = wake)));
      }
      if (run % LONGEST_RUN === 0) await clock.sleepUntil(clock.now());
    }
    this.running = undefined;
  }

  private dueOf({ outbox, safelink, lastTried, failures, eagerPolls }: Station): number {
    if (failures >= FAILURES) return lastTried + RETRY_PERIOD;
    if (failures > 0 || eagerPolls > 0 || !outbox.isEmpty || safelink.isGreeting) return lastTried;
    return lastTried + Math.max(POLL_PERIOD, POLL_SHARE * this.stations.length);
  }

  private async serve(station: Station): Promise<void> {
    const { outbox, features } = station;
    const now = (station.lastTried = this.clock.now());
    if (station.failures > 0 && now - station.lastHeard > FORGETS_AFTER) {
      station.safelink = new Safelink();
    }
    const { safelink } = station;
    const [isGreeting, packet] = [safelink.isGreeting, outbox.next(now)];
    const ack = await this.dongle.exchange(station.tuning, safelink.wrap(packet));
    features.quality += SMOOTHING * (Number(ack !== undefined) - features.quality);
    station.failures = ack ? 0 : station.failures + 1;
    if (!ack) return;
    station.lastHeard = now;
    if (!isGreeting) outbox.acknowledge();
    const heard = safelink.unwrap(ack);
    const isAnswer = heard !== undefined && portOf(heard) === station.asked && !isSample(heard);
    // More may be waiting behind whatever was heard.
    station.eagerPolls = Math.max(heard ? 1 : 0, isAnswer ? 0 : station.eagerPolls - 1);
    if (packet.length > 1 && !isUnanswered(packet)) awaitAnswer(station, packet);
    if (heard) station.listener?.(heard);
  }
}

function awaitAnswer(station: Station, request: Uint8Array): void {
  [station.asked, station.eagerPolls] = [portOf(request), EAGER_POLLS];
}

function isUnanswered(packet: Uint8Array): boolean {
  return portOf(packet) === PORT.setpoint || portOf(packet) === PORT.localization;
}
