import { copyState, type Telemetry } from "../../executor/driver.ts";

const ROUNDING = 1e-9;

/** One robot's telemetry on its way to the ground. */
export class Downlink {
  private readonly latency: number;
  private readonly patience: number;
  /** The oldest first. */
  private readonly flying: Telemetry[] = [];
  private latest: Telemetry | undefined;

  constructor(latency: number, patience: number) {
    this.latency = latency;
    this.patience = patience;
  }

  /** The first is known at once: the robot has been heard from before the flight. */
  send(telemetry: Telemetry): void {
    const copy = { ...telemetry, state: copyState(telemetry.state) };
    if (this.latest) this.flying.push(copy);
    else this.latest = copy;
  }

  /** The latest to have arrived. */
  receive(now: number): Telemetry {
    const { flying } = this;
    const sent = now - this.latency + ROUNDING;
    while (flying.length > 0 && flying[0].state.measured <= sent) this.latest = flying.shift();
    const latest = this.latest!;
    return sent - latest.state.measured > this.patience ? { ...latest, status: "lost" } : latest;
  }
}
