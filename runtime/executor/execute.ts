import type { Action, Leg, Plan } from "../../compiler/ir/plan.ts";
import { type Clock, TICK_RATE } from "./clock.ts";
import type { Command, Driver, Telemetry, Tick } from "./driver.ts";
import { Pilot, type SteeringSource } from "./pilot.ts";

/** Times closer than this, in seconds, differ only by rounding and share a tick. */
const INSTANT = 1e-9;

export interface Operator {
  /** Asked at each tick of a `wait`, until the answer is yes. */
  continues(wait: Action): boolean;
}

export interface Execution {
  /** Between them they hold each of the plan's robots once. */
  drivers: readonly Driver[];
  clock: Clock;
  operator: Operator;
  steeringFor?: SteeringSource;
  /** Sees each tick's commands, in the plan's order of robots, before they are sent. */
  onTick?: (tick: Tick, commands: readonly Command[]) => void;
}

export interface Outcome {
  /** How far the plan got: its duration, unless there is a fault. */
  time: number;
  /** The robot whose loss or failure ended the flight. */
  fault?: Telemetry;
}

/** Flies a plan through its drivers, and releases every one of them whatever happens. */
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
  const pilots = pilotsOf(plan, execution.steeringFor);
  const commands = pilots.map(({ command }) => command);
  const shares = drivers.map(({ robots }) => robots.map((robot) => commands[robot]));
  const swarm = Array.from<Telemetry>({ length: pilots.length });
  // Rounding may put the last action just past the end.
  const agenda = plan.actions
    .map((action) => ({ ...action, time: Math.min(action.time, plan.duration) }))
    .reverse();
  /** The clock's reading at the plan's time 0. Waiting moves it on. */
  let origin = clock.now();
  let time = 0;

  for (;;) {
    const now = clock.now();
    for (const driver of drivers) {
      for (const telemetry of driver.read(now)) swarm[telemetry.state.robot] = telemetry;
    }
    const fault = swarm.find(({ status }) => status !== "active");
    if (fault) return { time, fault };

    const tick = { now, time, waiting: performDue(agenda, time, drivers, operator) };
    for (const pilot of pilots) pilot.update(tick, swarm);
    onTick?.(tick, commands);
    drivers.forEach((driver, index) => driver.send(tick, shares[index]));

    if (tick.waiting) {
      await clock.sleepUntil(now + 1 / TICK_RATE);
      origin = clock.now() - time;
    } else if (time < plan.duration) {
      const stop = nextStop(agenda, plan.duration);
      const beat = (Math.floor((time + INSTANT) * TICK_RATE) + 1) / TICK_RATE;
      const due = beat < stop - INSTANT ? beat : stop;
      await clock.sleepUntil(origin + due);
      // After a late wake the plan keeps to the clock, but never runs past an action.
      const elapsed = clock.now() - origin;
      time = elapsed > due + INSTANT ? Math.min(elapsed, stop) : due;
    } else {
      return { time };
    }
  }
}

function pilotsOf(plan: Plan, steeringFor: SteeringSource | undefined): Pilot[] {
  const legs = plan.robots.map((): Leg[] => []);
  for (const leg of plan.legs) for (const robot of leg.robots) legs[robot].push(leg);
  return legs.map((own, robot) => new Pilot(robot, plan.robots[robot].pieces, own, steeringFor));
}

function nextStop(agenda: readonly Action[], duration: number): number {
  const time = agenda.at(-1)?.time ?? duration;
  return time < duration - INSTANT ? time : duration;
}

/** Takes the actions that are due off the agenda's end. Says whether a `wait` holds them up. */
function performDue(
  agenda: Action[],
  time: number,
  drivers: readonly Driver[],
  operator: Operator,
): boolean {
  for (let next = agenda.at(-1); next && next.time <= time + INSTANT; next = agenda.at(-1)) {
    if (next.action !== "wait") dispatch(next, drivers);
    else if (!operator.continues(next)) return true;
    agenda.pop();
  }
  return false;
}

function dispatch(action: Action, drivers: readonly Driver[]): void {
  const named = new Set(action.robots);
  for (const driver of drivers) {
    const robots = driver.robots.filter((robot) => named.has(robot));
    if (robots.length > 0) driver.act({ ...action, robots });
  }
}
