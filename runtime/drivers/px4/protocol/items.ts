import type { Fields } from "../../../mavlink/messages.ts";
import { FRAME } from "./numbers.ts";

/** One entry of a mission or a fence. `x` and `y` are in 10^-7 degrees, if it has a position. */
export type Item = Pick<
  Fields<"MISSION_ITEM_INT">,
  "command" | "frame" | "param1" | "param2" | "param3" | "param4" | "x" | "y" | "z"
>;

const BLANK = { param1: 0, param2: 0, param3: 0, param4: 0, x: 0, y: 0, z: 0 };

/** With no `frame`, it has no position. */
export function itemOf(command: number, fields: Partial<Item>): Item {
  return { command, frame: FRAME.none, ...BLANK, ...fields };
}

/** Whether a vehicle gave back what it was sent. It keeps single precision, and yaw in radians. */
export function isSameItem(sent: Item, read: Item): boolean {
  const isNear = (name: keyof Item): boolean =>
    Object.is(sent[name], read[name]) ||
    Math.abs(sent[name] - read[name]) <= 1e-5 * Math.max(1, Math.abs(sent[name]));
  const exact = ["command", "frame", "x", "y"] as const;
  const rounded = ["param1", "param2", "param3", "param4", "z"] as const;
  return exact.every((name) => sent[name] === read[name]) && rounded.every(isNear);
}
