// Arming, modes and failsafes, with PX4's refusals in PX4's words.
import type { Message } from "../../../mavlink/messages.ts";
import { isFlownByHand, type Mode, modeOf } from "../protocol/modes.ts";
import { COMMAND, FORCE, FRAME, LIST, LOSS_ACTIONS, RESULT } from "../protocol/numbers.ts";
import { type Aim, aimAt, FREE } from "./airframe.ts";
import { type Geofence, geofenceOf } from "./geofence.ts";
import { type Craft, type Manoeuvre, Navigator } from "./navigator.ts";
import type { List, Store } from "./store.ts";

export interface Fittings extends Craft {
  store: Store;
  complain(text: string): void;
  /** Tells the emulator's user of a failsafe. */
  report(message: string): void;
}

/** Seconds from switching on to being fit to arm. */
export const BOOT = 3;
/** By `GF_ACTION`. */
const FENCE_ACTIONS = [undefined, undefined, "hold", "return", "terminate", "land"] as const;

export class Commander {
  readonly navigator: Navigator;
  isArmed = false;
  /** A fault that no check lets past. */
  isUnhealthy = false;
  /** Its kill switch is on. It stays armed and in its mode, with its motors off. */
  isKilled = false;
  /** Someone holds its sticks. */
  hasPilot = false;
  /** What a failsafe has put in place of the mode that was asked for. */
  failsafe: Mode | "disarm" | undefined;
  private readonly craft: Fittings;
  private wanted: Mode = "hold";
  /** The mode that it goes back to after a landing. */
  private resumed: Mode = "hold";
  private now = 0;
  private stream = { aim: aimAt(FREE), time: -Infinity };
  private manoeuvre: { mode: Mode; routine: Manoeuvre } | undefined;
  private takeoffHeight = NaN;
  private hasFlown = false;
  /** When it was armed, or was last in the air. */
  private active = 0;
  private breach: Mode | undefined;
  private fence: Geofence = () => true;
  private judged: List[] = [];
  private isMissionValid = false;

  constructor(craft: Fittings) {
    this.craft = craft;
    this.navigator = new Navigator(craft);
  }

  get mode(): Mode {
    return this.failsafe === "disarm" ? this.wanted : (this.failsafe ?? this.wanted);
  }

  get canArm(): boolean {
    const isFit = this.now >= BOOT && !this.isUnhealthy && !this.craft.airframe.isWrecked;
    return isFit && this.canRun(this.wanted);
  }

  get hasStreamed(): boolean {
    return this.stream.time > -Infinity;
  }

  follow(aim: Aim): void {
    if (this.craft.parameters.MAV_FWDEXTSP) this.stream = { aim, time: this.now };
  }

  /** Gives the result, or nothing if the command is not one of its own. */
  obey({ command, param1, param2, param3, param7 }: Message<"COMMAND_LONG">): number | undefined {
    switch (command) {
      case COMMAND.setMode: {
        const mode = modeOf((param2 << 16) | (param3 << 24));
        return mode ? this.choose(mode) : RESULT.accepted;
      }
      case COMMAND.arm:
        return param1 === 1 ? this.arm("external command") : this.askToDisarm(param2 === FORCE);
      case COMMAND.land:
        this.craft.say("Landing at current position\t");
        return this.choose("land");
      case COMMAND.takeoff: {
        const { position, place } = this.craft.estimator;
        this.takeoffHeight = param7 - place.altitude + position[2];
        return this.choose("takeoff");
      }
      case COMMAND.startMission:
        if (this.isMissionValid) return this.choose("mission") || this.arm("mission start");
        this.craft.complain("Mission start denied! No valid mission\t");
        return RESULT.denied;
      default:
        return undefined;
    }
  }

  /** While it is disarmed, any mode is taken, and it is the arming that fails. */
  choose(mode: Mode): number {
    if (this.isArmed && !this.canRun(mode)) {
      const name = mode[0].toUpperCase() + mode.slice(1);
      this.craft.complain(`Switching to ${name} is currently not available\t`);
      return RESULT.rejected;
    }
    [this.wanted, this.breach] = [mode, undefined];
    return RESULT.accepted;
  }

  /** What the motors are to do next, if they run. `now` is in seconds since it was switched on. */
  step(seconds: number, now: number): Aim | undefined {
    this.now = now;
    this.judgeLists();
    if (this.isArmed) this.watchGround();
    this.watchFailsafes();
    const { mode } = this;
    if (!this.isArmed || mode === "terminate" || mode === "offboard") {
      this.manoeuvre = this.navigator.phase = undefined;
      return this.isArmed && mode === "offboard" ? this.stream.aim : undefined;
    }
    if (this.manoeuvre?.mode !== mode) {
      this.navigator.phase = undefined;
      this.manoeuvre = { mode, routine: this.routineOf(mode) };
    }
    return this.manoeuvre.routine.next(seconds).value!;
  }

  private *routineOf(mode: Mode): Manoeuvre {
    const { navigator, craft } = this;
    if (mode === "land") yield* navigator.land();
    else if (mode === "return") yield* navigator.returnHome();
    else if (mode === "mission") yield* navigator.fly(craft.store.lists[LIST.mission].items);
    else if (isFlownByHand(mode) && !this.hasPilot) yield* navigator.sink();
    else if (mode === "takeoff") {
      yield* navigator.takeOff(this.takeoffHeight);
      this.wanted = "hold";
    }
    yield* navigator.hold();
  }

  private canRun(mode: Mode): boolean {
    const { estimator, parameters } = this.craft;
    if (!estimator.isValid) return isFlownByHand(mode) && mode !== "position";
    if (mode === "offboard") return this.now - this.stream.time < parameters.COM_OF_LOSS_T;
    return mode === "mission" ? this.isMissionValid : mode !== "land" || this.isArmed;
  }

  private arm(cause: string): number {
    if (this.isArmed) return RESULT.accepted;
    if (!this.canArm) {
      this.craft.complain("Arming denied: Resolve system health failures first\t");
      return RESULT.rejected;
    }
    [this.isArmed, this.hasFlown, this.active] = [true, false, this.now];
    this.navigator.home = this.craft.estimator.position;
    this.craft.say(`Armed by ${cause}\t`);
    return RESULT.accepted;
  }

  private askToDisarm(isForced: boolean): number {
    if (this.isArmed && !isForced && !this.craft.airframe.isLanded) {
      this.craft.complain("Disarming denied: not landed\t");
      return RESULT.rejected;
    }
    if (this.isArmed) this.disarm("external command");
    return RESULT.accepted;
  }

  private disarm(cause: string): void {
    [this.isArmed, this.breach] = [false, undefined];
    if (this.wanted === "land") this.wanted = this.resumed;
    this.craft.say(`Disarmed by ${cause}\t`);
  }

  private watchGround(): void {
    const { airframe, parameters } = this.craft;
    if (this.wanted !== "land" && this.wanted !== "takeoff") this.resumed = this.wanted;
    if (!airframe.isLanded) [this.hasFlown, this.active] = [true, this.now];
    const patience = this.hasFlown ? parameters.COM_DISARM_LAND : parameters.COM_DISARM_PRFLT;
    if (patience > 0 && this.now - this.active > patience)
      this.disarm(this.hasFlown ? "landing" : "auto preflight disarming");
  }

  /** A lost stream's failsafe ends by itself once setpoints come again. A fence's does not. */
  private watchFailsafes(): void {
    const { craft, navigator } = this;
    const { COM_OBL_RC_ACT, GF_ACTION, GF_MAX_HOR_DIST, GF_MAX_VER_DIST } = craft.parameters;
    const { position } = craft.estimator;
    const isTooHigh = GF_MAX_VER_DIST > 0 && position[2] - navigator.home[2] > GF_MAX_VER_DIST;
    const range = Math.hypot(position[0] - navigator.home[0], position[1] - navigator.home[1]);
    const isTooFar = GF_MAX_HOR_DIST > 0 && range > GF_MAX_HOR_DIST;
    const isWatched = this.isArmed && !this.breach && FENCE_ACTIONS[GF_ACTION];
    if (isWatched && (isTooHigh || isTooFar || !this.fence(position))) {
      this.breach = FENCE_ACTIONS[GF_ACTION];
      craft.complain("Geofence: approaching or outside geofence");
    }
    const isStarved = this.isArmed && this.wanted === "offboard" && !this.canRun("offboard");
    const failsafe = this.breach ?? (isStarved ? LOSS_ACTIONS[COM_OBL_RC_ACT] : undefined);
    if (failsafe && !this.failsafe) {
      craft.complain("Failsafe activated\t");
      const cause = this.breach ? "crossed its fence" : "had no setpoints";
      craft.report(`${cause}, so its failsafe took over: ${failsafe}`);
    }
    this.failsafe = failsafe;
    if (failsafe === "disarm") this.disarm("failsafe");
  }

  /** A list that is stored may yet not be flyable. */
  private judgeLists(): void {
    const { craft, navigator } = this;
    const { lists } = craft.store;
    if (lists.every((list, type) => list === this.judged[type])) return;
    if (lists[LIST.mission] !== this.judged[LIST.mission]) navigator.current = 0;
    this.judged = [...lists];
    this.fence = geofenceOf(
      lists[LIST.fence].items,
      (item) => navigator.locate(item),
      navigator.home,
    );
    const { items } = lists[LIST.mission];
    const stray = items.findIndex(
      (item) => item.frame !== FRAME.none && !this.fence(navigator.locate(item)),
    );
    if (stray >= 0) craft.complain(`Geofence violation for waypoint ${stray + 1}\t`);
    this.isMissionValid = items.length > 0 && stray < 0;
  }
}
