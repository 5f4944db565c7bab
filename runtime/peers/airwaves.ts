// The robots' broadcasts to each other, by way of their processes' reports.
import type { Radio } from "../executor/radio.ts";
import type { Message } from "../executor/steering.ts";
import type { Party } from "./party.ts";

export class Airwaves implements Radio {
  /** The clock's reading when the flight began. */
  began = Infinity;
  private readonly party: Party;
  private messages: Message[] = [];
  /** By robot, with its time by the sender's clock. */
  private readonly latest = new Map<number, { measured: number; message: Message }>();

  constructor(party: Party) {
    this.party = party;
  }

  reset(messages: readonly Message[]): void {
    this.messages = [...messages];
  }

  send({ robot, measured, pose, velocity, notes }: Message): void {
    const { party, began } = this;
    if (robot !== party.own) return;
    party.report.motion = { began, measured, pose: [...pose], velocity: [...velocity], notes };
  }

  deliver(): void {
    for (const robot of this.party.peers) {
      this.messages[robot] = this.latestFrom(robot) ?? this.messages[robot];
    }
  }

  heardBy(robot: number, centre: ArrayLike<number>, range: number): Message[] {
    return this.messages.filter(
      ({ robot: other, pose }) =>
        other !== robot &&
        Math.hypot(pose[0] - centre[0], pose[1] - centre[1], pose[2] - centre[2]) <= range,
    );
  }

  /** On this flight's clock. One state keeps one time, however often it is repeated. */
  latestFrom(robot: number): Message | undefined {
    const { report, offset } = this.party.contactOf(robot)!;
    if (!report.motion) return undefined;
    const { began, measured, pose, velocity, notes } = report.motion;
    const last = this.latest.get(robot);
    if (last?.measured === measured) return last.message;
    const skew = began + offset - this.began;
    const message = {
      robot,
      measured: measured + skew,
      pose: Float64Array.from(pose),
      velocity: Float64Array.from(velocity),
      notes,
      skew,
    };
    this.latest.set(robot, { measured, message });
    return message;
  }
}
