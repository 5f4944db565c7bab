import type { Diagnostic } from "../../compiler/ir/diagnostic.ts";
import type { Action, Leg, Plan } from "../../compiler/ir/plan.ts";
import type { FlightEvent } from "../../runtime/executor/journal.ts";
import type { Messages, Note } from "./format.ts";
import { Damage } from "./records.ts";

export type Entry = {
  [Name in keyof Messages]: { name: Name; body: Messages[Name] };
}[keyof Messages];

/** What one robot said and was told. Poses are x, y, z and yaw, one after another. */
export interface RobotRecord {
  /** When it measured each of its fixes, rising. */
  measured: number[];
  fixes: number[];
  /** One for each tick. */
  commanded: number[];
  /** When it was left out of the mission. */
  abandoned?: number;
  /** The last that it reported. */
  battery?: number;
}

/** Puts a flight together again from Skein's own messages. */
export class Recording {
  readonly plan: Plan;
  /** Of the ticks, rising. */
  readonly times: number[] = [];
  readonly robots: RobotRecord[];
  readonly legs: Leg[] = [];
  readonly events: FlightEvent[] = [];
  readonly actions: Action[] = [];
  readonly diagnostics: Diagnostic[] = [];
  readonly notes: Note[] = [];
  /** Absent where the log was cut short. */
  end: Messages["skein.End"] | undefined;

  constructor(plan: Plan) {
    this.plan = plan;
    this.robots = plan.robots.map(() => ({ measured: [], fixes: [], commanded: [] }));
  }

  add({ name, body }: Entry): void {
    if ("robots" in body) this.known(body.robots);
    if (name === "skein.Tick") this.addTick(body);
    if (name === "skein.Telemetry") this.addTelemetry(body);
    if (name === "skein.Legs") this.addLegs(body);
    if (name === "skein.Event") this.addEvent(body);
    if (name === "skein.Action") this.actions.push(body);
    if (name === "skein.Diagnostic") this.diagnostics.push(body);
    if (name === "skein.Note") this.notes.push(body);
    if (name === "skein.End") this.end = body;
  }

  /** Gives back indices of robots, once they are known to be the plan's. */
  known(robots: number[]): number[] {
    const stranger = robots.find((robot) => robot >= this.robots.length);
    if (stranger === undefined) return robots;
    throw new Damage(`it speaks of robot ${stranger}, and its plan has only ${this.robots.length}`);
  }

  private addTick({ now, commands }: Messages["skein.Tick"]): void {
    const last = this.times.at(-1) ?? -Infinity;
    if (commands.length !== this.robots.length)
      throw new Damage("a tick is not of the plan's robots");
    if (now < last) throw new Damage(`its time runs backwards at ${last} s`);
    if (now === last) return;
    this.times.push(now);
    commands.forEach(({ pose, abandoned }, robot) => {
      this.robots[robot].commanded.push(...pose);
      if (abandoned) this.robots[robot].abandoned ??= now;
    });
  }

  private addTelemetry({ robot, measured, pose, battery }: Messages["skein.Telemetry"]): void {
    this.known([robot]);
    const record = this.robots[robot];
    record.battery = battery ?? record.battery;
    if (!pose || measured <= (record.measured.at(-1) ?? -Infinity)) return;
    record.measured.push(measured);
    record.fixes.push(...pose);
  }

  private addLegs({ first, legs }: Messages["skein.Legs"]): void {
    if (first > this.legs.length) throw new Damage("a leg is missing");
    this.legs.length = first;
    for (const leg of legs) this.legs.push({ ...leg, robots: this.known(leg.robots) });
  }

  private addEvent({ number, ...event }: Messages["skein.Event"]): void {
    if (number > this.events.length) throw new Damage("an event is missing");
    this.events[number] = event;
  }
}
