// What a flight was put through, and what befell it.
import { formatLength, formatNumber, formatShare, formatTime } from "../../compiler/ir/format.ts";
import { type Flown, isReal } from "./as-flown.ts";
import type { ReplayEvent, Tone } from "./replay.ts";

/** By the kind of event. The others are spells or readings, or a plugin's own. */
const INCIDENTS = new Map<string, [words: string, tone: Tone]>([
  ["stall", ["stalled", "caution"]],
  ["replan", ["planned anew", "accent"]],
  ["sensed", ["obstacle sensed", "unmapped"]],
  ["found", ["source found", "safe"]],
  ["battery", ["failsafe: low battery", "danger"]],
  ["link-lost", ["failsafe: link lost", "danger"]],
  ["robot-failed", ["failsafe: robot failed", "danger"]],
  ["off-path", ["failsafe: off its path", "danger"]],
  ["aborted", ["aborted", "danger"]],
]);

export function incidentsOf({ events, groups }: Flown): ReplayEvent[] {
  return events.flatMap(({ kind, time, robots }) => {
    const [action, tone] = INCIDENTS.get(kind) ?? [];
    return action ? { action, tone, time, group: groups.indexOf(robots) } : [];
  });
}

export function originOf(report: Flown["report"]): string {
  if (isReal(report)) return `flown ${report.startedAt.slice(0, 19).replace("T", " ")} UTC`;
  const { model, conditions } = report;
  const { seed, latency, noise, loss, wind, battery, cuts, live, guard } = conditions;
  const words = [
    `${model} simulation`,
    `seed ${seed}`,
    latency > 0 && `latency ${formatNumber(1000 * latency)} ms`,
    noise > 0 && `noise ${formatLength(noise)}`,
    loss > 0 && `loss ${formatShare(loss)}`,
    wind > 0 && `wind ${formatNumber(wind)} m/s`,
    battery < 1 && `battery ${formatShare(battery)}`,
    ...cuts.map(({ robot, time }) => `${robot} cut off at ${formatTime(time)}`),
    guard ? live && "flown live" : "no guard",
  ];
  return words.filter(Boolean).join(", ");
}
