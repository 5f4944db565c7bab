// What the plan has one drone do: when it is in the air, and which of its segments it can start.
import { vehicleOf } from "../../../compiler/ir/mission.ts";
import type { Plan } from "../../../compiler/ir/plan.ts";
import type { Vehicle } from "../../../compiler/ir/vehicle.ts";
import type { Vector3 } from "../../../compiler/ir/world.ts";
import { TICK } from "../../executor/model.ts";
import { distance } from "../../geometry/vector.ts";
import { Trajectory } from "../../trajectory/trajectory.ts";
import { unpack } from "./onboard/packing.ts";
import type { Segment, Upload } from "./onboard/uploads.ts";

/** Metres of height, and metres a second of climb, up to which a drone is on the floor. */
const [FLOOR, CREEP] = [0.001, 0.002];
/** Seconds that a drone may be on the floor with its motors running. */
export const LINGER = 0.3;
/** Metres that are no motion. */
export const STILL = 0.005;

export function isGrounded(height: number, climb: number): boolean {
  return height <= FLOOR && climb <= CREEP;
}

export class Course {
  /** An index into the plan's robots. */
  readonly robot: number;
  readonly vehicle: Vehicle;
  readonly memory: Uint8Array;
  /** In order of time. One that begins with a wait on the floor is left out: it would spin the motors. */
  readonly segments: readonly Segment[];
  /** The times at which it leaves the floor. */
  readonly takeoffs: number[] = [];
  /** Seconds. */
  readonly airtime: number = 0;
  /** The most metres from the origin along any axis. */
  readonly extent: number = 0;
  private readonly trajectory: Trajectory;
  private readonly stored: Map<Segment, Trajectory>;

  constructor(plan: Plan, robot: number, upload: Upload | undefined) {
    this.robot = robot;
    this.vehicle = vehicleOf(plan.mission, robot);
    this.trajectory = new Trajectory(plan.robots[robot].pieces);
    this.memory = upload?.memory ?? new Uint8Array();
    this.segments = (upload?.segments ?? []).filter(
      ({ from }) => !this.isGroundedAt(from) || !this.isGroundedAt(from + LINGER),
    );
    this.stored = new Map(
      this.segments.map((segment) => [segment, new Trajectory(unpack(this.memory, segment))]),
    );
    for (let [time, wasGrounded] = [0, true]; time <= plan.duration; time += TICK) {
      const isAloft = !this.isGroundedAt(time);
      if (isAloft && wasGrounded) this.takeoffs.push(time);
      if (isAloft) this.airtime += TICK;
      this.extent = Math.max(this.extent, ...this.at(time).map(Math.abs));
      wasGrounded = !isAloft;
    }
  }

  /** x, y, z and yaw. */
  poseAt(time: number, derivative = 0): Float64Array {
    const pose = new Float64Array(4);
    this.trajectory.sample(time, pose, derivative);
    return pose;
  }

  at(time: number, derivative = 0): Vector3 {
    const [x, y, z] = this.poseAt(time, derivative);
    return [x, y, z];
  }

  /** Whether a segment, as it is stored, comes by a point between two times from its start. */
  passes(segment: Segment, [x, y, z]: Vector3, earliest: number, latest: number): boolean {
    const [stored, pose] = [this.stored.get(segment)!, new Float64Array(4)];
    for (let time = latest; time >= earliest; time -= STILL / this.vehicle.maxSpeed) {
      stored.sample(time, pose);
      if (Math.hypot(pose[0] - x, pose[1] - y, pose[2] - z) <= STILL) return true;
    }
    return false;
  }

  standsStill(from: number, to: number): boolean {
    const place = this.at(from);
    for (let time = from; time < to; time += TICK) {
      if (distance(this.at(time), place) > STILL) return false;
    }
    return true;
  }

  private isGroundedAt(time: number): boolean {
    return isGrounded(this.at(time)[2], this.at(time, 1)[2]);
  }
}
