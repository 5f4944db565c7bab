// Turns what strategies ask for into motion that a vehicle can follow. Over a tick the acceleration
// and the rate of turn are constant, so limits that hold at the ticks hold between them.
import { flies, type Vehicle } from "../../compiler/ir/vehicle.ts";
import type { Vector3 } from "../../compiler/ir/world.ts";
import type { RobotState, Setpoint } from "./driver.ts";
import { TICK_RATE } from "./clock.ts";
import { pursue, RESPONSE } from "./pursuit.ts";
import { advance, dot, norm, scale, subtract, wrapAngle } from "../geometry/vector.ts";
import type { Rates } from "../proof/rates.ts";
import { MAX_SLIP } from "../proof/tolerance.ts";

export const TICK = 1 / TICK_RATE;

/** The share of each limit that the model uses. The rest is left for the curve that is fitted. */
export const EFFORT = 0.98;
/** Asked for less than this share of its top speed, a unicycle minds its yaw more than its way. */
const CREEP = 0.1;
const SHORT = 1 - 1e-9;

/** A vehicle and its limits over one step, the rate of turn included. */
export interface Body {
  vehicle: Vehicle;
  limits: Rates;
}

interface Answer {
  velocity: Vector3;
  turnRate: number;
}

/** Moves a state on by one tick, in place. */
export function respond(body: Body, state: RobotState, setpoint: Setpoint): void {
  const answer = body.vehicle.model === "unicycle" ? drive : glide;
  const { velocity, turnRate } = answer(body, state, setpoint);
  integrate(state, velocity, turnRate);
}

/** Moves a state on by one tick, in place, to end it at a velocity. No limit is looked at. */
export function integrate(state: RobotState, velocity: ArrayLike<number>, turnRate: number): void {
  for (let axis = 0; axis < 3; axis++) {
    state.pose[axis] += (TICK * (state.velocity[axis] + velocity[axis])) / 2;
    state.velocity[axis] = velocity[axis];
  }
  state.pose[3] += TICK * turnRate;
  state.velocity[3] = turnRate;
}

/** A quadrotor or a holonomic robot, which goes any way whatever its yaw. */
function glide({ vehicle, limits }: Body, state: RobotState, setpoint: Setpoint): Answer {
  const wanted = pursue(setpoint, state);
  if (!flies(vehicle)) wanted[2] = 0;
  const allowed = confine(wanted, limits, leadOf(limits));
  const now: Vector3 = [state.velocity[0], state.velocity[1], state.velocity[2]];
  const pull = scale(subtract(allowed, now), 1 / RESPONSE);
  const turn = setpoint.velocity[3] + (setpoint.pose[3] - state.pose[3]) / RESPONSE;
  return {
    velocity: confine(advance(now, shorten(pull, EFFORT * limits.acceleration), TICK), limits, 0),
    turnRate: clamp(turn, EFFORT * limits.turnRate),
  };
}

/** A unicycle turns towards the velocity that is asked of it, and drives at the part ahead. */
function drive({ limits }: Body, state: RobotState, setpoint: Setpoint): Answer {
  const [east, north] = pursue(setpoint, state);
  const wanted = confine([east, north, 0], limits, leadOf(limits));
  const yaw = state.pose[3];
  const speed = dot(state.velocity, headingOf(yaw));
  const [x, y] = advance(wanted, headingOf(setpoint.pose[3]), CREEP * limits.speed);
  // The velocity that is asked for leads the setpoint's, and so holds the turn of a bend already.
  const onTheSpot = Math.max(0, 1 - norm(wanted) / (CREEP * limits.speed));
  const { twist } = setpoint;
  const isDirect = twist && east === twist[0] * Math.cos(yaw) && north === twist[0] * Math.sin(yaw);
  const turn = isDirect
    ? twist[1]
    : onTheSpot * setpoint.velocity[3] + wrapAngle(Math.atan2(y, x) - yaw) / RESPONSE;
  const pull = clamp((dot(wanted, headingOf(yaw)) - speed) / RESPONSE, limits.acceleration);

  // Speeding up and turning draw on one acceleration, and doing both in a tick slips a little.
  const most = EFFORT * limits.acceleration;
  const sharpest = clamp(turn, EFFORT * limits.turnRate);
  const sideways = (Math.abs(speed) + TICK * Math.abs(pull)) * sharpest;
  const share = Math.min(1, most / Math.hypot(pull, sideways));
  const turnRate = share * sharpest;
  const gain = clamp(TICK * share * pull, MAX_SLIP / Math.abs(TICK * turnRate));
  return {
    velocity: scale(headingOf(yaw + TICK * turnRate), clamp(speed + gain, EFFORT * limits.speed)),
    turnRate,
  };
}

/** How far beyond its limits a robot must be asked to go, to reach them at full acceleration. */
function leadOf(limits: Rates): number {
  return RESPONSE * limits.acceleration;
}

/** It never moves two velocities further apart, so it adds nothing to an acceleration. */
function confine(velocity: Vector3, { speed, climb, descent }: Rates, beyond: number): Vector3 {
  const within = shorten(velocity, EFFORT * speed + beyond);
  const upward = Math.min(EFFORT * climb + beyond, Math.max(-EFFORT * descent - beyond, within[2]));
  return [within[0], within[1], upward];
}

export function headingOf(yaw: number): Vector3 {
  return [Math.cos(yaw), Math.sin(yaw), 0];
}

export function shorten(vector: Vector3, most: number): Vector3 {
  // Most vectors are plainly short enough, and `hypot` is slow.
  if (dot(vector, vector) < SHORT * most * most) return vector;
  const length = Math.hypot(vector[0], vector[1], vector[2]);
  return length > most ? scale(vector, most / length) : vector;
}

export function clamp(value: number, most: number): number {
  return Math.min(most, Math.max(-most, value));
}
