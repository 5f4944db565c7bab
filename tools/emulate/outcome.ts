// What the emulator has to say once it is stopped.
import {
  counted,
  formatLength,
  formatPoint,
  formatShare,
  formatTime,
} from "../../compiler/ir/format.ts";
import type { Mission } from "../../compiler/ir/mission.ts";
import { type Emulator, STALL } from "../../runtime/drivers/emulation/emulator.ts";
import type { Incident, RobotTruth } from "../../runtime/drivers/emulation/stand-in.ts";
import type { Problem } from "../cli/problem.ts";
import type { Outcome } from "../cli/session.ts";
import { indented } from "../cli/terminal/conditions.ts";
import type { Style } from "../cli/terminal/style.ts";
import { table } from "../cli/terminal/table.ts";
import { printable } from "../cli/terminal/text.ts";

export interface NamedIncident extends Omit<Incident, "robot"> {
  robot: string;
}

export function nameIncident(mission: Mission, incident: Incident): NamedIncident {
  return { ...incident, robot: mission.robots[incident.robot].name };
}

export function describeIncident({ robot, time, message }: NamedIncident): string {
  return `${time > 0 ? `at ${formatTime(time)}` : "before take-off"}, ${robot} ${message}`;
}

/** A request that the firmware passes over spoils nothing by itself. */
export function isGrave({ kind }: NamedIncident): boolean {
  return kind !== "ignored";
}

export function outcomeOf(emulator: Emulator, mission: Mission): Outcome {
  const { flown, closest, clearance, worstLag } = emulator;
  const incidents = emulator.incidents.map((incident) => nameIncident(mission, incident));
  const robots = emulator.robots.map((robot) => {
    const { pose, motors, crashed, battery } = emulator.truthOf(robot);
    return { name: mission.robots[robot].name, pose, motors, crashed, battery };
  });
  const summary = (style: Style): string => {
    const { bold, green, red, yellow } = style.colours;
    const grave = incidents.filter(isGrave).length;
    const verdict = grave === 0 ? "no incident" : counted(grave, "incident");
    const running = robots.filter(({ motors }) => motors).length;
    const left = running === 0 ? "" : yellow(`, with ${counted(running, "robot")} still running`);
    const figures = [
      flown > 0 ? `flown for ${formatTime(flown)}` : "no motor was started",
      closest && `least separation ${formatLength(closest.value)}`,
      clearance && `least clearance ${formatLength(clearance.value)}`,
    ];
    const stall = `this computer held the emulator up for ${formatTime(worstLag)}, which a host takes for a silent link`;
    const rows = robots.map(({ name, ...truth }) => [printable(name), ...stateOf(truth)]);
    return [
      `${grave === 0 ? green("✓") : red("✗")} ${bold(`emulated ${counted(robots.length, "robot")}`)}: ${verdict}${left}`,
      ...indented(figures.filter(Boolean).join(", "), style),
      ...(worstLag > STALL ? indented(stall, style).map(yellow) : []),
      table(rows, "llll"),
    ].join("\n");
  };
  const measured = { separation: closest ?? null, clearance: clearance ?? null };
  return {
    problems: incidents.map(problemOf),
    summary,
    data: { mission: mission.name, duration: flown, robots, incidents, measured, worstLag },
  };
}

function stateOf({ pose: [x, y, z], motors, crashed, battery }: RobotTruth): string[] {
  const state = crashed ? "crashed" : motors ? "motors running" : "motors off";
  return [state, `at ${formatPoint([x, y, z])}`, `battery ${formatShare(battery)}`];
}

function problemOf(incident: NamedIncident): Problem {
  const problem: Problem = {
    code: "firmware-incident",
    severity: isGrave(incident) ? "error" : "warning",
    message: describeIncident(incident),
    details: { kind: incident.kind, robot: incident.robot, time: incident.time },
  };
  return incident.kind === "collision" ? { ...problem, code: "collision" } : problem;
}
