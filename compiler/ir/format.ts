import type { Point } from "./world.ts";

/** Three significant figures, or all the digits of a larger whole part. */
export function formatNumber(value: number, figures = 3): string {
  if (Math.abs(value) < 1e-9) return "0";
  return String(
    Math.abs(value) >= 10 ** figures ? Math.round(value) : Number(value.toPrecision(figures)),
  );
}

/** In the unit that a person would write it in: "2 mm", "9.5 cm", "1.25 m". */
export function formatLength(metres: number, figures = 3): string {
  // Rounded first, so that what is all but a metre is not "100 cm" beside another's "1 m".
  const size = Math.abs(Number(metres.toPrecision(figures)));
  if (!(size >= 1e-9 && size < 1)) return `${formatNumber(metres, figures)} m`;
  return size < 0.01
    ? `${formatNumber(metres * 1000, figures)} mm`
    : `${formatNumber(metres * 100, figures)} cm`;
}

/** Two lengths, with as many figures as it takes to tell them apart. */
export function formatLengths(first: number, second: number): [string, string] {
  let figures = 3;
  while (figures < 10 && formatLength(first, figures) === formatLength(second, figures)) figures++;
  return [formatLength(first, figures), formatLength(second, figures)];
}

export function formatTime(seconds: number): string {
  return `${Number(seconds.toFixed(2))} s`;
}

/** As it is written in a mission, to the millimetre. */
export function formatPoint(point: Readonly<Point>): string {
  return `(${point.map((value) => Number(value.toFixed(3)) + 0).join(", ")}) m`;
}

/** "a", "a and b", "a, b and c", "a, b, c and 7 more". */
export function formatList(items: readonly string[], most = 4): string {
  const shown =
    items.length > most ? [...items.slice(0, most - 1), `${items.length - most + 1} more`] : items;
  return shown.length < 2 ? shown.join("") : `${shown.slice(0, -1).join(", ")} and ${shown.at(-1)}`;
}

/** "1 robot", "1,000 robots". */
export function counted(count: number, noun: string): string {
  // The first use of a locale takes some 20 ms.
  const digits = Number.isInteger(count) && count < 1000 ? count : count.toLocaleString("en");
  return `${digits} ${noun}${count === 1 ? "" : "s"}`;
}

/** Never rounded up to 100 % from less. */
export function formatShare(share: number): string {
  return `${Math.floor(share * 1000 + 1e-9) / 10} %`;
}

/** Of whatever was thrown. */
export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
