/** What an operator can do to a flight, from any code and at any time. Landing is the abort signal's. */
export class Controls {
  isPaused = false;
  private isWaiting = false;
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

  /** The flight's own: says at each tick whether it stands at a `wait`. */
  standAt(isWaiting: boolean): void {
    this.isWaiting = isWaiting;
    this.mayProceed &&= isWaiting;
  }

  /** The flight's own: whether it may go on from its `wait`. Leave is given once. */
  takeLeave(): boolean {
    const { mayProceed } = this;
    this.mayProceed = false;
    return mayProceed;
  }
}
