import type { Random } from "../../../../planners/random.ts";
import type { Berth } from "../../../emulation/stand-in.ts";
import type { Body, Order } from "../hardware/body.ts";
import type { Cell } from "../hardware/cell.ts";
import type { Positioning } from "../hardware/positioning.ts";
import { Commander } from "./commander.ts";
import { HighLevel } from "./high-level.ts";
import { Inbox } from "./inbox.ts";
import { Logging } from "./logging.ts";
import { Memories } from "./memories.ts";
import { FirmwareFault, MOST_PAYLOAD, PORT, Request } from "./packet.ts";
import { KALMAN, parameterTable } from "./parameter-table.ts";
import { Parameters } from "./parameters.ts";
import { answerLink, answerPlatform, answerSupervisor, hearLocalization } from "./services.ts";
import { levelled } from "./streamed.ts";
import { Supervisor } from "./supervisor.ts";
import { variablesOf } from "./variables.ts";
import { SINCE } from "./versions.ts";

export interface Hardware {
  body: Body;
  positioning: Positioning;
  cell: Cell;
}

export interface Installation extends Pick<Berth, "clock" | "booted" | "send" | "report"> {
  version: number;
  brushless: boolean;
  /** It has no positioning deck. */
  mocap: boolean;
  /** Orders its tables. */
  random: Random;
}

/** The supervisor runs at 25 Hz, and the rest at 100 Hz. */
const STEPS_PER_LOOK = 4;
/** A packet with this header, less its link bits, is a poll and carries nothing. */
const POLL = 0xf3;

/** One Crazyflie's software, as far as a host can tell. Its own times are seconds since it booted. */
export class Firmware {
  readonly hardware: Hardware;
  readonly parameters: Parameters;
  readonly supervisor: Supervisor;
  readonly commander: Commander;
  /** The last byte of its radio address. */
  id = 0xe7;
  /** Why it has halted, if it has. It then neither flies nor answers. */
  fault: string | undefined;
  private readonly installation: Installation;
  private readonly memories: Memories;
  private readonly logging: Logging;
  private readonly planner: HighLevel;
  private readonly inbox: Inbox;
  private lastHeard = 0;
  private steps = 0;

  constructor(hardware: Hardware, installation: Installation) {
    const { version, brushless, mocap, clock, random } = installation;
    this.hardware = hardware;
    this.installation = installation;
    this.parameters = new Parameters(
      parameterTable(!mocap, brushless),
      version,
      random,
      this.ignore,
    );
    this.memories = new Memories(random);
    this.supervisor = new Supervisor(this.parameters, version, brushless, this.uptime);
    this.planner = new HighLevel(this.memories.trajectories, this.parameters, version, this.ignore);
    this.commander = new Commander(this.planner, hardware.positioning, version);
    this.commander.step(this.uptime, this.supervisor.canFly);
    this.tendEstimator();
    this.logging = new Logging(variablesOf(this), version, random);
    this.inbox = new Inbox(clock, (request) => this.guard(() => this.handle(request)), this.send);
  }

  /** `supervisor.info`. */
  get bits(): number {
    const { planner, supervisor } = this;
    if (this.installation.version < SINCE.plannerBits) return supervisor.bits;
    const [isActive, isFinished] = [planner.state !== "idle", planner.isFinished(this.uptime)];
    return supervisor.bits | (Number(isActive) << 8) | (Number(isFinished) << 9);
  }

  receive(packet: Uint8Array, mayDrop: boolean): void {
    if (packet.length === 0 || packet.length > 1 + MOST_PAYLOAD) return;
    this.lastHeard = this.uptime;
    // A simulator is found by its answer to a poll.
    if ((packet[0] & POLL) === POLL) this.send(Uint8Array.of(0xff));
    else this.guard(() => this.inbox.accept(new Request(packet), mayDrop));
  }

  /** One turn of the control loop, at a reading of the clock. Gives what the motors are to do. */
  control(reading: number): Order {
    const now = reading - this.installation.booted;
    const { commander, supervisor } = this;
    this.guard(() => {
      commander.step(now, supervisor.canFly);
      if (this.steps++ % STEPS_PER_LOOK === 0) this.supervise(now);
    });
    if (this.fault !== undefined) return { off: "its firmware had halted" };
    if (!supervisor.canFly) return { off: supervisor.cause };
    return supervisor.state === "levelling" ? levelled(commander.order) : commander.order;
  }

  sendLogs(reading: number): void {
    this.logging.sample(reading - this.installation.booted, this.lastHeard).forEach(this.send);
  }

  private get uptime(): number {
    return this.installation.clock.now() - this.installation.booted;
  }

  private readonly send = (packet: Uint8Array): void => {
    if (this.fault === undefined) this.installation.send(packet);
  };

  private readonly ignore = (what: string): void => {
    this.installation.report("ignored", `silently ignored ${what}`);
  };

  private guard<Result>(work: () => Result): Result | undefined {
    if (this.fault !== undefined) return undefined;
    try {
      return work();
    } catch (error) {
      if (!(error instanceof FirmwareFault)) throw error;
      this.fault = error.message;
      this.installation.report("assert", `halted: ${error.message}`);
      return undefined;
    }
  }

  private handle(request: Request): Uint8Array | undefined {
    const { supervisor, installation, uptime: now } = this;
    switch (request.port) {
      case PORT.link:
        return answerLink(request);
      case PORT.platform:
        return answerPlatform(request, supervisor, installation);
      case PORT.log:
        return this.logging.handle(request, now);
      case PORT.memory:
        return this.memories.handle(request);
      case PORT.highLevel:
        return this.planner.handle(request, now);
      case PORT.parameters: {
        const answer = this.parameters.handle(request);
        this.tendEstimator();
        return answer;
      }
      case PORT.supervisor:
        if (installation.version >= SINCE.supervisorPort) {
          return answerSupervisor(request, supervisor, this.bits, now);
        }
        this.ignore(`port 9, which in protocol ${installation.version} is not the supervisor's`);
        break;
      case PORT.localization: {
        const { positioning } = this.hardware;
        hearLocalization(request, { supervisor, positioning, id: this.id }, now);
        break;
      }
      case PORT.attitude:
      case PORT.setpoint:
        this.commander.handle(request, now);
    }
    return undefined;
  }

  private tendEstimator(): void {
    const { parameters } = this;
    const { positioning } = this.hardware;
    positioning.heedsFixes = parameters.get("stabilizer.estimator") >= KALMAN;
    if (parameters.get("kalman.resetEstimation") === 0) return;
    parameters.set("kalman.resetEstimation", 0);
    positioning.reset(
      ["X", "Y", "Z", "Yaw"].map((axis) => parameters.get(`kalman.initial${axis}`)),
    );
  }

  private supervise(now: number): void {
    const { supervisor, commander, installation } = this;
    const { hasThrust, isTumbled } = this.hardware.body;
    const before = supervisor.state;
    supervisor.look(now, { hasThrust, isTumbled, setpointAge: now - commander.given });
    this.hardware.positioning.isFlying = ["flying", "levelling"].includes(supervisor.state);
    if (supervisor.state === before) return;
    if (supervisor.state === "locked") {
      installation.report("lock", `locked until it is restarted: ${supervisor.cause}`);
    } else if (supervisor.state === "levelling" && hasThrust) {
      installation.report("watchdog", "levelled out and drifts: it had no setpoint for 0.5 s");
    }
  }
}
