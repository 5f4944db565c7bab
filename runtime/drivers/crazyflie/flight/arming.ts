// The firmware disarms a drone that sits for 30 s, or for 5 s after a landing, and arming takes time.
import { RobotFault } from "../../checklist.ts";
import type { Drone } from "../drone.ts";
import { shrug } from "../link/session.ts";
import { arm, STATE } from "../protocol/commands.ts";

/** Seconds for which a drone stays armed: from when it can fly, and from when its motors stop. */
const [UNFLOWN, AFTER_LANDING] = [30, 5];
/** Seconds: between requests, for the supervisor to act on one, and before no is taken for an answer. */
const [PERIOD, REACTION, PATIENCE] = [0.05, 0.1, 4];
/** Seconds before a take-off: from which the drone is kept armed, and that arming it afresh needs. */
const [NOTICE, LEAST_NOTICE] = [4, 1];
/** Seconds by which the moment of a disarming is uncertain. */
const DOUBT = 0.6;
/**
 * The first protocol in which disarming is always harmless. Before it, a drone locks if it is
 * disarmed within 2 s of its last thrust, or flies on after being disarmed on the floor.
 */
const DISARMS_FREELY = 9;

export class Arming {
  /** It would not arm when it had to. */
  isRefused = false;
  private readonly drone: Drone;
  private expires = -Infinity;
  private work: Promise<void> | undefined;
  private isWanted = true;

  constructor(drone: Drone) {
    this.drone = drone;
  }

  /** Disarms first where it may, to start the firmware's timer again. The drone is on the floor. */
  async renew(): Promise<void> {
    const { session, version } = this.drone;
    if (version >= DISARMS_FREELY) await session.ask(arm(version, false));
    await this.arm();
  }

  /** Also ends any arming that is under way. The drone is on the floor. */
  async disarm(): Promise<void> {
    this.isWanted = false;
    await this.work;
    if (this.drone.version < DISARMS_FREELY) await this.awaitRest();
    await this.drone.session.ask(arm(this.drone.version, false), 1);
  }

  /** While its motors run. */
  fly(now: number): void {
    this.expires = now + AFTER_LANDING;
  }

  /** While it is parked, or should be leaving the floor. `wait` is the seconds until it is to. */
  keepReady(now: number, wait: number): void {
    const { drone, expires } = this;
    if (this.work || this.isRefused || !this.isWanted || wait > NOTICE) return;
    const lapses = wait >= LEAST_NOTICE && expires < now + wait + DOUBT;
    const canFly = drone.is(STATE.canFly);
    if (canFly && (!lapses || drone.version < DISARMS_FREELY)) return;
    this.work = (canFly ? this.renew() : this.arm())
      .catch((error: unknown) => {
        shrug(error);
        this.isRefused = true;
      })
      .finally(() => (this.work = undefined));
  }

  private async awaitRest(): Promise<void> {
    const { drone } = this;
    const { session, feed } = drone;
    const began = session.clock.now();
    while (feed.status!.measured < began || drone.is(STATE.flying)) {
      if (session.clock.now() > began + PATIENCE) throw new RobotFault("it has not come to rest");
      await session.pause(PERIOD);
    }
  }

  private async arm(): Promise<void> {
    const { drone } = this;
    const { session, feed, version } = drone;
    const began = session.clock.now();
    while (feed.status!.measured < began + REACTION || !drone.is(STATE.canFly)) {
      if (!this.isWanted) return;
      if (session.clock.now() > began + PATIENCE)
        throw new RobotFault(drone.fault ?? "it refuses to arm");
      await session.ask(arm(version, true));
      await session.pause(PERIOD);
    }
    this.expires = began + UNFLOWN;
  }
}
