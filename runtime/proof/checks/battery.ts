import { flies } from "../../../compiler/ir/vehicle.ts";
import type { Findings } from "../findings.ts";
import { peakRates } from "../rates.ts";
import type { Subject } from "../subject.ts";
import { type Slack, TOLERANCE } from "../tolerance.ts";

/**
 * A flier spends its battery while it is off the floor, and a ground robot until it last moves.
 * `reserve` is the fraction left when the failsafe acts. With no `floor`, a flier never lands.
 */
export function checkBattery(
  subject: Subject,
  robot: number,
  { reserve, slack, floor }: { reserve: number; slack: Slack; floor: boolean },
  findings: Findings,
): void {
  const { vehicle, pieces, track } = subject;
  const limit = Math.max(0, vehicle.endurance * (1 - reserve));
  if (track.end <= limit) return;
  const lastMoving = flies(vehicle) ? -1 : lastMovingPiece(subject, slack);
  const spends = (index: number): boolean =>
    flies(vehicle)
      ? !floor || track.boxes[6 * (index + 1) + 5] > slack.position
      : index <= lastMoving;

  let spent = 0;
  let emptied: { index: number; share: number } | undefined;
  pieces.forEach(({ duration }, index) => {
    if (!spends(index)) return;
    if (!(spent + duration <= limit + TOLERANCE)) {
      emptied ??= { index, share: Math.max(0, limit - spent) / duration };
    }
    spent += duration;
  });
  if (!emptied) return;
  const [from, to] = [track.endOf(emptied.index), track.endOf(emptied.index + 1)];
  findings.add({ rule: "battery", robots: [robot], limit }, spent, from, to, emptied.share);
}

/** A creep too slow to count as a speed is still motion, once it has gone some way. */
function lastMovingPiece({ pieces }: Subject, slack: Slack): number {
  let [way, turn] = [0, 0];
  return pieces.findLastIndex((piece) => {
    const { speed, turnRate } = peakRates([piece]);
    way += speed * piece.duration;
    turn += turnRate * piece.duration;
    return (
      speed > slack.velocity || turnRate > slack.yaw || way > slack.position || turn > slack.yaw
    );
  });
}
