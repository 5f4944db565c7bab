import type { Progress } from "../../../index.ts";
import { styleOf } from "./style.ts";
import { clip } from "./text.ts";

/** Milliseconds between two drawings of one stage, and how many new stages are drawn within them. */
const INTERVAL = 80;
const MOST_STAGES = 50;
const BAR_WIDTH = 20;
const ERASE_LINE = "\r\x1b[K";

/** One line that is drawn over and over. The work is synchronous, so no timer could draw it. */
export class ProgressLine {
  private readonly stream: NodeJS.WriteStream;
  private readonly clock: () => number;
  private readonly started: number;
  private due: number;
  private message = "";
  private stages = 0;
  private drawn = false;

  constructor(stream: NodeJS.WriteStream, clock = (): number => performance.now()) {
    this.stream = stream;
    this.clock = clock;
    this.started = clock();
    this.due = this.started;
  }

  show({ message, done, total }: Progress): void {
    const now = this.clock();
    // A new stage may be silent for long, so it is named at once, unless stages come thick and fast.
    if (now >= this.due) [this.due, this.stages] = [now + INTERVAL, 0];
    else if (message === this.message || ++this.stages > MOST_STAGES) return;
    [this.message, this.drawn] = [message, true];

    const { colours, width } = styleOf(this.stream);
    const filled = Math.round(BAR_WIDTH * Math.min(1, Math.max(0, done / total || 0)));
    const bar = colours.cyan("━".repeat(filled)) + colours.dim("─".repeat(BAR_WIDTH - filled));
    const label = `${Math.floor((now - this.started) / 1000)} s  ${message}`;
    // A line that wraps could not be erased.
    const room = width - BAR_WIDTH - 2;
    const text = room >= BAR_WIDTH ? `${bar} ${clip(label, room)}` : clip(label, width - 1);
    this.stream.write(ERASE_LINE + text);
  }

  clear(): void {
    if (this.drawn) this.stream.write(ERASE_LINE);
    this.drawn = false;
  }
}
