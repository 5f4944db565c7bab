import { formatLength, formatList, formatNumber, formatTime } from "../../../compiler/ir/format.ts";
import type { Conditions } from "../../campaign/campaign.ts";
import type { Style } from "./style.ts";
import { printable, wrap } from "./text.ts";

/** Indented lines that say what disturbed a flight, if anything did, and whether it was guarded. */
export function summariseConditions(conditions: Conditions, style: Style): string[] {
  const { model, latency, noise, loss, wind, battery, cuts, live, guard } = conditions;
  const delay = latency < 1 ? `${formatNumber(latency * 1000)} ms` : formatTime(latency);
  const links = cuts.map(({ robot, time }) => `${printable(robot)} at ${formatTime(time)}`);
  const parts = [
    latency > 0 && `latency ${delay}`,
    noise > 0 && `noise ${formatLength(noise)}`,
    loss > 0 && `loss ${formatNumber(loss * 100)} %`,
    wind > 0 &&
      `wind ${formatNumber(wind)} m/s${model === "kinematic" ? " (which does not move these robots)" : ""}`,
    battery < 1 && `battery ${formatNumber(battery * 100)} %`,
    cuts.length > 0 && `link cut to ${formatList(links)}`,
    live && "baked legs flown live",
  ].filter(Boolean);
  const { bold, red } = style.colours;
  const warning = "THE GUARD IS OFF: nothing keeps the robots from colliding";
  return [
    ...(guard ? [] : indented(warning, style).map((line) => bold(red(line)))),
    ...(parts.length > 0 ? indented(`with ${parts.join(", ")}`, style) : []),
  ];
}

export function indented(text: string, { width }: Style): string[] {
  return wrap(text, width - 2).map((line) => `  ${line}`);
}
