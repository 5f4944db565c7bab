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
  return isFlat(value) || (!Array.isArray(value) && Object.values(Object(value)).every(isFlat));
}

/** A scalar, or a list that starts with one. */
function isFlat(value: unknown): boolean {
  const first: unknown = Array.isArray(value) ? value[0] : value;
  return typeof first !== "object" || first === null;
}
