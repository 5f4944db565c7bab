// Sends a plan to its PX4 vehicles as waypoint missions.
import { type Diagnostic, hasErrors } from "../../compiler/ir/diagnostic.ts";
import { counted, formatList } from "../../compiler/ir/format.ts";
import { driverNameOf } from "../../compiler/ir/mission.ts";
import type { Plan } from "../../compiler/ir/plan.ts";
import { findMissionLinkFaults } from "../../compiler/links.ts";
import {
  waypointMissions,
  type WaypointOptions,
} from "../../runtime/drivers/px4/export/missions.ts";
import { qgc } from "../../runtime/drivers/px4/export/qgc.ts";
import { deliver } from "../../runtime/drivers/px4/ground/deliver.ts";
import { Switchboard } from "../../runtime/drivers/px4/link/switchboard.ts";
import { exportPlan } from "../../runtime/export/export-plan.ts";
import { prove } from "../../runtime/proof/prove.ts";
import type { Finding } from "../fly/finding.ts";
import type { FlyOptions } from "../fly/options.ts";
import { loadMavlink } from "../links/mavlink.ts";
import { linkOpener } from "../links/open.ts";
import { RealClock } from "../links/real-clock.ts";

export type UploadOptions = WaypointOptions & Pick<FlyOptions, "clock" | "open" | "onCheck">;

export interface Uploaded {
  /** Every vehicle that has a link has its fence and its mission. */
  ok: boolean;
  diagnostics: Diagnostic[];
  checks: Finding[];
}

export async function uploadPlan(plan: Plan, options: UploadOptions): Promise<Uploaded> {
  const { mission } = plan;
  const robots = [...mission.robots.keys()].filter(
    (robot) => driverNameOf(mission, robot) === "mavlink",
  );
  const linked = robots.filter((robot) => mission.robots[robot].link);
  const flaws = prove(plan).diagnostics.filter(({ severity }) => severity === "error");
  const diagnostics = [...flaws, ...findMissionLinkFaults(mission)];
  if (diagnostics.length === 0)
    diagnostics.push(...exportPlan(plan, "qgc", qgc(options)).diagnostics);
  if (!hasErrors(diagnostics)) diagnostics.push(...checkLinked(plan, robots, linked));
  const checks: Finding[] = [];
  if (hasErrors(diagnostics)) return { ok: false, diagnostics, checks };

  const { clock = new RealClock() } = options;
  const opener = linkOpener({ clock });
  const { open = (link) => opener.open(link, "mavlink") } = options;
  const switchboard = new Switchboard(mission, {
    clock,
    loadCodec: loadMavlink,
    open: (robot) => open(mission.robots[robot].link!, robot),
  });
  try {
    await deliver(
      mission,
      waypointMissions(plan, linked, options).missions,
      switchboard,
      (check) => {
        checks.push({ ...check, robot: mission.robots[check.robot].name });
        options.onCheck?.(checks.at(-1)!);
      },
    );
  } finally {
    await switchboard.close();
  }
  diagnostics.push(...judge(plan, checks));
  return { ok: !hasErrors(diagnostics), diagnostics, checks };
}

function checkLinked({ mission }: Plan, robots: number[], linked: number[]): Diagnostic[] {
  const absent = robots
    .filter((robot) => !linked.includes(robot))
    .map((robot) => mission.robots[robot]);
  if (absent.length === 0) return [];
  return [
    {
      code: linked.length > 0 ? "left-out" : "upload-failed",
      severity: linked.length > 0 ? "warning" : "error",
      message: `nothing is sent to a robot that has no link: ${formatList(absent.map(({ name }) => name))}`,
      span: mission.swarms[absent[0].swarm].span,
      hint: "give its swarm `links`, or use `--links`",
    },
  ];
}

/** Old and new missions were not proven together, so it matters who has which. */
function judge({ mission }: Plan, checks: readonly Finding[]): Diagnostic[] {
  const failed = checks.filter(({ passed }) => !passed);
  if (failed.length === 0) return [];
  const served = checks.flatMap(({ name, passed, robot }) =>
    name === "mission" && passed ? robot! : [],
  );
  const state = checks.some(({ name }) => name === "fence")
    ? `${served.length > 0 ? `only ${formatList(served)}` : "no vehicle"} can be taken to have the new mission: fly none until an upload succeeds`
    : "nothing was sent";
  return [
    {
      code: "upload-failed",
      severity: "error",
      message: `${counted(failed.length, "check")} failed, so ${state}`,
      span: mission.span,
      hint: `${failed[0].robot}: ${failed[0].detail}`,
    },
  ];
}
