import { Curve } from "../curve.ts";
import type { Findings } from "../findings.ts";
import { Minimum, type Objective } from "../minimum.ts";
import type { Subject } from "../subject.ts";
import { MAX_SLIP, TOLERANCE } from "../tolerance.ts";

/** Of a level velocity and a yaw: the negative of the speed across the heading. */
const slip: Objective = {
  precision: MAX_SLIP / 1000,

  valueAt: (vx, vy, yaw) => -Math.abs(vy * Math.cos(yaw) - vx * Math.sin(yaw)),

  // Seen from the heading half way, with `turn` the yaw beyond that, the slip is
  // across cos(turn) - along sin(turn). Its linear part, across - cruise turn, has a hull, and
  // Taylor's remainders bound the rest.
  bound(points, at, degree) {
    const last = at + 3 * degree;
    const heading = (points[at + 2] + points[last + 2]) / 2;
    const cos = Math.cos(heading);
    const sin = Math.sin(heading);
    const cruise =
      ((points[at] + points[last]) * cos + (points[at + 1] + points[last + 1]) * sin) / 2;
    let linear = 0;
    let sideways = 0;
    let surge = 0;
    let swing = 0;
    for (let p = at; p <= last; p += 3) {
      const along = points[p] * cos + points[p + 1] * sin;
      const across = points[p + 1] * cos - points[p] * sin;
      const turn = points[p + 2] - heading;
      linear = Math.max(linear, Math.abs(across - cruise * turn));
      sideways = Math.max(sideways, Math.abs(across));
      surge = Math.max(surge, Math.abs(along - cruise));
      swing = Math.max(swing, Math.abs(turn));
    }
    return -(linear + swing * (surge + swing * (sideways / 2 + (swing * Math.abs(cruise)) / 6)));
  },
};

const curve = new Curve();
const minimum = new Minimum();

/** A unicycle moves along its heading, forwards or back. */
export function checkSlip(
  { vehicle, pieces, track }: Subject,
  robot: number,
  findings: Findings,
): void {
  if (vehicle.model !== "unicycle") return;
  pieces.forEach(({ duration, x, y, yaw }, index) => {
    curve.setLevelVelocity(x, y, yaw, duration);
    if (minimum.search(curve, slip, -MAX_SLIP - TOLERANCE)) return;
    const claim = { rule: "slip" as const, robots: [robot], limit: MAX_SLIP };
    findings.addPeak(claim, minimum, track.endOf(index), track.endOf(index + 1));
  });
}
