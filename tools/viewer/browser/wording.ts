import { formatList } from "../../../compiler/ir/format.ts";
import type { Replay, ReplayEvent, ReplayLeg } from "../replay.ts";

/** "1:05.25", or with hours "1:01:05.25". */
export function formatClock(seconds: number, decimals = 2): string {
  const rounded = Number(seconds.toFixed(decimals));
  const minutes = Math.floor(rounded / 60);
  const rest = (rounded % 60).toFixed(decimals).padStart(decimals > 0 ? decimals + 3 : 2, "0");
  if (minutes < 60) return `${minutes}:${rest}`;
  return `${Math.floor(minutes / 60)}:${String(minutes % 60).padStart(2, "0")}:${rest}`;
}

/** A drawn position may be a millimetre off, so no more of it is shown than this. */
export function toCentimetre(metres: number): number {
  return Math.round(100 * metres) / 100;
}

export function countOf(count: number, noun: string): string {
  const figure = count < 1e12 ? count.toLocaleString("en") : count.toExponential(1);
  return `${figure} ${noun}${count === 1 ? "" : "s"}`;
}

export function nameGroup({ robots, groups }: Replay, group: number): string {
  const members = groups[group];
  if (members.length > 2) return countOf(members.length, "robot");
  return formatList(members.map((robot) => robots[robot].name));
}

export function describeEvent(replay: Replay, { action, colour, group }: ReplayEvent): string {
  if (replay.groups[group].length === 0) return action;
  if (action === "wait") return "wait for the operator";
  return `${action}${colour === undefined ? "" : ` “${colour}”`} · ${nameGroup(replay, group)}`;
}

export function describeStatus({ status, cause }: ReplayLeg): string {
  return cause && status === "rehearsed" ? cause : status;
}

/** The least of 1, 2 or 5 times a power of ten that is no less than `least`. */
export function roundStep(least: number): number {
  const power = 10 ** Math.floor(Math.log10(least));
  return power * ([1, 2, 5].find((factor) => factor * power >= least) ?? 10);
}
