import { formatList, formatTime } from "../../compiler/ir/format.ts";
import type { FlightReport } from "../log/flight-report.ts";

/** What whoever looks at a real flight must know of it, a sentence each. */
export function caveatsOf(report: FlightReport): string[] {
  const { robots, events, cutShort, damage, duration } = report;
  const fault = damage ? "is damaged after" : "was cut short at";
  const virtual = robots.filter((robot) => robot.virtual).map(({ name }) => name);
  const simulated = virtual.length === robots.length ? "every robot" : formatList(virtual, 8);
  const silences = events
    .filter(({ kind }) => kind === "unheard")
    .map(({ robots: [name], time, end = time }) => {
      const until = end < duration ? `to ${formatTime(end)}` : "on";
      return `${name} from ${formatTime(time)} ${until}`;
    });
  return [
    "Positions are the robots' own estimates from a flight, not a simulator's truth.",
    virtual.length > 0 && `Virtual: ${simulated}.`,
    silences.length > 0 && `Not heard, and shown where last heard: ${formatList(silences)}.`,
    cutShort && `The log ${fault} ${formatTime(duration)}: the rest is not known.`,
  ].filter((sentence) => sentence !== false);
}
