import { flies, marginOf } from "../../../compiler/ir/vehicle.ts";
import { Curve } from "../curve.ts";
import type { Findings } from "../findings.ts";
import type { Subject } from "../subject.ts";
import { type Slack, SLACKS_IN_ALL } from "../tolerance.ts";

/** Seconds for which a take-off or a landing may stand still. */
const LONGEST_PAUSE = 1;
const MAX_HALVINGS = 24;

interface Mark {
  time: number;
  x: number;
  y: number;
  z: number;
}

const curve = new Curve();

/**
 * Within its margin of the floor, a flier is parked, taking off or landing. It does not hover
 * there, turn back up short of the floor, or creep away more slowly than a speed would show.
 */
export function checkLandings(
  subject: Subject,
  robot: number,
  { position: slack }: Slack,
  findings: Findings,
): void {
  if (!flies(subject.vehicle)) return;
  const limit = marginOf(subject.vehicle);
  const marks = marksOf(subject, limit - slack, slack);
  const [first, last] = [marks[0], marks.at(-1)!];
  // Another tool's file may have the robot's centre a little above the floor as it stands.
  const rests = subject.start ? [] : [first.z, last.z].filter((z) => z < limit);
  const ground = Math.max(0, ...rests) + slack;
  const isAloft = ({ z }: Mark): boolean => z > ground && z < limit - slack;
  const refuse = ({ time, z }: Mark, lingers: boolean): void => {
    // The probe falls just before, in the step that brought the robot there.
    const claim = { rule: "lowFlight" as const, robots: [robot], limit, lingers };
    findings.add(claim, z, Math.max(0, time - LONGEST_PAUSE), time, 1);
  };

  let [entry, still, turn, isSinking] = [first, first, first, false];
  for (const mark of marks) {
    if (Math.max(mark.z, entry.z) >= limit - slack) entry = mark;
    if (Math.hypot(mark.x - entry.x, mark.y - entry.y) > SLACKS_IN_ALL * slack) {
      return refuse(mark, false);
    }
    if (Math.abs(mark.z - still.z) > slack || !isAloft(mark)) still = mark;
    if (mark.time - still.time > LONGEST_PAUSE && isAloft(still)) return refuse(still, true);

    const onward = isSinking ? turn.z - mark.z : mark.z - turn.z;
    if (onward > 0) turn = mark;
    if (onward >= -2 * slack) continue;
    if (isSinking && isAloft(turn)) return refuse(turn, true);
    [turn, isSinking] = [mark, !isSinking];
  }
  if (isAloft(last)) refuse(last, true);
}

/** Points of a track between which it stays above `top`, or below it and only rises or only sinks. */
function marksOf({ track, pieces }: Subject, top: number, slack: number): Mark[] {
  const { boxes } = track;
  const marks: Mark[] = [{ time: 0, x: boxes[0], y: boxes[1], z: boxes[2] }];

  function follow(segment: number, from: number, to: number, halvings: number): void {
    const { points, degree } = track.load(curve, segment, from, to);
    let [low, high, travel] = [points[2], points[2], 0];
    for (let at = 5; at <= 3 * degree + 2; at += 3) {
      low = Math.min(low, points[at]);
      high = Math.max(high, points[at]);
      travel += Math.abs(points[at] - points[at - 3]);
    }
    const end = 3 * degree;
    const isOneWay = travel - Math.abs(points[end + 2] - points[2]) <= slack / 2;
    const isPlain = low >= top || (isOneWay && high < top + slack);
    if (isPlain || halvings === MAX_HALVINGS) {
      marks.push({ time: to, x: points[end], y: points[end + 1], z: points[end + 2] });
      return;
    }
    follow(segment, from, (from + to) / 2, halvings + 1);
    follow(segment, (from + to) / 2, to, halvings + 1);
  }

  for (let segment = 1; segment <= pieces.length; segment++) {
    follow(segment, track.endOf(segment - 1), track.endOf(segment), 0);
  }
  return marks;
}
