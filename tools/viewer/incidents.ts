// What a flight was put through, and what befell it.
import { describeDisturbances } from "../disturbances.ts";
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
  const words = [`${model} simulation`, `seed ${conditions.seed}`];
  const guard = conditions.guard ? [] : ["no guard"];
  return [...words, ...describeDisturbances(conditions), ...guard].join(", ");
}
