import type { Message } from "../../../mavlink/messages.ts";
import { WARNING } from "../protocol/numbers.ts";

const KEPT = 50;
const QUOTED = 3;

/** What a vehicle has said in STATUSTEXT, with its chunks joined. */
export class Words {
  private readonly said: { id: number; severity: number; text: string; time: number }[] = [];

  add({ id, severity, text, chunkSeq }: Message<"STATUSTEXT">, time: number): void {
    const start = chunkSeq > 0 && this.said.findLast((each) => each.id === id);
    if (start) start.text += text;
    else if (chunkSeq === 0 && this.said.push({ id, severity, text, time }) > KEPT)
      this.said.shift();
  }

  /** Those that tell of trouble, from a time on. */
  complaints(since: number): string[] {
    const grave = this.said.filter(({ severity, time }) => severity <= WARNING && time >= since);
    return [...new Set(grave.map(({ text }) => text.replace(/\p{C}+/gu, " ").trim()))];
  }

  /** To follow a sentence. It is empty if the vehicle has not complained. */
  quote(since: number): string {
    const texts = this.complaints(since).slice(-QUOTED);
    return texts.length === 0 ? "" : `; PX4 says ${texts.map((text) => `"${text}"`).join(", ")}`;
  }
}
