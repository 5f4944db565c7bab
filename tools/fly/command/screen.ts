import { write } from "node:fs";
import { Socket } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import { promisify, stripVTControlCharacters } from "node:util";
import { isTerminal, type Style, styleOf } from "../../cli/terminal/style.ts";
import { clip, widthOf } from "../../cli/terminal/text.ts";

export type Output = NodeJS.WriteStream & { fd: number };

const USUAL_HEIGHT = 24;
/** Milliseconds. */
const RETRY = 20;
/** There a terminal is written to in the background, and a pipe is not. */
const IS_WINDOWS = process.platform === "win32";
const ERASE_BELOW = "\r\x1b[J";

/**
 * Lines that stay, and on a terminal a panel under them that is drawn over and over. Nothing here
 * waits for the reader: Node writes to a terminal or a file synchronously, so one that has stalled, as over a
 * bad connection, would stop the flight's loop.
 */
export class Screen {
  readonly isTerminal: boolean;
  private readonly stream: Output;
  private readonly onClosed: () => void;
  private unsent = "";
  private panel: string[] = [];
  /** The widths of the panel's lines, as they were last drawn. */
  private drawn: number[] = [];
  private isStale = false;
  private sending: Promise<void> | undefined;

  constructor(stream: Output, onClosed: () => void) {
    this.stream = stream;
    this.onClosed = onClosed;
    this.isTerminal = isTerminal(stream);
  }

  get style(): Style {
    return styleOf(this.stream);
  }

  /** The most lines that a panel may have. */
  get height(): number {
    return (this.stream.rows || USUAL_HEIGHT) - 1;
  }

  say(text: string): void {
    this.unsent += `${text}\n`;
    this.update();
  }

  show(panel: string[]): void {
    if (!this.isTerminal) return;
    this.panel = panel;
    this.update();
  }

  /** Takes the panel away, and waits for all to be written. */
  async close(): Promise<void> {
    this.show([]);
    await this.sending;
  }

  private update(): void {
    this.isStale = true;
    this.sending ??= this.drain();
  }

  private async drain(): Promise<void> {
    // What is said in one turn goes in one write.
    await Promise.resolve();
    while (this.isStale) {
      const text = this.isTerminal ? this.erase() + this.unsent + this.draw() : this.unsent;
      [this.unsent, this.isStale] = ["", false];
      await this.send(Buffer.from(text)).catch(this.onClosed);
    }
    this.sending = undefined;
  }

  /** A window that has been narrowed has wrapped the lines that were drawn. */
  private erase(): string {
    const { width } = this.style;
    const rows = this.drawn.reduce((sum, each) => sum + Math.max(1, Math.ceil(each / width)), 0);
    return `${rows > 1 ? `\x1b[${rows - 1}A` : ""}${ERASE_BELOW}`;
  }

  private draw(): string {
    const room = this.style.width - 1;
    const lines = this.panel.slice(-this.height).map((line) => {
      const plain = stripVTControlCharacters(line);
      return widthOf(plain) > room ? clip(plain, room) : line;
    });
    this.drawn = lines.map((line) => widthOf(stripVTControlCharacters(line)));
    return lines.join("\n");
  }

  private async send(bytes: Buffer): Promise<void> {
    const { stream } = this;
    const wouldBlock = stream.isTTY ? !IS_WINDOWS : IS_WINDOWS || !(stream instanceof Socket);
    if (wouldBlock) return writeBehind(stream.fd, bytes);
    await new Promise<void>((resolve, reject) => {
      stream.write(bytes, (error) => (error ? reject(error) : resolve()));
    });
  }
}

async function writeBehind(descriptor: number, bytes: Buffer): Promise<void> {
  for (let sent = 0; sent < bytes.length;) {
    try {
      sent += (await promisify(write)(descriptor, bytes.subarray(sent))).bytesWritten;
    } catch (error) {
      // Another program on the same terminal has made it non-blocking.
      if (Object(error).code !== "EAGAIN") throw error;
      await sleep(RETRY);
    }
  }
}
