import type { Diagnostic } from "../../compiler/ir/diagnostic.ts";
import { DEFAULT_BATTERY_RESERVE } from "../../compiler/ir/mission.ts";
import { flies, marginOf, type Vehicle } from "../../compiler/ir/vehicle.ts";
import { Solids } from "../../runtime/geometry/solids.ts";
import { checkFloor, checkLowFlight } from "../../runtime/proof/checks/room.ts";
import { examine, type ProgressListener } from "../../runtime/proof/examine.ts";
import { Findings } from "../../runtime/proof/findings.ts";
import type { Slack } from "../../runtime/proof/tolerance.ts";
import type { Member } from "./fleet.ts";
import { refusalsOf } from "./refusals.ts";
import { sampledAcceleration } from "./ringing.ts";
import type { Setting } from "./setting.ts";
import { standInPlan } from "./stand-in-plan.ts";
import { alignFleet, type Entrant } from "./timeline.ts";
import { spanIn, type Verdict } from "./verdict.ts";

/** Coefficients that were printed to six digits leave joins open by some hundredths of this. */
const PRINTED: Slack = { position: 0.002, velocity: 0.01, yaw: 0.01 };

/** Holds other tools' trajectories to every rule that they give enough to judge. */
export function verifyTrajectories(
  fleet: readonly Member[],
  setting: Setting & { vehicle: Vehicle },
  onProgress?: ProgressListener,
): Verdict {
  const { vehicle, world, hover, separation = 0, clearance = 0 } = setting;
  const entrants = alignFleet(fleet, vehicle);
  const duration = entrants.reduce((latest, { track }) => Math.max(latest, track.end), 0);
  const relative = !world && hover === undefined ? findRelative(entrants) : undefined;
  const obstacles = world?.obstacles ?? [];
  const rules = {
    duration,
    solids: new Solids(obstacles),
    bounds: world?.bounds,
    floor: !relative,
    separation,
    clearance,
    reserve: DEFAULT_BATTERY_RESERVE,
    slack: PRINTED,
  };
  const findings = new Findings();
  const figures = examine(entrants, rules, findings, onProgress);
  const sampled =
    figures.acceleration.value > vehicle.maxAcceleration
      ? sampledAcceleration(entrants)
      : undefined;
  const rings = sampled !== undefined && sampled.value <= vehicle.maxAcceleration;
  if (rings) figures.acceleration = sampled;
  const breaches = findings.breaches.filter(({ rule }) => !rings || rule !== "acceleration");

  const several = entrants.length > 1;
  const checked = {
    separation: several,
    downwash: several && vehicle.downwash,
    obstacles: world,
    bounds: world,
    floor: !relative,
    rates: true,
    slip: vehicle.model === "unicycle",
    battery: true,
    continuity: true,
  };
  const airborne = relative || entrants.some((entrant) => endHeightOf(entrant) > PRINTED.position);
  const unchecked = {
    "obstacles and bounds: no map was given": !world,
    "the floor: heights are taken from a hover point": relative,
    "take-off and landing: the files begin or end in the air": flies(vehicle) && airborne,
    "the motion between samples: a cubic spline stands in for it": fleet.some(
      ({ kind }) => kind === "sampled",
    ),
    "the spline's acceleration: it rings, so the samples' own is judged": rings,
  };
  const [done, left] = [checked, unchecked].map((rules) =>
    Object.entries(rules).flatMap(([words, applies]) => (applies ? [words] : [])),
  );
  return {
    kind: "trajectories",
    diagnostics: [
      ...(relative ? [warnOfRelative(relative)] : []),
      ...refusalsOf(breaches, entrants, obstacles),
    ],
    plan: standInPlan(entrants, setting, duration, figures),
    checked: done,
    unchecked: left,
  };
}

/** The higher of its first and last points. */
function endHeightOf({ track: { boxes } }: Entrant): number {
  return Math.max(boxes[2], boxes[boxes.length - 1]);
}

/**
 * A file that shows z = 0 to be a hover point, not the floor. It moves sideways or down from there
 * without a take-off: a polynomial file in its first climb, and a sampled one without ever climbing.
 */
function findRelative(entrants: readonly Entrant[]): Entrant | undefined {
  return entrants.find((entrant) => {
    const { vehicle, track, pieces, member } = entrant;
    if (!flies(vehicle) || Math.abs(track.boxes[2]) > PRINTED.position) return false;
    const depth = Math.max(-track.extent[2], track.extent[5]);
    if (member.kind === "sampled" && depth > PRINTED.position) return false;
    const findings = new Findings();
    checkFloor(entrant, 0, PRINTED, findings);
    checkLowFlight(entrant, 0, PRINTED, findings);
    const risen = pieces.findIndex((_, index) => track.boxes[6 * index + 11] > marginOf(vehicle));
    const deadline = risen < 0 ? Infinity : track.endOf(risen + 1);
    return findings.breaches.some(({ probe }) => probe < deadline);
  });
}

function warnOfRelative({ member }: Entrant): Diagnostic {
  return {
    code: "relative-heights",
    severity: "warning",
    message:
      "this file sets off from z = 0 without a take-off, so z = 0 is taken for a hover point, and the floor is not checked",
    span: spanIn(member.path),
    hint: "give the height of that point, as in `--hover 1m`, or `--hover 0m` if z = 0 is the floor",
  };
}
