// Rewrites the published JSON Schemas from the types that define the IR and the plan.
import { writeFileSync } from "node:fs";
import { generateSchemas } from "./generate-schemas.ts";

for (const [path, schema] of generateSchemas()) {
  writeFileSync(path, `${JSON.stringify(schema, undefined, 2)}\n`);
}
