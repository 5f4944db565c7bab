// The ground's end of the mission protocol, for missions and fences alike.
import { counted } from "../../../../compiler/ir/format.ts";
import type { Message, Outgoing } from "../../../mavlink/messages.ts";
import { RobotFault } from "../../checklist.ts";
import { isSameItem, type Item } from "../protocol/items.ts";
import { LIST, LIST_RESULT } from "../protocol/numbers.ts";
import type { Session } from "./session.ts";

type ListName = keyof typeof LIST;

const ATTEMPTS = 3;
/** Seconds of silence after which PX4 gives up a transfer, and so will begin another. */
const GIVES_UP = 5.5;
const REFUSALS = new Map<number, string>([
  [LIST_RESULT.unsupportedFrame, "an item's frame is unsupported"],
  [LIST_RESULT.unsupported, "an item is unsupported"],
  [LIST_RESULT.noSpace, "it has no room for so many items"],
]);

/** A transfer broke off, and another may do better. */
class Broken extends Error {
  override name = "Broken";
}

/** Uploads a list, reads it back, and gives the vehicle's checksum of it. Rejects with a `RobotFault`. */
export async function store(
  session: Session,
  list: ListName,
  items: readonly Item[],
): Promise<number> {
  const began = session.clock.now();
  for (let attempt = 1; ; attempt++) {
    try {
      await upload(session, list, items);
      return await compare(session, list, items);
    } catch (error) {
      if (!(error instanceof Broken)) throw error;
      if (attempt === ATTEMPTS) throw new RobotFault(error.message + session.words.quote(began));
      await session.until(() => false, GIVES_UP);
    }
  }
}

async function upload(session: Session, list: ListName, items: readonly Item[]): Promise<void> {
  const missionType = LIST[list];
  const kept = `so it keeps the ${list} that it had`;
  // -1 stands for the count. A request for anything else is stale, and the last is sent again anyway.
  for (let seq = -1; ; seq++) {
    const current = Number(list === "mission" && seq === 0);
    const sent: Outgoing =
      seq < 0
        ? { kind: "MISSION_COUNT", count: items.length, missionType }
        : { ...items[seq], kind: "MISSION_ITEM_INT", seq, current, autocontinue: 1, missionType };
    const isLast = seq === items.length - 1;
    const answer = await session.ask(
      () => sent,
      (message) => {
        if (!("missionType" in message) || message.missionType !== missionType) return false;
        if (message.kind === "MISSION_ACK")
          return (isLast || message.type !== LIST_RESULT.accepted) && message.type;
        // The first request after a start is of the old kind.
        const isRequest =
          message.kind === "MISSION_REQUEST" || message.kind === "MISSION_REQUEST_INT";
        return isRequest && message.seq === seq + 1 && "next";
      },
    );
    if (answer === "next") continue;
    if (answer === LIST_RESULT.accepted) return;
    const place = `after ${Math.max(0, seq)} of ${counted(items.length, "item")}`;
    if (answer === undefined && isLast) throw new Broken(`it does not say that it has the ${list}`);
    if (answer === undefined) throw new Broken(`the upload broke off ${place}, ${kept}`);
    const reason = REFUSALS.get(answer);
    if (reason) throw new RobotFault(`it refuses the ${list} ${place} (${reason}), ${kept}`);
    throw new Broken(`it ends the upload ${place} with error ${answer}, ${kept}`);
  }
}

async function compare(session: Session, list: ListName, items: readonly Item[]): Promise<number> {
  const missionType = LIST[list];
  const read = async <Found>(
    request: Outgoing,
    pick: (message: Message) => Found | false,
  ): Promise<Found> => {
    const found = await session.ask(
      () => request,
      (message) => "missionType" in message && message.missionType === missionType && pick(message),
    );
    if (found === undefined)
      throw new Broken(`it has taken the ${list}, but does not give it back`);
    return found;
  };
  const { count, opaqueId } = await read(
    { kind: "MISSION_REQUEST_LIST", missionType },
    (message) => message.kind === "MISSION_COUNT" && message,
  );
  let fault = count === items.length ? undefined : `it has ${counted(count, "item")}`;
  for (let seq = 0; seq < count && !fault; seq++) {
    const item = await read(
      { kind: "MISSION_REQUEST_INT", seq, missionType },
      (message) => message.kind === "MISSION_ITEM_INT" && message.seq === seq && message,
    );
    if (!isSameItem(items[seq], item)) fault = `item ${seq + 1} differs`;
  }
  // PX4 is busy until it has this, even after an empty list.
  session.send({ kind: "MISSION_ACK", type: LIST_RESULT.accepted, missionType });
  if (fault)
    throw new Broken(`the ${list} that it gives back is not the one that was sent: ${fault}`);
  return opaqueId;
}
