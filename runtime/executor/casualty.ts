// A robot that is out of the mission comes straight down, so it is held in the air until there is
// nothing below it. The others are told where it is, and keep out of the column under it.
import { flies, keepOutExtent, marginOf, type Vehicle } from "../../compiler/ir/vehicle.ts";
import { advance, distance, norm, type Position } from "../geometry/vector.ts";
import type { Allowances } from "../guard/contract.ts";
import { bodyOf } from "../reactive/briefing.ts";
import type { Crew } from "../reactive/crew.ts";
import { Braking, isAtRest } from "../reactive/docking.ts";
import type { Pose } from "../trajectory/pieces.ts";
import { copyState, positionOf, type RobotState, type Telemetry, velocityOf } from "./driver.ts";
import { LAST_RESERVE } from "./failsafes.ts";

/** Seconds at its top speed that a robot may drift, once its stream of commands has stopped. */
const DRIFT = 0.6;

/** Where a robot stops that was last heard in this state: it obeyed a little longer, then braked. */
export function likelyStopOf(
  state: RobotState,
  { maxAcceleration }: Vehicle,
  { latency }: Allowances,
): Pose {
  const velocity = velocityOf(state);
  const time = latency + norm(velocity) / (2 * maxAcceleration);
  const [x, y, z] = advance(positionOf(state), velocity, time);
  return { position: [x, y, Math.max(0, z)], yaw: state.pose[3] };
}

export class Casualty {
  /** It has been told to land where it is, which cannot be taken back. */
  isAbandoned = false;
  private readonly robot: number;
  /** The state that it is commanded to be in. */
  private held: RobotState;
  private telemetry: Telemetry;
  private isQuiet: boolean;
  /** While it is quiet, it keeps its place by the plan that it holds. */
  private keepsPlace: boolean;

  constructor(held: RobotState, telemetry: Telemetry, isQuiet: boolean, keepsPlace: boolean) {
    this.robot = held.robot;
    this.held = copyState(held);
    this.telemetry = telemetry;
    this.isQuiet = isQuiet;
    this.keepsPlace = keepsPlace;
  }

  get pose(): Pose {
    return { position: positionOf(this.held), yaw: this.held.pose[3] };
  }

  /** As far as is known. */
  get state(): RobotState {
    return this.isQuiet ? this.held : this.telemetry.state;
  }

  /** Metres from its last known place at which it may come down. */
  doubtOf(crew: Crew): number {
    const mayDrift = this.isQuiet && !this.keepsPlace && this.isAloft(crew);
    return mayDrift ? DRIFT * crew.stage.vehicleOf(this.robot).maxSpeed : 0;
  }

  /** It may yet be heard again, or be flown to a clear place. */
  isAwaited(crew: Crew): boolean {
    // One that was last heard on the floor may have taken off since, or have its motors running.
    if (this.isQuiet) return flies(crew.stage.vehicleOf(this.robot));
    return this.isAloft(crew) && !this.isAbandoned;
  }

  isDescending(crew: Crew): boolean {
    return this.isAbandoned && !this.isQuiet && this.isAloft(crew);
  }

  /** It is heard, and stands where it is told to, so it can be flown under the guard again. */
  isFit(crew: Crew): boolean {
    const isHeard = this.telemetry.status === "active" && !this.isQuiet;
    if (this.isAbandoned || !isHeard || !isAtRest(this.held)) return false;
    const { trackingError } = crew.stage.vehicleOf(this.robot);
    return this.offset <= trackingError + crew.padding;
  }

  /** Makes its command for this tick. */
  tend(crew: Crew, telemetry: Telemetry, isQuiet: boolean): void {
    const { robot } = this;
    const [pilot, vehicle] = [crew.pilots[robot], crew.stage.vehicleOf(robot)];
    const isBack = this.isQuiet && !isQuiet;
    this.keepsPlace &&= isQuiet;
    [this.telemetry, this.isQuiet] = [telemetry, isQuiet];
    // Nothing has been kept clear for it between where it was lost and where it is found.
    if (isBack && this.offset > marginOf(vehicle)) this.held = copyState(telemetry.state);

    const { setpoint } = pilot.command;
    setpoint.pose.set(this.held.pose);
    setpoint.velocity.set(this.held.velocity);
    setpoint.acceleration.fill(0);
    new Braking(bodyOf(vehicle)).propose(this.held);
    pilot.state = copyState(this.state);

    const cannotWait = telemetry.status === "failed" || (telemetry.battery ?? 1) < LAST_RESERVE;
    this.isAbandoned ||= cannotWait || !flies(vehicle) || this.hasWayDown(crew);
    if (this.isAbandoned) pilot.command.abandoned = true;
  }

  private isAloft({ stage }: Crew): boolean {
    const { robot, state } = this;
    return flies(stage.vehicleOf(robot)) && state.pose[2] > stage.regionOf(robot).min[2];
  }

  private get offset(): number {
    return distance(positionOf(this.telemetry.state), positionOf(this.held));
  }

  private hasWayDown(crew: Crew): boolean {
    const { robot, state } = this;
    const { stage, pilots, now } = crew;
    const vehicle = stage.vehicleOf(robot);
    const [x, y, z] = positionOf(state);
    const braking = norm(velocityOf(state)) ** 2 / (2 * vehicle.maxAcceleration);
    // It may come down where it is, or where it is being brought back to.
    const spare = braking + (this.isQuiet ? this.doubtOf(crew) : this.offset);
    const margin = marginOf(vehicle);
    for (let height = z; height > 0; height -= margin / 2) {
      const point: Position = [x, y, height];
      if (pilots[robot].chart.near(point, margin + spare, now).length > 0) return false;
    }
    return pilots.every(({ state: { pose, velocity } }, other) => {
      if (other === robot || pose[2] > z + margin) return true;
      const { maxAcceleration } = stage.vehicleOf(other);
      const way = norm(velocityOf({ velocity })) ** 2 / (2 * maxAcceleration);
      const apart = keepOutExtent(stage.keepOut(robot, other))[0];
      return Math.hypot(pose[0] - x, pose[1] - y) >= apart + spare + way;
    });
  }
}
