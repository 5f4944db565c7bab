import type { Ring } from "../../compiler/ir/world.ts";
import { Frame } from "./frame.ts";
import { gap } from "./survey.ts";

const EVEN_ANGLES = 36;
const LONGEST_EDGES = 24;
/** Directions closer than this, in radians, count as one choice. */
const ALIKE = 0.2;

/** The area turned along each of its longest edges, and to evenly spaced directions. */
export function framesOf(footprint: readonly Ring[]): Frame[] {
  const [outline] = footprint;
  const edges = outline
    .map((to, index) => ({ from: outline.at(index - 1)!, to }))
    .sort((a, b) => gap(b.from, b.to) - gap(a.from, a.to))
    .slice(0, LONGEST_EDGES)
    .map(({ from, to }) => (Math.atan2(to[1] - from[1], to[0] - from[0]) + Math.PI) % Math.PI);
  const even = Array.from({ length: EVEN_ANGLES }, (_, step) => (Math.PI * step) / EVEN_ANGLES);
  return [...new Set([...even, ...edges])].map((angle) => new Frame(footprint, angle));
}

/**
 * Unlike directions, the most promising first, going by the area's shape alone. `turnLength` is the
 * distance that the robot could have flown in the time that the turn at a lane's end loses.
 */
export function rankFrames(frames: readonly Frame[], swath: number, turnLength: number): Frame[] {
  const ranked = frames
    .map((frame) => ({ frame, cost: costOf(frame, swath, turnLength) }))
    .sort((a, b) => a.cost - b.cost);
  const unlike: Frame[] = [];
  for (const { frame } of ranked) {
    const differs = ({ angle }: Frame): boolean => Math.abs(Math.sin(angle - frame.angle)) > ALIKE;
    if (unlike.every(differs)) unlike.push(frame);
  }
  return unlike;
}

/** Each lane is counted as long as all of its band, since what it misses takes an extra pass. */
function costOf(frame: Frame, swath: number, turnLength: number): number {
  const { count, first } = frame.lanes(swath);
  const lines = [-0.45, 0, 0.45].map((side) => frame.crossings(first + side * swath, swath, count));
  const lengthOf = (crossings: number[]): number =>
    crossings.reduce((sum, x, index) => sum + (index % 2 ? x : -x), 0);
  let cost = 0;
  for (let lane = 0; lane < count; lane++) {
    const costs = lines.map(
      (side) => lengthOf(side[lane]) + (side[lane].length / 2) * (swath + turnLength),
    );
    cost += Math.max(...costs);
  }
  return cost;
}
