import type { Piece } from "../../compiler/ir/piece.ts";
import type { Arguments } from "../../compiler/ir/value.ts";
import type { KeepOut, Vehicle } from "../../compiler/ir/vehicle.ts";
import type { Bounds } from "../../compiler/ir/world.ts";
import type { Position } from "../geometry/vector.ts";
import type { Random } from "../planners/random.ts";
import type { Finding } from "../planning/refusal.ts";
import type { Chart } from "./chart.ts";
import type { Body } from "./model.ts";
import type { Strategy } from "./steering.ts";

/** What every robot knows of the mission's robots and rules. */
export interface Fleet {
  count: number;
  bounds: Bounds;
  nameOf(robot: number): string;
  vehicleOf(robot: number): Vehicle;
  /** Margins, downwash and `require separation`. */
  keepOut(first: number, second: number): KeepOut;
  /** From the robot's centre to an obstacle: its margin, or `require clearance`. */
  clearanceOf(robot: number): number;
  /** Where the robot's centre may travel, obstacles aside. */
  regionOf(robot: number): Bounds;
}

/** What a robot is told as a step begins. No hidden shape and no source's position is in it. */
export interface Brief {
  robot: number;
  /** Its vehicle, and its limits over this step. */
  body: Body;
  fleet: Fleet;
  verb: string;
  /** The step's object and options, but for a source that is still to be found. */
  options: Arguments;
  /** The step's robots, and this one's place among them. */
  team: readonly number[];
  place: number;
  /** By place in the team. */
  starts: readonly Position[];
  goals: readonly Position[];
  /** The reference is a planned motion. If not, it stands at the robot's goal from the start. */
  timed: boolean;
  /** The obstacles that the team knows of. */
  chart: Chart;
  /**
   * A way round the chart's standing obstacles, by the step's planner, with no regard to robots.
   * It keeps `spare` more than this robot's clearance. All who ask for the same get the same.
   */
  route(from: Position, to: Position, spare?: number): readonly Position[] | undefined;
  /** The first robot's motion to its goal, by the step's planner, with no regard to the others. */
  course(): readonly Piece[];
  /** This robot's own. */
  random: Random;
}

/** What is said of a step before it is flown. An error refuses the mission. */
export type Remark = Finding & { severity: "error" | "warning" };

/** The implementation of one `extern control` or `extern avoidance`. */
export interface StrategyKind {
  /** Makes the strategy that steers one robot over one leg. */
  make(given: Arguments, brief: Brief): Strategy;
  /** A control that finds its own way to a goal, so that the team's motion is not planned for it. */
  independent?: boolean;
  /** Called once for a step, with its first robot's brief. */
  review?(given: Arguments, brief: Brief): Remark[];
  /** Likewise, for what the leg is to say of the strategy: numbers in SI units, by name. */
  figures?(given: Arguments, brief: Brief): Record<string, number>;
}

const samples = new WeakMap<Fleet, number[]>();

/** Kept for the fleet, so that each of a thousand robots need not go through all the others. */
export function oneOfEachVehicle(fleet: Fleet): number[] {
  if (!samples.has(fleet)) {
    const robots = Array.from({ length: fleet.count }, (_, robot) => robot);
    const byVehicle = new Map(robots.map((robot) => [fleet.vehicleOf(robot), robot]));
    samples.set(fleet, [...byVehicle.values()]);
  }
  return samples.get(fleet)!;
}
