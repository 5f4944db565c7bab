import { openSync } from "node:fs";
import type { Readable } from "node:stream";
import { ReadStream } from "node:tty";
import type { Controls } from "../controls.ts";

export type Terminal = Readable & Pick<ReadStream, "setRawMode">;

/** What the keys act on. */
export interface Desk {
  controls: Controls;
  land(): void;
}

const CTRL_C = "\x03";
const ERASERS = "\x7f\b";
const LONGEST_ANSWER = 16;

const KEYS = new Map<string, (controls: Controls) => void>([
  ["p", (controls) => controls.pause()],
  ["r", (controls) => controls.resume()],
  ["c", (controls) => controls.proceed()],
  ["!", (controls) => controls.stopMotors()],
]);

/** Standard input, if it is a terminal. Where a tracker has it, the process's own terminal. */
export function findTerminal(isInputTaken: boolean): Terminal | undefined {
  if (!isInputTaken) return process.stdin.isTTY ? process.stdin : undefined;
  try {
    return new ReadStream(
      openSync(process.platform === "win32" ? "\\\\.\\CONIN$" : "/dev/tty", "r+"),
    );
  } catch {
    return undefined;
  }
}

/**
 * Takes keys as they are pressed. Ctrl-C is then a key and no signal, so it does not reach a tracker
 * in the same pipeline, which the landing needs.
 */
export class Keyboard {
  /** Until it is set, only Ctrl-C does anything. */
  isLive = false;
  private readonly terminal: Terminal;
  private readonly desk: Desk;
  private question:
    { typed: string; echo(text: string): void; answer(text: string): void } | undefined;

  constructor(terminal: Terminal, desk: Desk) {
    this.terminal = terminal;
    this.desk = desk;
    // A terminal that has gone also sends SIGHUP, and fails the next write.
    terminal.on("error", () => {});
    terminal.setRawMode(true);
    terminal.on("data", (chunk: Buffer) => this.press(chunk.toString()));
  }

  /** A line that is typed from now on. */
  ask(echo: (text: string) => void): Promise<string> {
    return new Promise((answer) => (this.question = { typed: "", echo, answer }));
  }

  close(): void {
    this.terminal.setRawMode(false);
    this.terminal.destroy();
  }

  private press(keys: string): void {
    if (keys.includes(CTRL_C)) this.desk.land();
    else if (this.question) for (const key of keys) this.type(key);
    // Pasted text and the codes of arrow keys come in one piece. So does a key that is held down.
    else if (this.isLive && new Set(keys).size === 1) {
      KEYS.get(keys[0].toLowerCase())?.(this.desk.controls);
    }
  }

  private type(key: string): void {
    const { question } = this;
    if (!question) return;
    if (key === "\r" || key === "\n") {
      this.question = undefined;
      question.answer(question.typed);
      return;
    }
    if (ERASERS.includes(key)) question.typed = question.typed.slice(0, -1);
    else if (/[ -~]/.test(key)) question.typed = (question.typed + key).slice(0, LONGEST_ANSWER);
    question.echo(question.typed);
  }
}
