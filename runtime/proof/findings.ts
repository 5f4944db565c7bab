import type { Curve } from "./curve.ts";
import { improvementOn, type Minimum, type Objective } from "./minimum.ts";
import type { RateName } from "./rates.ts";
import { TOLERANCE } from "./tolerance.ts";
import { timeAt } from "./track.ts";

export type Side = "west" | "east" | "south" | "north" | "top";

export type Rule =
  | RateName
  | "separation"
  | "downwash"
  | "clearance"
  | "bounds"
  | "belowFloor"
  | "aboveFloor"
  | "lowFlight"
  | "slip"
  | "battery"
  | "positionJump"
  | "velocityJump"
  | "yawJump"
  | "startPosition"
  | "startHeading"
  | "movingStart"
  | "movingEnd"
  | "stepSpeed"
  | "strayMotion";

/** A rule as it applies to some robots. */
export interface Claim {
  rule: Rule;
  /** One index into the subjects, or two. */
  robots: number[];
  limit: number;
  /** An index into the obstacles. */
  obstacle?: number;
  side?: Side;
  /** Of a low flight: the robot stops or turns back there, and does not move sideways. */
  lingers?: boolean;
}

/** A claim that is false, or could not be proven. */
export interface Breach extends Claim {
  time: number;
  /** Just beside `time`, in the piece that is at fault. It is 0 if the robots start that way. */
  probe: number;
  found: number;
  /** Nothing beyond the limit was seen, but the search could not rule it out. */
  undecided?: boolean;
}

/** How far into its span a breach is probed, as a share of the way to the middle. */
const NUDGE = 1e-3;

/** Gathers breaches. One that lasts over many spans is kept once, at its worst. */
export class Findings {
  readonly breaches: Breach[] = [];
  private readonly latest = new Map<string, { breach: Breach; until: number }>();

  /** Notes a breach at a share of the way through a span of time. */
  add(claim: Claim, found: number, from: number, to: number, share: number): Breach {
    const breach = { ...claim, found, ...placeIn(from, to, share) };
    this.breaches.push(breach);
    return breach;
  }

  /** Notes a failed search of an objective that is the negative of what the claim limits. */
  addPeak(claim: Claim, { value, share }: Minimum, from: number, to: number): void {
    const breach = this.add(claim, -value, from, to, share);
    if (!(-value > claim.limit)) breach.undecided = true;
  }

  /** Notes a failed search of a distance. For each claim, spans come in order of time. */
  addApproach(
    claim: Claim,
    { value, share }: Minimum,
    { points }: Curve,
    objective: Objective,
    from: number,
    to: number,
  ): void {
    const first = objective.valueAt(points[0], points[1], points[2]);
    const alreadyBroken = first < claim.limit - TOLERANCE;
    const key = `${claim.rule} ${claim.robots.join()} ${claim.obstacle ?? claim.side}`;
    const open = this.latest.get(key);
    if (open && (from < open.until || (from === open.until && alreadyBroken))) {
      open.until = Math.max(open.until, to);
      if (open.breach.probe > 0 && value < improvementOn(open.breach.found, objective)) {
        const undecided = !(value < claim.limit - TOLERANCE);
        Object.assign(open.breach, { found: value, undecided }, placeIn(from, to, share));
      }
      return;
    }
    const breach =
      from === 0 && alreadyBroken
        ? this.add(claim, first, 0, 0, 0)
        : this.add(claim, value, from, to, share);
    if (!(breach.found < claim.limit - TOLERANCE)) breach.undecided = true;
    this.latest.set(key, { breach, until: to });
  }
}

function placeIn(from: number, to: number, share: number): Pick<Breach, "time" | "probe"> {
  return {
    time: timeAt(from, to, share),
    probe: timeAt(from, to, share + (0.5 - share) * NUDGE),
  };
}
