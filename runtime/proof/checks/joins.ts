import type { Piece } from "../../../compiler/ir/piece.ts";
import { distance, norm, wrapAngle } from "../../geometry/vector.ts";
import { positionAt } from "../../trajectory/pieces.ts";
import { evaluate } from "../../trajectory/polynomial.ts";
import type { Findings, Rule } from "../findings.ts";
import type { Subject } from "../subject.ts";
import { type Slack, SLACKS_IN_ALL } from "../tolerance.ts";

const JOINS: readonly {
  rule: Rule;
  part: keyof Slack;
  gap: (before: Piece, after: Piece) => number;
}[] = [
  { rule: "positionJump", part: "position", gap: (before, after) => gapIn(before, after, 0) },
  { rule: "velocityJump", part: "velocity", gap: (before, after) => gapIn(before, after, 1) },
  {
    rule: "yawJump",
    part: "yaw",
    gap: ({ yaw, duration }, after) => Math.abs(wrapAngle(after.yaw[0] - evaluate(yaw, duration))),
  },
];

function gapIn(before: Piece, after: Piece, derivative: number): number {
  const end = before.duration;
  const x = evaluate(before.x, end, derivative) - (after.x[derivative] ?? 0);
  const y = evaluate(before.y, end, derivative) - (after.y[derivative] ?? 0);
  const z = evaluate(before.z, end, derivative) - (after.z[derivative] ?? 0);
  return Math.sqrt(x * x + y * y + z * z);
}

/** Each piece begins as the last one ended. */
export function checkJoins(
  { pieces, track }: Subject,
  robot: number,
  slack: Slack,
  findings: Findings,
): void {
  const faulted = new Set<number>();
  for (const { rule, part, gap } of JOINS) {
    const limit = slack[part];
    // The sum of the jumps within about a second.
    let recent = 0;
    for (let index = 1; index < pieces.length; index++) {
      const jump = gap(pieces[index - 1], pieces[index]);
      recent = recent / (1 + pieces[index - 1].duration) + jump;
      if (jump <= limit && recent <= SLACKS_IN_ALL * limit) continue;
      if (!faulted.has(index)) {
        const [from, to] = [track.endOf(index), track.endOf(index + 1)];
        findings.add({ rule, robots: [robot], limit }, jump > limit ? jump : recent, from, to, 0);
      }
      faulted.add(index);
      recent = 0;
    }
  }
}

export function checkStart(
  { pieces: [first], start }: Subject,
  robot: number,
  slack: Slack,
  findings: Findings,
): void {
  if (!start) return;
  const away = distance(positionAt(first, 0), start.position);
  const turned = Math.abs(wrapAngle(first.yaw[0] - start.heading));
  if (!(away <= slack.position)) {
    findings.add({ rule: "startPosition", robots: [robot], limit: slack.position }, away, 0, 0, 0);
  } else if (!(turned <= slack.yaw)) {
    findings.add({ rule: "startHeading", robots: [robot], limit: slack.yaw }, turned, 0, 0, 0);
  }
}

/** A robot stands still before its pieces and after, so they begin and end at rest. */
export function checkRest(
  { pieces, track }: Subject,
  robot: number,
  slack: Slack,
  findings: Findings,
): void {
  const claim = { robots: [robot], limit: slack.velocity };
  const last = pieces[pieces.length - 1];
  const initial = norm(positionAt(pieces[0], 0, 1));
  const final = norm(positionAt(last, last.duration, 1));
  if (!(initial <= claim.limit)) {
    findings.add({ ...claim, rule: "movingStart" }, initial, 0, track.endOf(1), 0);
  }
  if (!(final <= claim.limit)) {
    findings.add({ ...claim, rule: "movingEnd" }, final, track.end - last.duration, track.end, 1);
  }
}
