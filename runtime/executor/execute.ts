import type { Diagnostic } from "../../compiler/ir/diagnostic.ts";
import type { Action, Leg, Plan } from "../../compiler/ir/plan.ts";
import { type Allowances, IDEAL } from "../guard/contract.ts";
import type { Backends } from "../planning/backends.ts";
import type { Council } from "../reactive/council.ts";
import type { Navigator } from "../reactive/navigator.ts";
import { BACKENDS } from "../registry.ts";
import type { Clock } from "./clock.ts";
import type { Command, Driver, Telemetry, Tick } from "./driver.ts";
import { type Business, Flight, type Wish } from "./flight.ts";
import type { FlightEvent } from "./journal.ts";
import { LocalRadio, type Radio } from "./radio.ts";

export interface Operator {
  /** Asked at each tick of a `wait`, until the answer is yes. */
  continues(wait: Action): boolean;
  /** Asked at each tick. `land` ends the mission, and cannot be taken back. */
  wish?(): Wish;
}

export interface Execution {
  /** Between them they hold each of the plan's robots once. */
  drivers: readonly Driver[];
  clock: Clock;
  operator: Operator;
  /** For the legs that are steered or planned in flight. By default, the stdlib's. */
  backends?: Backends;
  /** Plans off the loop's thread. With none, a tick waits for its planning. */
  navigator?: Navigator;
  /** By default a perfect one, and a guard that allows for no worse. */
  radio?: Radio;
  allowances?: Allowances;
  /** Where this process steers one robot, and only hears of the rest. All is then flown under the guard. */
  council?: Council;
  /** Only the simulator may set this. */
  unguarded?: boolean;
  /** Baked legs run their strategies, as rehearsed ones do. */
  live?: boolean;
  /**
   * Robots that the mission leaves in the air are landed, lost ones are waited for, and to lose one
   * is an error even where the rest go on.
   */
  isReal?: boolean;
  /** Sees each tick's commands and telemetry, in the plan's order of robots, before they are sent. */
  onTick?: (
    tick: Tick,
    commands: readonly Command[],
    swarm: readonly Telemetry[],
    soFar: Outcome,
    business: Business,
  ) => void;
}

export interface Outcome {
  /** Seconds that the flight took. */
  duration: number;
  /** Every statement was flown to its end. */
  completed: boolean;
  /** As they were flown, on the flight's clock. Those of a handler have the index -1. */
  legs: Leg[];
  actions: Action[];
  events: FlightEvent[];
  /** What cut the mission short, or went wrong in it, each at its step. */
  diagnostics: Diagnostic[];
}

/**
 * Flies a plan through its drivers, and releases every one of them whatever happens. Whatever is
 * thrown in flight is thrown again once the robots have landed.
 */
export async function execute(plan: Plan, execution: Execution): Promise<Outcome> {
  const { drivers } = execution;
  const driven = drivers.flatMap(({ robots }) => robots).toSorted((a, b) => a - b);
  if (driven.length !== plan.robots.length || driven.some((robot, index) => robot !== index)) {
    throw new RangeError("each of the plan's robots needs exactly one driver");
  }

  const flight = settle(drivers.map(async (driver) => driver.prepare(plan))).then(() =>
    fly(plan, execution),
  );
  await Promise.allSettled([flight]);
  // The flight is listed first, so that a failure to release does not hide what caused it.
  await settle([flight, ...drivers.map(async (driver) => driver.release())]);
  return flight;
}

/** Waits for all, so that no driver is cut short by another's failure, then throws the first. */
async function settle(tasks: Promise<unknown>[]): Promise<void> {
  await Promise.allSettled(tasks);
  for (const task of tasks) await task;
}

async function fly(plan: Plan, execution: Execution): Promise<Outcome> {
  const { drivers, clock, operator, onTick } = execution;
  let hasBegun = false;
  /** Once robots may be aloft, nothing that is thrown may end the ticks that land them. */
  const shield = <Result>(work: () => Result): Result | undefined => {
    try {
      return work();
    } catch (error) {
      if (!hasBegun) throw error;
      flight.fail(error);
      return undefined;
    }
  };
  const flight: Flight = new Flight(plan, {
    backends: execution.backends ?? BACKENDS,
    radio: execution.radio ?? new LocalRadio(),
    allowances: execution.allowances ?? IDEAL,
    guarded: !execution.unguarded,
    live: execution.live ?? false,
    isReal: execution.isReal ?? false,
    navigator: execution.navigator,
    council: execution.council,
    wish: () => shield(() => operator.wish?.()) ?? "fly",
    holdsPlan: (robot) => drivers.some((each) => each.holdsPlan && each.robots.includes(robot)),
    act(action) {
      if (action.action === "wait") return shield(() => operator.continues(action)) ?? false;
      shield(() => dispatch(action, drivers));
      return true;
    },
  });
  const swarm = Array.from<Telemetry>({ length: plan.robots.length });
  const origin = clock.now();
  const beats = flight.fly();
  const progress = (): Outcome => {
    const { now: duration, completed, legs, actions, helm, diagnostics } = flight;
    return { duration, completed, legs, actions, events: helm.journal.events, diagnostics };
  };

  for (;;) {
    const now = clock.now() - origin;
    for (const driver of drivers) {
      const heard =
        shield(() => driver.read(now)) ?? driver.robots.map((robot) => unread(swarm[robot]));
      for (const telemetry of heard) swarm[telemetry.state.robot] = telemetry;
    }
    flight.observe(now, swarm);
    const { done, value } = beats.next();
    if (done) break;
    const { commands, due, ...place } = value;
    const tick = { now, ...place };
    shield(() => onTick?.(tick, commands, swarm, progress(), flight.business));
    for (const driver of drivers) {
      const own = driver.robots.map((robot) => commands[robot]);
      shield(() => driver.send(tick, own));
    }
    hasBegun = true;
    await clock.sleepUntil(origin + due);
  }
  if (flight.crash) throw flight.crash.error;
  return progress();
}

function unread(last: Telemetry): Telemetry {
  return { ...last, status: "lost", reason: "its driver failed" };
}

function dispatch(action: Action, drivers: readonly Driver[]): void {
  const named = new Set(action.robots);
  for (const driver of drivers) {
    const robots = driver.robots.filter((robot) => named.has(robot));
    if (robots.length > 0) driver.act({ ...action, robots });
  }
}
