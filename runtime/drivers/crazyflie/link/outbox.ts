// What waits for a drone's turn on the dongle.
import { channelOf, PORT, portOf, startsWith } from "../protocol/packet.ts";

const POLL = Uint8Array.of(0xff);
/**
 * Seconds after which a packet is dropped unsent. An order to fly that arrives late does harm, and
 * the driver repeats whatever it still wants.
 */
const [ORDER_LIFE, LIFE] = [0.1, 1];

interface Letter {
  packet: Uint8Array;
  expires: number;
}

export class Outbox {
  private letters: Letter[] = [];
  /** It was sent and not acknowledged, so the drone may or may not have it. */
  private current: Letter | undefined;

  get isEmpty(): boolean {
    return this.letters.length === 0 && (this.current?.packet ?? POLL) === POLL;
  }

  /** A packet takes the place of any that it makes needless, but always goes last. */
  add(packet: Uint8Array, now: number, deadline = Infinity): void {
    if (deadline < Infinity) this.dropSetpoints();
    const port = portOf(packet);
    const isOrder = port >= PORT.localization && port <= PORT.highLevel;
    this.letters = this.letters.filter(
      (letter) => letter.expires > now && !supersedes(packet, letter.packet),
    );
    this.letters.push({ packet, expires: Math.min(deadline, now + (isOrder ? ORDER_LIFE : LIFE)) });
  }

  /**
   * The packet to send. If only its acknowledgement was lost, the drone will discard the next as a
   * repeat: so an unacknowledged one gives way only to what can be spared.
   */
  next(now: number): Uint8Array {
    while (this.letters.length > 0 && this.letters[0].expires <= now) this.letters.shift();
    const { current, letters } = this;
    if (!current || (letters.length > 0 && supersedes(letters[0].packet, current.packet))) {
      this.current = letters.shift() ?? { packet: POLL, expires: Infinity };
    } else if (current.expires <= now) this.current = { packet: POLL, expires: Infinity };
    return this.current!.packet;
  }

  /** For the start of a trajectory, which they would delay, or stop if they came after it. */
  dropSetpoints(): void {
    for (const letter of [...this.letters, this.current]) {
      if (letter && isSetpoint(letter.packet)) letter.expires = -Infinity;
    }
  }

  acknowledge(): void {
    this.current = undefined;
  }
}

function isSetpoint(packet: Uint8Array): boolean {
  return portOf(packet) === PORT.setpoint && channelOf(packet) === 0;
}

/** Setpoints and a tracker's fixes go stale. Of anything else, only a copy is needless. */
function supersedes(newer: Uint8Array, older: Uint8Array): boolean {
  if (newer[0] !== older[0] || newer.length !== older.length) return false;
  return isSetpoint(newer) || portOf(newer) === PORT.localization || startsWith(newer, older);
}
