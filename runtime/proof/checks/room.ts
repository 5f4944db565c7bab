import { flies, marginOf } from "../../../compiler/ir/vehicle.ts";
import type { Bounds } from "../../../compiler/ir/world.ts";
import { evaluate } from "../../trajectory/polynomial.ts";
import { Curve } from "../curve.ts";
import type { Claim, Findings, Side } from "../findings.ts";
import { Minimum, type Objective } from "../minimum.ts";
import { Coordinate, Length } from "../objectives.ts";
import type { Subject } from "../subject.ts";
import { type Slack, TOLERANCE } from "../tolerance.ts";

/** The floor is the sixth side, and has rules of its own. */
const SIDES: readonly { side: Side; axis: number; sign: 1 | -1 }[] = [
  { side: "west", axis: 0, sign: 1 },
  { side: "east", axis: 0, sign: -1 },
  { side: "south", axis: 1, sign: 1 },
  { side: "north", axis: 1, sign: -1 },
  { side: "top", axis: 2, sign: -1 },
];

const curve = new Curve();
const minimum = new Minimum();

export function checkBounds(
  subject: Subject,
  robot: number,
  { min, max }: Bounds,
  findings: Findings,
): void {
  const limit = marginOf(subject.vehicle);
  for (const { side, axis, sign } of SIDES) {
    const plane = { axis, sign, at: (sign > 0 ? min : max)[axis] };
    checkPlane(subject, plane, { rule: "bounds", robots: [robot], limit, side }, findings);
  }
}

/** No robot goes below the floor, and one that cannot fly stays on it. */
export function checkFloor(
  subject: Subject,
  robot: number,
  slack: Slack,
  findings: Findings,
): void {
  const claim = { robots: [robot], limit: -slack.position };
  checkPlane(subject, { axis: 2, sign: 1, at: 0 }, { ...claim, rule: "belowFloor" }, findings);
  if (flies(subject.vehicle)) return;
  checkPlane(subject, { axis: 2, sign: -1, at: 0 }, { ...claim, rule: "aboveFloor" }, findings);
}

/** Keeps a centre the claim's limit away from a plane, on the side that `sign` points to. */
function checkPlane(
  { track, pieces }: Subject,
  { axis, sign, at }: { axis: number; sign: 1 | -1; at: number },
  claim: Claim,
  findings: Findings,
): void {
  const least = claim.limit - TOLERANCE;
  const nearest = sign > 0 ? axis : axis + 3;
  if (sign * (track.extent[nearest] - at) >= least) return;
  const room = new Coordinate(axis, sign);
  for (let segment = 1; segment <= pieces.length; segment++) {
    if (sign * (track.boxes[6 * segment + nearest] - at) >= least) continue;
    const [from, to] = [track.endOf(segment - 1), track.endOf(segment)];
    track.load(curve, segment, from, to);
    for (let point = 0; point <= curve.degree; point++) curve.points[3 * point + axis] -= at;
    if (!minimum.search(curve, room, least)) {
      findings.addApproach(claim, minimum, curve, room, from, to);
    }
  }
}

/** Of a level velocity and a height: negative where a robot is both low and moving sideways. */
class HighOrUpright implements Objective {
  readonly precision = TOLERANCE;
  private readonly height = new Coordinate(2, 1);
  private readonly levelSpeed = new Length(-1).scaleTo([1, 1, Infinity]);
  private readonly lowest: number;
  private readonly fastest: number;

  constructor(lowest: number, fastest: number) {
    this.lowest = lowest;
    this.fastest = fastest;
  }

  valueAt(vx: number, vy: number, z: number): number {
    return Math.max(z - this.lowest, this.levelSpeed.valueAt(vx, vy, z) + this.fastest);
  }

  bound(points: Float64Array, at: number, degree: number): number {
    return Math.max(
      this.height.bound(points, at, degree) - this.lowest,
      this.levelSpeed.bound(points, at, degree) + this.fastest,
    );
  }
}

/** Within its margin of the floor, a flier moves only up or down. */
export function checkLowFlight(
  { track, pieces, vehicle }: Subject,
  robot: number,
  slack: Slack,
  findings: Findings,
): void {
  if (!flies(vehicle)) return;
  const limit = marginOf(vehicle);
  const objective = new HighOrUpright(limit - slack.position, slack.velocity);
  pieces.forEach(({ duration, x, y, z }, index) => {
    if (track.boxes[6 * (index + 1) + 2] >= limit) return;
    if (minimum.search(curve.setLevelVelocity(x, y, z, duration), objective, 0)) return;
    const { share, value } = minimum;
    const claim = { rule: "lowFlight" as const, robots: [robot], limit };
    const height = evaluate(z, share * duration);
    const breach = findings.add(claim, height, track.endOf(index), track.endOf(index + 1), share);
    if (!(value < 0)) breach.undecided = true;
  });
}
