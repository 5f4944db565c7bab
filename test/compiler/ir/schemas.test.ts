import { readFileSync } from "node:fs";
import { Ajv } from "ajv";
import { expect, test } from "vitest";
import { generateSchemas } from "../../../scripts/generate-schemas.ts";

test("the published schemas are sound, and are those that the types give", () => {
  const schemas = generateSchemas();
  expect(schemas.size).toBe(2);
  for (const [path, schema] of schemas) {
    const published = JSON.parse(readFileSync(path, "utf8"));
    expect(published, `${path} is stale: run \`npm run schemas\``).toEqual(schema);
    expect(new Ajv().validateSchema(published)).toBe(true);
  }
});
