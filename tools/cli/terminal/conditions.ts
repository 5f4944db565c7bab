import type { Conditions } from "../../campaign/campaign.ts";
import { describeDisturbances } from "../../disturbances.ts";
import type { Style } from "./style.ts";
import { printable, wrap } from "./text.ts";

/** Indented lines that say what disturbed a flight, if anything did, and whether it was guarded. */
export function summariseConditions(conditions: Conditions, style: Style): string[] {
  const parts = describeDisturbances(conditions).map(printable);
  const { bold, red } = style.colours;
  const warning = "THE GUARD IS OFF: nothing keeps the robots from colliding";
  return [
    ...(conditions.guard ? [] : indented(warning, style).map((line) => bold(red(line)))),
    ...(parts.length > 0 ? indented(`with ${parts.join(", ")}`, style) : []),
  ];
}

export function indented(text: string, { width }: Style): string[] {
  return wrap(text, width - 2).map((line) => `  ${line}`);
}
