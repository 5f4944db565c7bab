import type { Step } from "../../compiler/ir/mission.ts";
import type { Random } from "../planners/random.ts";

/** A source, as a robot's receiver meets it. */
export interface Emitter {
  name: string;
  /** The signal's strength at a place. */
  read(this: void, place: ArrayLike<number>, random: Random): number;
}

/** The sources that some steps name, each once. */
export function emittersOf(steps: readonly Step[]): Emitter[] {
  const sources = steps
    .flatMap((step) => Object.values(step.arguments))
    .flatMap(({ value }) => (value.type === "source" ? [value.value] : []));
  return [...new Map(sources.map((source) => [source.name, source])).values()].map(
    ({ name, position }) => ({
      name,
      read: (place) => -position.reduce((sum, part, axis) => sum + (place[axis] - part) ** 2, 0),
    }),
  );
}
