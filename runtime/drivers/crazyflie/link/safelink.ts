// Safelink: one alternating bit each way, which makes delivery ordered and exactly once.
import { LINK_BITS, startsWith } from "../protocol/packet.ts";

const GREETING = Uint8Array.of(0xff, 0x05, 0x01);
/** A drone that acknowledges this many greetings and returns none has no safelink. */
const GREETINGS = 10;

export class Safelink {
  private state: "greeting" | "on" | "off" = "greeting";
  private greetings = 0;
  private up = 0;
  private down = 0;

  /** Until this is false, `wrap` gives a greeting in place of the packet. */
  get isGreeting(): boolean {
    return this.state === "greeting";
  }

  wrap(packet: Uint8Array): Uint8Array {
    if (this.state !== "on") return this.isGreeting ? GREETING : packet;
    const header = (packet[0] & ~LINK_BITS) | (this.up << 3) | (this.down << 2);
    return Uint8Array.of(header, ...packet.subarray(1));
  }

  /** Takes an acknowledgement. Gives the packet in it, unless that is a repeat or a filler. */
  unwrap(payload: Uint8Array): Uint8Array | undefined {
    if (this.isGreeting) {
      if (payload.length === GREETING.length && startsWith(payload, GREETING)) this.state = "on";
      else if (++this.greetings >= GREETINGS) this.state = "off";
      return undefined;
    }
    this.up ^= 1;
    if (payload.length === 0) return undefined;
    if (this.state === "on" && ((payload[0] >> 2) & 1) !== this.down) return undefined;
    this.down ^= 1;
    return (payload[0] | LINK_BITS) === 0xff ? undefined : payload;
  }
}
