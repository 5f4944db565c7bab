import type { Span } from "../../compiler/ir/diagnostic.ts";
import type { Leg } from "../../compiler/ir/plan.ts";
import type { Outcome } from "../../runtime/executor/execute.ts";
import type { FlightEvent } from "../../runtime/executor/journal.ts";
import type { Level } from "./format.ts";
import { LOG_LEVELS } from "./foxglove.ts";
import type { Topics } from "./topics.ts";

/** Seconds after its end at which an event can no longer be lengthened. */
const OVER = 1;

/** Logs what is new in the executor's lists, which grow and are changed in place. */
export class Chronicle {
  private readonly topics: Topics;
  /** Copies, as they were last written. */
  private readonly legs: Leg[] = [];
  /** The events that may yet grow, with their numbers and their ends as last written. */
  private readonly lasting = new Map<FlightEvent, { number: number; end: number }>();
  private readonly seen = { events: 0, sightings: 0, actions: 0, diagnostics: 0 };
  private numbered = 0;

  constructor(topics: Topics) {
    this.topics = topics;
  }

  update({ legs, events, actions, diagnostics }: Outcome, sightings: FlightEvent[]): void {
    const { topics } = this;
    this.updateLegs(legs);
    for (const [event, { number, end }] of this.lasting) {
      if (event.end !== end) this.tell(event, number);
      else if (topics.now > end + OVER) this.lasting.delete(event);
    }
    for (const event of [
      ...this.unseen("events", events),
      ...this.unseen("sightings", sightings),
    ]) {
      this.tell(event, this.numbered++);
    }
    for (const action of this.unseen("actions", actions)) {
      topics.publish("/skein/actions", "skein.Action", action);
    }
    for (const diagnostic of this.unseen("diagnostics", diagnostics)) {
      topics.publish("/skein/diagnostics", "skein.Diagnostic", diagnostic);
      this.say(diagnostic.severity, diagnostic.message, diagnostic.code, diagnostic.span);
    }
  }

  note(level: Level, text: string): void {
    this.topics.publish("/skein/notes", "skein.Note", { time: this.topics.now, level, text });
    this.say(level, text, "skein");
  }

  private say(level: Level, message: string, name: string, span?: Span): void {
    const { topics } = this;
    const place = { file: span?.file ?? "", line: span?.line ?? 0 };
    const entry = { level: LOG_LEVELS[level], message, name, ...place };
    topics.publish("/log", "foxglove.Log", { timestamp: topics.stampAt(topics.now), ...entry });
  }

  private unseen<Entry>(name: keyof Chronicle["seen"], entries: readonly Entry[]): Entry[] {
    const fresh = entries.slice(this.seen[name]);
    this.seen[name] = entries.length;
    return fresh;
  }

  private tell(event: FlightEvent, number: number): void {
    this.topics.publish("/skein/events", "skein.Event", { number, ...event });
    if (event.end !== undefined) this.lasting.set(event, { number, end: event.end });
  }

  private updateLegs(legs: readonly Leg[]): void {
    const written = this.legs;
    let first = 0;
    while (first < legs.length && written[first] && isSame(legs[first], written[first])) first++;
    if (first === legs.length && first === written.length) return;
    const changed = legs.slice(first);
    written.length = first;
    for (const leg of changed) written.push({ ...leg });
    this.topics.publish("/skein/legs", "skein.Legs", { first, legs: changed.map(abridge) });
  }
}

function isSame(leg: Leg, copy: Leg): boolean {
  return (
    leg.start === copy.start &&
    leg.end === copy.end &&
    leg.index === copy.index &&
    leg.status === copy.status &&
    leg.method === copy.method &&
    leg.coverage === copy.coverage &&
    leg.figures === copy.figures
  );
}

/** The diagrams are large, and those that the replay shows are in the plan. */
function abridge(leg: Leg): Leg {
  return { ...leg, coordination: leg.coordination && { ...leg.coordination, diagrams: [] } };
}
