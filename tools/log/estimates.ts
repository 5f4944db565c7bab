// Puts the robots' own fixes, which come late and each at its own time, on the flight's ticks.
import type { Vector3 } from "../../compiler/ir/world.ts";
import type { RobotReport } from "../../runtime/drivers/sim/report.ts";
import type { FlightEvent } from "../../runtime/executor/journal.ts";
import { POSE_SIZE, type Trace } from "../../runtime/executor/trace.ts";
import { wrapAngle } from "../../runtime/geometry/vector.ts";
import { countUpTo } from "../../runtime/metrics/sampling.ts";
import type { LoggedFlight } from "./read-log.ts";
import type { RobotRecord } from "./recording.ts";

/** Fixes that are more seconds apart than this say nothing of the motion between them. */
const SILENCE = 0.5;

export interface Estimates {
  /** A robot that is not heard stays where it was last heard. */
  trace: Trace;
  /** 1 where a robot's pose at a tick rests on its fixes. Robot fastest. */
  heard: Uint8Array;
  /** The trace with each silence crossed at an even pace: the least motion that fits the fixes. */
  bridged: Trace;
  /** Of the kind "unheard". */
  silences: FlightEvent[];
  /** Of each robot, at the moments of its fixes, for as long as it was in the mission. */
  trackingErrors: RobotReport["trackingError"][];
}

/** The log has at least one tick. */
export function estimatesOf(log: LoggedFlight): Estimates {
  const [times, robots] = [Float64Array.from(log.times), log.robots.length];
  const size = times.length * robots;
  const [poses, crossing] = [
    new Float64Array(size * POSE_SIZE),
    new Float64Array(size * POSE_SIZE),
  ];
  const [errors, heard] = [new Float32Array(size), new Uint8Array(size)];
  const silences: FlightEvent[] = [];
  const trackingErrors = log.robots.map((record, robot) => {
    const { start, heading } = log.plan.mission.robots[robot];
    const { measured } = record;
    const fixes = measured.length > 0 ? record.fixes : [...start, heading];
    const { distances, summary } = straysOf(record, times);
    let silence: FlightEvent | undefined;
    times.forEach((time, tick) => {
      const at = tick * robots + robot;
      const fix = countUpTo(measured, time) - 1;
      const pose = crossing.subarray(at * POSE_SIZE, (at + 1) * POSE_SIZE);
      interpolate(measured, fixes, time, pose);
      const isHeard = isHeardAt(measured, fix, time, times.at(-1)!);
      const last = Math.max(0, fix) * POSE_SIZE;
      poses.set(isHeard ? pose : fixes.slice(last, last + POSE_SIZE), at * POSE_SIZE);
      heard[at] = Number(isHeard);
      errors[at] = (isHeard && distances[fix]) || 0;
      if (!isHeard && !silence) {
        silence = { kind: "unheard", time: Math.max(0, measured[fix] ?? 0), robots: [robot] };
        silences.push(silence);
      }
      if (silence) silence.end = time;
      if (isHeard) silence = undefined;
    });
    return summary;
  });
  return {
    trace: { robots, times, poses, errors },
    heard,
    bridged: { robots, times, poses: crossing },
    silences,
    trackingErrors,
  };
}

/** `fix` is the last that is not after `time`. The last fixes are on their way as a flight ends. */
function isHeardAt(measured: number[], fix: number, time: number, end: number): boolean {
  if (measured.length === 0) return false;
  return measured[fix] === time || (measured[fix + 1] ?? end) - (measured[fix] ?? 0) <= SILENCE;
}

/** Along a straight line between the two poses about a time, turning the short way. */
function interpolate(
  times: ArrayLike<number>,
  poses: ArrayLike<number>,
  time: number,
  pose: Float64Array,
): void {
  const count = countUpTo(times, time);
  const [from, to] = [Math.max(0, count - 1), Math.max(0, Math.min(count, times.length - 1))];
  const share = to > from ? (time - times[from]) / (times[to] - times[from]) : 0;
  for (let axis = 0; axis < POSE_SIZE; axis++) {
    const first = poses[from * POSE_SIZE + axis];
    const change = poses[to * POSE_SIZE + axis] - first;
    pose[axis] = first + share * (axis < 3 ? change : wrapAngle(change));
  }
}

/** How far each fix is from what the robot was told for the moment at which it was measured. */
function straysOf(
  { measured, fixes, commanded, abandoned = Infinity }: RobotRecord,
  times: Float64Array,
): { distances: number[]; summary: RobotReport["trackingError"] } {
  const due = new Float64Array(POSE_SIZE);
  const squares: Vector3 = [0, 0, 0];
  // The command of the tick at which a robot is abandoned is not its own any more.
  const until = abandoned === Infinity ? Infinity : times[countUpTo(times, abandoned) - 2];
  const distances = measured
    .filter((time) => time <= until)
    .map((time, fix) => {
      interpolate(times, commanded, time, due);
      const offset = squares.map((_, axis) => fixes[fix * POSE_SIZE + axis] - due[axis]);
      offset.forEach((part, axis) => (squares[axis] += part * part));
      return Math.hypot(...offset);
    });
  const axes = squares.map((sum) => Math.sqrt(sum / (distances.length || 1))) as Vector3;
  const max = distances.reduce((most, distance) => Math.max(most, distance), 0);
  return { distances, summary: { max, rms: Math.hypot(...axes), axes } };
}

/** The estimates as a file gives them: a pose that was not heard is not a number. */
export function withGaps({ trace, heard }: Estimates): Trace {
  const poses = trace.poses.map((part, at) => (heard[Math.floor(at / POSE_SIZE)] ? part : NaN));
  return { ...trace, poses };
}
