// The build puts this function's result in its place, so that no command has to parse the stdlib.
import { parse, type Parsed } from "../../grammar/parse.ts";
import { STDLIB } from "../../stdlib/index.ts";

export function parseStandardLibrary(): Parsed[] {
  return STDLIB.map(({ text }) => parse(text));
}
