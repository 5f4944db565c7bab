// What cuts a mission short, and what the robots then do.
import type { Diagnostic, Span } from "../../compiler/ir/diagnostic.ts";
import { formatShare, formatTime } from "../../compiler/ir/format.ts";
import {
  DEFAULT_BATTERY_RESERVE,
  type Handler,
  type Mission,
  vehicleOf,
} from "../../compiler/ir/mission.ts";
import { flies } from "../../compiler/ir/vehicle.ts";
import type { Command, Telemetry } from "./driver.ts";

export interface Alarm {
  kind: "battery" | "link-lost" | "robot-failed";
  robot: number;
  time: number;
  /** The mission's own answer. With none, all land. */
  handler?: Handler;
  /** What is left of the battery. */
  level?: number;
}

/** With this much battery left, robots land whatever a handler has them doing. */
const LAST_RESERVE = 0.05;

/** Watches the robots' telemetry. Each alarm is raised once. */
export class Failsafes {
  private readonly mission: Mission;
  /** The battery levels that are still to be passed, the highest last. */
  private readonly levels: { below: number; handler?: Handler }[];
  private readonly reported = new Set<number>();

  constructor(mission: Mission) {
    this.mission = mission;
    const given = mission.handlers.flatMap((handler) =>
      handler.event.kind === "battery" ? [{ below: handler.event.below, handler }] : [],
    );
    const lowest = Math.min(...given.map(({ below }) => below));
    const last = given.length > 0 ? Math.min(LAST_RESERVE, lowest / 2) : DEFAULT_BATTERY_RESERVE;
    this.levels = [...given, { below: last }].sort((a, b) => a.below - b.below);
  }

  check(
    time: number,
    swarm: readonly Telemetry[],
    commands: readonly Command[],
  ): Alarm | undefined {
    const { mission, levels, reported } = this;
    for (const { status, battery, state } of swarm) {
      const { robot } = state;
      if (reported.has(robot)) continue;
      if (status !== "active") {
        reported.add(robot);
        if (status === "failed") return { kind: "robot-failed", robot, time };
        const handler = mission.handlers.find(({ event }) => event.kind === "link_lost");
        return { kind: "link-lost", robot, time, handler };
      }
      const isLow = (): boolean => battery !== undefined && battery < (levels.at(-1)?.below ?? 0);
      if (!isLow()) continue;
      // A drone that is parked may well be flat: it is its next take-off that must not happen.
      if (flies(vehicleOf(mission, robot)) && !(commands[robot]?.setpoint.pose[2] > 0)) continue;
      let { handler } = levels.pop()!;
      while (isLow()) ({ handler } = levels.pop()!);
      return { kind: "battery", robot, time, handler, level: battery };
    }
    return undefined;
  }

  /** `span` is the step that the robot was in. One that the mission can do without is a warning. */
  describe({ kind, robot, time, handler, level }: Alarm, span: Span, spared = false): Diagnostic {
    const { name } = this.mission.robots[robot];
    const what = {
      battery: `the battery of ${name} is down to ${formatShare(level ?? 0)}`,
      "link-lost": `the link to ${name} is lost`,
      "robot-failed": `${name} does not do as it is told`,
    }[kind];
    const answer = handler ? "the mission's handler takes over" : "all land";
    return {
      code: kind === "battery" ? "low-battery" : kind,
      severity: spared ? "warning" : "error",
      message: `${what} at ${formatTime(time)}, so ${spared ? "the others go on without it" : answer}`,
      span,
      related: handler && [{ span: handler.span, message: "the handler" }],
      details: { robots: [name], time },
    };
  }
}
