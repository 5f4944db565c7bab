// A conversation with one robot's agent. It answers each order, so the orders measure the link too.
import type { Clock } from "../../executor/clock.ts";
import type { Link } from "../live.ts";
import { Pings } from "../pings.ts";
import { decodeState, encodeOrder, type Order, type Seal, type State } from "./protocol.ts";

export class Session {
  readonly pings = new Pings();
  /** The latest, and when it was measured. */
  state: (State & { time: number }) | undefined;
  /** The agent has been started again, and so has lost its place. */
  hasRestarted = false;
  /** When it last had an order that it obeyed, and when one was last sent. */
  obeyed = -Infinity;
  sent = -Infinity;
  private readonly link: Link;
  private readonly seal: Seal;
  private readonly clock: Clock;
  private readonly host: string;

  constructor(link: Link, seal: Seal, clock: Clock) {
    [this.link, this.seal, this.clock, this.host] = [link, seal, clock, seal.draw()];
    link.listen((packet) => this.hear(decodeState(packet, seal)));
  }

  /** Gives its serial. */
  send(verb: Order["verb"], values: readonly number[] = []): number {
    const { boot = "0", stamp = 0 } = this.state ?? {};
    const serial = this.pings.send((this.sent = this.clock.now())) + 1;
    this.link.send(encodeOrder({ host: this.host, boot, stamp, serial, verb, values }, this.seal));
    return serial;
  }

  close(): Promise<void> {
    return this.link.close();
  }

  private hear(state: State | undefined): void {
    if (state?.host !== this.host) return;
    const [now, last] = [this.clock.now(), this.state];
    const roundTrip = this.pings.answer(state.answered - 1, now);
    if (roundTrip === undefined || (last && state.answered <= last.answered)) return;
    this.hasRestarted ||= last !== undefined && last.boot !== state.boot;
    this.state = { ...state, time: now - roundTrip / 2 };
    if (state.obeyed === state.answered) this.obeyed = now;
  }
}
