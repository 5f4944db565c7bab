// What can go wrong in a flight, done to emulated Crazyflies under `fly`, and a judge of how it ends.
import { parseLink } from "../../../compiler/ir/link.ts";
import type { Plan } from "../../../compiler/ir/plan.ts";
import {
  type CrazyflieEmulation,
  CrazyflieEmulator,
} from "../../../runtime/drivers/crazyflie/emulator/emulator.ts";
import { Controls } from "../../../tools/fly/controls.ts";
import { flyPlan } from "../../../tools/fly/fly.ts";
import type { Flown, FlyOptions } from "../../../tools/fly/options.ts";
import { Scheduler } from "../../support/scheduler.ts";

/** Seconds after a flight in which a drone that was left streamed would lock. */
const AFTERMATH = 2.5;
/** Seconds beyond the plan after which a flight is taken never to end. */
const ENDLESS = 200;

/** One flight, with the means to spoil it. Times are seconds since the first motor started. */
export class Ordeal {
  readonly emulator: CrazyflieEmulator;
  readonly clock = new Scheduler();
  readonly controls = new Controls();
  /** Sees each packet to a drone before it is sent. */
  onSend: ((robot: number, packet: Uint8Array) => void) | undefined;
  private readonly plan: Plan;
  private readonly operator = new AbortController();
  /** Drones whose link has been cut, which may fall. */
  private readonly severed = new Set<number>();
  private isEndless = false;

  constructor(plan: Plan, emulation: Omit<CrazyflieEmulation, "clock"> = {}) {
    this.plan = plan;
    const robots = [...plan.robots.keys()];
    this.emulator = new CrazyflieEmulator(plan.mission, robots, {
      ...emulation,
      clock: this.clock,
    });
    this.at(plan.duration + ENDLESS, () => {
      this.isEndless = true;
      this.controls.stopMotors();
    });
  }

  at(time: number, act: () => void): void {
    let isDone = false;
    this.emulator.onStep((now) => {
      if (isDone || now <= 0 || now < time) return;
      isDone = true;
      act();
    });
  }

  /** From now on, for some seconds or for good. */
  cut(robot: number, seconds = Infinity): void {
    this.severed.add(robot);
    this.emulator.cut(robot);
    if (seconds < Infinity) void this.clock.sleep(seconds).then(() => this.emulator.restore(robot));
  }

  /** A gust that pushes a drone 25 cm on a bearing, in a quarter of a second. */
  blow(robot: number, time: number, bearing: number): void {
    const way = [0.01 * Math.cos(bearing), 0.01 * Math.sin(bearing), 0];
    for (let step = 0; step < 25; step++) {
      this.at(time + step / 100, () => {
        if (this.emulator.truthOf(robot).pose[2] > 0.05) this.emulator.push(robot, way);
      });
    }
  }

  abort(): void {
    this.operator.abort();
  }

  async fly(options: FlyOptions = {}): Promise<Flown> {
    const { emulator, clock, controls } = this;
    const open: FlyOptions["open"] = (_, robot) => {
      const link = emulator.linkTo(robot);
      const send = (packet: Uint8Array): void => {
        this.onSend?.(robot, packet);
        link.send(packet);
      };
      return Promise.resolve({ ...link, send });
    };
    void emulator.run();
    try {
      const given = { confirm: () => true, clock, controls, open, signal: this.operator.signal };
      const flown = await flyPlan(this.plan, { ...given, ...options });
      await clock.sleep(AFTERMATH);
      return flown;
    } finally {
      emulator.stop();
      clock.stop();
    }
  }

  /** The drones that their firmware shut down, for want of setpoints. */
  get fallen(): number[] {
    return [...this.severed].filter((robot) => this.emulator.truthOf(robot).locked);
  }

  /** By the emulator's truth. A fallen drone may hit anything but another drone. */
  get faults(): string[] {
    const { emulator, fallen } = this;
    const names = this.plan.robots.map(({ name }) => name);
    const faults = emulator.collisions
      .filter(({ kind, robots }) => kind === "robot" || !fallen.includes(names.indexOf(robots[0])))
      .map(({ kind, robots, time }) => `${robots.join(" and ")}: ${kind} at ${time.toFixed(2)} s`);
    for (const [robot, name] of names.entries()) {
      const { pose, motors, locked, halted } = emulator.truthOf(robot);
      if (emulator.isCut(robot) || fallen.includes(robot)) continue;
      if (pose[2] > 0.01 || motors) faults.push(`${name}: not landed`);
      if (locked || halted) faults.push(`${name}: locked`);
    }
    return this.isEndless ? [...faults, "the flight does not end"] : faults;
  }
}

/** The plan, with a link for each drone. None is opened. */
export function linked(plan: Plan): Plan {
  const robots = plan.mission.robots.map((robot, at) => {
    return { ...robot, link: parseLink(`udp://127.0.0.1:${19850 + at}`) };
  });
  return { ...plan, mission: { ...plan.mission, robots } };
}

/** A single file, a stack over a table, a steered leg and a crossing. */
export function closeQuarters(handlers = ""): string {
  return `map room {
  bounds: box((-3, -3, 0) m, (3, 3, 2.5) m)
  obstacles: [box((0.5, -0.4) m, (1.2, 0.4) m, height: 40 cm)]
}
swarm team { vehicle: crazyflie, start: [(-1.3, 0), (-1.6, 0), (-1.9, 0), (0, -1.5)] m }
mission close_quarters on room {
  ${handlers}
  team takeoff to 0.7 m
  team[0..3] move to (-0.6, 0) m
  team move to [(0.85, 0, 0.7), (0.85, 0, 1.4), (0, 0, 1.4), (0, 0, 0.7)] m
  team hold 1 s
  team move to [(-1, 1, 0.7), (-1, -1, 0.7), (1, 1.2, 0.7), (1, -1.2, 0.7)] m { bake: false }
  team move to [(1, -1.2), (1, 1.2), (-1, -1), (-1, 1)] m
  team land
}`;
}
