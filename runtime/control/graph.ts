// Who hears whom.
import { EigenvalueDecomposition, Matrix } from "ml-matrix";
import { type Arguments, argumentOf } from "../../compiler/ir/value.ts";
import type { Brief } from "../executor/brief.ts";
import type { Message, Perception } from "../executor/steering.ts";
import { distance, type Position } from "../geometry/vector.ts";

/** Seconds without a new message, after which a robot is taken to be lost. */
const SILENCE = 2;

/** A communication graph over the places in a team. */
export class Graph {
  readonly range: number;
  private readonly isRing: boolean;
  private readonly count: number;

  constructor(given: Arguments, count: number) {
    this.range = argumentOf(given, "range", "quantity") ?? Infinity;
    this.isRing = argumentOf(given, "graph", "choice") === "ring";
    this.count = count;
  }

  /** Whether two hear each other when they are within range. */
  joins(first: number, second: number): boolean {
    const apart = Math.abs(first - second);
    return apart > 0 && (!this.isRing || apart === 1 || apart === this.count - 1);
  }

  /** Each place's neighbours, with the robots at some points. */
  neighboursAt(points: readonly Position[]): number[][] {
    return points.map((point, first) =>
      [...points.keys()].filter(
        (second) => this.joins(first, second) && distance(point, points[second]) <= this.range,
      ),
    );
  }

  /**
   * The least range that connects robots at some points, and the place of one that is cut off with
   * less: the longest edge of a minimum spanning tree, by Prim's method.
   */
  widestGap(points: readonly Position[]): { gap: number; place: number } {
    const outside = new Map(points.slice(1).map((_, at) => [at + 1, Infinity]));
    let widest = { gap: 0, place: 0 };
    for (let last = 0; outside.size > 0; outside.delete(last)) {
      let nearest = { gap: Infinity, place: last };
      for (const [place, known] of outside) {
        const edge = this.joins(last, place) ? distance(points[last], points[place]) : Infinity;
        const gap = Math.min(known, edge);
        outside.set(place, gap);
        if (gap < nearest.gap) nearest = { gap, place };
      }
      if (nearest.gap > widest.gap) widest = nearest;
      last = nearest.place;
    }
    return widest;
  }
}

/** The second least eigenvalue of a graph's Laplacian. It is zero if the graph is in pieces. */
export function algebraicConnectivity(neighbours: readonly number[][]): number {
  const count = neighbours.length;
  if (neighbours.every(({ length }) => length === count - 1)) return count;
  const laplacian = Matrix.diag(neighbours.map(({ length }) => length));
  neighbours.forEach((others, row) => others.forEach((column) => laplacian.set(row, column, -1)));
  const { realEigenvalues } = new EigenvalueDecomposition(laplacian, { assumeSymmetric: true });
  return realEigenvalues.toSorted((first, second) => first - second)[1];
}

/** Tells which robots have fallen silent, whatever the link's delay. */
export class Listener {
  private readonly last = new Map<number, { measured: number; heard: number }>();

  isSilent({ robot, measured }: Message, now: number): boolean {
    if (this.last.get(robot)?.measured !== measured) this.last.set(robot, { measured, heard: now });
    return now - this.last.get(robot)!.heard > SILENCE;
  }
}

export interface Heard {
  place: number;
  note: readonly number[];
  /** What to add to a time in it. */
  skew?: number;
}

/** One robot's links in a graph. */
export class Links {
  private readonly range: number;
  private readonly places: Map<number, number>;
  private readonly listener = new Listener();

  constructor(given: Arguments, { team, place: own }: Brief) {
    const graph = new Graph(given, team.length);
    this.range = graph.range;
    this.places = new Map(
      team.flatMap((robot, place) => (graph.joins(own, place) ? [[robot, place] as const] : [])),
    );
  }

  /** What the neighbours that are still heard last said on a topic. */
  hear(topic: string, perception: Perception): Heard[] {
    const heard: Heard[] = [];
    for (const message of perception.neighbours(this.range)) {
      const [place, note] = [this.places.get(message.robot), message.notes[topic]];
      if (place === undefined || !note || this.listener.isSilent(message, perception.now)) continue;
      heard.push({ place, note, skew: message.skew });
    }
    return heard;
  }
}
