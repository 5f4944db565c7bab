import {
  checkLimit,
  FormatError,
  malformed,
  parseFile,
  type ReadFile,
} from "../../compiler/formats/file.ts";
import { parseJson } from "../../compiler/formats/json.ts";
import { LIMITS } from "../../compiler/formats/limits.ts";
import { parseTextFile } from "../../compiler/formats/text.ts";
import { cellCount } from "../../compiler/ir/grid.ts";
import type { Mission, Requirement } from "../../compiler/ir/mission.ts";
import type { Plan } from "../../compiler/ir/plan.ts";
import { DocumentError, validatePlan } from "../../compiler/ir/validate.ts";
import type { ProgressListener } from "../../runtime/proof/examine.ts";
import { prove } from "../../runtime/proof/prove.ts";
import { findMalformation } from "../../runtime/proof/soundness.ts";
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

const HINTS: Record<DocumentError["code"], string> = {
  "wrong-format": "give the `plan.json` that `skein compile` writes, or trajectories as CSV",
  "newer-format": "update Skein, or compile the mission again with this one",
  "damaged-file": "compile the mission again",
};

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

export function parsePlan(text: string): Plan {
  try {
    const plan = validatePlan(parseLargeJson(text));
    const cells = plan.mission.world.obstacles.reduce(
      (sum, { shape }) => sum + (shape.kind === "grid" ? cellCount(shape) : 0),
      0,
    );
    checkLimit(cells, 4 * LIMITS.cells, "cells in the plan's map");
    return plan;
  } catch (error) {
    if (!(error instanceof DocumentError)) throw error;
    throw new FormatError(error.code, error.message, { hint: HINTS[error.code] });
  }
}

/** A plan may hold more lists than `parseJson` allows, so that is asked only where the fault is. */
function parseLargeJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    const hint = HINTS["damaged-file"];
    try {
      return parseJson(text);
    } catch (error) {
      if (!(error instanceof FormatError && error.code === "malformed-file")) {
        throw malformed("the file is not valid JSON", { hint });
      }
      throw Object.assign(error, { hint });
    }
  }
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
