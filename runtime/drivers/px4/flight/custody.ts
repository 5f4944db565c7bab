// Whether a vehicle is still Skein's to fly. Once it is not, it never is again.
import { formatTime } from "../../../../compiler/ir/format.ts";
import type { Telemetry } from "../../../executor/driver.ts";
import { isArmed } from "../link/requests.ts";
import type { Session } from "../link/session.ts";
import { isFlownByHand, modeOf } from "../protocol/modes.ts";
import { COMMAND, LANDED_STATE, MESSAGE_ID, SYSTEM_STATUS } from "../protocol/numbers.ts";
import type { Stream } from "./stream.ts";

export type Loss = Required<Pick<Telemetry, "status" | "reason">>;

/** The share of the vehicle's own patience after which its failsafe may be about to act. */
const CAUTION = 0.85;
/** Seconds before a change in which PX4's words are taken to explain it. */
const LATELY = 3;
/** Seconds after PX4's words from which its heartbeat is sure to agree, and between requests for one. */
const SETTLING = 0.05;
const FAILSAFE = "its failsafe has taken over";

export class Custody {
  loss: Loss | undefined;
  /** When a heartbeat showed it armed by Skein, for as long as it is to be so. */
  armed: number | undefined;
  private readonly session: Session;
  private readonly stream: Stream;
  private readonly patience: number;
  /** When it spoke of a failsafe that no heartbeat has yet answered for, and when one was last asked for. */
  private alarm: { heard: number; asked: number } | undefined;
  /** What it said of failsafes before this time has proved to be warnings. */
  private cleared = -Infinity;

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
    this.heedAlarm();
    const reason = this.armed === undefined ? undefined : this.findChange();
    if (reason) this.giveUp(reason + this.session.words.quote(this.session.clock.now() - LATELY));
  }

  giveUp(reason: string, status: Loss["status"] = "failed"): void {
    this.loss ??= { status, reason };
    this.stream.end();
  }

  /**
   * PX4 says "Failsafe activated" at once, but also of a mere warning, such as a battery at 15 %. Only
   * a heartbeat tells which it is, and a setpoint would end a real one, so they wait for that.
   */
  private heedAlarm(): void {
    const { session, armed } = this;
    const now = session.clock.now();
    const settled = session.latest.HEARTBEAT!.time - SETTLING;
    if (this.alarm && (settled > this.alarm.heard || armed === undefined)) {
      [this.alarm, this.cleared] = [undefined, settled];
    }
    const said = armed === undefined ? [] : session.words.complaints(Math.max(armed, this.cleared));
    if (said.some((text) => text.startsWith("Failsafe activated"))) {
      this.alarm ??= { heard: now, asked: now };
    }
    this.stream.isHeld = this.alarm !== undefined;
    if (!this.alarm || now - this.alarm.asked <= SETTLING) return;
    this.alarm.asked = now;
    const param1 = MESSAGE_ID.HEARTBEAT;
    session.send({ kind: "COMMAND_LONG", command: COMMAND.requestMessage, param1 });
  }

  private findChange(): string | undefined {
    const { session, stream } = this;
    const { customMode, systemStatus } = session.latest.HEARTBEAT!;
    if (stream.gap > this.patience) {
      if (this.alarm && this.alarm.asked > this.alarm.heard) return FAILSAFE;
      return `this computer sent it no setpoint for ${formatTime(stream.gap)}, so it is left to its failsafe`;
    }
    if (systemStatus === SYSTEM_STATUS.failsafe) return FAILSAFE;
    // It stays armed and in offboard mode, and would chase its setpoints if the switch were let go.
    if (systemStatus === SYSTEM_STATUS.killed)
      return "its kill switch or flight termination has stopped its motors";
    if (!isArmed(session)) return this.isLanded ? undefined : "it has disarmed";
    const mode = modeOf(customMode) ?? "another";
    if (mode === "offboard") return undefined;
    return `${this.hasPilot ? "a pilot" : "someone else"} has taken it over, in ${mode} mode`;
  }
}
