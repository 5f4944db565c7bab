// Reports between processes that share a key and no clock.
//
// Each process draws a nonce as it starts, and repeats those that it hears. A report that repeats
// this process's nonce was made during this run, so one that was recorded earlier counts for nothing.
// With each nonce goes the sender's own time from that report, so a report's age is known too.
import { decode, encode } from "@msgpack/msgpack";
import type { Link } from "../drivers/live.ts";
import type { Clock } from "../executor/clock.ts";
import type { Codec } from "../mavlink/messages.ts";
import { Contact } from "./contact.ts";
import { partsIn, unwrap, wrap } from "./parcel.ts";
import type { Report } from "./report.ts";

export interface Credentials {
  /** The robot that this process flies. */
  own: number;
  key: Uint8Array;
  /** The same for processes that may fly together. */
  digest: string;
  /** Random, and never used before. */
  nonce: number;
  /** For the first signature: tens of microseconds since 2015 began. No other process relies on it. */
  timestamp: number;
}

export type Rejection = "unsigned" | "other mission" | "replayed";

interface Envelope {
  digest: string;
  nonce: number;
  serial: number;
  time: number;
  /** A nonce, the time in its latest report, and the seconds since that came. */
  echoes: [number, number, number][];
  report: Report;
}

/** Seconds of silence after which a process that has been started again may take another's place. */
const VACANT = 1;
/** How many nonces are repeated for one robot while it is unknown which is of this run. */
const CALLERS = 3;

export class Exchange {
  /** By robot. One for this process's own is a second process that flies it. */
  readonly contacts = new Map<number, Contact>();
  /** How many datagrams have been ignored, by the reason. */
  readonly rejected = new Map<Rejection, number>();
  /** From then on, no process may take another's place. */
  isSettled = false;
  private readonly link: Link;
  private readonly codec: Codec;
  private readonly clock: Clock;
  private readonly credentials: Credentials;
  /** By robot, and then by nonce, the latest last. */
  private readonly callers = new Map<number, Map<number, { time: number; heard: number }>>();
  private serial = 0;
  private timestamp: number;

  constructor(link: Link, codec: Codec, clock: Clock, credentials: Credentials) {
    [this.link, this.codec, this.clock, this.credentials] = [link, codec, clock, credentials];
    this.timestamp = credentials.timestamp;
    link.listen((datagram) => {
      const rejection = this.hear(datagram);
      if (rejection) this.rejected.set(rejection, (this.rejected.get(rejection) ?? 0) + 1);
    });
  }

  send(report: Report): void {
    const { own: sender, key, digest, nonce } = this.credentials;
    const time = this.clock.now();
    const echoes = [...this.callers.values()].flatMap((callers) =>
      Array.from(callers, ([theirs, last]): Envelope["echoes"][number] => [
        theirs,
        last.time,
        time - last.heard,
      ]),
    );
    const envelope: Envelope = { digest, nonce, serial: this.serial++, time, echoes, report };
    const bytes = encode(envelope, { ignoreUndefined: true });
    this.link.send(wrap({ sender, timestamp: this.timestamp, bytes }, this.codec, key));
    this.timestamp += partsIn(bytes);
  }

  close(): Promise<void> {
    return this.link.close();
  }

  private hear(datagram: Uint8Array): Rejection | undefined {
    const { credentials, contacts } = this;
    const parcel = unwrap(datagram, this.codec, credentials.key);
    if (typeof parcel !== "object") return parcel;
    const envelope = open(parcel.bytes);
    if (envelope?.digest !== credentials.digest) return "other mission";
    const { nonce, serial, time, echoes, report } = envelope;
    // A multicast group gives back what is sent to it.
    if (nonce === credentials.nonce) return undefined;

    const [now, known] = [this.clock.now(), contacts.get(parcel.sender)];
    const isKnown = known?.nonce === nonce;
    if (isKnown && parcel.timestamp <= known.timestamp) return "replayed";
    if (!isKnown && (this.isSettled || (known && now - known.heard < VACANT))) return "replayed";
    this.remember(parcel.sender, nonce, time, isKnown);
    const echo = echoes.find(([theirs]) => theirs === credentials.nonce);
    if (!echo) return undefined;

    const contact = isKnown ? known : new Contact(nonce);
    contacts.set(parcel.sender, contact);
    contact.note(serial, time, echo[1] + echo[2], now);
    Object.assign(contact, { timestamp: parcel.timestamp, report });
    return undefined;
  }

  private remember(robot: number, nonce: number, time: number, isAlone: boolean): void {
    const callers = (!isAlone && this.callers.get(robot)) || new Map();
    callers.delete(nonce);
    this.callers.set(robot, callers.set(nonce, { time, heard: this.clock.now() }));
    if (callers.size > CALLERS) callers.delete(callers.keys().next().value);
  }
}

/** A holder of the key made it, but perhaps with another version of Skein. */
function open(bytes: Uint8Array): Envelope | undefined {
  try {
    return decode(bytes) as Envelope;
  } catch {
    return undefined;
  }
}
