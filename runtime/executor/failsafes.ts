// What cuts a mission short.
import type { Diagnostic, Span } from "../../compiler/ir/diagnostic.ts";
import { formatLength, formatShare, formatTime } from "../../compiler/ir/format.ts";
import {
  DEFAULT_BATTERY_RESERVE,
  type Handler,
  type Mission,
  vehicleOf,
} from "../../compiler/ir/mission.ts";
import { flies } from "../../compiler/ir/vehicle.ts";
import type { Allowances } from "../guard/contract.ts";
import { LANDED } from "../reactive/settle.ts";
import type { Command, Telemetry } from "./driver.ts";
import { PathWatch } from "./path-watch.ts";

export interface Alarm {
  kind: "battery" | "link-lost" | "robot-failed" | "off-path" | "aborted";
  /** Absent where it is the operator's. */
  robot?: number;
  time: number;
  /** The mission's own answer. With none, all land. */
  handler?: Handler;
  /** What is left of the battery, or how far the robot is from its path. */
  figure?: number;
  /** A driver's own words. */
  reason?: string;
  /** Only this robot lands: the others have processes of their own. */
  isAlone?: boolean;
}

/** With this much battery left, robots land whatever a handler has them doing. */
export const LAST_RESERVE = 0.05;

/** Watches the robots' telemetry. Each alarm is raised once. */
export class Failsafes {
  private readonly mission: Mission;
  /** The battery levels that are still to be passed, the highest last. */
  private readonly levels: { below: number; handler?: Handler }[];
  private readonly paths: PathWatch;
  private readonly stricken = new Set<number>();
  private isAborted = false;
  private lastTick: number | undefined;

  constructor(mission: Mission, allowances: Allowances) {
    this.mission = mission;
    this.paths = new PathWatch(mission, allowances);
    const given = mission.handlers.flatMap((handler) =>
      handler.event.kind === "battery" ? [{ below: handler.event.below, handler }] : [],
    );
    const lowest = Math.min(...given.map(({ below }) => below));
    const last = given.length > 0 ? Math.min(LAST_RESERVE, lowest / 2) : DEFAULT_BATTERY_RESERVE;
    this.levels = [...given, { below: last }].sort((a, b) => a.below - b.below);
  }

  /** `commands` are the last tick's. `abort` says that the operator wants the robots down. */
  check(
    time: number,
    swarm: readonly Telemetry[],
    commands: readonly Command[],
    abort: boolean,
  ): Alarm[] {
    const alarms: Alarm[] = abort && !this.isAborted ? [{ kind: "aborted", time }] : [];
    this.isAborted ||= abort;
    const isFirst = this.lastTick === undefined;
    if (!isFirst) this.paths.note(this.lastTick!, commands);
    this.lastTick = time;
    for (const telemetry of swarm) {
      const { robot } = telemetry.state;
      if (this.stricken.has(robot)) continue;
      const loss = this.checkLoss(telemetry);
      if (loss) this.stricken.add(robot);
      const alarm = loss ?? (isFirst ? undefined : this.checkBattery(telemetry, commands[robot]));
      if (alarm) alarms.push({ ...alarm, robot, time });
    }
    return alarms;
  }

  /** A stricken robot is flown again, so it is watched again. */
  readmit(robot: number): void {
    this.stricken.delete(robot);
    this.paths.forgive(robot);
  }

  /** `span` is the step that the robot was in. One that the mission can do without is a warning. */
  describe(alarm: Alarm, span: Span, spared: boolean): Diagnostic {
    const { kind, robot, time, handler, figure = 0, reason } = alarm;
    const robots = robot === undefined ? [] : [this.mission.robots[robot].name];
    const [name] = robots;
    const { code, what } = {
      battery: {
        code: "low-battery",
        what: `the battery of ${name} is down to ${formatShare(figure)}`,
      },
      "link-lost": { code: "link-lost", what: `the link to ${name} is lost` },
      "robot-failed": { code: "robot-failed", what: `${name} does not do as it is told` },
      "off-path": { code: "off-path", what: `${name} is ${formatLength(figure)} from its path` },
      aborted: { code: "aborted", what: "the operator stops the mission" },
    }[kind];
    const answer = handler
      ? "the mission's handler takes over"
      : alarm.isAlone
        ? "it lands"
        : this.mission.vehicles.some(flies)
          ? "all land"
          : "all stop";
    return {
      code,
      severity: spared ? "warning" : "error",
      message: `${what} at ${formatTime(time)}${reason ? ` (${reason})` : ""}, so ${spared ? "the others go on without it" : answer}`,
      span,
      related: handler && [{ span: handler.span, message: "the handler" }],
      details: { robots, time },
    };
  }

  private checkLoss({ status, state, reason }: Telemetry): Omit<Alarm, "time"> | undefined {
    if (status === "failed") return { kind: "robot-failed", reason };
    if (status === "lost") {
      const handler = this.mission.handlers.find(({ event }) => event.kind === "link_lost");
      return { kind: "link-lost", handler, reason };
    }
    const figure = this.paths.strayOf(state);
    return figure === undefined ? undefined : { kind: "off-path", figure };
  }

  private checkBattery(
    { battery = 1, state }: Telemetry,
    { setpoint }: Command,
  ): Omit<Alarm, "time"> | undefined {
    const { levels } = this;
    const isLow = (): boolean => battery < (levels.at(-1)?.below ?? 0);
    if (!isLow()) return undefined;
    // A drone that is parked may well be flat: it is its next take-off that must not happen.
    if (flies(vehicleOf(this.mission, state.robot)) && !(setpoint.pose[2] > LANDED))
      return undefined;
    let { handler } = levels.pop()!;
    while (isLow()) ({ handler } = levels.pop()!);
    return { kind: "battery", handler, figure: battery };
  }
}
