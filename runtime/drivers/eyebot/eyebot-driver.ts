// EyeBots, through the agent that runs on each. The agent tracks its setpoints, so the link's delay is in no loop.
import { messageOf } from "../../../compiler/ir/format.ts";
import { vehicleOf } from "../../../compiler/ir/mission.ts";
import type { Plan } from "../../../compiler/ir/plan.ts";
import type { Clock } from "../../executor/clock.ts";
import type { Command, Telemetry, Tick } from "../../executor/driver.ts";
import { TICK } from "../../executor/model.ts";
import type { Position } from "../../geometry/vector.ts";
import type { Allowances } from "../../guard/contract.ts";
import { checkerOf, demandPassed, forEachRobot } from "../checklist.ts";
import type { Check, Fix, Link, LiveDriver } from "../live.ts";
import { allowancesOf } from "../sim/conditions.ts";
import { type Seal, WATCHDOG } from "./protocol.ts";
import { Robot } from "./robot.ts";
import { Session } from "./session.ts";

export interface EyebotOptions {
  /** Indices into the plan's robots. */
  robots: readonly number[];
  open(robot: number): Promise<Link>;
  clock: Clock;
  /** Throws if there is no key. */
  seal(): Seal;
  /** A tracker's poses will come through `locate`. */
  mocap?: boolean;
}

/** Seconds between the poses of a tracker that are passed on. */
const FIX_PERIOD = 0.1;
/** Metres beyond another robot's radius within which an echo is taken to be of it. */
const BLUR = 0.08;

export class EyebotDriver implements LiveDriver {
  readonly robots: readonly number[];
  private readonly options: EyebotOptions;
  private readonly connected = new Map<number, Robot>();
  private readonly fixed = new Map<number, number>();
  private plan: Plan | undefined;
  private checks: Promise<Check[]> | undefined;
  private released: Promise<void> | undefined;
  private last: readonly Telemetry[] = [];
  /** The clock's reading when the flight began. */
  private origin = Infinity;

  constructor(options: EyebotOptions) {
    [this.options, this.robots] = [options, options.robots];
  }

  /** A state is read at the tick after the order that it answers. */
  get allowances(): Allowances {
    const trips = Array.from(this.connected.values(), ({ session }) => session.pings.roundTrip);
    return {
      ...allowancesOf({ latency: Math.max(0, ...trips) + TICK, noise: 0, loss: 0 }),
      outage: WATCHDOG,
    };
  }

  qualityOf(robot: number): number {
    return this.connected.get(robot)?.session.pings.quality ?? 0;
  }

  preflight(plan: Plan, onCheck: (check: Check) => void): Promise<Check[]> {
    return (this.checks ??= this.inspect(plan, onCheck));
  }

  /** A robot may have been put straight while the operator was asked, so it is placed again. */
  async prepare(plan: Plan): Promise<void> {
    demandPassed(plan, await this.preflight(plan, () => {}));
    await forEachRobot(plan, this.robots, (at) =>
      this.connected.get(this.robots[at])!.place(this.options.mocap ?? false),
    );
    void this.keepInTouch();
  }

  read(now: number): readonly Telemetry[] {
    const { last, plan } = this;
    this.origin = Math.min(this.origin, this.options.clock.now() - now);
    const isRobot = (own: number, [x, y]: Position): boolean =>
      last.some(
        ({ state: { robot, pose } }) =>
          robot !== own &&
          Math.hypot(pose[0] - x, pose[1] - y) < vehicleOf(plan!.mission, robot).radius + BLUR,
      );
    return (this.last = this.robots.map((robot) =>
      this.connected.get(robot)!.report(this.origin, (echo) => isRobot(robot, echo)),
    ));
  }

  send(_: Tick, commands: readonly Command[]): void {
    for (const command of commands) this.connected.get(command.robot)!.take(command);
  }

  /** An EyeBot has neither a light nor, here, a camera. */
  act(): void {}

  locate(robot: number, fix: Fix): void {
    const [own, now] = [this.connected.get(robot), this.options.clock.now()];
    if (!own) return;
    own.fix = fix;
    if (
      this.origin === Infinity ||
      this.released ||
      now - (this.fixed.get(robot) ?? -Infinity) < FIX_PERIOD
    )
      return;
    this.fixed.set(robot, now);
    own.correct(fix);
  }

  async stopMotors(): Promise<void> {
    const driven = [...this.connected.values()].filter(({ session }) => session.obeyed > -Infinity);
    for (const robot of this.connected.values()) robot.isHalted = true;
    await Promise.allSettled(driven.map((robot) => robot.demand("stop")));
  }

  release(): Promise<void> {
    return (this.released ??= this.stopMotors().then(async () => {
      await Promise.allSettled(
        Array.from(this.connected.values(), ({ session }) => session.close()),
      );
    }));
  }

  /** Other robots may take longer to be ready, and the first tick needs a fresh state. */
  private async keepInTouch(): Promise<void> {
    const { clock } = this.options;
    for (; this.origin === Infinity && !this.released; await clock.sleepUntil(clock.now() + TICK)) {
      for (const { session } of this.connected.values()) session.send("stop");
    }
  }

  private async inspect(plan: Plan, onCheck: (check: Check) => void): Promise<Check[]> {
    const { options } = this;
    const checks: Check[] = [];
    const report = (check: Check): void => onCheck(checks[checks.push(check) - 1]);
    const seal = options.seal();
    this.plan = plan;
    await Promise.all(
      this.robots.map(async (index) => {
        let link: Link;
        try {
          link = await options.open(index);
        } catch (error) {
          return report({ robot: index, name: "link", passed: false, detail: messageOf(error) });
        }
        const robot = new Robot(
          plan.mission,
          index,
          new Session(link, seal, options.clock),
          options.clock,
        );
        this.connected.set(index, robot);
        await robot.inspect(checkerOf(index, report), options.mocap ?? false);
      }),
    );
    return checks;
  }
}
