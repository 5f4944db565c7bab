// The build puts Ajv's code for the two schemas in this file's place, so that no command compiles them.
import { Ajv, type ValidateFunction } from "ajv";
import missionSchema from "./ir.schema.json" with { type: "json" };
import planSchema from "./plan.schema.json" with { type: "json" };

export const SCHEMAS = { mission: missionSchema, plan: planSchema };

/** The schemas are generated, so Ajv need not check them. */
export const OPTIONS = { meta: false, validateSchema: false, strictTuples: false } as const;

// It keeps what it has compiled.
const ajv = new Ajv(OPTIONS);

export function validatorOf(document: keyof typeof SCHEMAS): ValidateFunction {
  return ajv.compile(SCHEMAS[document]);
}
