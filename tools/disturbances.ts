import {
  formatLength,
  formatList,
  formatNumber,
  formatShare,
  formatTime,
} from "../compiler/ir/format.ts";
import type { Conditions } from "../runtime/drivers/sim/conditions.ts";

/** What a simulated flight was put through, a phrase each, for the terminal and the replay alike. */
export function describeDisturbances(conditions: Omit<Conditions, "seed" | "guard">): string[] {
  const { model, latency, noise, loss, wind, battery, cuts, live } = conditions;
  const delay = latency < 1 ? `${formatNumber(latency * 1000)} ms` : formatTime(latency);
  const links = cuts.map(({ robot, time }) => `${robot} at ${formatTime(time)}`);
  return [
    latency > 0 && `latency ${delay}`,
    noise > 0 && `noise ${formatLength(noise)}`,
    loss > 0 && `loss ${formatNumber(loss * 100)} %`,
    wind > 0 &&
      `wind ${formatNumber(wind)} m/s${model === "kinematic" ? " (which does not move these robots)" : ""}`,
    battery < 1 && `battery ${formatShare(battery)}`,
    cuts.length > 0 && `link cut to ${formatList(links)}`,
    live && "baked legs flown live",
  ].filter((phrase) => phrase !== false);
}
