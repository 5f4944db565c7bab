// What is said once the robots are down. The flight is judged from its log, as `skein replay` judges it.
import { FormatError } from "../../../compiler/formats/file.ts";
import { hasErrors } from "../../../compiler/ir/diagnostic.ts";
import { counted, formatPoint, formatTime } from "../../../compiler/ir/format.ts";
import { vehicleOf } from "../../../compiler/ir/mission.ts";
import type { Plan } from "../../../compiler/ir/plan.ts";
import { flies } from "../../../compiler/ir/vehicle.ts";
import { summariseLeg } from "../../../runtime/drivers/sim/report.ts";
import type { Outcome } from "../../cli/session.ts";
import { pathWord, shellWord } from "../../cli/shell.ts";
import { indented } from "../../cli/terminal/conditions.ts";
import type { Style } from "../../cli/terminal/style.ts";
import { printable } from "../../cli/terminal/text.ts";
import { estimatesOf } from "../../log/estimates.ts";
import { reportFlight } from "../../log/flight-report.ts";
import { readLog } from "../../log/read-log.ts";
import { summariseLog } from "../../log/summary.ts";
import type { Flown } from "../options.ts";
import type { Loaded } from "./load.ts";

type Flight = NonNullable<Flown["flight"]>;

const USAGE_CODES = ["bad-usage", "unwritable-output", "bad-plugin"];

export function debrief(plan: Plan, { problems, place }: Loaded, flown: Flown): Outcome {
  const { checks, notices, flight, log } = flown;
  // Drones that were dropped are still falling when the log ends.
  const isDropped = flown.diagnostics.some(({ code }) => code === "motors-stopped");
  const judged = flight && log !== undefined && !isDropped ? judge(log) : undefined;
  const collisions = judged?.diagnostics.filter(({ code }) => code === "collision") ?? [];
  const diagnostics = [...collisions, ...flown.diagnostics];
  const ok = !hasErrors(diagnostics);
  const found = place(diagnostics).map((problem) =>
    USAGE_CODES.includes(problem.code) ? { ...problem, span: undefined, usage: true } : problem,
  );
  const summary = (style: Style): string => {
    const { bold, cyan, green, red } = style.colours;
    const name = bold(printable(plan.mission.name));
    if (!flight) {
      return ok
        ? `${green("✓")} ${name} is proven, and every check passed. Nothing was armed.`
        : "";
    }
    const ending = flight.completed ? "completed in" : "not completed, ended after";
    return [
      judged
        ? summariseLog(plan, { ...judged.report, ok }, [], style)
        : `${ok ? green("✓") : red("✗")} ${name}: ${ending} ${formatTime(flight.duration)}`,
      ...indented(describeTiming(flight), style),
      ...strandedOf(plan, flight).flatMap((text) => indented(printable(text), style).map(red)),
      `\nMake the replay: ${cyan(printable(`skein replay ${shellWord(pathWord(log!))}`))}`,
    ].join("\n");
  };
  return {
    problems: [...problems, ...found],
    summary,
    data: {
      mission: plan.mission.name,
      checks,
      notices,
      completed: flight?.completed ?? false,
      flown: flight && { ok, duration: flight.duration, legs: flight.legs.map(summariseLeg) },
      robots: flight?.robots,
      timing: flight?.timing,
      measured: judged?.report.measured,
      collisions: judged?.report.collisions,
      files: log === undefined ? [] : [log],
    },
  };
}

/** Nothing, unless the log is whole. */
function judge(path: string): ReturnType<typeof reportFlight> | undefined {
  try {
    const log = readLog(path);
    return log.end && reportFlight(log, estimatesOf(log));
  } catch (error) {
    if (error instanceof FormatError) return undefined;
    throw error;
  }
}

function describeTiming({ timing: { ticks, late, worstLateness } }: Flight): string {
  const worst = `${Math.ceil(1000 * worstLateness)} ms`;
  return late === 0
    ? `The loop kept time: no tick was over ${worst} late.`
    : `The loop was late for ${late} of ${counted(ticks, "tick")}, by ${worst} at worst.`;
}

function strandedOf({ mission }: Plan, { robots }: Flight): string[] {
  return robots
    .filter(
      ({ virtual, status }, robot) =>
        !virtual && status === "lost" && flies(vehicleOf(mission, robot)),
    )
    .map(
      ({ name, position }) =>
        `${name} may still be in the air, or have its motors running: it was last heard at ${formatPoint(position)}.`,
    );
}
