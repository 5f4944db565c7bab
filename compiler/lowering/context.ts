import type { Local } from "../evaluation/scope.ts";
import type { Handler, Requirements } from "../ir/mission.ts";
import type { MapValue } from "../values/value.ts";
import type { Flight } from "./flight.ts";
import type { Roster } from "./roster.ts";
import type { Arrangement } from "./spacing.ts";

/** What lowering one mission has gathered so far. */
export interface Gathered {
  /** Absent after an error. */
  map?: MapValue;
  roster: Roster;
  requirements: Requirements;
  handlers: Handler[];
  /** To be checked at the end, when the required separation is known. */
  arrangements: Arrangement[];
  /** One evaluation of each `let`, by where it is declared: a used one, if there is any. */
  constants: Map<number, Local>;
  steps: number;
  /** The robots, points, corners and pieces in the steps. */
  items: number;
}

/** Where a statement stands. */
export interface Context {
  mission: Gathered;
  flight: Flight;
}
