import script from "virtual:viewer";
import { describeFlight, type ReplayInput } from "./describe-flight.ts";
import { assemblePage } from "./html.ts";

/** The whole of `replay.html`: one file that asks the network for nothing. */
export function renderReplay(input: ReplayInput): string {
  return assemblePage(describeFlight(input), script);
}
