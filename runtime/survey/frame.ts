import type { Ring, Shape, Vector2, Vector3 } from "../../compiler/ir/world.ts";
import type { Position } from "../geometry/vector.ts";

const CIRCLE_SIDES = 180;

/** The rings of a shape's footprint: its outline, then its holes. */
export function footprintOf(shape: Shape): Ring[] {
  if (shape.kind === "prism") return [shape.outline, ...(shape.holes ?? [])];
  if (shape.kind === "grid") throw new Error("a grid has no outline to survey");
  if (shape.kind === "box") {
    const { min, max } = shape;
    return [[min, [max[0], min[1]], max, [min[0], max[1]]]];
  }
  const { centre, radius } = shape;
  const corner = (_: unknown, index: number): Vector2 => {
    const angle = (2 * Math.PI * index) / CIRCLE_SIDES;
    return [centre[0] + radius * Math.cos(angle), centre[1] + radius * Math.sin(angle)];
  };
  return [Array.from({ length: CIRCLE_SIDES }, corner)];
}

/** An area, turned so that its lanes run along x. */
export class Frame {
  readonly angle: number;
  readonly rings: Ring[];
  readonly min: Vector2 = [Infinity, Infinity];
  readonly max: Vector2 = [-Infinity, -Infinity];
  private readonly cosine: number;
  private readonly sine: number;

  constructor(footprint: readonly Ring[], angle: number) {
    [this.angle, this.cosine, this.sine] = [angle, Math.cos(angle), Math.sin(angle)];
    this.rings = footprint.map((ring) => ring.map((corner) => this.fromWorld(corner)));
    for (const corner of this.rings[0]) {
      for (const axis of [0, 1]) {
        this.min[axis] = Math.min(this.min[axis], corner[axis]);
        this.max[axis] = Math.max(this.max[axis], corner[axis]);
      }
    }
  }

  fromWorld([x, y]: Vector2 | Position): Vector2 {
    return [this.cosine * x + this.sine * y, this.cosine * y - this.sine * x];
  }

  toWorld([x, y]: Vector2, z: number): Vector3 {
    return [this.cosine * x - this.sine * y, this.sine * x + this.cosine * y, z];
  }

  /** The fewest lanes that span the area, centred on it. */
  lanes(swath: number): { count: number; first: number } {
    const count = Math.max(1, Math.ceil((this.max[1] - this.min[1]) / swath - 1e-9));
    return { count, first: (this.min[1] + this.max[1] - (count - 1) * swath) / 2 };
  }

  /** For each of some evenly spaced lines along x, where it enters and leaves the area, in turn. */
  crossings(first: number, step: number, count: number): number[][] {
    const lines = Array.from({ length: count }, (): number[] => []);
    const lineAbove = (y: number): number => Math.ceil((y - first) / step);
    for (const ring of this.rings) {
      ring.forEach((to, index) => {
        const from = ring.at(index - 1)!;
        const end = Math.min(count, lineAbove(Math.max(from[1], to[1])));
        for (let line = Math.max(0, lineAbove(Math.min(from[1], to[1]))); line < end; line++) {
          const share = (first + line * step - from[1]) / (to[1] - from[1]);
          lines[line].push(from[0] + Math.min(1, Math.max(0, share)) * (to[0] - from[0]));
        }
      });
    }
    return lines.map((line) => line.sort((a, b) => a - b));
  }
}
