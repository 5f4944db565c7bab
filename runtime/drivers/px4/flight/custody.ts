// Whether a vehicle is still Skein's to fly. Once it is not, it never is again.
import { formatTime } from "../../../../compiler/ir/format.ts";
import type { Telemetry } from "../../../executor/driver.ts";
import { isArmed } from "../link/requests.ts";
import type { Session } from "../link/session.ts";
import { isFlownByHand, modeOf } from "../protocol/modes.ts";
import { LANDED_STATE, SYSTEM_STATUS } from "../protocol/numbers.ts";
import type { Stream } from "./stream.ts";

export type Loss = Required<Pick<Telemetry, "status" | "reason">>;

/** The share of the vehicle's own patience after which its failsafe may be about to act. */
const CAUTION = 0.85;
/** Seconds before a change in which PX4's words are taken to explain it. */
const LATELY = 3;

export class Custody {
  loss: Loss | undefined;
  /** When a heartbeat showed it armed by Skein, for as long as it is to be so. */
  armed: number | undefined;
  private readonly session: Session;
  private readonly stream: Stream;
  private readonly patience: number;

  constructor(session: Session, stream: Stream, lossTime: number) {
    [this.session, this.stream, this.patience] = [session, stream, CAUTION * lossTime];
  }

  get isSilent(): boolean {
    return this.session.silence > this.patience;
  }

  get isLanded(): boolean {
    return this.session.latest.EXTENDED_SYS_STATE?.landedState === LANDED_STATE.ground;
  }

  get hasPilot(): boolean {
    const { customMode, systemStatus } = this.session.latest.HEARTBEAT!;
    const mode = modeOf(customMode);
    return mode !== undefined && isFlownByHand(mode) && systemStatus !== SYSTEM_STATUS.failsafe;
  }

  /** Must be asked before each setpoint. */
  watch(): void {
    if (this.loss) return;
    if (this.isSilent) {
      const silence = formatTime(this.patience);
      return this.giveUp(`nothing heard for ${silence}, so it is left to its failsafe`, "lost");
    }
    const reason = this.armed === undefined ? undefined : this.findChange(this.armed);
    if (reason) this.giveUp(reason + this.session.words.quote(this.session.clock.now() - LATELY));
  }

  giveUp(reason: string, status: Loss["status"] = "failed"): void {
    this.loss ??= { status, reason };
    this.stream.end();
  }

  private findChange(armed: number): string | undefined {
    const { session, stream } = this;
    const { customMode, systemStatus } = session.latest.HEARTBEAT!;
    if (stream.gap > this.patience) {
      return `this computer sent it no setpoint for ${formatTime(stream.gap)}, so it is left to its failsafe`;
    }
    // The text comes at once, and the heartbeat up to a second later.
    const isFailsafe = session.words
      .complaints(armed)
      .some((text) => text.startsWith("Failsafe activated"));
    if (isFailsafe || systemStatus === SYSTEM_STATUS.failsafe) return "its failsafe has taken over";
    if (!isArmed(session)) return this.isLanded ? undefined : "it has disarmed";
    const mode = modeOf(customMode) ?? "another";
    if (mode === "offboard") return undefined;
    return `${this.hasPilot ? "a pilot" : "someone else"} has taken it over, in ${mode} mode`;
  }
}
