// The checklist: each driver's own checks, and those of the flight as a whole.
import { counted, formatList } from "../../compiler/ir/format.ts";
import { allStepsOf } from "../../compiler/ir/mission.ts";
import type { Plan } from "../../compiler/ir/plan.ts";
import { sourcesIn } from "../../runtime/planning/situation.ts";
import type { Cause, Finding } from "./finding.ts";
import type { FlyOptions } from "./options.ts";
import type { Watched } from "./tower.ts";

export async function runChecks(
  { mission }: Plan,
  { fleet, tracker, planner, company }: Watched,
  options: FlyOptions,
  report: (finding: Finding) => void,
  isCalledOff: () => boolean,
): Promise<void> {
  const steps = allStepsOf(mission);
  const wait = steps.find(({ verb }) => verb === "wait");
  if (wait && !company && !options.controls && !options.dryRun) {
    const detail = `the \`wait\` on line ${wait.span.line} needs someone to end it: fly from a terminal`;
    report({ name: "operator", passed: false, detail });
  }

  await Promise.all([fleet.preflight(report), tracker?.audition(isCalledOff), planner?.warm()]);
  if (planner) {
    const { failure } = planner;
    report({
      name: "planner",
      passed: !failure,
      detail: failure?.message ?? "ready, on a thread of its own",
    });
  }
  const seekers = (source: string): number[] => {
    const seeking = steps.filter(
      (step) => step.verb === "seek" && sourcesIn(step).includes(source),
    );
    return [...new Set(seeking.flatMap(({ robots }) => robots))].filter(
      (robot) => robot === (company?.own ?? robot),
    );
  };
  tracker?.check(seekers, options.signals !== undefined).forEach(report);
}

/** Why nothing may be armed, if a check has failed. */
export function judgeChecks(checks: readonly Finding[]): Cause | undefined {
  const failed = checks.filter(({ passed }) => !passed);
  if (failed.length === 0) return undefined;
  const names = failed.map(({ robot, name }) => (robot ? `${name} of ${robot}` : name));
  const [{ robot, detail }] = failed;
  return {
    code: "preflight-failed",
    message: `${counted(failed.length, "check")} failed, so nothing was armed: ${formatList(names)}`,
    hint: robot ? `${robot}: ${detail}` : detail,
  };
}

export function describeCheck({ robot, name, passed, detail }: Finding): string {
  return `${passed ? "passed" : "FAILED"}: ${robot ? `${robot} ` : ""}${name}: ${detail}`;
}
