// Crazyflies, over any links. A loop of its own keeps them fed between the executor's ticks.
import { formatTime, messageOf } from "../../../compiler/ir/format.ts";
import { OLDEST_PROTOCOL } from "../../../compiler/ir/link.ts";
import type { Action, Plan } from "../../../compiler/ir/plan.ts";
import { argumentOf } from "../../../compiler/ir/value.ts";
import type { Clock } from "../../executor/clock.ts";
import type { Command, Telemetry, Tick } from "../../executor/driver.ts";
import { TICK } from "../../executor/model.ts";
import { rgbOf } from "../../export/colour.ts";
import type { Allowances } from "../../guard/contract.ts";
import { demandPassed, forEachRobot, RobotFault } from "../checklist.ts";
import type { Check, Fix, Link, LiveDriver } from "../live.ts";
import { allowancesOf } from "../sim/conditions.ts";
import { Course } from "./course.ts";
import { Flyer } from "./flight/flyer.ts";
import { standDown } from "./flight/stand-down.ts";
import { startSegments } from "./flight/starts.ts";
import { type Berth, inspect, inspectAgain } from "./ground/preflight.ts";
import { Session } from "./link/session.ts";
import { planUploads } from "./onboard/uploads.ts";
import { emergencyStop, externalFix, STATE } from "./protocol/commands.ts";
import { Tables } from "./tables.ts";

/** Seconds between the turns of the driver's loop. */
const TURN = 0.01;
/** Seconds without a turn that show this process to have stalled, and not the drones. */
const STALL = 0.1;
/** Seconds for which an emergency stop is repeated, unless every drone says that it is locked. */
const STOPPING = 3;
/** Seconds for which a drone in the air may go without a pose from its tracker. */
const UNTRACKED = 0.5;

export interface CrazyflieOptions {
  /** Indices into the plan's robots. */
  robots: readonly number[];
  open(robot: number): Promise<Link>;
  clock: Clock;
  /** A tracker's poses will come through `locate`. */
  mocap?: boolean;
}

export class CrazyflieDriver implements LiveDriver {
  readonly robots: readonly number[];
  private readonly options: CrazyflieOptions;
  private readonly clock: Clock;
  private readonly berths: (Berth & { nextFix: number })[];
  private courses: Course[] = [];
  private flyers: Flyer[] = [];
  private checks: Promise<Check[]> | undefined;
  private released: Promise<void> | undefined;
  private isClosed = false;
  private stopped: Promise<void> | undefined;
  /** The clock's reading when the flight began. */
  private origin = Infinity;
  private lastTurn = Infinity;

  constructor(options: CrazyflieOptions) {
    this.options = options;
    this.robots = options.robots;
    this.clock = options.clock;
    this.berths = options.robots.map((robot) => ({
      robot,
      noise: 0,
      hasRing: false,
      nextFix: -Infinity,
    }));
  }

  get allowances(): Allowances {
    const drones = this.berths.flatMap(({ drone }) => drone ?? []);
    const found = allowancesOf({
      latency: Math.max(
        0,
        ...drones.map(({ session, rates }) => session.roundTrip(0.9) + 1 / rates.motion),
      ),
      noise: Math.max(0, ...this.berths.map(({ noise }) => noise)),
      loss: Math.max(0, ...drones.map(({ session }) => 1 - session.delivery)),
    });
    // The best of links drops a packet now and then, which a few dozen pings do not show.
    return { ...found, outage: Math.max(2 * TICK, found.outage) };
  }

  qualityOf(robot: number): number {
    return this.berthOf(robot)?.session?.quality ?? 0;
  }

  preflight(plan: Plan, onCheck: (check: Check) => void): Promise<Check[]> {
    return (this.checks ??= this.inspectAll(plan, onCheck));
  }

  async prepare(plan: Plan): Promise<void> {
    const { berths } = this;
    demandPassed(plan, await this.preflight(plan, () => {}));
    await this.forAll(plan, (at) => inspectAgain(berths[at], plan, this.courses[at]));
    const times = this.courses.flatMap(({ segments }) => segments.map(({ from }) => from));
    const starts = [...new Set(times)].sort((a, b) => a - b);
    // Each begins parked, which clears any setpoint that arming would otherwise set it off on.
    this.flyers = berths.map(({ drone }, at) => new Flyer(drone!, this.courses[at], starts));
    try {
      await this.forAll(plan, (at) => this.flyers[at].clear());
      await this.forAll(plan, (at) => this.flyers[at].arming.renew());
    } catch (error) {
      await Promise.allSettled(this.flyers.map(({ arming }) => arming.disarm()));
      throw error;
    }
  }

  read(now: number): readonly Telemetry[] {
    const time = this.keepTime();
    this.origin = Math.min(this.origin, time - now);
    return this.flyers.map((flyer, at) => {
      const telemetry = flyer.report(this.robots[at], time, this.origin);
      if (this.isHalted)
        return { ...telemetry, status: "failed", reason: "its motors were stopped" };
      // Its estimate drifts with it, so it would seem to be on its path wherever it went.
      const age =
        this.options.mocap && !flyer.handling.isParked ? time - this.berths[at].fix!.time : 0;
      if (age <= UNTRACKED || telemetry.status !== "active") return telemetry;
      const reason = `the tracker has sent no pose for it in ${formatTime(age)}`;
      return { ...telemetry, status: "failed", reason };
    });
  }

  send(tick: Tick, commands: readonly Command[]): void {
    this.flyers.forEach(({ handling }, at) => {
      handling.reference.take(this.origin + tick.now, tick, commands[at]);
      if (commands[at].abandoned) handling.isAbandoned = true;
    });
    this.turn();
  }

  act({ action, robots, arguments: given }: Action): void {
    if (action !== "light") return;
    const colour = rgbOf(argumentOf(given, "colour", "string")!);
    this.berths.forEach(({ robot, hasRing }, at) => {
      if (hasRing && robots.includes(robot)) this.flyers[at].ring.show(colour);
    });
  }

  locate(robot: number, fix: Fix): void {
    const [berth, now] = [this.berthOf(robot), this.clock.now()];
    if (!berth || ![...fix.position, ...(fix.orientation ?? [])].every(Number.isFinite)) return;
    berth.fix = { ...fix, time: now };
    if (!berth.drone || now < berth.nextFix) return;
    const period = 1 / berth.drone.rates.fixes;
    berth.nextFix = Math.max(berth.nextFix + period, now + period / 2);
    berth.session!.send(externalFix(fix));
  }

  stopMotors(): Promise<void> {
    return (this.stopped ??= this.stopAll());
  }

  release(): Promise<void> {
    return (this.released ??= this.letGo());
  }

  private get isHalted(): boolean {
    return this.stopped !== undefined;
  }

  private async stopAll(): Promise<void> {
    const { clock, berths } = this;
    for (const end = clock.now() + STOPPING; clock.now() < end && !this.isClosed;) {
      const running = berths.filter(({ session, drone }) => session && !drone?.is(STATE.locked));
      if (running.length === 0) return;
      for (const { session, version } of running)
        session!.send(emergencyStop(version ?? OLDEST_PROTOCOL));
      await clock.sleepUntil(clock.now() + TURN);
    }
  }

  private async letGo(): Promise<void> {
    try {
      await Promise.all(this.flyers.map((flyer) => standDown(flyer, () => this.isHalted)));
      // The links must outlast the repeats of a stop that was given meanwhile.
      await this.stopped;
    } finally {
      this.isClosed = true;
      await Promise.allSettled(this.berths.map(async ({ session }) => session?.close()));
    }
  }

  private async inspectAll(plan: Plan, onCheck: (check: Check) => void): Promise<Check[]> {
    const checks: Check[] = [];
    const report = (check: Check): void => {
      checks.push(check);
      onCheck(check);
    };
    const mocap = this.options.mocap ?? false;
    const { uploads, diagnostics } = planUploads(plan, this.robots, mocap);
    const refusal = diagnostics.find(({ severity }) => severity === "error");
    if (refusal) {
      const detail = [refusal.message, refusal.hint].filter(Boolean).join(": ");
      report({ robot: this.robots[0], name: "upload", passed: false, detail });
      return checks;
    }
    this.courses = this.robots.map((robot) => new Course(plan, robot, uploads.get(robot)));
    // All are opened first, for the rates depend on how many share a dongle.
    await Promise.all(this.berths.map((berth) => this.connect(berth, report)));
    void this.run();
    const common = { plan, tables: new Tables(), mocap, report };
    await Promise.all(
      this.berths.map(
        async (berth, at) =>
          berth.session && inspect(berth, { ...common, course: this.courses[at] }),
      ),
    );
    return checks;
  }

  private async connect(berth: Berth, report: (check: Check) => void): Promise<void> {
    try {
      berth.session = new Session(await this.options.open(berth.robot), this.clock);
      if (this.isClosed) await berth.session.close();
    } catch (error) {
      const detail = messageOf(error);
      report({ robot: berth.robot, name: "link", passed: false, detail });
    }
  }

  private async forAll(plan: Plan, work: (at: number) => Promise<void>): Promise<void> {
    await forEachRobot(plan, this.robots, work);
    if (this.released || this.isHalted) throw new RobotFault("the flight was called off");
  }

  private async run(): Promise<void> {
    while (!this.isClosed) {
      this.turn();
      await this.clock.sleepUntil(this.clock.now() + TURN);
    }
  }

  private turn(): void {
    const now = this.keepTime();
    for (const { drone } of this.berths) drone?.maintain(now);
    if (this.isHalted) return;
    startSegments(this.flyers, now);
    for (const flyer of this.flyers) {
      flyer.handling.step(now);
      if (this.origin < Infinity) flyer.maintain(now);
    }
  }

  /** Silence does not count while this process was not listening. */
  private keepTime(): number {
    const now = this.clock.now();
    const gap = now - this.lastTurn;
    this.lastTurn = now;
    for (const { drone, fix } of gap > STALL ? this.berths : []) {
      if (drone) drone.feed.heard = Math.min(now, drone.feed.heard + gap);
      if (fix) fix.time = Math.min(now, fix.time + gap);
    }
    return now;
  }

  private berthOf(robot: number): (typeof this.berths)[number] | undefined {
    return this.berths.find((berth) => berth.robot === robot);
  }
}
