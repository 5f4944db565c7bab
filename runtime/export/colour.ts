import names from "color-name";
import type { Plan } from "../../compiler/ir/plan.ts";
import { argumentOf } from "../../compiler/ir/value.ts";

/** Red, green and blue, from 0 to 255. */
export type Rgb = readonly [number, number, number];

/** Of a colour as the IR spells it: a CSS name or `#rrggbb`. Anything else is no light. */
export function rgbOf(colour: string): Rgb {
  if (Object.hasOwn(names, colour)) return names[colour as keyof typeof names];
  const code = /^#[\da-f]{6}$/.test(colour) ? parseInt(colour.slice(1), 16) : 0;
  return [code >> 16, (code >> 8) & 255, code & 255];
}

/** When a robot's light changes, and to what, in order of time. */
export function lightsOf({ actions }: Plan, robot: number): { time: number; rgb: Rgb }[] {
  return actions
    .filter(({ action, robots }) => action === "light" && robots.includes(robot))
    .map(({ time, arguments: given }) => ({
      time,
      rgb: rgbOf(argumentOf(given, "colour", "string") ?? ""),
    }));
}
