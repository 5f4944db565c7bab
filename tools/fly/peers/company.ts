// The part of a flight that deals with the other processes, where each flies one robot.
import { allStepsOf } from "../../../compiler/ir/mission.ts";
import type { Plan } from "../../../compiler/ir/plan.ts";
import { listed, quoted } from "../../../compiler/wording.ts";
import type { Clock } from "../../../runtime/executor/clock.ts";
import type { Driver } from "../../../runtime/executor/driver.ts";
import type { Execution, Outcome } from "../../../runtime/executor/execute.ts";
import type { Business } from "../../../runtime/executor/flight.ts";
import { type Allowances, IDEAL } from "../../../runtime/guard/contract.ts";
import { Airwaves } from "../../../runtime/peers/airwaves.ts";
import { Exchange } from "../../../runtime/peers/exchange.ts";
import { Meetings } from "../../../runtime/peers/meetings.ts";
import { Party } from "../../../runtime/peers/party.ts";
import { PeerDriver } from "../../../runtime/peers/peer-driver.ts";
import { STAGE } from "../../../runtime/peers/report.ts";
import { callRoll, reach } from "../../../runtime/peers/roll-call.ts";
import { CLOSING } from "../../../runtime/reactive/council.ts";
import { UsageError } from "../../cli/problem.ts";
import { keyOf } from "../../links/key.ts";
import { loadMavlink } from "../../links/mavlink.ts";
import { openPeers, parsePeers } from "../../links/peers.ts";
import type { Cause, Finding } from "../finding.ts";
import type { FlyOptions } from "../options.ts";
import { credentialsOf } from "./credentials.ts";

const PURPOSE = "sign what the processes send each other";
/** MAVLink has this many system ids. */
const MOST_PEERS = 255;
/** The events by which the executor gives a robot up. */
const LOSSES = new Set(["link-lost", "robot-failed", "off-path"]);

/** The index of the robot that `as` names. Throws a `UsageError` if anything that it needs is amiss. */
export function ownRobotOf({ mission: { robots } }: Plan, { as, peers, key }: FlyOptions): number {
  const own = robots.findIndex(({ name }) => name === as);
  if (own < 0) {
    const hint = `it has ${listed(robots.slice(0, 6).map(({ name }) => name))}${robots.length > 6 ? " and more" : ""}`;
    throw new UsageError("bad-usage", `${quoted(as!)} is no robot of this mission`, hint);
  }
  if (robots.length > MOST_PEERS) {
    throw new UsageError("bad-usage", `at most ${MOST_PEERS} robots can each have a process`);
  }
  if (peers === undefined)
    throw new UsageError("bad-usage", "`--as` needs `--peers`, to say where the others are");
  if (!("send" in peers)) parsePeers(peers, robots.length);
  keyOf(key, PURPOSE);
  return own;
}

export class Company {
  readonly own: number;
  private readonly plan: Plan;
  private readonly options: FlyOptions;
  private party: Party | undefined;
  private driver: PeerDriver | undefined;
  private meetings: Meetings | undefined;
  private allowances = IDEAL;
  private isClosed = false;

  constructor(plan: Plan, own: number, options: FlyOptions) {
    [this.plan, this.own, this.options] = [plan, own, options];
  }

  get isPaused(): boolean {
    return [...this.party!.reports.values()].some(({ isPaused }) => isPaused);
  }

  qualityOf(robot: number): number | undefined {
    return this.party?.contactOf(robot)?.quality;
  }

  async join(clock: Clock): Promise<void> {
    const { plan, own } = this;
    const { peers, key, controls } = this.options;
    const codec = await loadMavlink();
    const link =
      "send" in peers! ? peers : await openPeers(parsePeers(peers!, plan.robots.length), own);
    const exchange = new Exchange(
      link,
      codec,
      clock,
      credentialsOf(plan, own, keyOf(key, PURPOSE)),
    );
    this.party = new Party(plan.mission, own, exchange, clock);
    this.party.report.hasOperator = controls !== undefined;
  }

  /** Once this robot has passed its own checks. */
  async check(own: Allowances): Promise<Finding[]> {
    const party = this.party!;
    const { checks, allowances } = await callRoll(party, own, () => this.isClosed);
    this.allowances = allowances;
    const findings: Finding[] = checks.map((check) => ({
      ...check,
      robot: party.nameOf(check.robot),
    }));
    const wait = allStepsOf(party.mission).find(({ verb }) => verb === "wait");
    const isAttended = [party.report, ...party.reports.values()].some((each) => each.hasOperator);
    if (!wait || isAttended || this.options.dryRun) return findings;
    const detail = `the \`wait\` on line ${wait.span.line} needs someone to end it: fly one of the robots from a terminal`;
    return [...findings, { name: "operator", passed: false, detail }];
  }

  /** Waits until every operator has said yes. */
  confirm(): Promise<void> {
    return reach(this.party!, STAGE.confirmed, () => this.isClosed);
  }

  /** What the executor needs in place of its own. `driver` is of this process's robot. */
  share(driver: Driver, isCalledOff: () => boolean): Partial<Execution> {
    const { allowances } = this;
    const party = this.party!;
    const radio = new Airwaves(party);
    const peers = (this.driver = new PeerDriver(party, radio, allowances));
    const own: Driver = {
      ...driver,
      async prepare(plan) {
        await driver.prepare(plan);
        await reach(party, STAGE.armed, isCalledOff);
      },
      read: (now) => driver.read(now).map((telemetry) => peers.amend(telemetry)),
    };
    return {
      drivers: [peers, own],
      radio,
      allowances,
      council: (this.meetings = new Meetings(party)),
    };
  }

  /** At each tick. Gives the reason to land, if a peer has one. */
  watch(
    { events, diagnostics }: Outcome,
    business: Business,
    isPaused: boolean,
  ): Cause | undefined {
    const party = this.party!;
    const { report, own } = party;
    const hasLost = events.some(({ kind, robots }) => LOSSES.has(kind) && robots[0] === own);
    const reason = diagnostics.at(-1)?.message;
    if (hasLost) this.driver!.giveUp(own, `its own process reports: ${reason}`);
    const isOver = report.met[1] === CLOSING;
    if (business === "landing" && !hasLost && !isOver) report.ending ??= reason;
    report.isPaused = isPaused;
    this.meetings!.tidy();
    const [robot, theirs] = [...party.reports].find(([, { ending }]) => ending) ?? [];
    if (!theirs || business === "landing" || isOver) return undefined;
    return {
      code: "peer-ended",
      message: `${party.nameOf(robot!)} ends the mission ("${theirs.ending}")`,
    };
  }

  /** `failure` is why the flight never began, if it did not. */
  async close(failure: Cause | undefined): Promise<void> {
    this.isClosed = true;
    if (this.party && failure) this.party.report.ending ??= failure.message;
    await this.party?.close();
  }
}
