import { parseFile, type ReadFile } from "../../compiler/formats/file.ts";
import { LIMITS } from "../../compiler/formats/limits.ts";
import { parseTextFile } from "../../compiler/formats/text.ts";
import type { Mission, Requirement } from "../../compiler/ir/mission.ts";
import type { ProgressListener } from "../../runtime/proof/examine.ts";
import { prove } from "../../runtime/proof/prove.ts";
import { findMalformation } from "../../runtime/proof/soundness.ts";
import { parsePlan } from "./documents.ts";
import type { Setting } from "./setting.ts";
import { spanIn, type Verdict } from "./verdict.ts";

const SNIFFED_BYTES = 256;
const OPEN_OBJECT = "{".charCodeAt(0);
/** What may come before a JSON file's first brace: space, byte-order marks and UTF-16's zeros. */
const BLANKS = new Set([0, 9, 10, 13, 32, 0xef, 0xbb, 0xbf, 0xfe, 0xff]);

const CHECKED = [
  "separation",
  "downwash",
  "obstacles",
  "bounds",
  "floor",
  "rates",
  "slip",
  "battery",
  "continuity",
  "starts",
  "requirements",
  "steps' limits",
];

export function holdsPlan(path: string, read: ReadFile): boolean {
  const first = parseFile(path, read, LIMITS.gridBytes, (bytes) =>
    bytes.subarray(0, SNIFFED_BYTES).find((byte) => !BLANKS.has(byte)),
  );
  return first === OPEN_OBJECT || /\.json$/i.test(path);
}

/** Proves a plan from its polynomials. The figures and statuses that it records are not believed. */
export function verifyPlan(
  path: string,
  setting: Setting,
  read: ReadFile,
  onProgress?: ProgressListener,
): Verdict {
  const recorded = parseTextFile(path, read, LIMITS.gridBytes, parsePlan);
  const plan = { ...recorded, mission: adapt(recorded.mission, setting, path) };
  const { diagnostics, figures } = prove(plan, { onProgress, complete: true });
  const isMeasured = diagnostics.length === 0 || !findMalformation(plan);
  const rehearsed = plan.legs.filter(({ status }) => status === "rehearsed");
  const origin = { span: spanIn(path), message: "the plan that was compiled from it" };
  return {
    kind: "plan",
    diagnostics: diagnostics.map((found) => ({
      ...found,
      // The requirement of a flag has no place to show.
      related: [...(found.related ?? []).filter(({ span }) => span.file !== path), origin],
    })),
    plan: isMeasured ? { ...plan, proof: figures } : undefined,
    checked: isMeasured ? CHECKED : [],
    unchecked: rehearsed.map(
      ({ step, line }) =>
        `the \`${step}\` on line ${line} as flown: the plan holds only its rehearsal`,
    ),
  };
}

/** A flag's vehicle or map replaces the plan's own. Its distances can only add to the plan's. */
function adapt(mission: Mission, setting: Setting, path: string): Mission {
  const { requirements } = mission;
  const stricter = (name: "separation" | "clearance"): Requirement | undefined => {
    const value = setting[name] ?? 0;
    return value > (requirements[name]?.value ?? 0)
      ? { value, span: spanIn(path) }
      : requirements[name];
  };
  return {
    ...mission,
    world: setting.world ?? mission.world,
    vehicles: mission.vehicles.map((vehicle) => setting.vehicle ?? vehicle),
    requirements: {
      ...requirements,
      separation: stricter("separation"),
      clearance: stricter("clearance"),
    },
  };
}
