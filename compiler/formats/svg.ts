import { DOMParser, type Document, type Element } from "@xmldom/xmldom";
import type { Vector2 } from "../ir/world.ts";
import { checkLimit, type FormatError, malformed } from "./file.ts";
import { LIMITS } from "./limits.ts";
import { lengthOf, placeOf, type Segment, SHAPES, subpathsOf } from "./svg-shapes.ts";
import { parseStyleSheet, type Style, styleOf } from "./svg-style.ts";
import {
  compose,
  fitViewBox,
  IDENTITY,
  type Matrix,
  parseNumbers,
  parseTransform,
  translation,
} from "./svg-transform.ts";
import { checkMatches, quote, splitLines } from "./text.ts";

/** What an element takes from those around it. */
interface Context {
  matrix: Matrix;
  viewport: Vector2;
  style: Style;
  depth: number;
}

interface Figure {
  subpaths: Segment[][];
  /** Unpainted, or the page's background: such a shape counts only where there is no other. */
  backdrop: boolean;
}

/** A comment, character data, or a tag, whose attributes may hold `>`. */
const MARKUP =
  /<!--[^]*?(?:-->|$)|<!\[CDATA\[[^]*?(?:\]\]>|$)|<[^<>"']*(?:(?:"[^"<]*"|'[^'<]*')[^<>"']*){0,1000}>/g;
const GROUPS = new Set(["svg", "g", "a", "switch"]);

/** The subpaths that an SVG drawing shows, in its own coordinates, with y down. */
export function parseSvg(text: string): Segment[][] {
  const { root, elements } = parseXml(text);
  const byId = new Map(elements.map((element) => [`#${element.getAttribute("id")}`, element]));
  const sheets = elements.filter(
    (element) => element.localName === "style" && element.children.length === 0,
  );
  const sheet = parseStyleSheet(sheets.map((element) => element.textContent).join("\n"));
  const figures: Figure[] = [];
  const searched = new Set<Element>();
  // What `use` repeats counts each time, or a small file could ask for any amount of work.
  const spent = { elements: 0, segments: 0, characters: 0 };

  const visit = (element: Element, outer: Context, user?: Element): void => {
    const [name, place] = [element.localName ?? "", placeOf(element)];
    checkLimit(++spent.elements, LIMITS.elements, "elements in the drawing", place);
    checkLimit(outer.depth, LIMITS.depth, "groups within groups in the drawing", place);
    for (const attribute of element.attributes) spent.characters += attribute.value.length + 1;
    checkLimit(spent.characters, LIMITS.drawingBytes, "characters in the drawing's shapes", place);

    const { display, opacity, transform, ...inherited } = styleOf(element, sheet);
    if (display === "none" || Number(opacity) === 0) return;
    const style = { ...outer.style, ...inherited };
    const matrix = compose(outer.matrix, parseTransform(transform ?? "", place));
    let context: Context = { matrix, viewport: outer.viewport, style, depth: outer.depth + 1 };
    const hidden = style.visibility === "hidden" || style.visibility === "collapse";
    if (SHAPES.has(name) && !hidden) {
      const subpaths = subpathsOf(element, context.viewport, matrix);
      spent.segments += subpaths.flat().length;
      checkLimit(spent.segments, LIMITS.segments, "lines and curves in the drawing", place);
      const backdrop =
        (style.stroke ?? "none") === "none" &&
        (style.fill === "none" || (figures.length === 0 && fillsPage(element, context)));
      figures.push({ subpaths, backdrop });
    } else if ((name === "text" || name === "flowRoot") && !hidden && !searched.has(element)) {
      // However often `use` repeats it, a text is searched once.
      searched.add(element);
      if (!element.textContent?.trim()) return;
      throw malformed("the drawing has text, which has no outline without its font", {
        ...place,
        hint: "convert the text to paths (in Inkscape, Path > Object to Path), or remove it",
      });
    } else if (name === "use") {
      const link = element.getAttribute("href") || element.getAttribute("xlink:href") || "";
      const target = byId.get(link);
      if (!target) throw malformed(`${quote(link)} is not an element of this drawing`, place);
      visit(target, { ...context, matrix: compose(matrix, offsetOf(element, context)) }, element);
    } else if (GROUPS.has(name) || (name === "symbol" && user)) {
      if (name === "svg" || name === "symbol") context = enter(element, context, user);
      for (const child of element.children) {
        const before = figures.length;
        visit(child, context);
        if (name === "switch" && figures.length > before) break;
      }
    }
  };
  visit(root, { matrix: IDENTITY, viewport: [NaN, NaN], style: {}, depth: 0 });

  const painted = figures.filter(({ backdrop }) => !backdrop);
  return (painted.length > 0 ? painted : figures).flatMap(({ subpaths }) => subpaths);
}

/** The parser's time grows faster than the depth of a file, so that is checked before it runs. */
function checkSize(text: string): void {
  checkMatches(text, /<[^/]/g, LIMITS.elements, "elements in the drawing");
  checkMatches(text, /=/g, LIMITS.attributes, "attributes in the drawing");
  let depth = 0;
  for (const [tag] of text.matchAll(MARKUP)) {
    if (tag[1] === "!" || tag[1] === "?" || tag.endsWith("/>")) continue;
    depth += tag[1] === "/" ? -1 : 1;
    checkLimit(depth, LIMITS.depth, "groups within groups in the drawing");
  }
}

function parseXml(text: string): { root: Element; elements: Element[] } {
  checkSize(text);
  // Nothing may come before an XML declaration, but pasted files often start with a blank line.
  const source = splitLines(text, Infinity)
    .join("\n")
    .replace(/<\?xml\s[^>]{0,200}>/, (match) => match.replace(/./g, " "));

  let fault: FormatError | undefined;
  let document: Document | undefined;
  const parser = new DOMParser({
    onError: (level, message, handler: { locator?: { lineNumber?: number } }) => {
      // Illustrator declares entities for its namespaces. They are never expanded.
      if (level === "warning" || message.startsWith("entity not found")) return;
      const line = handler.locator?.lineNumber || undefined;
      fault ??= malformed(`the file is not valid XML: ${quote(message)}`, { line });
      throw fault;
    },
  });
  try {
    document = parser.parseFromString(source, "text/xml");
  } catch {
    throw fault ?? malformed("the file is not valid XML");
  }
  const root = document.documentElement;
  if (root?.localName !== "svg") throw malformed("the file is not an SVG drawing");
  const elements = [root];
  for (const element of elements) for (const child of element.children) elements.push(child);
  return { root, elements };
}

function offsetOf(element: Element, { viewport }: Context): Matrix {
  return translation(
    lengthOf(element, "x", viewport[0]) ?? 0,
    lengthOf(element, "y", viewport[1]) ?? 0,
  );
}

/** The context inside an `svg` or a `symbol`, whose size the `use` that shows it may set. */
function enter(element: Element, outer: Context, user?: Element): Context {
  const box = parseNumbers(element.getAttribute("viewBox") ?? "");
  const hasBox = box.length === 4 && box[2] > 0 && box[3] > 0;
  const sides = ["width", "height"];
  if (outer.depth === 1) {
    // The page's size matters only to percentages: the outline is scaled to its own width.
    const [width, height] = sides.map((name, axis) => {
      if (hasBox) return box[axis + 2];
      return /^[\d.]+(?:p[xtc]|in|[cm]m)?$/.test(element.getAttribute(name) ?? "")
        ? (lengthOf(element, name, NaN) ?? NaN)
        : NaN;
    });
    return { ...outer, viewport: [width, height] };
  }
  const [width, height] = sides.map((name, axis) => {
    const whole = outer.viewport[axis];
    return (user && lengthOf(user, name, whole)) ?? lengthOf(element, name, whole) ?? whole;
  });
  const matrix = compose(outer.matrix, offsetOf(element, outer));
  if (!hasBox) return { ...outer, matrix, viewport: [width, height] };
  const fit = fitViewBox(box, [width, height], element.getAttribute("preserveAspectRatio") ?? "");
  return { ...outer, matrix: compose(matrix, fit), viewport: [box[2], box[3]] };
}

function fillsPage(element: Element, { viewport, matrix }: Context): boolean {
  const covers = (name: string, axis: number): boolean =>
    (lengthOf(element, name, viewport[axis]) ?? 0) * Math.abs(matrix[3 * axis]) >= viewport[axis];
  return element.localName === "rect" && covers("width", 0) && covers("height", 1);
}
