import {
  type Document,
  isAlias,
  isMap,
  isNode,
  isScalar,
  isSeq,
  Lexer,
  type Node,
  parseDocument,
  visit,
} from "yaml";
import {
  ambiguous,
  checkCoordinate,
  checkLimit,
  type FormatError,
  malformed,
  type Place,
} from "./file.ts";
import { LIMITS } from "./limits.ts";
import { expandTabs, parseDecimal, placeAt, quote, splitLines, TAB_WIDTHS } from "./text.ts";

/** A value in a YAML file. It is opened only on request, so aliases cannot multiply the work. */
export interface YamlValue {
  /** A scalar as written, and "" for anything else. */
  text: string;
  place: () => Place;
  /** Absent unless it is a list. */
  items: () => YamlValue[] | undefined;
  /** In file order; absent unless it is a mapping. */
  entries: () => Map<string, YamlValue> | undefined;
}

export function parseYaml(text: string): YamlValue {
  const { source, document } = parseSource(text);
  const placeOf = (node: unknown): Place => placeAt(source, (isNode(node) && node.range?.[0]) || 0);
  const [anchors, targets] = [new Map<string, Node>(), new Map<unknown, Node>()];
  visit(document, {
    Node(_, node) {
      if (node.anchor) anchors.set(node.anchor, node);
      if (!isAlias(node)) return;
      const target = anchors.get(node.source);
      if (!target)
        throw malformed(`nothing above is marked ${quote(`&${node.source}`)}`, placeOf(node));
      targets.set(node, target);
    },
  });

  let opened = 0;
  const spend = (count: number): void =>
    checkLimit(
      (opened += count + 1),
      LIMITS.yamlTokens,
      "values in the file, with those of its aliases",
    );
  const wrap = (written: unknown, depth = 0): YamlValue => {
    const node = targets.get(written) ?? written;
    const items = (): YamlValue[] | undefined => {
      if (!isSeq(node)) return undefined;
      spend(node.items.length);
      return node.items.map((item) => wrap(item, depth + 1));
    };
    const entries = (): Map<string, YamlValue> | undefined => {
      if (!isMap(node)) return undefined;
      spend(node.items.length);
      checkLimit(depth, LIMITS.depth, "levels of nesting in the file");
      const found = new Map<string, YamlValue>();
      for (const { key, value } of node.items) {
        const name = wrap(key).text;
        if (found.has(name)) throw ambiguous(`${quote(name)} is given twice`, placeOf(key));
        found.set(name, wrap(value, depth + 1));
      }
      return mergeEntries(found);
    };
    const scalar = isScalar(node) ? String(node.value).replace(/^[“‘](.*)[”’]$/, "$1") : "";
    return { text: scalar, place: () => placeOf(written), items, entries };
  };
  return wrap(document.contents);
}

/** YAML forbids indenting with tabs, which editors put in unasked: each usual width is tried. */
function parseSource(text: string): { source: string; document: Document } {
  const lines = splitLines(text.replaceAll("\u00a0", " "));
  const isTabbed = lines.some((line) => /^ *\t/.test(line));
  let fault: FormatError | undefined;
  for (const width of TAB_WIDTHS) {
    const source = lines
      .map((line) => line.replace(/^[\t ]+/, (indent) => expandTabs(indent, width)))
      .join("\n");
    checkSize(source);
    const document = parseDocument(source, {
      schema: "failsafe",
      prettyErrors: false,
      uniqueKeys: false,
    });
    const [error] = document.errors;
    if (!error) return { source, document };
    const reason = error.message[0].toLowerCase() + error.message.slice(1, 100);
    fault ??= malformed(`the file is not valid YAML: ${reason}`, {
      ...placeAt(source, error.pos[0]),
      hint: isTabbed ? "indent with spaces, not tabs" : undefined,
    });
    if (!isTabbed || document.errors.length > lines.length) break;
  }
  throw fault;
}

/** The parser is slow, and recurses into every collection, however the file opens it. */
function checkSize(source: string): void {
  let [tokens, brackets, markers] = [0, 0, 0];
  for (const token of new Lexer().lex(source)) {
    if (token === "[" || token === "{") brackets++;
    else if (token === "]" || token === "}") brackets = Math.max(0, brackets - 1);
    else if (token === "\n") markers = 0;
    else if (brackets === 0 && /^[-?:]$/.test(token)) markers++;
    checkLimit(brackets + markers, LIMITS.depth, "levels of nesting in the file");
    checkLimit(++tokens, LIMITS.yamlTokens, "words, marks and gaps in the file");
  }
}

/** Adds what `<<: *defaults` brings, where the mapping does not say otherwise. */
function mergeEntries(own: Map<string, YamlValue>): Map<string, YamlValue> {
  const merged = own.get("<<");
  own.delete("<<");
  for (const defaults of merged ? (merged.items() ?? [merged]) : []) {
    for (const [name, value] of defaults.entries() ?? []) if (!own.has(name)) own.set(name, value);
  }
  return own;
}

export function flagOf({ text, place }: YamlValue, name: string): boolean {
  if (/^(?:1(?:\.0*)?|true|yes|on)$/i.test(text)) return true;
  if (/^(?:0(?:\.0*)?|false|no|off)$/i.test(text)) return false;
  throw malformed(`\`${name}\` must be true or false, or 1 or 0, not ${quote(text)}`, place());
}

/** Three numbers, which a message shows as `form`. */
export function tripleOf(value: YamlValue, name: string, form: string): [number, number, number] {
  const items = value.items() ?? [];
  if (items.length !== 3) {
    throw malformed(`\`${name}\` must be three numbers, \`${form}\``, {
      ...value.place(),
      hint: items.length > 3 ? "write them with decimal points" : undefined,
    });
  }
  const [first, second, third] = items.map(({ text, place }) => {
    const number = parseDecimal(text);
    if (Math.abs(number) <= LIMITS.distance) return number + 0;
    if (Number.isFinite(number)) return checkCoordinate(number, place());
    throw malformed(`${quote(text)} in \`${name}\` is not a number`, place());
  });
  return [first, second, third];
}
