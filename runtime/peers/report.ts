// What each process broadcasts, twenty times a second. Every report is whole, so any may be lost.
import type { Notes } from "../executor/steering.ts";
import type { Allowances } from "../guard/contract.ts";
import type { Pledge, Progress } from "../reactive/council.ts";

/** A process goes through these in order, and past each of the first three only with all the others. */
export const STAGE = { checking: 0, checked: 1, confirmed: 2, armed: 3 } as const;

/** Names a meeting: how many handlers have begun, the step's index, and a count within the step. */
export type Ordinal = readonly [number, number, number];

/** A hidden shape by its index among the map's obstacles, or an echo's mark as x, y and radius. */
export type Sighting = number | [number, number, number];

export interface SentPledge extends Omit<Pledge, "sensed"> {
  at: Ordinal;
  sensed: Sighting[];
}

export interface Report {
  stage: number;
  /** The worst that it has found of its links, from the stage `checked` on. */
  allowances?: Allowances;
  /** Someone can end a `wait` there. */
  hasOperator: boolean;
  /** Its robot's commanded state. `measured` is by its own clock, which read `began` at time 0. */
  motion?: { began: number; measured: number; pose: number[]; velocity: number[]; notes: Notes };
  /** The least that it has read. */
  battery?: number;
  isStarting?: boolean;
  isPaused?: boolean;
  /** The robots that it has given up, which may include its own, each with the reason. */
  lost: [number, string][];
  /** Why it is landing, if all are to. */
  ending?: string;
  /** It is about to exit. */
  isGone?: boolean;
  /** The last meeting that it has been through, and how far it has come since. */
  met: Ordinal;
  progress?: Progress;
  /** For the meetings that it, or anyone else of them, is still to get through. */
  pledges: SentPledge[];
}

export function compare(first: Ordinal, second: Ordinal): number {
  return first[0] - second[0] || first[1] - second[1] || first[2] - second[2];
}
