// What can go wrong in a flight, done to emulated Crazyflies under `fly`, and a judge of how it ends.
import type { Plan } from "../../../compiler/ir/plan.ts";
import { overrideLinks } from "../../../compiler/links.ts";
import { check, compile } from "../../../index.ts";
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
  private readonly garbled = new Set<number>();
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

  /** From now on, all that comes from a drone is garbage. It still hears what it is sent. */
  garble(robot: number): void {
    this.garbled.add(robot);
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
    let count = 0;
    const open: FlyOptions["open"] = (_, robot) => {
      const link = emulator.linkTo(robot);
      const send = (packet: Uint8Array): void => {
        this.onSend?.(robot, packet);
        link.send(packet);
      };
      const listen: typeof link.listen = (listener) =>
        link.listen((packet) =>
          listener(
            this.garbled.has(robot)
              ? packet.map((byte, at) => (byte + 37 * ++count * (at + 1)) & 0xff)
              : packet,
          ),
        );
      return Promise.resolve({ ...link, send, listen });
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

export interface Case {
  robot: number;
  time: number;
  /** From 0 to 1: how long it lasts, or which way it goes. */
  share: number;
}

export const MISHAPS: Record<string, (ordeal: Ordeal, given: Case) => void> = {
  cut: (ordeal, { robot, time }) => ordeal.at(time, () => ordeal.cut(robot)),
  blip: (ordeal, { robot, time, share }) => ordeal.at(time, () => ordeal.cut(robot, 0.2 + share)),
  gap: (ordeal, { robot, time, share }) => ordeal.at(time, () => ordeal.cut(robot, 1 + 6 * share)),
  battery: (ordeal, { robot, time }) => ordeal.at(time, () => ordeal.emulator.drain(robot, 0.15)),
  gust: (ordeal, { robot, time, share }) => ordeal.blow(robot, time, 2 * Math.PI * share),
  abort: (ordeal, { time }) => ordeal.at(time, () => ordeal.abort()),
  garbage(ordeal, { robot, time }) {
    for (let burst = 0; burst < 50; burst++) {
      ordeal.at(time + burst / 25, () => ordeal.emulator.sendGarbage(robot, 20));
    }
  },
  pause(ordeal, { time, share }) {
    ordeal.at(time, () => ordeal.controls.pause());
    ordeal.at(time + 0.2 + 3 * share, () => ordeal.controls.resume());
  },
  "pause+cut"(ordeal, { robot, time, share }) {
    ordeal.at(time, () => ordeal.controls.pause());
    ordeal.at(time + 5, () => ordeal.controls.resume());
    ordeal.at(time - 0.8 + 2.5 * share, () => ordeal.cut(robot));
  },
  "cut+abort"(ordeal, { robot, time, share }) {
    ordeal.at(time, () => ordeal.cut(robot));
    ordeal.at(time + 2 * share, () => ordeal.abort());
  },
};

/**
 * With a link for each drone. None is opened. A plan that is `linkedLate` has no room for a late
 * start, so its tight steps are streamed.
 */
export async function planOf(text: string, { linkedLate = false } = {}): Promise<Plan> {
  const read = (): Uint8Array => new TextEncoder().encode(text);
  const { robots } = check("flight.mission", { read }).mission!;
  const links = Object.fromEntries(
    robots.map(({ name }, robot) => [name, [`udp://127.0.0.1:${19850 + robot}`]]),
  );
  const { plan, diagnostics } = await compile("flight.mission", {
    read,
    ...(!linkedLate && { links }),
  });
  if (!plan) throw new Error(diagnostics[0].message);
  return { ...plan, mission: overrideLinks(plan.mission, links, read).mission };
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
