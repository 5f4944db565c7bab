import type { Obstacle, World } from "../../../compiler/ir/world.ts";
import { Chart } from "../../executor/chart.ts";
import type { FlightEvent } from "../../executor/journal.ts";
import { Solids } from "../../geometry/solids.ts";

/** Metres from an echo's mark within which the obstacle that left it is looked for. */
const ECHO_REACH = 1;

/** Notes the first time that each hidden obstacle is sensed by anyone. */
export class Sightings {
  readonly events: FlightEvent[] = [];
  private readonly indices: Map<Obstacle, number>;
  private readonly hidden: Chart;
  private readonly known = new Set<Obstacle>();
  private readonly last: (readonly Obstacle[])[] = [];

  constructor({ obstacles }: World) {
    const hidden = [...obstacles.entries()].filter(([, obstacle]) => obstacle.hidden);
    this.indices = new Map(hidden.map(([index, obstacle]) => [obstacle, index]));
    this.hidden = new Chart([new Solids([...this.indices.keys()])]);
  }

  note(robot: number, sensed: readonly Obstacle[], height: number, time: number): void {
    if (sensed === this.last[robot]) return;
    this.last[robot] = sensed;
    for (const each of sensed) {
      if (this.known.has(each)) continue;
      const obstacle = this.indices.has(each) ? each : this.causeOf(each, height, time);
      if (obstacle && !this.known.has(obstacle)) {
        const values = [this.indices.get(obstacle)!];
        this.events.push({ kind: "sensed", time, robots: [robot], values });
        this.known.add(obstacle);
      }
      this.known.add(each);
    }
  }

  private causeOf({ shape }: Obstacle, height: number, time: number): Obstacle | undefined {
    if (shape.kind !== "cylinder") return undefined;
    const near = this.hidden.near([...shape.centre, height], ECHO_REACH, time);
    return near.sort((a, b) => a.distance - b.distance).at(0)?.obstacle;
  }
}
