import { createState, type Telemetry } from "../../executor/driver.ts";

const ROUNDING = 1e-9;

/** One robot's telemetry on its way to the ground. A report's memory is used again once it is stale. */
export class Downlink {
  private readonly robot: number;
  private readonly latency: number;
  private readonly patience: number;
  /** The oldest first. */
  private readonly flying: Telemetry[] = [];
  private readonly stale: Telemetry[] = [];
  private latest: Telemetry | undefined;

  constructor(robot: number, latency: number, patience: number) {
    this.robot = robot;
    this.latency = latency;
    this.patience = patience;
  }

  /** Gives a report to be filled in. The first is known at once, as from before the flight. */
  send(now: number): Telemetry {
    const telemetry = this.stale.pop() ?? this.blank();
    telemetry.state.measured = now;
    if (this.latest) this.flying.push(telemetry);
    else this.latest = telemetry;
    return telemetry;
  }

  /** The latest to have arrived. */
  receive(now: number): Telemetry {
    const { flying } = this;
    const sent = now - this.latency + ROUNDING;
    while (flying.length > 0 && flying[0].state.measured <= sent) {
      this.stale.push(this.latest!);
      this.latest = flying.shift();
    }
    const latest = this.latest!;
    latest.status = sent - latest.state.measured > this.patience ? "lost" : "active";
    return latest;
  }

  private blank(): Telemetry {
    const state = createState(this.robot, { position: [0, 0, 0], yaw: 0 }, 0);
    return { status: "active", state, sensed: [] };
  }
}
