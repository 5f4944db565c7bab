import type { Container } from "./container.ts";
import { type Messages, SKEIN_SCHEMAS } from "./format.ts";
import { FOXGLOVE_SCHEMAS, type Stamp } from "./foxglove.ts";

const SCHEMAS = { ...FOXGLOVE_SCHEMAS, ...SKEIN_SCHEMAS };
const BILLION = 1_000_000_000n;

type Name = keyof typeof SCHEMAS;
type Message<Of extends Name> = Of extends keyof Messages ? Messages[Of] : object;

/** Publishes JSON messages on the flight's clock. A topic is declared when it is first used. */
export class Topics {
  /** Seconds since the flight began. */
  now = 0;
  private readonly container: Container;
  /** Nanoseconds from 1970 to the flight's time 0. */
  private origin = 0n;
  private readonly schemas = new Map<Name, number>();
  private readonly channels = new Map<string, { id: number; sequence: number }>();

  constructor(container: Container) {
    this.container = container;
  }

  /** Sets the flight's time 0, in milliseconds since 1970. */
  startAt(milliseconds: number): void {
    this.origin = BigInt(Math.round(milliseconds)) * 1_000_000n;
  }

  /** In nanoseconds since 1970. */
  timeAt(seconds: number): bigint {
    return this.origin + BigInt(Math.round(Math.max(0, seconds) * 1e9));
  }

  stampAt(seconds: number): Stamp {
    const time = this.timeAt(seconds);
    return { sec: Number(time / BILLION), nsec: Number(time % BILLION) };
  }

  publish<Of extends Name>(topic: string, schema: Of, message: Message<Of>): void {
    const channel = this.channels.get(topic) ?? this.declare(topic, schema);
    const time = this.timeAt(this.now);
    const text = JSON.stringify(message);
    this.container.addMessage({
      channelId: channel.id,
      sequence: channel.sequence++,
      logTime: time,
      publishTime: time,
      // The replacer is slow, and is needed only where a number has been written as null.
      data: Buffer.from(text.includes("null") ? JSON.stringify(message, finite) : text),
    });
  }

  private declare(topic: string, name: Name): { id: number; sequence: number } {
    const { container, schemas, channels } = this;
    if (!schemas.has(name)) {
      const data = Buffer.from(JSON.stringify({ title: name, ...SCHEMAS[name] }));
      schemas.set(name, schemas.size + 1);
      container.addSchema({ id: schemas.size, name, encoding: "jsonschema", data });
    }
    const [id, schemaId] = [channels.size, schemas.get(name)!];
    container.addChannel({ id, schemaId, topic, messageEncoding: "json", metadata: new Map() });
    const channel = { id, sequence: 0 };
    channels.set(topic, channel);
    return channel;
  }
}

function finite(_: string, value: unknown): unknown {
  if (typeof value !== "number" || Number.isFinite(value)) return value;
  return Number.isNaN(value) ? 0 : Math.sign(value) * Number.MAX_VALUE;
}
