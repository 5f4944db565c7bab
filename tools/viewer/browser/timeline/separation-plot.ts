import { formatLength } from "../../../../compiler/ir/format.ts";
import { isBreach } from "../../breach.ts";
import type { Separation } from "../../replay.ts";
import type { Surface } from "../dom.ts";
import { COLOURS } from "../theme.ts";
import { type Band, drawLegend, drawLevels, HEADING } from "./band.ts";

/** Where robots get this many times further apart than their limit, the axis is a square root. */
const LINEAR_RANGE = 6;

export function drawSeparation(
  surface: Surface,
  separation: Separation,
  band: Band,
  xOf: (time: number) => number,
): void {
  const { times, distance, limit, least } = separation;
  const bottom = band.top + band.height;
  const lowestLimit = limit.reduce((a, b) => Math.min(a, b));
  const most = [...distance, ...limit].reduce((a, b) => Math.max(a, b), 1.5 * lowestLimit);
  const power = most > LINEAR_RANGE * lowestLimit ? 0.5 : 1;
  const yOf = (metres: number): number =>
    bottom - (Math.max(0, metres) / most) ** power * (band.height - HEADING - 4);
  const curve = (values: number[]): number[][] =>
    values.map((metres, row) => [xOf(times[row]), yOf(metres)]);

  drawLevels(surface, band, [most, lowestLimit, 0], yOf, formatLength);
  surface.polygon(
    [[band.left, bottom], ...curve(limit), [band.right, bottom]],
    `${COLOURS.danger}14`,
  );
  surface.line(curve(limit), `${COLOURS.danger}b0`, 1, [4, 3]);
  const points = curve(distance);
  surface.line(points, COLOURS.accent, 1.5);

  for (const [first, last] of breachesOf(separation)) {
    const [from, to] = [points[first][0] - 1, points[last][0] + 1];
    surface.context.fillStyle = `${COLOURS.danger}38`;
    surface.context.fillRect(from, band.top + HEADING, to - from, band.height - HEADING);
    surface.line(points.slice(first, last + 1), COLOURS.danger, 2);
  }
  if (least) {
    const colour = isBreach(least.distance, least.limit) ? COLOURS.danger : COLOURS.text;
    surface.dot(xOf(least.time), yOf(least.distance), 3, colour);
  }
  drawLegend(surface, band, "Separation", [
    ["━ tightest pair", COLOURS.accent],
    [`╌ ${describeLimit(separation)}`, COLOURS.danger],
    ...(least ? [[`● least planned, ${formatLength(least.distance)}`, COLOURS.text]] : []),
    ...(power < 1 ? [["square-root scale", COLOURS.muted]] : []),
  ]);
}

/** The first and last row of each stretch below the limit. */
function breachesOf({ distance, limit }: Separation): [number, number][] {
  const stretches: [number, number][] = [];
  distance.forEach((metres, row) => {
    if (!isBreach(metres, limit[row])) return;
    const last = stretches.at(-1);
    if (last?.[1] === row - 1) last[1] = row;
    else stretches.push([row, row]);
  });
  return stretches;
}

function describeLimit({ varies, strays }: Separation): string {
  if (strays) return "its limit, less tracking error";
  if (varies.withDirection) return "its limit, with downwash";
  return varies.withPair ? "its limit" : "limit";
}
