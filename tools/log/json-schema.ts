// Just enough of JSON Schema to declare the log's messages, in the forms that Foxglove can read.

export type Schema = Record<string, unknown>;

export const NUMBER: Schema = { type: "number" };
export const INTEGER: Schema = { type: "integer" };
export const INDEX: Schema = { type: "integer", minimum: 0 };
export const TEXT: Schema = { type: "string" };
export const FLAG: Schema = { type: "boolean" };

export function record(
  required: Record<string, Schema>,
  optional: Record<string, Schema> = {},
): Schema {
  const properties = { ...required, ...optional };
  return { type: "object", properties, required: Object.keys(required) };
}

export function list(items: Schema, length?: number): Schema {
  return { type: "array", items, minItems: length, maxItems: length };
}

export function choice(...words: string[]): Schema {
  return { type: "string", enum: words };
}
