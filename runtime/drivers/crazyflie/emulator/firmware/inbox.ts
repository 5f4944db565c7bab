import type { Clock } from "../../../../executor/clock.ts";
import { FirmwareFault, PORT, type Request } from "./packet.ts";

/** Packets that wait: for each port's task, and at the radio with the one that is being passed on. */
const [PORT_QUEUE, RADIO_QUEUE] = [16, 5 + 1];
/** Seconds that a port's task takes over a request. The figure is our estimate. */
const SERVICE_TIME = 1e-3;
/** These have a task and a queue. The rest are dealt with as they come. */
const QUEUED = new Set<number>([
  PORT.parameters,
  PORT.memory,
  PORT.log,
  PORT.highLevel,
  PORT.supervisor,
  PORT.platform,
  PORT.link,
]);

/** The firmware's queues. A full port holds up the radio's queue, and a full one there is fatal. */
export class Inbox {
  private readonly radio: Request[] = [];
  /** By port. The first of each is being served. */
  private readonly queues: Request[][] = Array.from({ length: 16 }, () => []);
  private readonly clock: Clock;
  private readonly handle: (request: Request) => Uint8Array | undefined;
  private readonly send: (packet: Uint8Array) => void;

  constructor(clock: Clock, handle: Inbox["handle"], send: Inbox["send"]) {
    this.clock = clock;
    this.handle = handle;
    this.send = send;
  }

  /** With `mayDrop`, as for a broadcast, a packet that finds no room is only lost. */
  accept(request: Request, mayDrop: boolean): void {
    if (this.radio.length < RADIO_QUEUE) this.radio.push(request);
    else if (!mayDrop) {
      const { port } = this.radio[0];
      throw new FirmwareFault(`requests came faster than port ${port} answers, and overflowed`);
    }
    this.passOn();
  }

  private passOn(): void {
    while (this.radio.length > 0 && this.queues[this.radio[0].port].length <= PORT_QUEUE) {
      const request = this.radio.shift()!;
      const queue = this.queues[request.port];
      if (!QUEUED.has(request.port)) this.handle(request);
      else if (queue.push(request) === 1) void this.serve(queue);
    }
  }

  private async serve(queue: Request[]): Promise<void> {
    const answer = this.handle(queue[0]);
    await this.clock.sleepUntil(this.clock.now() + SERVICE_TIME);
    queue.shift();
    if (answer) this.send(answer);
    if (queue.length > 0) void this.serve(queue);
    this.passOn();
  }
}
