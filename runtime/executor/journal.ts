/** Something that happened in a flight. */
export interface FlightEvent {
  kind: string;
  /** Seconds since the flight began. */
  time: number;
  /** Of an event that lasts. */
  end?: number;
  /** Indices into the plan's robots. The first is the one that it happened to. */
  robots: number[];
  values?: number[];
}

/** Marks closer together than this, in seconds, are one stretch. */
const BRIDGE = 0.01;

/** A flight's events, in order of their start. */
export class Journal {
  readonly events: FlightEvent[] = [];
  private readonly open = new Map<string, FlightEvent>();

  record(kind: string, time: number, robots: readonly number[], values?: readonly number[]): void {
    this.events.push({ kind, time, robots: [...robots], ...(values && { values: [...values] }) });
  }

  /** Notes a stretch of time, or lengthens the last of its kind that it follows on from. */
  mark(kind: string, time: number, end: number, robots: readonly number[]): void {
    const key = `${kind} ${robots.join(" ")}`;
    const last = this.open.get(key);
    if (last && time <= last.end! + BRIDGE) {
      last.end = end;
      return;
    }
    const event = { kind, time, end, robots: [...robots] };
    this.open.set(key, event);
    this.events.push(event);
  }
}
