// Sensors as they are computed from a mission's true world: in the simulator, in a rehearsal, and
// in flight for the sensors that are virtual.
import { type Mission, stepsOf, vehicleOf } from "../../compiler/ir/mission.ts";
import { argumentOf } from "../../compiler/ir/value.ts";
import type { Vehicle } from "../../compiler/ir/vehicle.ts";
import type { Obstacle } from "../../compiler/ir/world.ts";
import { Chart } from "../executor/chart.ts";
import type { Readings } from "../executor/driver.ts";
import { Solids } from "../geometry/solids.ts";
import { type Random, seededRandom } from "../planners/random.ts";
import { Echoes } from "./echoes.ts";
import { type Emitter, emittersOf } from "./signals.ts";

const NOTHING: readonly Obstacle[] = [];

/** How far a vehicle senses in every direction: 0 if it does not. */
export function reachOf({ sensors }: Vehicle): number {
  return sensors
    .filter(({ name }) => name === "all_round")
    .reduce((most, each) => Math.max(most, argumentOf(each.arguments, "range", "quantity")!), 0);
}

export class Senses {
  private readonly hidden: Chart;
  private readonly reaches: number[];
  private readonly echoes: (Echoes | undefined)[];
  private readonly emitters: Emitter[];
  private readonly random: Random;
  /** For each robot: the shapes that have come within its reach, and those with its echoes. */
  private readonly seen: Set<Obstacle>[];
  private readonly sensed: (readonly Obstacle[])[];

  /** `noise` is the standard deviation of a range, in metres. */
  constructor(mission: Mission, seed: number, noise = 0) {
    const { world, robots, body } = mission;
    const hidden = world.obstacles.filter((obstacle) => obstacle.hidden);
    const vehicles = robots.map((_, robot) => vehicleOf(mission, robot));
    this.random = seededRandom(seed);
    this.hidden = new Chart([new Solids(hidden)]);
    this.reaches = vehicles.map((vehicle) => (hidden.length > 0 ? reachOf(vehicle) : 0));
    let whole: Chart | undefined;
    this.echoes = vehicles.map((vehicle) => {
      if (!vehicle.sensors.some(({ name }) => name === "range_finder")) return undefined;
      whole ??= new Chart([new Solids(world.obstacles)]);
      return new Echoes(vehicle, whole, world.bounds, noise, this.random);
    });
    this.emitters = emittersOf(stepsOf(body));
    this.seen = robots.map(() => new Set());
    this.sensed = robots.map(() => NOTHING);
  }

  /** What a robot reads at its true pose, at a time since the mission began. */
  sense(robot: number, pose: Float64Array, time: number): Readings {
    const [seen, echoes, reach] = [this.seen[robot], this.echoes[robot], this.reaches[robot]];
    const [count, marks] = [seen.size, echoes?.marks.all];
    if (reach > 0)
      for (const { obstacle } of this.hidden.near(pose, reach, time)) seen.add(obstacle);
    const ranges = echoes?.measure(pose, time);
    if (seen.size > count || echoes?.marks.all !== marks) {
      this.sensed[robot] = [...seen, ...(echoes?.marks.all ?? [])];
    }
    const signals =
      this.emitters.length > 0
        ? new Map(this.emitters.map(({ name, read }) => [name, read(pose, this.random)]))
        : undefined;
    return { sensed: this.sensed[robot], ranges, signals };
  }
}
