import { type Mission, vehicleOf } from "../../compiler/ir/mission.ts";
import {
  flies,
  type KeepOut,
  keepOutExtent,
  keepOutOf,
  marginOf,
  type Vehicle,
} from "../../compiler/ir/vehicle.ts";
import type { Bounds, Vector3 } from "../../compiler/ir/world.ts";
import { moves, Solids } from "../geometry/solids.ts";
import { type Conflict, findConflicts } from "../proof/separation.ts";
import type { Track } from "../proof/track.ts";

/** Seconds. An obstacle that takes longer than this to leave the map is not waited out. */
const LONGEST_WAIT = 1800;

/** A mission's world and rules as planners see them. Hidden shapes are not in it. */
export class Stage {
  readonly mission: Mission;
  readonly homes: Vector3[];
  readonly standing: Solids;
  readonly moving: Solids;
  /** When the last moving obstacle has left the bounds for good. */
  readonly quietFrom: number;
  /** How far any keep-out reaches along each axis. */
  readonly reach: Vector3;
  /** By the two vehicles' indices. */
  private readonly keepOuts: KeepOut[][];
  private readonly vehicleIndices: number[];

  /** `homes` are where `return` leads, if the mission has been taken up from somewhere else. */
  constructor(mission: Mission, homes = mission.robots.map(({ start }) => start)) {
    const { world, vehicles, swarms, robots, requirements } = mission;
    const known = world.obstacles.filter(({ hidden }) => !hidden);
    this.mission = mission;
    this.homes = homes;
    this.standing = new Solids(known.filter((obstacle) => !moves(obstacle)));
    this.moving = new Solids(known.filter(moves));
    this.vehicleIndices = robots.map(({ swarm }) => swarms[swarm].vehicle);
    this.keepOuts = vehicles.map((first) =>
      vehicles.map((second) => keepOutOf(first, second, requirements.separation?.value)),
    );
    const extents = this.keepOuts.flat().map(keepOutExtent);
    this.reach = [0, 1, 2].map((axis) =>
      extents.reduce((most, extent) => Math.max(most, extent[axis]), 0),
    ) as Vector3;
    this.quietFrom = this.moving.moving.reduce(
      (latest, solid) => Math.max(latest, this.departureOf(solid)),
      0,
    );
  }

  nameOf(robot: number): string {
    return this.mission.robots[robot].name;
  }

  vehicleOf(robot: number): Vehicle {
    return vehicleOf(this.mission, robot);
  }

  keepOut(first: number, second: number): KeepOut {
    return this.keepOuts[this.vehicleIndices[first]][this.vehicleIndices[second]];
  }

  /** From the robot's centre to an obstacle. */
  clearanceOf(robot: number): number {
    const vehicle = this.vehicleOf(robot);
    const required = this.mission.requirements.clearance?.value ?? 0;
    return Math.max(marginOf(vehicle), vehicle.radius + required);
  }

  /** Where the robot's centre may travel, obstacles aside. */
  regionOf(robot: number): Bounds {
    const vehicle = this.vehicleOf(robot);
    const margin = marginOf(vehicle);
    const { min, max } = this.mission.world.bounds;
    return {
      min: [min[0] + margin, min[1] + margin, flies(vehicle) ? margin : 0],
      max: [max[0] - margin, max[1] - margin, flies(vehicle) ? max[2] - margin : 0],
    };
  }

  /** The first pair of these robots, by their places in the list, that their tracks bring too close. */
  findConflict(robots: readonly number[], tracks: readonly Track[]): Conflict | undefined {
    const from = tracks.reduce((least, { start }) => Math.min(least, start), Infinity);
    const to = tracks.reduce((most, { end }) => Math.max(most, end), from);
    const keepOut = (first: number, second: number): KeepOut =>
      this.keepOut(robots[first], robots[second]);
    return findConflicts(tracks, keepOut, this.reach, from, to, 1).at(0);
  }

  private departureOf(solid: number): number {
    const { min, max } = this.mission.world.bounds;
    const { extents } = this.moving;
    const padding = this.mission.requirements.clearance?.value ?? 0;
    const times = this.moving.velocityOf(solid).map((speed, axis) => {
      if (speed > 0) return (max[axis] + padding - extents[6 * solid + axis]) / speed;
      return speed < 0 ? (min[axis] - padding - extents[6 * solid + axis + 3]) / speed : Infinity;
    });
    return Math.min(LONGEST_WAIT, ...times);
  }
}
