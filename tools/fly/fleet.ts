import { driverNameOf, vehicleOf } from "../../compiler/ir/mission.ts";
import type { Plan } from "../../compiler/ir/plan.ts";
import { listed, quoted } from "../../compiler/wording.ts";
import type { Fix, LiveDriver } from "../../runtime/drivers/live.ts";
import type { Driver, Telemetry } from "../../runtime/executor/driver.ts";
import { type Allowances, worstOf } from "../../runtime/guard/contract.ts";
import { type DriverOptions, DRIVERS } from "./drivers.ts";
import type { Finding } from "./finding.ts";
import { type Receiver, Sensing } from "./sensing.ts";
import { virtualRobots } from "./virtual-robots.ts";

/** All of a flight's robots: those with a link through their vehicles' drivers, and the rest simulated. */
export class Fleet {
  /** Indices into the plan's robots. */
  readonly real: number[] = [];
  readonly virtual: number[] = [];
  private readonly plan: Plan;
  private readonly live: LiveDriver[];
  /** Real robots that nothing here can drive. */
  private readonly driverless: number[] = [];

  /** With `own`, the others are not its concern. */
  constructor(plan: Plan, options: Omit<DriverOptions, "robots">, own?: number) {
    const { mission } = plan;
    const groups = new Map<string, number[]>();
    mission.robots.forEach(({ link }, robot) => {
      if (robot !== (own ?? robot)) return;
      (link ? this.real : this.virtual).push(robot);
      if (!link) return;
      const name = driverNameOf(mission, robot);
      if (DRIVERS.has(name)) groups.set(name, [...(groups.get(name) ?? []), robot]);
      else this.driverless.push(robot);
    });
    this.plan = plan;
    this.live = [...groups].map(([name, robots]) => DRIVERS.get(name)!({ ...options, robots }));
  }

  /** The worst of any driver's. */
  get allowances(): Allowances {
    return worstOf(this.live.map(({ allowances }) => allowances));
  }

  async preflight(report: (finding: Finding) => void): Promise<void> {
    const { plan } = this;
    for (const robot of this.driverless) {
      const { name, driver } = vehicleOf(plan.mission, robot);
      const lack = driver ? `speaks ${quoted(driver.name)}` : "has no `driver`";
      const detail = `${quoted(name)} ${lack}, and Skein flies ${listed([...DRIVERS.keys()])}: with no link it would be virtual`;
      report({ robot: plan.robots[robot].name, name: "driver", passed: false, detail });
    }
    await Promise.all(
      this.live.map((driver) =>
        driver.preflight(plan, (check) =>
          report({ ...check, robot: plan.robots[check.robot].name }),
        ),
      ),
    );
  }

  /** For the executor. */
  drivers(receiver: Receiver): Driver[] {
    const sensing = new Sensing(this.plan, receiver);
    const real = this.live.map((driver) => withSenses(driver, (each) => sensing.ofReal(each)));
    if (this.virtual.length === 0) return real;
    const simulator = virtualRobots(this.plan, this.virtual);
    return [...real, withSenses(simulator, (each) => sensing.ofVirtual(each))];
  }

  qualityOf(robot: number): number | undefined {
    return this.driverOf(robot)?.qualityOf(robot);
  }

  locate(robot: number, fix: Fix): void {
    this.driverOf(robot)?.locate(robot, fix);
  }

  async stopMotors(): Promise<void> {
    await Promise.allSettled(this.live.map((driver) => driver.stopMotors()));
  }

  async release(): Promise<void> {
    await Promise.allSettled(this.live.map((driver) => driver.release()));
  }

  private driverOf(robot: number): LiveDriver | undefined {
    return this.live.find(({ robots }) => robots.includes(robot));
  }
}

function withSenses(driver: Driver, sense: (telemetry: Telemetry) => Telemetry): Driver {
  return {
    robots: driver.robots,
    get holdsPlan() {
      return driver.holdsPlan;
    },
    prepare: (plan) => driver.prepare(plan),
    read: (now) => driver.read(now).map(sense),
    send: (tick, commands) => driver.send(tick, commands),
    act: (action) => driver.act(action),
    release: () => driver.release(),
  };
}
