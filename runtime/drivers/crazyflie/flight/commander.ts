// The two ways to move a drone, and the way from each to the other.
//
// A streamed setpoint stops the drone's planner, and outranks it until notify-stop. A planner that
// is idle then stops the motors. But the planner takes an order while it is outranked: so the order
// goes first, and notify-stop only once the drone has confirmed it. No loss can open a gap between.
import type { Setpoint } from "../../../executor/driver.ts";
import type { Drone } from "../drone.ts";
import { fullState, notifyStop } from "../protocol/commands.ts";
import type { Request } from "../protocol/packet.ts";

/** Nothing confirms notify-stop. It is repeated, quickly and then slowly, until past the watchdog. */
const [QUICKLY_FOR, SLOW_PERIOD, REPEATED_FOR] = [0.3, 0.15, 2.5];
/** Seconds between the repeats of an order: at least, and at least on a radio. */
const [SOONEST, SOONEST_BY_RADIO] = [0.01, 0.02];
/** Seconds by which the driver's loop may be early. */
const EARLY = 0.002;

export class Commander {
  /** The drone's answer to the order. */
  result: number | undefined;
  private readonly drone: Drone;
  private order: Request<number> | undefined;
  private orderedAt = -Infinity;
  private deadline = Infinity;
  /** Streamed setpoints may have the priority: ours, or those of whoever flew it last. */
  isOutranked = true;
  private yieldedAt: number | undefined;
  private nextPacket = -Infinity;

  constructor(drone: Drone) {
    this.drone = drone;
    drone.session.listen((packet) => (this.result ??= this.order?.read(packet)));
  }

  /** The drone's planner is known to be the one that flies it, or soon will be. */
  get hasYielded(): boolean {
    return !this.isOutranked || this.yieldedAt !== undefined;
  }

  /** An order may still be on its way. */
  get isAwaiting(): boolean {
    return this.order !== undefined && this.result === undefined;
  }

  /** Sends a setpoint if one is due. `aim` is given the middle of the time that it will be followed. */
  stream(now: number, aim: (time: number) => Setpoint): void {
    const { session, rates } = this.drone;
    const isFirst = this.order !== undefined || this.hasYielded;
    [this.order, this.result, this.yieldedAt, this.isOutranked] = [
      undefined,
      undefined,
      undefined,
      true,
    ];
    if (!isFirst && now < this.nextPacket - EARLY) return;
    const period = 1 / rates.setpoints;
    this.nextPacket = now + period;
    session.send(fullState(aim(now + session.transit + period / 2)));
  }

  /** No copy of it leaves after the deadline. `isSent` says that a broadcast carries the first. */
  give(now: number, order: Request<number>, deadline = Infinity, isSent = false): void {
    [this.order, this.result, this.orderedAt, this.deadline] = [order, undefined, now, deadline];
    if (!isSent) this.drone.session.send(order.packet, deadline);
  }

  /** Sends the order again, if its answer is overdue. */
  insist(now: number, period = 0): void {
    const { session } = this.drone;
    const least = Math.max(period, session.link.radio ? SOONEST_BY_RADIO : SOONEST);
    const isOverdue = now >= this.orderedAt + Math.max(least, session.roundTrip(0.9)) - EARLY;
    if (this.isAwaiting && isOverdue && now < this.deadline)
      this.give(now, this.order!, this.deadline);
  }

  /**
   * Lets the planner fly, or stop the motors if it is idle. To be called for as long as it should.
   * `isBlind` says that the order is unconfirmed, and must go first each time.
   */
  yield(now: number, isBlind = false): void {
    if (!this.isOutranked || (this.yieldedAt !== undefined && now < this.nextPacket - EARLY))
      return;
    const { session, rates, feed } = this.drone;
    const elapsed = now - (this.yieldedAt ??= now);
    if (isBlind) this.give(now, this.order!);
    session.send(notifyStop());
    this.nextPacket = now + (elapsed < QUICKLY_FOR ? 1 / rates.setpoints : SLOW_PERIOD);
    this.isOutranked = elapsed < REPEATED_FOR || feed.heard < now - SLOW_PERIOD;
  }
}
