import { COLOURS } from "./theme.ts";

/** Absent children are left out, and strings always become text, never markup. */
export type Child = Node | string | false | undefined;

export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]> = {},
  children: readonly Child[] = [],
): HTMLElementTagNameMap[Tag] {
  const node = Object.assign(document.createElement(tag), properties);
  fill(node, children);
  return node;
}

export function fill(node: Element, children: readonly Child[]): void {
  node.replaceChildren();
  for (const child of children) if (child) node.append(child);
}

export function box(className: string, ...children: Child[]): HTMLDivElement {
  return element("div", { className }, children);
}

export function label(className: string, ...children: Child[]): HTMLSpanElement {
  return element("span", { className }, children);
}

export function button(text: string, title: string, onclick: () => void): HTMLButtonElement {
  return element("button", { type: "button", title, onclick }, [text]);
}

export function chooser(
  name: string,
  options: readonly string[],
  choose: (index: number) => void,
): HTMLSelectElement {
  const select = element("select", { ariaLabel: name, title: name }, options.map(optionOf));
  select.onchange = () => choose(select.selectedIndex);
  return select;
}

export function optionOf(text: string): HTMLOptionElement {
  return element("option", {}, [text]);
}

/** Leaves the same text alone, so that the user can select it. */
export function setText(node: Element, text: string): void {
  if (node.textContent !== text) node.textContent = text;
}

/** A canvas that is drawn on in CSS pixels, and is sharp on any screen. */
export class Surface {
  readonly canvas: HTMLCanvasElement;
  readonly context: CanvasRenderingContext2D;
  width = 0;
  height = 0;

  constructor(className: string) {
    this.canvas = element("canvas", { className });
    this.context = this.canvas.getContext("2d") as CanvasRenderingContext2D;
  }

  /** Empties it, at the size that it now has on the page. */
  clear(): void {
    const { canvas, context } = this;
    [this.width, this.height] = [canvas.clientWidth, canvas.clientHeight];
    const width = Math.round(this.width * devicePixelRatio);
    const height = Math.round(this.height * devicePixelRatio);
    if (canvas.width === width && canvas.height === height) context.reset();
    else Object.assign(canvas, { width, height });
    context.scale(devicePixelRatio, devicePixelRatio);
    context.font = "11px system-ui, sans-serif";
    context.textBaseline = "middle";
    context.lineJoin = "round";
  }

  text(text: string, x: number, y: number, colour: string, align: CanvasTextAlign = "left"): void {
    this.context.fillStyle = colour;
    this.context.textAlign = align;
    this.context.fillText(text, x, y);
  }

  /** Centred, with a dark edge that sets it off from the scene. */
  caption(text: string, x: number, y: number, colour: string): void {
    const edge = { strokeStyle: `${COLOURS.back}c0`, lineWidth: 3, textAlign: "center" };
    Object.assign(this.context, edge).setLineDash([]);
    this.context.strokeText(text, x, y);
    this.text(text, x, y, colour, "center");
  }

  line(points: Iterable<readonly number[]>, colour: string, width = 1, dash: number[] = []): void {
    this.context.beginPath();
    for (const [x, y] of points) this.context.lineTo(x, y);
    this.stroke(colour, width, dash);
  }

  /** Lays out a line for `stroke`, with a break wherever a point is missing. */
  path(points: readonly ({ x: number; y: number } | undefined)[]): void {
    this.context.beginPath();
    points.forEach((point, index) => {
      if (point) this.context[points[index - 1] ? "lineTo" : "moveTo"](point.x, point.y);
    });
  }

  polygon(points: Iterable<readonly number[]>, colour: string): void {
    this.context.beginPath();
    for (const [x, y] of points) this.context.lineTo(x, y);
    this.context.closePath();
    this.context.fillStyle = colour;
    this.context.fill();
  }

  dot(x: number, y: number, radius: number, colour: string): void {
    this.circle(x, y, radius);
    this.context.fillStyle = colour;
    this.context.fill();
  }

  ring(x: number, y: number, radius: number, colour: string, width = 1.5): void {
    this.circle(x, y, radius);
    this.stroke(colour, width);
  }

  /** Outlines the shape that was drawn last. */
  stroke(colour: string, width: number, dash: number[] = []): void {
    this.context.strokeStyle = colour;
    this.context.lineWidth = width;
    this.context.setLineDash(dash);
    this.context.stroke();
  }

  private circle(x: number, y: number, radius: number): void {
    this.context.beginPath();
    this.context.arc(x, y, radius, 0, 2 * Math.PI);
  }
}
