// What the drivers of real robots share on the ground.
import { formatLength, formatPoint, formatShare } from "../../compiler/ir/format.ts";
import { batteryReserveOf, type Mission, vehicleOf } from "../../compiler/ir/mission.ts";
import type { Plan } from "../../compiler/ir/plan.ts";
import type { Position } from "../geometry/vector.ts";
import type { Check } from "./live.ts";

/** Metres within which a robot can be put down by hand. */
export const PLACING = 0.05;

export const NO_POSE = "the tracker sends no pose for it: check the name that it goes by there";

/** Something that is wrong with a robot or its link. The message is for the operator. */
export class RobotFault extends Error {
  override name = "RobotFault";
}

/** Makes one line of the checklist, and says whether it passed. `find` throws a `RobotFault` to fail. */
export type Checker = (name: string, find: () => string | Promise<string>) => Promise<boolean>;

export function describeLink(quality: number, roundTrip: number): string {
  return `${Math.round(100 * quality)} % of packets arrive, round trip ${Math.round(1000 * roundTrip)} ms`;
}

export function checkerOf(robot: number, report: (check: Check) => void): Checker {
  return async (name, find) => {
    let [passed, detail] = [true, ""];
    try {
      detail = await find();
    } catch (error) {
      if (!(error instanceof RobotFault)) throw error;
      [passed, detail] = [false, error.message];
    }
    report({ robot, name, passed, detail });
    return passed;
  };
}

export function demandPassed(plan: Plan, checks: readonly Check[]): void {
  const failed = checks.find(({ passed }) => !passed);
  if (!failed) return;
  const { name } = plan.robots[failed.robot];
  throw new RobotFault(`${name} fails its ${failed.name} check: ${failed.detail}`);
}

/** Waits for all, then throws the first failure, with its robot's name. */
export async function forEachRobot(
  plan: Plan,
  robots: readonly number[],
  work: (place: number) => Promise<unknown>,
): Promise<void> {
  const results = await Promise.allSettled(robots.map((_, place) => work(place)));
  for (const [place, result] of results.entries()) {
    if (result.status === "fulfilled") continue;
    if (!(result.reason instanceof RobotFault)) throw result.reason;
    throw new RobotFault(`${plan.robots[robots[place]].name} cannot fly: ${result.reason.message}`);
  }
}

/** `level` is the fraction that is left, and `airtime` the seconds for which it will be drawn on. */
export function judgeBattery(
  mission: Mission,
  robot: number,
  { level, volts, airtime }: { level: number; volts: number; airtime: number },
): string {
  const [use, reserve] = [airtime / vehicleOf(mission, robot).endurance, batteryReserveOf(mission)];
  const needed = airtime > 0 ? use + reserve : 0;
  const found = `${Math.round(100 * level)} % (${volts.toFixed(2)} V)`;
  const need = `the flight takes ${Math.ceil(100 * use)} % and must leave ${formatShare(reserve)}`;
  if (level < needed) throw new RobotFault(`${found}, but ${need}: charge it`);
  return `${found}, and ${need}`;
}

export function checkStart(mission: Mission, robot: number, [x, y]: Position): string {
  const { start } = mission.robots[robot];
  const allowed = Math.max(PLACING, vehicleOf(mission, robot).trackingError);
  const offsetFrom = ([east, north]: Position): number => Math.hypot(x - east, y - north);
  if (offsetFrom(start) <= allowed) {
    return `${formatLength(Number(offsetFrom(start).toFixed(2)), 2)} from its start`;
  }
  const other = mission.robots.find((each) => offsetFrom(each.start) <= allowed);
  const advice = other
    ? `that is the start of ${other.name}, so the links may be mixed up`
    : `put it within ${formatLength(allowed)} of its start, ${formatPoint([start[0], start[1]])}`;
  const [east, north] = [x, y].map((part) => Number(part.toFixed(2)));
  throw new RobotFault(`it is at ${formatPoint([east, north])}: ${advice}`);
}
