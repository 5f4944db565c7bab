// Flies one step's robots through their strategies with no guard, among motion that is planned.
import { formatTime } from "../../compiler/ir/format.ts";
import type { Piece } from "../../compiler/ir/piece.ts";
import { Chart } from "../executor/chart.ts";
import { createState, positionOf, type RobotState, velocityOf } from "../executor/driver.ts";
import { Journal } from "../executor/journal.ts";
import { type Body, TICK } from "../executor/model.ts";
import { Pilot, Steered } from "../executor/pilot.ts";
import { sampleAhead } from "../executor/pursuit.ts";
import { LocalRadio } from "../executor/radio.ts";
import { type Message, messageFrom, type Strategy } from "../executor/steering.ts";
import { distance, norm } from "../geometry/vector.ts";
import { BackendFailure } from "../planning/backend-failure.ts";
import type { Manoeuvre } from "../planning/manoeuvre.ts";
import { listStrategies } from "../reactive/briefing.ts";
import { SETTLED } from "../reactive/passage.ts";
import { Senses } from "../sensing/senses.ts";
import { durationOf, INSTANT, type Pose, standing } from "../trajectory/pieces.ts";
import { Trajectory } from "../trajectory/trajectory.ts";
import { mostTicksFor, Recording } from "./recording.ts";

/** A robot in a rehearsal. */
export interface Actor extends Body {
  robot: number;
  /** At least one piece, from the start of the rehearsal. */
  reference: Piece[];
  goal: Pose;
  strategies: readonly Strategy[];
}

/** A rehearsal may take this many times as long as its reference, and so many seconds more. */
const SLOWNESS = 3;
const GRACE = 20;

/** Runs from a time until all have arrived. Gives nothing if they do not, or sense the unknown. */
export function rehearseStep(
  manoeuvre: Manoeuvre,
  actors: Actor[],
  start: number,
): Recording[] | undefined {
  const { stage, timeline } = manoeuvre;
  const planned = actors.reduce((most, { reference }) => Math.max(most, durationOf(reference)), 0);
  const longest = Math.min(SLOWNESS * planned + GRACE, TICK * mostTicksFor(actors.length));
  if (longest < planned) throw tooLong(manoeuvre, planned, longest);

  const [radio, senses] = [new LocalRadio(), new Senses(stage.mission, 0)];
  const airspace = {
    radio,
    journal: new Journal(),
    chart: new Chart([stage.standing, stage.moving]),
  };
  const others = manoeuvre
    .outsiders(actors.map(({ robot }) => robot))
    .map((robot) => messagesOf(manoeuvre, robot, start));
  const stateOf = (robot: number): RobotState => createState(robot, timeline.poseOf(robot), start);
  radio.reset(stage.mission.robots.map((_, robot) => messageFrom(stateOf(robot), {})));
  const pilots = actors.map(({ robot }) => new Pilot(stateOf(robot), airspace));
  const courses = actors.map((actor) => new Steered(actor, actor.strategies));
  const references = actors.map(({ reference }) => new Trajectory(reference));
  const recordings = actors.map(() => new Recording());

  for (let tick = 0; ; tick++) {
    const time = tick * TICK;
    recordings.forEach((recording, place) => recording.add(pilots[place].state));
    if (time >= planned - INSTANT) {
      if (actors.every((actor, place) => hasArrived(actor, pilots[place].state))) return recordings;
      if (time >= longest) return undefined;
    }
    const now = start + time;
    for (const messageAt of others) radio.send(messageAt(now));
    radio.deliver(now);
    for (const [place, pilot] of pilots.entries()) {
      const { state } = pilot;
      const readings = senses.sense(state.robot, state.pose, now);
      if (readings.sensed.length > 0) return undefined;
      sampleAhead(references[place], time, 1, courses[place].reference);
      pilot.fly(now, courses[place], { status: "active", state, ...readings });
    }
  }
}

/** What is planned for a robot, from a time at which it may be in motion. */
function messagesOf(
  { timeline }: Manoeuvre,
  robot: number,
  start: number,
): (now: number) => Message {
  const [pose, end] = [timeline.poseOf(robot), timeline.endOf(robot)];
  const trajectory = new Trajectory(
    end <= start ? [standing(pose.position, pose.yaw, TICK)] : timeline.piecesOf(robot, 0, end),
  );
  return (now) => {
    const state = createState(robot, pose, now);
    trajectory.sample(now, state.pose);
    trajectory.sample(now, state.velocity, 1);
    return messageFrom(state, {});
  };
}

function hasArrived({ goal, vehicle, limits }: Actor, state: RobotState): boolean {
  const isNear = distance(positionOf(state), goal.position) <= vehicle.radius;
  return isNear && norm(velocityOf(state)) <= SETTLED * limits.speed;
}

function tooLong({ cues }: Manoeuvre, found: number, limit: number): BackendFailure {
  return new BackendFailure({
    message: `this step takes ${formatTime(found)}, and with this many robots ${listStrategies(cues.map(({ step }) => step))} can be rehearsed for ${formatTime(limit)} at most`,
    hint: "split it into shorter steps",
    details: { found, limit },
  });
}
