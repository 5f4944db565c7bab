// Roger's critical events, as constraints on time. A way through a coordination space passes each
// obstacle on one side, and those sides are its homotopy class (Ghrist, O'Kane and LaValle, 2005).
import { ACROSS, BOTH, type Course, type Projection, UP } from "./projection.ts";

/** One side of an obstacle: who goes first, and where the other must wait for it. */
export interface Order {
  leader: number;
  follower: number;
  /**
   * Three numbers a gate: a point of the follower's, a point of the leader's, and the steps of time,
   * 0 or 1, by which the follower must come to the one after the leader comes to the other.
   */
  gates: Int32Array;
  /** The soonest that the follower can then arrive. */
  arrival: number;
}

/** The orders in which an obstacle can be passed: two, or one if it touches an edge of the space. */
export type Conflict = readonly Order[];

/** The obstacles of a projection that can be crossed. */
export function conflictsOf(first: Course, second: Course, projection: Projection): Conflict[] {
  const { left, bottom, columns } = projection;
  const { faceOf, onTheLeft, below, above } = joinFaces(projection);
  // For each point of the follower's: twice the leader's point, plus the lag.
  const waits = new Map<number, [Int32Array, Int32Array]>();
  forEachShut(projection, (cell, move) => {
    const face = faceOf(onTheLeft(cell, move));
    if (!waits.has(face)) {
      waits.set(face, [new Int32Array(second.steps + 1), new Int32Array(first.steps + 1)]);
    }
    const [ofSecond, ofFirst] = waits.get(face)!;
    const across = left + (cell % columns);
    const up = bottom + Math.floor(cell / columns);
    const lag = move === BOTH ? 1 : 0;
    const row = move === ACROSS ? up : up + 1;
    const column = move === UP ? across : across + 1;
    ofSecond[row] = Math.max(ofSecond[row], 2 * (across + 1) + lag);
    ofFirst[column] = Math.max(ofFirst[column], 2 * (up + 1) + lag);
  });
  return [...waits].map(([face, [ofSecond, ofFirst]]) => [
    ...(face === faceOf(below) ? [] : [orderOf(first, second, ofSecond)]),
    ...(face === faceOf(above) ? [] : [orderOf(second, first, ofFirst)]),
  ]);
}

function forEachShut(
  { columns, rows, moves }: Projection,
  visit: (cell: number, move: number) => void,
): void {
  for (let row = 0, cell = 0; row < rows; row++) {
    for (let column = 0; column < columns; column++, cell++) {
      const shut = ~moves[cell];
      if (shut & ACROSS && column < columns - 1) visit(cell, ACROSS);
      if (shut & UP && row < rows - 1) visit(cell, UP);
      if (shut & BOTH && column < columns - 1 && row < rows - 1) visit(cell, BOTH);
    }
  }
}

interface Faces {
  /** The one that stands for all the triangles that are joined to a triangle. */
  faceOf: (triangle: number) => number;
  /** The triangle on the left of a move. */
  onTheLeft: (cell: number, move: number) => number;
  /** What lies outside the window: under it or to its right, and over it or to its left. */
  below: number;
  above: number;
}

/**
 * The moves cut the window into triangles, two to a cell, the lower first. Those that only a shut
 * move divides make up one obstacle, since no way leads between them.
 */
function joinFaces(projection: Projection): Faces {
  const { columns, moves } = projection;
  const [below, above] = [2 * moves.length, 2 * moves.length + 1];
  const parents = new Int32Array(above + 1).fill(-1);
  const faceOf = (triangle: number): number => {
    let root = triangle;
    while (parents[root] >= 0) root = parents[root];
    for (let at = triangle, next = parents[at]; at !== root; at = next, next = parents[at]) {
      parents[at] = root;
    }
    return root;
  };
  const onTheLeft = (cell: number, move: number): number => {
    if (move === ACROSS) return cell + columns < moves.length ? 2 * cell : above;
    if (move === UP) return cell % columns > 0 ? 2 * (cell - 1) : above;
    return 2 * cell + 1;
  };
  const onTheRight = (cell: number, move: number): number => {
    if (move === ACROSS) return cell >= columns ? 2 * (cell - columns) + 1 : below;
    if (move === UP) return cell % columns < columns - 1 ? 2 * cell + 1 : below;
    return 2 * cell;
  };
  forEachShut(projection, (cell, move) => {
    const one = faceOf(onTheLeft(cell, move));
    const other = faceOf(onTheRight(cell, move));
    if (one !== other) parents[Math.max(one, other)] = Math.min(one, other);
  });
  return { faceOf, onTheLeft, below, above };
}

/** A gate that asks no more than an earlier one is left out. */
function orderOf(leader: Course, follower: Course, waits: Int32Array): Order {
  const gates: number[] = [];
  let [most, delay] = [0, 0];
  waits.forEach((wait, point) => {
    if (wait <= most) return;
    most = wait;
    gates.push(point, wait >> 1, wait & 1);
    delay = Math.max(delay, (wait >> 1) + (wait & 1) - point);
  });
  return {
    leader: leader.robot,
    follower: follower.robot,
    gates: Int32Array.from(gates),
    arrival: follower.steps + delay,
  };
}
