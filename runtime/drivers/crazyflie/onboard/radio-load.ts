// What a flight asks of each Crazyradio. A packet from a drone rides on the acknowledgement of one
// to it, so a drone costs as many exchanges as its busier direction has packets.
import type { Diagnostic } from "../../../../compiler/ir/diagnostic.ts";
import { counted } from "../../../../compiler/ir/format.ts";
import { radioOf, spanOfLink } from "../../../../compiler/ir/link.ts";
import type { Plan } from "../../../../compiler/ir/plan.ts";
import { isStanding } from "../../../trajectory/pieces.ts";
import type { Upload } from "./segment.ts";
import { isParked, piecesWithin, type Stretch, stretchesOf } from "./stretches.ts";

/** Packets a second, each way, that one dongle can be trusted with: Bitcraze's rule of thumb. */
const DONGLE_BUDGET = 500;
/** Packets a second to one drone: its setpoints while they are streamed, and a tracker's poses. */
export const SETPOINT_RATE = 20;
export const POSE_RATE = 20;
/** Packets a second from one drone: its state, the same while it reacts, and its battery and supervisor. */
export const STATE_RATE = 10;
export const STREAMED_STATE_RATE = 20;
export const STATUS_RATE = 2;

/** A stretch in which a dongle has too much to do, and would not if nothing were streamed. */
export interface Overload {
  from: number;
  robots: number[];
  remedy: string;
}

type Mode = "aboard" | "streamed" | "reacting";

function exchangesOf(mode: Mode, isTracked: boolean): number {
  const up = (mode === "aboard" ? 0 : SETPOINT_RATE) + (isTracked ? POSE_RATE : 0);
  return Math.max(up, (mode === "reacting" ? STREAMED_STATE_RATE : STATE_RATE) + STATUS_RATE);
}

/** The drones of each dongle, by its name in a message. Where any will do, each channel takes one. */
function donglesOf({ mission }: Plan, robots: Iterable<number>): Map<string, number[]> {
  const dongles = new Map<string, number[]>();
  for (const robot of robots) {
    const { link } = mission.robots[robot];
    const radio = link && radioOf(link);
    if (!radio) continue;
    const { dongle, channel } = radio;
    const name = dongle === "*" ? `the dongle on channel ${channel}` : `dongle ${dongle}`;
    dongles.set(name, [...(dongles.get(name) ?? []), robot]);
  }
  return dongles;
}

function modesOf(plan: Plan, robot: number, { segments }: Upload, stretches: Stretch[]): Mode[] {
  const aboard = new Set(segments.map(({ to }) => to));
  return piecesWithin(plan.robots[robot].pieces, stretches).map((pieces, at) => {
    const { isRehearsed, to } = stretches[at];
    if (isRehearsed) return pieces.every(isParked) ? "aboard" : "reacting";
    return pieces.every(isStanding) || aboard.has(to) ? "aboard" : "streamed";
  });
}

function remedyFor(drones: number, mode: Mode, isTracked: boolean): string {
  const each = Math.floor(DONGLE_BUDGET / exchangesOf(mode, isTracked));
  return `share them among ${counted(Math.ceil(drones / each), "dongle")}, each on a channel of its own, with at most ${each} drones on each`;
}

/** Holds each dongle to its budget. Room for a pause, or a tracker that may not be there, is only warned of. */
export function checkRadioLoad(
  plan: Plan,
  uploads: ReadonlyMap<number, Upload>,
  hasTracker: boolean | undefined,
): { diagnostics: Diagnostic[]; overloaded: Overload[] } {
  const [isTracked, mayBeTracked] = [hasTracker ?? false, hasTracker ?? true];
  const stretches = stretchesOf(plan);
  const diagnostics: Diagnostic[] = [];
  const overloaded: Overload[] = [];
  for (const [dongle, robots] of donglesOf(plan, uploads.keys())) {
    const modes = robots.map((robot) => modesOf(plan, robot, uploads.get(robot)!, stretches));
    const worst = (["reacting", "streamed"] as const).find((mode) => modes.flat().includes(mode));
    const idle = robots.length * exchangesOf("aboard", isTracked);
    const { link, swarm } = plan.mission.robots[robots.at(-1)!];
    const place = spanOfLink(link!) ?? plan.mission.swarms[swarm].span;
    const remedy = remedyFor(robots.length, worst ?? "aboard", isTracked);
    const describe = (found: number): string =>
      `${dongle} would carry ${counted(found, "packet")} a second for its ${robots.length} drones, and can be trusted with ${DONGLE_BUDGET}`;
    const report = (found: number, rest: Omit<Diagnostic, "code">): void => {
      const details = { found, limit: DONGLE_BUDGET, drones: robots.length };
      diagnostics.push({ code: "radio-overload", ...rest, details });
    };

    const loads = stretches.map((_, at) =>
      modes.reduce((sum, own) => sum + exchangesOf(own[at], isTracked), 0),
    );
    const busy = stretches.filter((_, at) => loads[at] > DONGLE_BUDGET);
    const pressed = robots.length * exchangesOf(worst ?? "streamed", mayBeTracked);
    if (idle > DONGLE_BUDGET) {
      report(idle, { severity: "error", message: describe(idle), span: place, hint: remedy });
    } else if (busy.length > 0) {
      const found = loads.find((load) => load > DONGLE_BUDGET)!;
      const message = `while this is streamed, ${describe(found)}`;
      const related = [{ span: place, message: "the link of one of them" }];
      report(found, { severity: "error", message, span: busy[0].span, hint: remedy, related });
      overloaded.push(...busy.map(({ from }) => ({ from, robots, remedy })));
    } else if (pressed > DONGLE_BUDGET) {
      const message = `in a pause or an early landing${mayBeTracked ? ", with a tracker's poses" : ""}, ${describe(pressed)}`;
      const hint = remedyFor(robots.length, worst ?? "streamed", mayBeTracked);
      report(pressed, { severity: "warning", message, span: place, hint });
    }
  }
  return { diagnostics, overloaded };
}
