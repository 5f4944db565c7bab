// The vehicle's end of the mission protocol.
import type { Message, Outgoing } from "../../../mavlink/messages.ts";
import type { Item } from "../protocol/items.ts";
import {
  FRAME,
  LIST,
  LIST_RESULT,
  MOST_FENCE_ITEMS,
  MOST_MISSION_ITEMS,
} from "../protocol/numbers.ts";

export type Transfer = Message<
  | "MISSION_ACK"
  | "MISSION_COUNT"
  | "MISSION_ITEM_INT"
  | "MISSION_REQUEST_LIST"
  | "MISSION_REQUEST_INT"
>;

export interface List {
  items: Item[];
  checksum: number;
}

export interface Voice {
  /** To whoever spoke last. */
  answer(message: Outgoing): void;
  complain(text: string): void;
}

/** Seconds between repeats of a request, and of silence after which an upload is given up. */
const [REPEAT, PATIENCE] = [0.26, 5];
/** The commands that PX4 takes with a position, and those that it takes with none. */
const PLACED = new Set([16, 17, 19, 21, 22, 31, 84, 85, 195, 5000, 5001, 5002, 5003, 5004, 5100]);
const UNPLACED = new Set([20, 93, 112, 114, 177, 178, 179, 189, 197, 203, 205, 206, 2000, 2001]);
/** As PX4 gives back each frame that has a position. */
const STORED_FRAME = new Map<number, number>([
  [FRAME.global, FRAME.globalInteger],
  [FRAME.globalInteger, FRAME.globalInteger],
  [FRAME.aboveHome, FRAME.aboveHomeInteger],
  [FRAME.aboveHomeInteger, FRAME.aboveHomeInteger],
]);

export class Store {
  /** By `LIST`. Each is replaced, never changed. */
  readonly lists: List[] = Object.keys(LIST).map(() => ({ items: [], checksum: 0 }));
  private readonly voice: Voice;
  private upload: (List & { type: number; count: number }) | undefined;
  /** It has been asked for a list, and awaits the acknowledgement. */
  private isSending = false;
  private heard = 0;
  private asked = 0;
  /** Until it has had an item in integers, it asks in the old way. */
  private knowsIntegers = false;

  constructor(voice: Voice) {
    this.voice = voice;
  }

  hear(message: Transfer, now: number): void {
    const { missionType } = message;
    const list: List | undefined = this.lists[missionType];
    if (!list) return this.acknowledge(missionType, LIST_RESULT.unsupported);
    const { items, checksum } = list;
    if (!this.upload && message.kind.startsWith("MISSION_REQUEST")) this.heard = now;
    if (message.kind === "MISSION_ACK") this.isSending = false;
    else if (message.kind === "MISSION_COUNT") this.begin(message, now);
    else if (message.kind === "MISSION_ITEM_INT") this.take(message, now);
    else if (this.upload) this.voice.complain("IGN REQUEST LIST: Busy\t");
    else if (message.kind === "MISSION_REQUEST_LIST") {
      const count = items.length;
      this.isSending = true;
      this.voice.answer({ kind: "MISSION_COUNT", count, missionType, opaqueId: checksum });
    } else if (message.seq < items.length) {
      const { seq } = message;
      const current = Number(missionType === LIST.mission && seq === 0);
      const kind = "MISSION_ITEM_INT";
      this.voice.answer({ ...items[seq], kind, seq, current, autocontinue: 1, missionType });
    } else this.acknowledge(missionType, LIST_RESULT.error);
  }

  step(now: number): void {
    if (!this.upload && !this.isSending) return;
    if (now - this.heard > PATIENCE) {
      [this.upload, this.isSending] = [undefined, false];
      this.voice.complain("Operation timeout\t");
    } else if (this.upload && now - this.asked >= REPEAT) this.request(now);
  }

  private begin({ count, missionType: type }: Message<"MISSION_COUNT">, now: number): void {
    if (this.isSending) {
      this.voice.complain("WPM: IGN MISSION_COUNT: Busy\t");
      return this.acknowledge(type, LIST_RESULT.error);
    }
    this.heard = now;
    if (this.upload?.items.length) {
      this.voice.complain("WPM: REJ. CMD: Busy\t");
      return this.acknowledge(type, LIST_RESULT.error);
    }
    if (count > (type === LIST.fence ? MOST_FENCE_ITEMS : MOST_MISSION_ITEMS))
      return this.acknowledge(type, LIST_RESULT.noSpace);
    this.upload ??= { type, count, items: [], checksum: 0 };
    this.request(now);
  }

  private take(item: Message<"MISSION_ITEM_INT">, now: number): void {
    const { upload } = this;
    this.knowsIntegers = true;
    if (!upload) {
      // The last item again means that its acknowledgement was lost.
      const isLast = item.seq === this.lists[item.missionType].items.length - 1;
      if (!isLast) this.voice.complain("IGN MISSION_ITEM: No transfer\t");
      return this.acknowledge(item.missionType, isLast ? LIST_RESULT.accepted : LIST_RESULT.error);
    }
    this.heard = now;
    if (item.missionType !== upload.type || item.seq !== upload.items.length) return;
    const fault = faultOf(item);
    if (fault !== undefined) {
      this.upload = undefined;
      this.voice.complain("IGN MISSION_ITEM: Invalid item\t");
      return this.acknowledge(upload.type, fault);
    }
    upload.items.push({ ...item, frame: STORED_FRAME.get(item.frame) ?? item.frame });
    upload.checksum = checksumOf(item, upload.checksum);
    this.request(now);
  }

  /** Asks for the next item, or keeps the list if it is whole. */
  private request(now: number): void {
    const { type: missionType, count, items, checksum } = this.upload!;
    this.asked = now;
    if (items.length < count) {
      const kind = this.knowsIntegers ? "MISSION_REQUEST_INT" : "MISSION_REQUEST";
      return this.voice.answer({ kind, seq: items.length, missionType });
    }
    // A list that it has already is not taken again, so it is neither judged nor rewound.
    if (checksum !== this.lists[missionType].checksum)
      this.lists[missionType] = { items, checksum };
    this.upload = undefined;
    this.acknowledge(missionType, LIST_RESULT.accepted);
  }

  private acknowledge(missionType: number, type: number): void {
    const opaqueId = type === LIST_RESULT.accepted ? this.lists[missionType].checksum : 0;
    this.voice.answer({ kind: "MISSION_ACK", type, missionType, opaqueId });
  }
}

function faultOf({ frame, command }: Item): number | undefined {
  if (frame !== FRAME.none && !STORED_FRAME.has(frame)) return LIST_RESULT.unsupportedFrame;
  return (frame === FRAME.none ? UNPLACED : PLACED).has(command)
    ? undefined
    : LIST_RESULT.unsupported;
}

/** CRC-32 with no inversion, carried on from item to item. */
function checksumOf(item: Message<"MISSION_ITEM_INT">, before: number): number {
  const view = new DataView(new ArrayBuffer(32));
  view.setUint8(0, item.frame);
  view.setUint16(1, item.command, true);
  view.setUint8(3, item.autocontinue);
  [item.param1, item.param2, item.param3, item.param4].forEach((value, at) =>
    view.setFloat32(4 + 4 * at, value, true),
  );
  view.setInt32(20, item.x, true);
  view.setInt32(24, item.y, true);
  view.setFloat32(28, item.z, true);
  let sum = before;
  for (const byte of new Uint8Array(view.buffer)) {
    sum ^= byte;
    for (let bit = 0; bit < 8; bit++) sum = (sum >>> 1) ^ (sum & 1 ? 0xedb88320 : 0);
  }
  return sum >>> 0;
}
