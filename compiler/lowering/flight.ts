import type { Range, Step } from "../../grammar/tree.ts";
import type { Scope } from "../evaluation/scope.ts";
import type { Span } from "../ir/diagnostic.ts";
import { flies } from "../ir/vehicle.ts";
import { endOf, quoted, replaceWith, startOf } from "../wording.ts";
import type { Roster } from "./roster.ts";

/** After a mistake, a robot may be either, and no more is said about it. */
type State = "grounded" | "airborne" | "either";

/** Follows which robots are in the air, from step to step. */
export class Flight {
  private states: (State | undefined)[] = [];
  private initial: State;
  private readonly roster: Roster;

  /** A handler may start at any time, so it knows nothing. */
  constructor(roster: Roster, startsGrounded: boolean) {
    this.roster = roster;
    this.initial = startsGrounded ? "grounded" : "either";
  }

  /** For a step that has a mistake in it, and may have done anything to its robots, or to any. */
  lose(robots?: readonly number[]): void {
    if (robots) this.put(robots, "either");
    else [this.states, this.initial] = [[], "either"];
  }

  private put(robots: readonly number[], state: State): void {
    for (const robot of robots) this.states[robot] = state;
  }

  private among(robots: readonly number[], state: State): number[] {
    return robots.filter((robot) => (this.states[robot] ?? this.initial) === state);
  }

  /** `moves` is whether the step needs its flying robots to be in the air. */
  pass(step: Step, robots: readonly number[], moves: boolean, heading: Range, scope: Scope): void {
    const { roster } = this;
    const verb = step.verb.text;
    const fliers = robots.filter((robot) => flies(roster.vehicleOf(robot)));
    const grounded = this.among(fliers, "grounded");
    if (verb === "takeoff") {
      const airborne = this.among(fliers, "airborne");
      if (airborne.length > 0) {
        scope.error(
          "already-airborne",
          heading,
          `${roster.describe(airborne)} cannot take off again before landing`,
          {
            hint: "to change height in the air, `move` to a point that has a z",
          },
        );
      }
      this.put(fliers, "airborne");
    } else if (verb === "land" || verb === "return") {
      const isIdle = grounded.length === (verb === "land" ? fliers : robots).length;
      if (isIdle) {
        scope.error(
          "no-effect",
          heading,
          `this does nothing, as no robot of ${quoted(scope.textOf(step.subject))} is in the air`,
          {
            fix: replaceWith(scope.spanOf(step), ""),
          },
          `${step.start}`,
        );
      }
      this.put(fliers, "grounded");
    } else if (moves && grounded.length > 0) {
      const span = scope.spanOf(heading);
      const takeoff = `${scope.textOf(step.subject)} takeoff to 1 m`;
      const isWhole = grounded.length === robots.length;
      scope.error(
        "not-airborne",
        heading,
        `${roster.describe(grounded)} must take off before \`${verb}\``,
        {
          hint: `add a step before this one, such as \`${takeoff}\``,
          ...(isWhole && {
            fix: {
              title: "take off first",
              edits: [{ span: startOf(span), text: `${takeoff}\n${indentOf(span)}` }],
            },
          }),
        },
      );
      // The missing take-off was most likely meant for all of their swarms.
      const swarms = new Set(grounded.map((robot) => roster.robots[robot].swarm));
      this.lose(
        [...roster.robots.keys()].filter((robot) => swarms.has(roster.robots[robot].swarm)),
      );
    }
  }

  /** `last` is the mission's last statement. */
  finish(last: Span, end: Range, scope: Scope): void {
    const airborne = this.among([...this.roster.robots.keys()], "airborne");
    if (airborne.length === 0) return;
    scope.error(
      "ends-airborne",
      end,
      `the mission ends with ${this.roster.describe(airborne)} in the air`,
      {
        hint: "end it with `land` or `return`",
        fix: {
          title: "land at the end",
          edits: [{ span: endOf(last), text: `\n${indentOf(last)}all land` }],
        },
      },
    );
  }
}

function indentOf({ column }: Span): string {
  return " ".repeat(Math.min(column - 1, 40));
}
