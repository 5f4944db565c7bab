// The poses that primitives reach from a start, and which of the moves between them are clear.
import { type Arguments, argumentOf } from "../../../compiler/ir/value.ts";
import { ROUNDING } from "../../geometry/free-space.ts";
import { distance, type Position } from "../../geometry/vector.ts";
import type { Budget } from "../budget.ts";
import type { PathProblem } from "../planner.ts";
import { along, type Arc, HEADINGS, type Primitive, primitivesOf, type Stance } from "./sets.ts";

export interface Node {
  stance: Stance;
  position: Position;
  heading: number;
  /** Seconds from the start, by the best way known, and the last move of that. */
  cost: number;
  parent?: Node;
  via?: Primitive;
  moves?: Move[];
}

export interface Move {
  to: Node;
  primitive: Primitive;
}

/** Radians of a bend that one chord stands for. */
const CHORD = Math.PI / 16;
/** Metres that leave room for the polynomial that is fitted to a bend. */
const FIT = 1e-4;
/** In cells: how far off the lattice a goal may be. */
const NEAR = 1.5;
/** Seconds that stopping and turning count as, so that a way which ends on its goal always wins. */
const OFF_LATTICE = 1e6;
/** What looking at one move costs. */
const WORK = 4;

export class Lattice {
  readonly start: Node;
  readonly problem: PathProblem;
  /** The most speed of any primitive. */
  readonly fastest: number;
  private readonly budget: Budget;
  private readonly sets: Primitive[][];
  private readonly cell: number;
  private readonly safety: number;
  private readonly nodes = new Map<string, Node | undefined>();

  /** It is laid along the start's heading. */
  constructor(problem: PathProblem, yaw: number, given: Arguments, budget: Budget) {
    const { from } = problem;
    [this.problem, this.budget, this.sets] = [problem, budget, primitivesOf(given)];
    this.cell = argumentOf(given, "cell", "quantity")!;
    this.safety = argumentOf(given, "safety_distance", "quantity") ?? 0;
    this.fastest = Math.max(...this.sets[0].flatMap(({ arcs }) => arcs.map(({ speed }) => speed)));
    this.start = { stance: [from[0], from[1], yaw], position: from, heading: 0, cost: 0 };
    this.nodes.set("0 0 0", this.start);
  }

  movesFrom(node: Node): Move[] {
    return (node.moves ??= this.sets[node.heading % 2].flatMap((primitive) => {
      this.budget.spend(WORK);
      const end = primitive.arcs.reduce(
        (at, arc) => along(at, arc.curvature, arc.length),
        node.stance,
      );
      const to = this.nodeAt(end);
      return to && this.isClear(node.stance, primitive.arcs) ? { to, primitive } : [];
    }));
  }

  /** Seconds that it takes to end at a node: none on the goal, and Infinity if it is not near that. */
  finishFrom({ position }: Node): number {
    const { space, to } = this.problem;
    const gap = distance(position, to);
    if (gap <= ROUNDING) return 0;
    const isNear = gap <= NEAR * this.cell && space.isClear(position, to);
    const [ahead, aside] = this.cellsTo(to);
    const isOnLattice = Math.hypot(ahead - Math.round(ahead), aside - Math.round(aside)) < ROUNDING;
    return isNear
      ? (2 * gap) / this.sets[0][0].arcs[0].speed + (isOnLattice ? OFF_LATTICE : 0)
      : Infinity;
  }

  /** The moves from the start to a node. */
  arcsTo(end: Node): Arc[] {
    const moves: Arc[][] = [];
    for (let node = end; node.parent; node = node.parent) moves.push(node.via!.arcs);
    return moves.reverse().flat();
  }

  /** The corners of the chords that stand for some arcs. */
  trace(from: Stance, arcs: readonly Arc[]): Position[] {
    const points: Position[] = [[from[0], from[1], this.problem.from[2]]];
    let stance = from;
    for (const { curvature, length } of arcs) {
      const count = Math.max(1, Math.round(Math.abs(curvature * length) / CHORD));
      for (let part = 0; part < count; part++) {
        stance = along(stance, curvature, length / count);
        points.push([stance[0], stance[1], points[0][2]]);
      }
    }
    return points;
  }

  private cellsTo([x, y]: readonly number[]): [number, number] {
    const [east, north, yaw] = this.start.stance;
    const [cos, sin] = [Math.cos(yaw) / this.cell, Math.sin(yaw) / this.cell];
    return [cos * (x - east) + sin * (y - north), cos * (y - north) - sin * (x - east)];
  }

  private nodeAt(stance: Stance): Node | undefined {
    const eighths = Math.round(((stance[2] - this.start.stance[2]) * HEADINGS) / (2 * Math.PI));
    const heading = ((eighths % HEADINGS) + HEADINGS) % HEADINGS;
    const key = [...this.cellsTo(stance).map((cells) => Math.round(cells) + 0), heading].join(" ");
    if (!this.nodes.has(key)) {
      const position: Position = [stance[0], stance[1], this.problem.from[2]];
      this.nodes.set(
        key,
        this.isSafe(position) ? { stance, position, heading, cost: Infinity } : undefined,
      );
    }
    return this.nodes.get(key);
  }

  /** Near an end that is itself within the safety distance, a node need only be as safe as that end. */
  private isSafe(position: Position): boolean {
    const { safety, problem } = this;
    const roomAt = ([x, y, z]: Position): number =>
      problem.space.solids.distance(x, y, z, 0, safety);
    const ends = [problem.from, problem.to].filter((end) => distance(end, position) <= 2 * safety);
    return safety === 0 || roomAt(position) >= Math.min(safety, ...ends.map(roomAt)) - ROUNDING;
  }

  private isClear(from: Stance, arcs: readonly Arc[]): boolean {
    const { space } = this.problem;
    const sharpest = Math.max(...arcs.map(({ curvature }) => Math.abs(curvature)));
    const widest = Math.min(...arcs.map(({ curvature }) => Math.abs(curvature) || Infinity));
    const bulge = sharpest === 0 ? 0 : (1 - Math.cos(CHORD / 2)) / widest + FIT;
    const points = this.trace(from, arcs);
    return points.slice(1).every((point, at) => space.isClear(points[at], point, bulge));
  }
}
