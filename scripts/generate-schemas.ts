import { createGenerator } from "ts-json-schema-generator";

const DOCUMENTS = [
  { types: "compiler/ir/mission.ts", type: "Mission", path: "compiler/ir/ir.schema.json" },
  { types: "compiler/ir/plan.ts", type: "Plan", path: "compiler/ir/plan.schema.json" },
];

/** Each published schema by its path, derived from the TypeScript type that it describes. */
export function generateSchemas(): Map<string, object> {
  return new Map(
    DOCUMENTS.map(({ types, type, path }) => [
      path,
      createGenerator({ path: types, type, skipTypeCheck: true }).createSchema(type),
    ]),
  );
}
