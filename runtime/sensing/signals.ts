// The signals of virtual sources. Only the senses read these: no strategy is given a source.
import type { Step } from "../../compiler/ir/mission.ts";
import { argumentOf, type Value } from "../../compiler/ir/value.ts";
import { normal, type Random } from "../planners/random.ts";

export type Source = Extract<Value, { type: "source" }>["value"];

/** A source, as a robot's receiver meets it. */
export interface Emitter {
  name: string;
  /** The signal's strength at a place. */
  read(this: void, place: ArrayLike<number>, random: Random): number;
}

/** Gives the strength at a squared distance, with some draw of the noise. */
type Law = (squared: number, noise: number) => number;

/** An IR of the first release gives `quadratic` no arguments. */
function lawOf({ signal }: Source): Law {
  const given = (name: string): number | undefined =>
    argumentOf(signal.arguments, name, "quantity");
  const [strength = 1, core = 0, exponent = 2] = ["strength", "core", "exponent"].map(given);
  if (signal.name === "inverse_square")
    return (squared, noise) => (strength * Math.exp(noise)) / (squared + core ** 2);
  if (signal.name === "log_distance")
    return (squared, noise) => strength - 5 * exponent * Math.log10(squared + core ** 2) + noise;
  return (squared, noise) => noise - strength * squared;
}

/** A source with no height is as strong at every height. */
function squaredDistance({ position }: Source, place: ArrayLike<number>): number {
  return position.reduce((sum, part, axis) => sum + (place[axis] - part) ** 2, 0);
}

/** A source's strength at any place, without noise. */
export function fieldOf(source: Source): (place: ArrayLike<number>) => number {
  const law = lawOf(source);
  return (place) => law(squaredDistance(source, place), 0);
}

/** The sources that some steps name, each once. */
export function sourcesOf(steps: readonly Step[]): Source[] {
  const sources = steps
    .flatMap((step) => Object.values(step.arguments))
    .flatMap(({ value }) => (value.type === "source" ? [value.value] : []));
  return [...new Map(sources.map((source) => [source.name, source])).values()];
}

export function emittersOf(steps: readonly Step[]): Emitter[] {
  return sourcesOf(steps).map((source) => {
    const law = lawOf(source);
    const noise = argumentOf(source.signal.arguments, "noise", "quantity") ?? 0;
    return {
      name: source.name,
      read: (place, random) =>
        law(squaredDistance(source, place), noise > 0 ? noise * normal(random) : 0),
    };
  });
}
