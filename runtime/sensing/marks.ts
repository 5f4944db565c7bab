// What a robot remembers of its range finders' echoes.
import type { Span } from "../../compiler/ir/diagnostic.ts";
import type { Obstacle } from "../../compiler/ir/world.ts";
import { dot, type Position, subtract } from "../geometry/vector.ts";

/** Metres. Echoes within one square of this side are one mark, as wide as its diagonal. */
const MARK = 0.02;

export class Marks {
  /** The array is replaced, never changed. */
  all: readonly Obstacle[] = [];
  private readonly cells = new Map<string, { centre: Position; mark: Obstacle }>();

  get centres(): Position[] {
    return Array.from(this.cells.values(), ({ centre }) => centre);
  }

  remember([x, y, z]: Position, span: Span): void {
    const key = `${Math.round(x / MARK)} ${Math.round(y / MARK)}`;
    if (this.cells.has(key)) return;
    const shape = {
      kind: "cylinder" as const,
      centre: [x, y] as [number, number],
      radius: MARK * Math.SQRT1_2,
    };
    const mark = { shape, hidden: true, span };
    this.cells.set(key, { centre: [x, y, z], mark });
    this.all = [...this.all, mark];
  }

  /** A ray that passes through a mark shows it to be noise, or an obstacle that has moved on. */
  forget(from: Position, direction: Position, length: number, noise: number): void {
    const clear = length - 2 * MARK - 3 * noise;
    for (const [key, { centre, mark }] of this.cells) {
      const offset = subtract(centre, from);
      const along = dot(offset, direction);
      const across = Math.abs(offset[0] * direction[1] - offset[1] * direction[0]);
      if (along < 0 || along > clear || across > MARK / 4) continue;
      this.cells.delete(key);
      this.all = this.all.filter((each) => each !== mark);
    }
  }
}
