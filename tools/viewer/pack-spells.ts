import type { FlightEvent } from "../../runtime/executor/journal.ts";
import { Episodes } from "../../runtime/metrics/episodes.ts";
import type { Bytes } from "./replay.ts";
import { DIRECTION_STEP, SPELL_KINDS, TIME_STEP } from "./spells.ts";
import { VarintWriter } from "./varint.ts";

/** Of each kind. Beyond this the page keeps the longest. */
const MOST_SPELLS = 50_000;

export function packSpells(events: readonly FlightEvent[]): Bytes {
  const rows = SPELL_KINDS.flatMap(({ kind }, index) =>
    new Episodes(events, kind).all
      .sort((a, b) => b.end - b.start - (a.end - a.start))
      .slice(0, MOST_SPELLS)
      .sort((a, b) => a.start - b.start)
      .map(({ start, end, robots: [robot, other = -1] }) => {
        return [index, start / TIME_STEP, (end - start) / TIME_STEP, robot, other];
      }),
  );
  return packRows(rows);
}

/** An estimate with no direction is kept, so that the arrow before it does not linger. */
export function packGradients(events: readonly FlightEvent[]): Bytes {
  const rows = events.map(({ time, robots: [robot], values: [x = 0, y = 0, z = 0] = [] }) => {
    const unit = Math.hypot(x, y, z) * DIRECTION_STEP;
    return [time / TIME_STEP, robot, ...[x, y, z].map((part) => part / unit || 0)];
  });
  return packRows(rows);
}

function packRows(rows: number[][]): Bytes {
  const writer = new VarintWriter();
  writer.write(rows.length);
  rows.forEach((row, at) => {
    row.forEach((value, column) => {
      writer.write(Math.round(value) - Math.round(rows[at - 1]?.[column] ?? 0));
    });
  });
  return Buffer.from(writer.bytes()).toString("base64");
}
