// What a simulated flight is put through, and what the guard and the robots allow for in it.
import type { Plan } from "../../../compiler/ir/plan.ts";
import { demandSeed } from "../../../compiler/ir/seed.ts";
import { TICK_RATE } from "../../executor/clock.ts";
import type { Allowances } from "../../guard/contract.ts";
import { chooseModel, type Model, MODELS } from "./choose-model.ts";

/** A link that is cut for good. */
export interface Cut {
  /** The robot's name. */
  robot: string;
  /** Seconds since the flight began. */
  time: number;
}

export interface Conditions {
  model: Model;
  /** Seconds by which telemetry and the robots' messages to each other are late. */
  latency: number;
  /** The standard deviation of a position fix along each axis, and of a range, in metres. */
  noise: number;
  /** The chance that any one command, report or message is lost. */
  loss: number;
  /** The steady wind's speed, in metres a second. Gusts come on top. */
  wind: number;
  /** Of the disturbances. */
  seed: number;
  /** Reactive legs fly under the guard. */
  guard: boolean;
  /** Baked legs run their strategies too. Without the guard they always do. */
  live: boolean;
  /** The fraction of a full battery that each robot starts with. */
  battery: number;
  cuts: readonly Cut[];
}

/** Seconds. All that is on its way is held in memory. */
const MOST_LATENCY = 60;
/** The chance, at each tick, that loss alone outlasts the outage that is allowed for. */
const OUTAGE_CHANCE = 1e-6;
/** Seconds. No robot coasts blind for longer, however bad its link. */
const LONGEST_OUTAGE = 1;
/** The chance, at each tick, that loss alone has a robot given up as lost. */
const FALSE_ALARM_CHANCE = 1e-12;
/** Seconds of silence after which a robot is lost: on a perfect link, and on the worst. */
const [LEAST_PATIENCE, MOST_PATIENCE] = [1, 15];
/** Ticks by which a count may be off through rounding. */
const ROUNDING = 1e-6;

/** Fills in the defaults. Throws a RangeError that names any value that makes no sense. */
export function resolveConditions(plan: Plan, given: Partial<Conditions>): Conditions {
  const { latency = 0, noise = 0, loss = 0, wind = 0, battery = 1, cuts = [] } = given;
  const { seed = plan.seed, guard = true, live = false } = given;
  for (const [name, value] of Object.entries({ noise, wind })) demand(name, value);
  demand("latency", latency, MOST_LATENCY);
  for (const [name, value] of Object.entries({ loss, battery })) demand(name, value, 1);
  demandSeed(seed);
  if (given.model !== undefined && !MODELS.includes(given.model)) {
    throw new RangeError(`model must be ${MODELS.join(" or ")}, and is ${given.model}`);
  }
  for (const { robot, time } of cuts) {
    if (!plan.robots.some(({ name }) => name === robot)) {
      throw new RangeError(`cannot cut the link to ${robot}: the plan has no such robot`);
    }
    demand(`the time of the cut to ${robot}`, time);
  }
  const { model } = chooseModel(plan, given);
  return { model, latency, noise, loss, wind, seed, guard, live: live || !guard, battery, cuts };
}

function demand(name: string, value: number, most = Infinity): void {
  if (Number.isFinite(value) && value >= 0 && value <= most) return;
  const range = most === Infinity ? "0 or more" : `from 0 to ${most}`;
  throw new RangeError(`${name} must be a number, ${range}, and is ${value}`);
}

/** With no disturbance these are a rehearsal's, so that the flight repeats it. */
export function allowancesOf({
  latency,
  noise,
  loss,
}: Pick<Conditions, "latency" | "noise" | "loss">): Allowances {
  return {
    // What arrives between two ticks is read at the later.
    latency: wholeTicks(latency * TICK_RATE),
    noise,
    outage: Math.min(LONGEST_OUTAGE, silenceOf(loss, OUTAGE_CHANCE)),
  };
}

/** Seconds of silence after which either end of a link gives the other up. */
export function patienceOf({ loss }: Pick<Conditions, "loss">): number {
  return Math.min(MOST_PATIENCE, Math.max(LEAST_PATIENCE, silenceOf(loss, FALSE_ALARM_CHANCE)));
}

/** The seconds of silence that loss brings about with no more than some chance. */
function silenceOf(loss: number, chance: number): number {
  return loss === 1 ? Infinity : wholeTicks(Math.log(chance) / Math.log(loss));
}

function wholeTicks(ticks: number): number {
  return Math.max(0, Math.ceil(ticks - ROUNDING)) / TICK_RATE;
}
