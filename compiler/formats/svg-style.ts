import type { Element } from "@xmldom/xmldom";

/** The properties that decide whether and where a shape is seen. */
const PROPERTIES = ["display", "visibility", "opacity", "fill", "stroke", "transform"] as const;

export type Style = Partial<Record<(typeof PROPERTIES)[number], string>>;

/** Styles by simple selector: `rect`, `.class` or `#id`. Editors write no others. */
export type StyleSheet = Map<string, Style>;

export function parseStyleSheet(css: string): StyleSheet {
  const sheet: StyleSheet = new Map();
  for (const rule of css.replace(/\/\*[^]*?(?:\*\/|$)/g, "").split("}")) {
    const [selectors, body = ""] = rule.split("{", 2);
    const style = parseDeclarations(body);
    for (const selector of selectors.split(",").map((text) => text.trim())) {
      sheet.set(selector, { ...sheet.get(selector), ...style });
    }
  }
  return sheet;
}

/** An element's own style: its attributes, overridden by the sheet, then by its `style`. */
export function styleOf(element: Element, sheet: StyleSheet): Style {
  const style: Style = {};
  for (const name of PROPERTIES) {
    const value = element.getAttribute(name)?.trim();
    if (value && value !== "inherit") style[name] = value;
  }
  const classes = element.getAttribute("class")?.split(/\s+/) ?? [];
  const id = `#${element.getAttribute("id") ?? ""}`;
  for (const selector of [element.tagName, ...classes.map((name) => `.${name}`), id]) {
    Object.assign(style, sheet.get(selector));
  }
  return Object.assign(style, parseDeclarations(element.getAttribute("style") ?? ""));
}

function parseDeclarations(text: string): Style {
  const style: Style = {};
  for (const declaration of text.split(";")) {
    const [key, value] = declaration.split(/[:!]/, 2).map((part) => part.trim());
    const name = PROPERTIES.find((property) => property === key);
    if (name && value && value !== "inherit") style[name] = value;
  }
  return style;
}
