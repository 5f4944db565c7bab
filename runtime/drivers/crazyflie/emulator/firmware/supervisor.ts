import type { Parameters } from "./parameters.ts";
import { SINCE } from "./versions.ts";

type State =
  | "unchecked"
  | "checked"
  | "arming"
  | "ready"
  | "flying"
  | "levelling"
  | "landed"
  | "resetting"
  | "falling"
  | "locked"
  | "crashed";

/** What the supervisor looks at. */
export interface Signs {
  hasThrust: boolean;
  isTumbled: boolean;
  /** Seconds since the newest setpoint. */
  setpointAge: number;
}

const CAN_FLY = new Set<State>(["ready", "flying", "levelling", "landed"]);
/** Seconds without a setpoint, after which it levels out, and after which it gives up. */
const [LEVEL_AFTER, LOCK_AFTER] = [0.5, 2];
/** Seconds: for which it counts as flying after its last thrust, and between two keep-alives. */
const [THRUST_MEMORY, KEEP_ALIVE] = [2, 1];
/** Seconds that brushless motors take to come up to idle. The figure is our estimate. */
const SPIN_UP = 0.4;

/** Says when the motors may run. It makes at most one change of state at each look. */
export class Supervisor {
  state: State = "ready";
  isArmed = true;
  /** Why it last stopped the motors. */
  cause = "it is not armed";
  private isCrashed = false;
  private isTumbled = false;
  private refusesArming = false;
  private isStopRequested = false;
  private entered: number;
  private lastThrust = -Infinity;
  /** The keep-alive watchdog is off until its first packet, and then on for good. */
  private lastKeepAlive = Infinity;
  private readonly armsItself: boolean;
  private readonly parameters: Parameters;
  private readonly version: number;

  constructor(parameters: Parameters, version: number, isBrushless: boolean, now: number) {
    this.parameters = parameters;
    this.version = version;
    this.armsItself = !isBrushless;
    this.entered = now;
    if (isBrushless) [this.state, this.isArmed] = ["checked", false];
  }

  get canFly(): boolean {
    return CAN_FLY.has(this.state);
  }

  /** The low byte of `supervisor.info`. */
  get bits(): number {
    const { state } = this;
    return [
      state === "checked",
      this.isArmed,
      this.armsItself,
      this.canFly,
      state === "flying" || state === "levelling",
      this.isTumbled,
      state === "locked",
      this.isCrashed,
    ].reduce((bits, isSet, place) => bits | (Number(isSet) << place), 0);
  }

  /** Gives whether the request was granted, and whether it is armed. */
  arm(wanted: boolean): [number, number] {
    const isGranted = !wanted || this.isArmed || (this.state === "checked" && !this.refusesArming);
    if (isGranted) this.isArmed = wanted;
    return [Number(isGranted), Number(this.isArmed)];
  }

  /** Gives whether the request was granted, and whether it has recovered. */
  recover(): [number, number] {
    if (!this.isTumbled) this.isCrashed = false;
    return [Number(!this.isCrashed), Number(!this.isCrashed)];
  }

  refuseArming(): void {
    this.refusesArming = true;
    if (this.state === "ready") this.isArmed = false;
  }

  stop(): void {
    this.isStopRequested = true;
  }

  keepAlive(now: number): void {
    this.lastKeepAlive = now;
  }

  look(now: number, signs: Signs): void {
    if (signs.hasThrust) this.lastThrust = now;
    this.isTumbled = signs.isTumbled;
    const next = this.nextState(now, signs);
    if (next === undefined) return;
    [this.state, this.entered] = [next, now];
    if (next === "crashed") [this.isCrashed, this.cause] = [true, "it had tumbled"];
    if (next === "resetting") this.cause = "it was disarmed";
    if (next !== "arming" && !this.canFly) this.isArmed = false;
    if (next === "checked" && this.armsItself) this.arm(true);
  }

  private nextState(now: number, { isTumbled, setpointAge }: Signs): State | undefined {
    const { state, isArmed, parameters, version } = this;
    const isFlying = now - this.lastThrust < THRUST_MEMORY;
    const outstays = (parameter: string): boolean =>
      now - this.entered > parameters.get(parameter) / 1e3;
    if (state === "locked") return undefined;
    if (state === "falling") return "locked";
    if (state === "resetting") return "unchecked";
    // An emergency stop goes unheeded here until the state is left.
    if (state === "landed") {
      const isOver = version < SINCE.landedTimeout || outstays("supervisor.landedTimeout");
      if (isOver || (!isArmed && version >= SINCE.disarmingInFlight)) return "resetting";
      return isFlying ? "flying" : undefined;
    }
    const emergency = this.emergencyOf(now, setpointAge);
    if (emergency !== undefined) {
      this.cause = emergency;
      return "falling";
    }
    switch (state) {
      case "unchecked":
        return isTumbled ? undefined : "checked";
      case "checked":
        if (isTumbled) return "unchecked";
        return isArmed ? "arming" : undefined;
      case "arming":
        if (isTumbled || !isArmed) return "unchecked";
        return this.armsItself || now - this.entered >= SPIN_UP ? "ready" : undefined;
      case "ready": {
        const isBored = version >= SINCE.preflightTimeout && outstays("supervisor.prefltTimeout");
        if (isTumbled || !isArmed || isBored) return "unchecked";
        return isFlying ? "flying" : undefined;
      }
      case "flying":
        if (isTumbled) return "crashed";
        if (!isArmed) return "resetting";
        if (setpointAge > LEVEL_AFTER) return "levelling";
        return isFlying ? undefined : "landed";
      case "levelling":
        return setpointAge > LEVEL_AFTER ? undefined : "flying";
      case "crashed":
        return this.isCrashed || isTumbled ? undefined : "unchecked";
    }
  }

  private emergencyOf(now: number, setpointAge: number): string | undefined {
    const { state } = this;
    if (this.isStopRequested || this.parameters.get("stabilizer.stop")) {
      return "it was sent an emergency stop";
    }
    if (now - this.lastKeepAlive >= KEEP_ALIVE) return `it had no keep-alive for ${KEEP_ALIVE} s`;
    if (state !== "flying" && state !== "levelling") return undefined;
    if (setpointAge > LOCK_AFTER) return `it had no setpoint for ${LOCK_AFTER} s`;
    if (!this.isArmed && this.version < SINCE.disarmingInFlight) {
      return `it was disarmed within ${THRUST_MEMORY} s of its last thrust`;
    }
    if (!this.isTumbled) return undefined;
    if (state === "levelling") return "it tumbled with no setpoint";
    return this.version < SINCE.crashRecovery ? "it tumbled" : undefined;
  }
}
