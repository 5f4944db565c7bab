/** What an operator can do to a flight, from any code and at any time. Landing is the abort signal's. */
export class Controls {
  isPaused = false;
  /** The flight stands at a `wait`. */
  isWaiting = false;
  private mayProceed = false;
  private readonly halt = new AbortController();

  /** Aborted once the motors are to be stopped. */
  get halted(): AbortSignal {
    return this.halt.signal;
  }

  /** The whole swarm comes to rest on its paths, and hovers. */
  pause(): void {
    this.isPaused = true;
  }

  resume(): void {
    this.isPaused = false;
  }

  /** Ends the `wait` that the flight stands at. It is not kept for a later one. */
  proceed(): void {
    this.mayProceed = this.isWaiting;
  }

  /** Cuts every motor at once. Drones fall. */
  stopMotors(): void {
    this.halt.abort();
  }

  /** The flight asks this at each tick of a `wait`. */
  continues(): boolean {
    const { mayProceed } = this;
    [this.isWaiting, this.mayProceed] = [!mayProceed, false];
    return mayProceed;
  }
}
