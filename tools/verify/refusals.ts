import type { Diagnostic, Span } from "../../compiler/ir/diagnostic.ts";
import { formatLength, formatPoint } from "../../compiler/ir/format.ts";
import { marginOf } from "../../compiler/ir/vehicle.ts";
import type { Obstacle } from "../../compiler/ir/world.ts";
import { groupBreaches } from "../../runtime/proof/causes.ts";
import type { Breach } from "../../runtime/proof/findings.ts";
import { type RateName, RATES, slowingOf } from "../../runtime/proof/rates.ts";
import { adviseDownwash } from "../../runtime/proof/refusals.ts";
import { pieceAt } from "../../runtime/proof/subject.ts";
import { diagnose, placeOf, roundUp } from "../../runtime/proof/wording.ts";
import type { Entrant } from "./timeline.ts";

/** Puts breaches on the rows of their files: one error for each file and rule. */
export function refusalsOf(
  breaches: readonly Breach[],
  entrants: readonly Entrant[],
  obstacles: readonly Obstacle[],
): Diagnostic[] {
  const renamed = breaches.map((breach) => nameEnd(breach, entrants[breach.robots[0]]));
  const fileOf = ({ robots }: Breach): string => entrants[robots[0]].member.path;
  return groupBreaches(renamed, fileOf, (path) => path).map(({ breach, others }) => {
    const [own, other] = breach.robots.map((robot) => entrants[robot]);
    const diagnostic = diagnose(
      breach,
      { subjects: entrants, obstacles },
      rowAt(own, breach),
      others,
    );
    if (other) {
      const message = `${other.name} is then at ${formatPoint(placeOf(other, breach.time))}`;
      diagnostic.related = [{ span: rowAt(other, breach), message }];
    }
    if (!isExcerpt(breach, own)) return { ...diagnostic, hint: advise(breach, own) };
    const hint = "the samples are taken for a part of a flight, and the rest of it is not checked";
    return { ...diagnostic, severity: "warning", hint };
  });
}

/** A jump between a file and the hold beside it is the file's failure to begin, or end, at rest. */
function nameEnd(breach: Breach, entrant: Entrant): Breach {
  if (breach.rule !== "velocityJump") return breach;
  const index = pieceAt(entrant, breach.probe) - entrant.first;
  if (index === 0) return { ...breach, rule: "movingStart" };
  return index === entrant.member.pieces.length ? { ...breach, rule: "movingEnd" } : breach;
}

/** Samples may be cut from a longer flight, so long as no robot is made to stop dead within it. */
function isExcerpt({ rule }: Breach, { member, first, pieces }: Entrant): boolean {
  if (member.kind !== "sampled") return false;
  if (rule === "movingStart") return first === 0;
  return rule === "movingEnd" && first + member.pieces.length === pieces.length;
}

/** The piece's row, or that of the nearer sample. */
function rowAt(entrant: Entrant, { probe }: Breach): Span {
  const { member, first, track } = entrant;
  const isSampled = member.kind === "sampled";
  const piece = pieceAt(entrant, probe);
  const late = isSampled && 2 * probe > track.endOf(piece) + track.endOf(piece + 1);
  const last = member.pieces.length - Number(!isSampled);
  return member.rowOf(Math.min(Math.max(piece - first + Number(late), 0), last));
}

function advise(breach: Breach, { vehicle, member }: Entrant): string {
  const { rule, found, limit, probe } = breach;
  const factor = slowingFor(breach);
  if (factor !== undefined) {
    const noise =
      member.kind === "sampled" ? "; noise or rounding in samples also raises rates" : "";
    return `fly it ${factor} times as slowly, or name another \`--vehicle\`${noise}`;
  }
  const short = formatLength(roundUp(Math.abs(limit - found)));
  switch (rule) {
    case "separation":
      if (probe === 0)
        return "if each file counts from its own start, place them with `--offset` or `--crazyflies`";
      return limit > 2 * marginOf(vehicle)
        ? `keep them ${short} further apart, as \`--separation\` asks`
        : `keep them ${short} further apart: each needs its radius and its tracking error`;
    case "downwash":
      return adviseDownwash(vehicle, vehicle);
    case "clearance":
    case "bounds":
      return "check that the file and the map have one origin: `--offset` moves a file, and `--hover` lifts it";
    case "belowFloor":
    case "lowFlight":
      return "if the file's heights count from a hover point, give that point's height, as in `--hover 1m`";
    case "aboveFloor":
    case "slip":
      return "check that `--vehicle` names the robot that the file is for";
    case "battery":
      return `shorten the flight by ${roundUp(found - limit)} s`;
    case "movingStart":
    case "movingEnd":
      return "a robot holds still before its file begins and after it ends, so the file must begin and end at rest";
    default:
      return "this row does not begin as the one before it ends; if rounding is the cause, write more digits";
  }
}

/** Where the rule that is broken is a rate, how many times as long the flight must take. */
function slowingFor({ rule, found, limit }: Breach): number | undefined {
  if (!(rule in RATES) || !Number.isFinite(found)) return undefined;
  return roundUp(slowingOf(rule as RateName, found, limit));
}
