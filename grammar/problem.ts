import type { Range } from "./tree.ts";

export interface Edit extends Range {
  text: string;
}

export interface Repair {
  title: string;
  edits: Edit[];
}

/** A syntax error. The compiler turns it into a diagnostic. */
export interface Problem extends Range {
  code: "syntax-error" | "unclosed-bracket" | "limit-exceeded";
  message: string;
  hint?: string;
  fix?: Repair;
}

export function replacement({ start, end }: Range, text: string): Repair {
  return {
    title: text.trim() ? `write \`${text.trim()}\`` : "remove it",
    edits: [{ start, end, text }],
  };
}

export function insertion(offset: number, text: string): Repair {
  return { title: `add \`${text.trim()}\``, edits: [{ start: offset, end: offset, text }] };
}
