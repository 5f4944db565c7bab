import { checkLimit, malformed } from "./file.ts";
import { LIMITS } from "./limits.ts";
import { placeAt, quote } from "./text.ts";

const [QUOTE, BACKSLASH] = [34, 92];
const [OPEN_LIST, CLOSE_LIST, OPEN_OBJECT, CLOSE_OBJECT] = [91, 93, 123, 125];
const [COMMA, COLON] = [",", ":"].map((mark) => mark.charCodeAt(0));
const SPACE = /[ \t\r\n]*/y;
// oxlint-disable-next-line no-control-regex
const STRING = /"[^"\\\x00-\x1f]*(?:\\(?:["\\/bfnrt]|u[\da-fA-F]{4})[^"\\\x00-\x1f]*){0,10000}"/y;
const LITERAL = /-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?|true|false|null/y;

/** Parses JSON of bounded size, and says where it breaks the rules. */
export function parseJson(text: string): unknown {
  checkSize(text);
  try {
    return JSON.parse(text);
  } catch {
    const offset = findFault(text);
    const rest = text.slice(offset, offset + 20).split(/[\r\n]/, 1)[0];
    const fault = offset < text.length ? `${quote(rest)} is not expected here` : "it ends too soon";
    throw malformed(`the file is not valid JSON: ${fault}`, {
      ...placeAt(text, offset),
      hint: "JSON has straight double quotes, no comments, and no comma before `]` or `}`",
    });
  }
}

function checkSize(text: string): void {
  let [depth, deepest, values, inString] = [0, 0, 0, false];
  for (let index = 0; index < text.length; index++) {
    const code = text.charCodeAt(index);
    if (code === QUOTE) inString = !inString;
    else if (inString) index += code === BACKSLASH ? 1 : 0;
    else if (code === COMMA || code === COLON) values++;
    else if (code === CLOSE_LIST || code === CLOSE_OBJECT) depth--;
    else if (code === OPEN_LIST || code === OPEN_OBJECT) {
      values++;
      deepest = Math.max(deepest, ++depth);
    }
  }
  checkLimit(deepest, LIMITS.depth, "levels of nesting in the file");
  checkLimit(values, LIMITS.values, "keys and values in the file");
}

/** The offset of the first mistake. The engine's own message gives it for only some mistakes. */
function findFault(text: string): number {
  let offset = 0;
  const take = (token: string | RegExp): boolean => {
    SPACE.lastIndex = offset;
    SPACE.test(text);
    offset = SPACE.lastIndex;
    if (typeof token === "string") return text[offset] === token && ++offset > 0;
    token.lastIndex = offset;
    if (!token.test(text)) return false;
    offset = token.lastIndex;
    return true;
  };
  const items = (item: () => boolean, close: string): boolean => {
    if (take(close)) return true;
    do if (!item()) return false;
    while (take(","));
    return take(close);
  };
  const value = (): boolean => {
    if (take("[")) return items(value, "]");
    if (take("{")) return items(() => take(STRING) && take(":") && value(), "}");
    return take(LITERAL) || take(STRING);
  };
  if (value()) take(SPACE);
  return offset;
}
