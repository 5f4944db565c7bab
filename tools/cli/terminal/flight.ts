import {
  counted,
  formatLength,
  formatLengths,
  formatList,
  formatPoint,
  formatTime,
} from "../../../compiler/ir/format.ts";
import type { Point } from "../../../compiler/ir/world.ts";
import type { FlightFindings } from "../flight-findings.ts";
import { indented, summariseConditions } from "./conditions.ts";
import type { Style } from "./style.ts";
import { printable } from "./text.ts";

/** What the simulator saw. What did not happen goes unsaid. */
export function summariseFlight(findings: FlightFindings, style: Style): string {
  const { bold, green, red, yellow } = style.colours;
  const { model, modelReason, conditions, completed, flown, collisions, trackingError } = findings;
  const hits = collisions.length === 0 ? "no collision" : counted(collisions.length, "collision");
  const end = `${completed ? "completed in" : "not completed, ended after"} ${formatTime(flown.duration)}`;
  const lines = (text: string): string[] => (text === "" ? [] : indented(printable(text), style));
  const isFallback = model === "kinematic" && modelReason !== "as asked";
  const strayed = trackingError.max > trackingError.declared;
  return [
    `${flown.ok ? green("✓") : red("✗")} ${bold(`simulated with ${model} robots`)}: ${hits}`,
    ...lines(isFallback ? modelReason : ""),
    ...summariseConditions(conditions, style),
    ...lines([end, ...approachesOf(findings)].join(", ")),
    ...lines(trackingOf(findings)).map((line) => (strayed ? yellow(line) : line)),
    ...lines(coastingOf(findings)),
    ...lines(reactionsOf(findings)),
    ...lines(failsafesOf(findings)),
    ...findsOf(findings).flatMap(lines),
  ].join("\n");
}

function approachesOf({ measured }: FlightFindings): string[] {
  return (["separation", "clearance"] as const).flatMap((name) => {
    const closest = measured[name];
    return closest ? [`least ${name} ${formatLength(closest.value)}`] : [];
  });
}

function trackingOf({ trackingError: { robot, max, declared } }: FlightFindings): string {
  if (max < 1e-6) return "";
  const [worst, allowed] = formatLengths(max, declared);
  return max > declared
    ? `tracking error ${worst} for ${robot}, BEYOND the declared ${allowed} on which the proof rests`
    : `tracking error ${worst} at worst, within the declared ${allowed}`;
}

function coastingOf({ trackingError: { coasted } }: FlightFindings): string {
  return coasted === undefined
    ? ""
    : `missed commands took a robot ${formatLength(coasted)} off its path, which the guard allows for`;
}

function reactionsOf({ guard, stalls, replans }: FlightFindings): string {
  const counts = {
    "guard intervention": guard.interventions,
    "guard stop": guard.stops,
    stall: stalls,
    replan: replans,
  };
  return Object.entries(counts)
    .flatMap(([noun, count]) => (count > 0 ? counted(count, noun) : []))
    .join(", ");
}

function failsafesOf({ failsafes }: FlightFindings): string {
  const each = failsafes.map(
    ({ kind, robots, time }) => `${kind.replace("-", " ")} (${robots[0]} at ${formatTime(time)})`,
  );
  return each.length === 0 ? "" : `failsafe${each.length > 1 ? "s" : ""}: ${formatList(each)}`;
}

function findsOf({ finds }: FlightFindings): string[] {
  return finds.map(({ source, estimate, error, time }) => {
    const place = `${formatPoint(estimate as Point)} after ${formatTime(time)}`;
    return `found ${source} at ${place}, ${formatLength(error)} from where it is`;
  });
}
