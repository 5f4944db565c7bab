// Reads the IR and the plan from their JSON.
import { checkLimit, FormatError, malformed, type ReadFile } from "../../compiler/formats/file.ts";
import { parseJson } from "../../compiler/formats/json.ts";
import { LIMITS } from "../../compiler/formats/limits.ts";
import { parseTextFile } from "../../compiler/formats/text.ts";
import { cellCount } from "../../compiler/ir/grid.ts";
import type { Mission } from "../../compiler/ir/mission.ts";
import type { Plan } from "../../compiler/ir/plan.ts";
import { DocumentError, validateMission, validatePlan } from "../../compiler/ir/validate.ts";
import { type Complaint, complaintsOf } from "./verdict.ts";

const HINTS: Record<DocumentError["code"], string> = {
  "wrong-format": "give the `plan.json` that `skein compile` writes, or trajectories as CSV",
  "newer-format": "update Skein, or compile the mission again with this one",
  "damaged-file": "compile the mission again",
};

export function openDocument<Document>(
  path: string,
  read: ReadFile,
  parse: (text: string) => Document,
): { document?: Document; diagnostics: Complaint[] } {
  try {
    return { document: parseTextFile(path, read, LIMITS.gridBytes, parse), diagnostics: [] };
  } catch (error) {
    return { diagnostics: complaintsOf(error) };
  }
}

export function parsePlan(text: string): Plan {
  const plan = parseWith(validatePlan, text, HINTS);
  checkCells(plan.mission, "plan");
  return plan;
}

export function parseMission(text: string): Mission {
  const hints = { ...HINTS, "wrong-format": "give the `ir.json` that `skein compile` writes" };
  const mission = parseWith(validateMission, text, hints);
  checkCells(mission, "mission");
  return mission;
}

function parseWith<Document>(
  validate: (data: unknown) => Document,
  text: string,
  hints: typeof HINTS,
): Document {
  try {
    return validate(parseLargeJson(text));
  } catch (error) {
    if (!(error instanceof DocumentError)) throw error;
    throw new FormatError(error.code, error.message, { hint: hints[error.code] });
  }
}

function checkCells({ world }: Mission, noun: string): void {
  const cells = world.obstacles.reduce(
    (sum, { shape }) => sum + (shape.kind === "grid" ? cellCount(shape) : 0),
    0,
  );
  checkLimit(cells, 4 * LIMITS.cells, `cells in the ${noun}'s map`);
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
