import type { Content } from "./write-files.ts";

/** Text is handed on in pieces of about this many characters. */
const PIECE = 1 << 16;

/** Indented JSON in which each small record, such as a span or a polynomial piece, is one line. */
export function jsonContent(document: object): Content {
  return (write) => {
    let text = "";
    const add = (value: unknown, indent: string): void => {
      if (indent !== "" && isSmall(value)) {
        text += JSON.stringify(value ?? null);
        if (text.length < PIECE) return;
        write(text);
        text = "";
        return;
      }
      const inner = `${indent}  `;
      const isList = Array.isArray(value);
      let separator = "\n";
      text += isList ? "[" : "{";
      for (const [key, item] of isList ? value.entries() : Object.entries(Object(value))) {
        if (item === undefined && !isList) continue;
        text += separator + inner + (isList ? "" : `${JSON.stringify(key)}: `);
        add(item, inner);
        separator = ",\n";
      }
      text += `\n${indent}${isList ? "]" : "}"}`;
    };
    add(document, "");
    write(`${text}\n`);
  };
}

function isSmall(value: unknown): boolean {
  if (isFlat(value)) return true;
  if (Array.isArray(value)) return false;
  const record: Record<string, unknown> = Object(value);
  for (const key in record) if (!isFlat(record[key])) return false;
  return true;
}

/** A scalar, or a list that starts with one. */
function isFlat(value: unknown): boolean {
  // Reading a fraction out of a list would make an object of it.
  if (Array.isArray(value)) return typeof value[0] !== "object" || value[0] === null;
  return typeof value !== "object" || value === null;
}
