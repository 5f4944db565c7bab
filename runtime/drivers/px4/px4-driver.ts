// PX4 multicopters in offboard mode, over any links.
import { vehicleOf } from "../../../compiler/ir/mission.ts";
import type { Action, Plan } from "../../../compiler/ir/plan.ts";
import type { Command, Telemetry, Tick } from "../../executor/driver.ts";
import { TICK } from "../../executor/model.ts";
import type { Allowances } from "../../guard/contract.ts";
import { type Checker, checkerOf, demandPassed, forEachRobot, RobotFault } from "../checklist.ts";
import type { Check, Fix, LiveDriver } from "../live.ts";
import { allowancesOf } from "../sim/conditions.ts";
import { Flyer } from "./flight/flyer.ts";
import { checkFirmware, checkLink } from "./ground/identity.ts";
import { Preflight, siteOf } from "./ground/preflight.ts";
import { LOSS_TIME } from "./ground/settings.ts";
import { command, isArmed } from "./link/requests.ts";
import { TURN } from "./link/session.ts";
import { Switchboard, type Wiring } from "./link/switchboard.ts";
import { COMMAND, FORCE } from "./protocol/numbers.ts";
import { visionOf } from "./tracking.ts";

export interface Px4Options extends Wiring {
  /** Indices into the plan's robots. */
  robots: readonly number[];
  /** A tracker's poses will come through `locate`. */
  mocap?: boolean;
}

/** Seconds: the least between a tracker's poses, and the most for a last landing. */
const [FIX_PERIOD, LONGEST_LANDING] = [0.018, 300];

export class Px4Driver implements LiveDriver {
  readonly robots: readonly number[];
  private readonly options: Px4Options;
  /** By robot. */
  private readonly preflights = new Map<number, Preflight>();
  private readonly fixed = new Map<number, number>();
  private switchboard: Switchboard | undefined;
  private flyers: Flyer[] = [];
  private serving: Promise<unknown> | undefined;
  private checks: Promise<Check[]> | undefined;
  private preparing: Promise<void> | undefined;
  private released: Promise<void> | undefined;
  private stopped: Promise<void> | undefined;
  private isClosed = false;
  /** The clock's reading when the flight began. */
  private origin = Infinity;

  constructor(options: Px4Options) {
    [this.options, this.robots] = [options, options.robots];
  }

  /** With no setpoints, PX4 flies on by the last of them for up to a second. */
  get allowances(): Allowances {
    const trips = Array.from(this.preflights.values(), ({ session }) => session.pings.roundTrip);
    const latency = Math.max(0, ...trips) + TICK;
    return { ...allowancesOf({ latency, noise: 0, loss: 0 }), outage: LOSS_TIME };
  }

  qualityOf(robot: number): number {
    return this.preflights.get(robot)?.session.pings.quality ?? 0;
  }

  preflight(plan: Plan, onCheck: (check: Check) => void): Promise<Check[]> {
    return (this.checks ??= this.inspect(plan, onCheck));
  }

  prepare(plan: Plan): Promise<void> {
    return (this.preparing ??= this.start(plan));
  }

  read(now: number): readonly Telemetry[] {
    this.origin = Math.min(this.origin, this.options.clock.now() - now);
    return this.flyers.map((flyer, at) => flyer.report(this.robots[at], this.origin));
  }

  send(_: Tick, commands: readonly Command[]): void {
    this.flyers.forEach((flyer, at) => flyer.take(commands[at]));
  }

  /** A trigger is sent once: to repeat one whose answer was lost would take a second picture. */
  act({ action, robots }: Action): void {
    for (const robot of action === "photograph" ? robots : []) {
      const { session } = this.preflights.get(robot)!;
      session.send({ kind: "COMMAND_LONG", command: COMMAND.triggerCamera, param5: 1 });
    }
  }

  locate(robot: number, fix: Fix): void {
    const [preflight, now] = [this.preflights.get(robot), this.options.clock.now()];
    if (!preflight || now - (this.fixed.get(robot) ?? -Infinity) < FIX_PERIOD) return;
    this.fixed.set(robot, now);
    preflight.fix = fix.position;
    preflight.session.send(visionOf(fix, now));
  }

  /** A vehicle that a pilot has is spared. */
  stopMotors(): Promise<void> {
    const stop = async ({ custody, mayBeArmed }: Flyer, at: number): Promise<void> => {
      const { session } = this.preflights.get(this.robots[at])!;
      custody.giveUp("its motors were stopped");
      if (mayBeArmed && !(custody.hasPilot && isArmed(session)))
        await command(session, COMMAND.arm, [0, FORCE]);
    };
    return (this.stopped ??= Promise.allSettled(this.flyers.map(stop)).then(() => {}));
  }

  release(): Promise<void> {
    return (this.released ??= this.letGo());
  }

  private async inspect(plan: Plan, onCheck: (check: Check) => void): Promise<Check[]> {
    const { mocap = false } = this.options;
    const switchboard = (this.switchboard = new Switchboard(plan.mission, this.options));
    const checks: Check[] = [];
    const checkOf = (robot: number): Checker =>
      checkerOf(robot, (check) => {
        checks.push(check);
        onCheck(check);
      });
    const begin = async (robot: number): Promise<[number, Preflight][]> => {
      const check = checkOf(robot);
      const isLinked = await check("link", async () => {
        const session = await switchboard.connect(robot);
        this.preflights.set(robot, new Preflight(plan, robot, session));
        return checkLink(session);
      });
      const preflight = this.preflights.get(robot)!;
      const isKnown = isLinked && (await check("firmware", () => checkFirmware(preflight.session)));
      return isKnown && (await preflight.begin(check, mocap)) ? [[robot, preflight]] : [];
    };
    void this.run();
    const fit = (await Promise.all(this.robots.map(begin))).flat();
    const places = new Map(fit.flatMap(([robot, { place }]) => (place ? [[robot, place]] : [])));
    const site = places.size > 0 ? siteOf(plan.mission, places) : undefined;
    await Promise.all(fit.map(([robot, preflight]) => preflight.finish(checkOf(robot), site)));
    return checks;
  }

  /** None lifts off until all are armed. */
  private async start(plan: Plan): Promise<void> {
    const { robots } = this;
    demandPassed(plan, await this.preflight(plan, () => {}));
    const preflights = robots.map((robot) => this.preflights.get(robot)!);
    const forAll = async (work: (at: number) => Promise<void>): Promise<void> => {
      if (this.released || this.stopped) throw new RobotFault("the flight was called off");
      await forEachRobot(plan, robots, work);
    };
    await forAll((at) => preflights[at].repeat());
    await forAll((at) => preflights[at].settings.apply());
    const flyers = (this.flyers = robots.map((robot, at) => {
      const { start, heading } = plan.mission.robots[robot];
      return new Flyer(preflights[at], [...start, heading], vehicleOf(plan.mission, robot));
    }));
    const leaves = (at: number): boolean => preflights[at].course.leavesAtOnce;
    try {
      await forAll((at) => (leaves(at) ? flyers[at].arm() : preflights[at].stream.start()));
      await forAll(async (at) => (leaves(at) ? flyers[at].lift() : undefined));
    } catch (error) {
      for (const flyer of flyers) flyer.recall();
      throw error;
    } finally {
      this.serving = Promise.allSettled(flyers.map((flyer) => flyer.serve()));
    }
  }

  private async letGo(): Promise<void> {
    const { clock } = this.options;
    for (const flyer of this.flyers) flyer.recall();
    await Promise.allSettled([this.preparing]);
    let isDown = this.serving === undefined;
    void this.serving?.then(() => (isDown = true));
    for (const end = clock.now() + LONGEST_LANDING; !isDown && clock.now() < end;) {
      await clock.sleepUntil(clock.now() + TICK);
    }
    await this.stopped;
    // One that is still up needs the failsafe that it was given.
    const parked = [...this.preflights.values()].filter(
      ({ session }) => !isArmed(session) && session.silence < LOSS_TIME,
    );
    await Promise.allSettled(parked.map(({ settings }) => settings.restore()));
    this.isClosed = true;
    await this.switchboard?.close();
  }

  private async run(): Promise<void> {
    const { clock } = this.options;
    for (; !this.isClosed; await clock.sleepUntil(clock.now() + TURN)) {
      if (this.flyers.length > 0) for (const flyer of this.flyers) flyer.turn();
      else for (const { stream } of this.preflights.values()) stream.keepUp();
    }
  }
}
