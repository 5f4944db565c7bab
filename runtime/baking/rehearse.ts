// Flies a step's robots through their strategies, with the executor's own pilots.
import { formatLength, formatList, formatTime } from "../../compiler/ir/format.ts";
import type { Piece } from "../../compiler/ir/piece.ts";
import type { Obstacle } from "../../compiler/ir/world.ts";
import type { RobotState, Telemetry } from "../executor/driver.ts";
import { Pilot } from "../executor/pilot.ts";
import type { Steering } from "../executor/steering.ts";
import { dot } from "../geometry/vector.ts";
import { BackendFailure } from "../planning/backend-failure.ts";
import type { Manoeuvre } from "../planning/manoeuvre.ts";
import type { Stage } from "../planning/stage.ts";
import { durationOf, INSTANT, type Pose, standing } from "../trajectory/pieces.ts";
import { Trajectory } from "../trajectory/trajectory.ts";
import { type Body, respond, TICK } from "./model.ts";

/** A robot in a rehearsal. */
export interface Actor extends Body {
  robot: number;
  /** At least one piece, from the start of the rehearsal. */
  reference: Piece[];
  goal: Pose;
  steering: Steering;
  /** Of its strategies, as they are declared. */
  names: string[];
}

/** x, y, z and yaw at one tick, and their rates. */
export type Sample = Pick<RobotState, "pose" | "velocity">;

/** A rehearsal may take this many times as long as its reference, and so many seconds more. */
const SLOWNESS = 3;
const GRACE = 20;
/** The most ticks that a rehearsal may take, summed over its robots. */
const MOST_TICKS = 4_000_000;
/** Below this share of its top speed, a robot that is near its goal has arrived. */
const SETTLED = 0.05;

const knownObstacles = new WeakMap<Stage, Obstacle[]>();

/** What one robot did, tick by tick. */
export class Recording {
  private readonly values: number[] = [];

  get length(): number {
    return this.values.length / 8;
  }

  add({ pose, velocity }: Sample): void {
    for (const value of pose) this.values.push(value);
    for (const value of velocity) this.values.push(value);
  }

  /** Of x, y, z or yaw, or of its rate. */
  value(tick: number, axis: number, derivative: 0 | 1 = 0): number {
    return this.values[8 * tick + 4 * derivative + axis];
  }
}

/** Runs from a time until all have arrived, and throws if they do not. */
export function rehearse(manoeuvre: Manoeuvre, actors: Actor[], start: number): Recording[] {
  const planned = actors.reduce((most, { reference }) => Math.max(most, durationOf(reference)), 0);
  const longest = Math.min(SLOWNESS * planned + GRACE, (TICK * MOST_TICKS) / actors.length);
  if (longest < planned) throw tooLong(actors, planned, longest);

  const swarm = telemetryOf(manoeuvre, start);
  const others = manoeuvre.outsiders(actors.map(({ robot }) => robot)).map((robot) => ({
    state: swarm[robot].state,
    trajectory: trajectoryOf(manoeuvre, robot, start),
  }));
  const pilots = actors.map(
    ({ robot, reference, steering }) => new Pilot(robot, reference, [{ start: 0 }], () => steering),
  );
  const states = actors.map(({ robot }) => swarm[robot].state);
  const recordings = actors.map(() => new Recording());

  for (let tick = 0; ; tick++) {
    const time = tick * TICK;
    recordings.forEach((recording, place) => recording.add(states[place]));
    if (time >= planned - INSTANT) {
      const late = actors.findIndex((actor, place) => !hasArrived(actor, states[place]));
      if (late < 0) return recordings;
      if (time >= longest) throw neverArrives(manoeuvre, actors[late], states[late], time);
    }
    for (const { state, trajectory } of others) {
      trajectory.sample(time, state.pose);
      trajectory.sample(time, state.velocity, 1);
    }
    const now = start + time;
    for (const { state } of swarm) state.measured = now;
    // All decide before any moves, so that the order of the robots does not matter.
    for (const pilot of pilots) pilot.update({ now, time, waiting: false }, swarm);
    actors.forEach((actor, place) => respond(actor, states[place], pilots[place].command.setpoint));
  }
}

/** Every robot at rest where the timeline leaves it, knowing all that the planners know. */
function telemetryOf({ stage, timeline }: Manoeuvre, measured: number): Telemetry[] {
  const { world, robots } = stage.mission;
  const sensed = knownObstacles.get(stage) ?? world.obstacles.filter(({ hidden }) => !hidden);
  knownObstacles.set(stage, sensed);
  return robots.map((_, robot) => {
    const { position, yaw } = timeline.poseOf(robot);
    const [pose, velocity] = [Float64Array.of(...position, yaw), new Float64Array(4)];
    return { status: "active", state: { robot, measured, pose, velocity }, sensed };
  });
}

/** What is planned for a robot, counted from a time at which it may be in motion. */
function trajectoryOf(
  { timeline }: Manoeuvre,
  robot: number,
  start: number,
): Pick<Trajectory, "sample"> {
  const { position, yaw } = timeline.poseOf(robot);
  const end = timeline.endOf(robot);
  if (end <= start) return new Trajectory([standing(position, yaw, TICK)]);
  const whole = new Trajectory(timeline.piecesOf(robot, 0, end));
  return { sample: (time, out, derivative) => whole.sample(start + time, out, derivative) };
}

function offsetOf({ goal: { position } }: Actor, { pose }: Sample): number {
  return Math.hypot(pose[0] - position[0], pose[1] - position[1], pose[2] - position[2]);
}

function hasArrived(actor: Actor, state: Sample): boolean {
  const speed = Math.sqrt(dot(state.velocity, state.velocity));
  return offsetOf(actor, state) <= actor.vehicle.radius && speed <= SETTLED * actor.limits.speed;
}

export function listStrategies(actors: readonly Actor[]): string {
  const names = new Set(actors.flatMap((actor) => actor.names));
  return formatList([...names].map((name) => `\`${name}\``));
}

function neverArrives(
  { stage }: Manoeuvre,
  actor: Actor,
  state: Sample,
  time: number,
): BackendFailure {
  const name = stage.nameOf(actor.robot);
  const [found, needed] = [offsetOf(actor, state), actor.vehicle.radius];
  const how = found > needed ? `${formatLength(found)} from its goal` : "moving about its goal";
  return new BackendFailure(
    {
      message: `${name} never arrives under ${listStrategies([actor])}: after ${formatTime(time)} it is still ${how}`,
      hint: `the strategies must let it come to rest within ${formatLength(needed)} of its goal: weaken them, or move the goal away from what they avoid`,
      details: { robots: [name], position: [...state.pose.subarray(0, 3)], found, needed },
    },
    actor.robot,
  );
}

function tooLong(actors: readonly Actor[], found: number, limit: number): BackendFailure {
  return new BackendFailure({
    message: `this step takes ${formatTime(found)}, and with this many robots ${listStrategies(actors)} can be rehearsed for ${formatTime(limit)} at most`,
    hint: "split it into shorter steps",
    details: { found, limit },
  });
}
