// The other processes' robots, as the executor sees them: it hears them, and tells them nothing.
import { formatTime } from "../../compiler/ir/format.ts";
import { createState, type Driver, type Telemetry } from "../executor/driver.ts";
import type { Allowances } from "../guard/contract.ts";
import { GRACE } from "../guard/peer.ts";
import type { Airwaves } from "./airwaves.ts";
import type { Party } from "./party.ts";

const NOTHING_SENSED: Telemetry["sensed"] = [];

export class PeerDriver implements Driver {
  readonly robots: readonly number[];
  private readonly party: Party;
  private readonly airwaves: Airwaves;
  /** Seconds of silence after which a peer is given up, as it is by the guard. */
  private readonly patience: number;

  constructor(party: Party, airwaves: Airwaves, { latency, outage }: Allowances) {
    [this.party, this.airwaves, this.robots] = [party, airwaves, party.peers];
    this.patience = latency + outage + GRACE;
  }

  /** A robot that the others have given up must stop, for they now keep out of its way on that footing. */
  amend(telemetry: Telemetry): Telemetry {
    const { report, own } = this.party;
    const { battery, isStarting } = telemetry;
    Object.assign(report, {
      isStarting,
      battery: battery && Math.min(battery, report.battery ?? 1),
    });
    const reason = new Map(report.lost).get(own);
    return reason && telemetry.status === "active"
      ? { ...telemetry, status: "lost", reason }
      : telemetry;
  }

  giveUp(robot: number, reason: string): void {
    const { lost } = this.party.report;
    if (!lost.some(([other]) => other === robot)) lost.push([robot, reason]);
  }

  prepare(): Promise<void> {
    return Promise.resolve();
  }

  read(now: number): readonly Telemetry[] {
    const { party, airwaves } = this;
    airwaves.began = Math.min(airwaves.began, party.clock.now() - now);
    this.judge();
    const lost = new Map(party.report.lost);
    return this.robots.map((robot) => {
      const { start: position, heading: yaw } = party.mission.robots[robot];
      const { battery, isStarting } = party.contactOf(robot)!.report;
      return {
        status: lost.has(robot) ? "lost" : "active",
        reason: lost.get(robot),
        state: airwaves.latestFrom(robot) ?? createState(robot, { position, yaw }, now),
        battery,
        isStarting,
        sensed: NOTHING_SENSED,
      };
    });
  }

  send(): void {
    this.party.speak();
  }

  act(): void {}

  release(): Promise<void> {
    return Promise.resolve();
  }

  /** What one has given up, all give up. Only the greater part of a swarm that is split may go on. */
  private judge(): void {
    const { party, patience } = this;
    if (party.report.lost.some(([robot]) => robot === party.own)) return;
    for (const [robot, { lost }] of party.reports) {
      const itself = lost.filter(([other]) => other === robot);
      for (const [other, reason] of itself.length > 0 ? itself : lost) this.giveUp(other, reason);
    }
    const awaited = [...party.reports].flatMap(([robot, { isGone }]) => (isGone ? [] : robot));
    const silent = awaited.filter((robot) => party.silenceOf(robot) > patience);
    if (silent.length === 0) return;
    const isHeard = (robot: number): boolean =>
      party.silenceOf(robot) < patience / 2 || party.contactOf(robot)!.report.isGone === true;
    const [heard, all] = [party.peers.filter(isHeard).length + 1, party.peers.length + 1];
    if (2 * heard <= all)
      return this.giveUp(party.own, `it hears ${heard - 1} of its ${all - 1} peers`);
    for (const robot of silent) {
      this.giveUp(
        robot,
        `${party.nameOf(party.own)} heard nothing from it for ${formatTime(patience)}`,
      );
    }
  }
}
