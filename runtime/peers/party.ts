// One process among the others that fly a mission: what it says, and what it has heard.
import type { Mission } from "../../compiler/ir/mission.ts";
import type { Clock } from "../executor/clock.ts";
import { TICK } from "../executor/model.ts";
import type { Contact } from "./contact.ts";
import type { Exchange } from "./exchange.ts";
import { type Report, STAGE } from "./report.ts";

/** Seconds without a turn that show this process to have stalled, and not the others. */
const STALL = 0.2;
/** How many times its last report is sent. */
const FAREWELLS = 15;

export class Party {
  readonly mission: Mission;
  readonly own: number;
  /** The other robots. */
  readonly peers: number[];
  readonly exchange: Exchange;
  readonly clock: Clock;
  /** It is kept up to date in place. */
  readonly report: Report = {
    stage: STAGE.checking,
    hasOperator: false,
    lost: [],
    met: [0, -1, 0],
    pledges: [],
  };
  private sent = -Infinity;
  private turned: number;
  /** When this process last came out of a stall. */
  private woke = -Infinity;
  private isClosed = false;

  constructor(mission: Mission, own: number, exchange: Exchange, clock: Clock) {
    [this.mission, this.own, this.exchange, this.clock] = [mission, own, exchange, clock];
    this.peers = [...mission.robots.keys()].filter((robot) => robot !== own);
    this.turned = clock.now();
    void this.run();
  }

  contactOf(robot: number): Contact | undefined {
    return this.exchange.contacts.get(robot);
  }

  /** The latest from each peer that has been heard and has not been given up. */
  get reports(): Map<number, Report> {
    const lost = new Map(this.report.lost);
    const present = this.peers.filter((robot) => this.contactOf(robot) && !lost.has(robot));
    return new Map(present.map((robot) => [robot, this.contactOf(robot)!.report]));
  }

  nameOf(robot: number): string {
    return this.mission.robots[robot].name;
  }

  /** In seconds. After a stall, what is waiting in the socket is heard before anyone is blamed. */
  silenceOf(robot: number): number {
    const now = this.keepTime();
    return now - this.woke < STALL ? 0 : now - (this.contactOf(robot)?.heard ?? -Infinity);
  }

  speak(): void {
    this.sent = this.clock.now();
    this.exchange.send(this.report);
  }

  async pause(): Promise<void> {
    await this.clock.sleepUntil(this.clock.now() + TICK);
  }

  /** Says goodbye, so that its silence is no alarm. */
  async close(): Promise<void> {
    this.report.isGone = true;
    for (let count = 0; count < FAREWELLS; count++) await this.pause();
    this.isClosed = true;
    await this.exchange.close();
  }

  private keepTime(): number {
    const now = this.clock.now();
    if (now - this.turned > 2 * STALL) this.woke = now;
    return (this.turned = now);
  }

  /** In flight each tick speaks. This fills the time before and after. */
  private async run(): Promise<void> {
    for (; !this.isClosed; await this.pause()) {
      const isFlying = this.report.motion && !this.report.isGone;
      if (this.keepTime() - this.sent > (isFlying ? 2 : 0.5) * TICK) this.speak();
    }
  }
}
