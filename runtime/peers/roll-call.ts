// How the processes get from their starts to flying, all or none.
import { counted, formatList, formatTime } from "../../compiler/ir/format.ts";
import { RobotFault } from "../drivers/checklist.ts";
import type { Check } from "../drivers/live.ts";
import { allowancesOf } from "../drivers/sim/conditions.ts";
import { TICK } from "../executor/model.ts";
import { type Allowances, worstOf } from "../guard/contract.ts";
import type { Rejection } from "./exchange.ts";
import type { Party } from "./party.ts";
import { STAGE } from "./report.ts";

/** Seconds: in which every process must have been started and checked, and that one may then be silent. */
const [GATHERING, SILENCE] = [120, 5];
/** The share of reports that must get through, and the seconds that a round trip may take. */
const [LEAST_QUALITY, SLOWEST] = [0.5, 0.5];
const REASONS: Record<Rejection, string> = {
  unsigned: "not signed with this key",
  "other mission": "of another mission, seed or version of Skein",
  replayed: "stale, or of another run",
};

/**
 * Waits until every peer has passed its own checks. `own` are the allowances of this robot's link.
 * Gives a line for each peer, and the allowances of the whole flight, which are the same for all.
 */
export async function callRoll(
  party: Party,
  own: Allowances,
  isCalledOff: () => boolean,
): Promise<{ checks: Check[]; allowances: Allowances }> {
  const { peers, clock, report } = party;
  const end = clock.now() + GATHERING;
  const waitFor = async (isSo: (robot: number) => boolean): Promise<void> => {
    while (!peers.every(isSo) && clock.now() < end && !isCalledOff()) await party.pause();
  };
  await waitFor((robot) => party.contactOf(robot)?.isMeasured ?? false);
  if (
    peers.every((robot) => linkFault(party, robot) === undefined) &&
    !party.contactOf(party.own)
  ) {
    report.allowances = worstOf([own, allowancesFound(party)]);
    report.stage = STAGE.checked;
    await waitFor((robot) => party.contactOf(robot)!.report.stage >= STAGE.checked);
  }
  party.exchange.isSettled = true;
  const checks = peers.map((robot) => judge(party, robot));
  if (party.contactOf(party.own)) {
    const detail = "another process flies this robot too: give each its own `--as`";
    checks.push({ robot: party.own, name: "peer", passed: false, detail });
  }
  const others = peers.flatMap((robot) => party.contactOf(robot)?.report.allowances ?? []);
  return { checks, allowances: worstOf([report.allowances ?? own, ...others]) };
}

/** Comes to a stage, and waits for the others. Rejects with a `RobotFault` if one will not come. */
export async function reach(
  party: Party,
  stage: number,
  isCalledOff: () => boolean,
): Promise<void> {
  party.report.stage = stage;
  for (; !isCalledOff(); await party.pause()) {
    const late = party.peers.filter((robot) => party.contactOf(robot)!.report.stage < stage);
    if (late.length === 0) return;
    for (const robot of late) {
      const { isGone, ending = "it was stopped" } = party.contactOf(robot)!.report;
      if (isGone)
        throw new RobotFault(`${party.nameOf(robot)} has called the flight off: ${ending}`);
      if (party.silenceOf(robot) > SILENCE)
        throw new RobotFault(`${party.nameOf(robot)} has fallen silent`);
    }
  }
  throw new RobotFault("the flight was called off");
}

/** A few seconds show the loss only roughly, so more is allowed for than was seen. */
function allowancesFound(party: Party): Allowances {
  const contacts = party.peers.map((robot) => party.contactOf(robot)!);
  const [sent, lost] = (["sent", "lost"] as const).map((name) =>
    contacts.reduce((sum, { tally }) => sum + tally[name], 0),
  );
  const latency = Math.max(TICK, ...contacts.map(({ roundTrip }) => roundTrip));
  const loss = Math.min(1, (lost + Math.sqrt(lost) + 2) / (sent || Infinity));
  return allowancesOf({ latency, noise: 0, loss });
}

function describeLink(party: Party, robot: number): string {
  const { quality, roundTrip } = party.contactOf(robot)!;
  return `${Math.round(100 * quality)} % of its reports arrive, round trip ${Math.round(1000 * roundTrip)} ms`;
}

function linkFault(party: Party, robot: number): string | undefined {
  const contact = party.contactOf(robot);
  if (contact?.isMeasured) {
    const isGood = contact.quality >= LEAST_QUALITY && contact.roundTrip <= SLOWEST;
    return isGood
      ? undefined
      : `${describeLink(party, robot)}: move nearer, or use a better network`;
  }
  const ignored = Array.from(
    party.exchange.rejected,
    ([reason, count]) => `${counted(count, "message")} ${REASONS[reason]}`,
  );
  const advice =
    ignored.length > 0
      ? `ignored: ${formatList(ignored)}`
      : "start it, and check `--peers` on both";
  return `${contact ? "hardly" : "not"} heard in ${formatTime(GATHERING)}; ${advice}`;
}

function judge(party: Party, robot: number): Check {
  const theirs = party.contactOf(robot)?.report;
  const isWaitedFor = party.report.stage >= STAGE.checked || theirs?.isGone;
  const isUnfit = theirs && theirs.stage < STAGE.checked && isWaitedFor;
  const fault = isUnfit
    ? `it has not passed its own checks${theirs.ending ? `: ${theirs.ending}` : ""}`
    : linkFault(party, robot);
  return { robot, name: "peer", passed: !fault, detail: fault ?? describeLink(party, robot) };
}
