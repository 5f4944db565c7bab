import { close, fdatasync, openSync, writeFile } from "node:fs";
import { dirname } from "node:path";
import { promisify } from "node:util";
import { makeFolders } from "../cli/files/write-files.ts";
import { UsageError } from "../cli/problem.ts";
import { systemReason } from "../system-error.ts";

/** The most bytes that wait in memory for a slow disk. */
const MOST_WAITING = 256 * 2 ** 20;

/** Appends to a new file behind the caller's back. After its first failure it drops everything. */
export class Spool {
  private readonly descriptor: number;
  private readonly onFailure: (error: unknown) => void;
  private readonly waiting: Uint8Array[] = [];
  private backlog = 0;
  private writing: Promise<void> | undefined;
  private syncing: Promise<void> | undefined;
  private hasFailed = false;

  /** Throws a `UsageError` if the file cannot be made, or is there already. */
  constructor(path: string, onFailure: (error: unknown) => void) {
    this.onFailure = onFailure;
    makeFolders(dirname(path));
    try {
      this.descriptor = openSync(path, "wx");
    } catch (error) {
      const reason = systemReason(error);
      if (reason === undefined) throw error;
      const hint =
        Object(error).code === "EEXIST"
          ? "a flight's log is never overwritten: move it, or choose another name"
          : undefined;
      throw new UsageError("unwritable-output", `cannot write to \`${path}\`: ${reason}`, hint);
    }
  }

  append(bytes: Uint8Array): void {
    if (this.backlog > MOST_WAITING) this.fail(new Error("the disk does not keep up"));
    if (this.hasFailed) return;
    this.backlog += bytes.length;
    this.waiting.push(bytes);
    this.writing ??= this.drain();
  }

  /** Never rejects. */
  async close(): Promise<void> {
    await this.writing;
    await this.syncing;
    await this.sync();
    await promisify(close)(this.descriptor).catch((error) => this.fail(error));
  }

  private async drain(): Promise<void> {
    while (this.waiting.length > 0) {
      const bytes = Buffer.concat(this.waiting.splice(0));
      await promisify(writeFile)(this.descriptor, bytes).catch((error) => this.fail(error));
      this.backlog -= bytes.length;
      // Against a power cut. Writes do not wait for it, since what is written survives a kill.
      this.syncing ??= this.sync();
    }
    this.writing = undefined;
  }

  private async sync(): Promise<void> {
    await promisify(fdatasync)(this.descriptor).catch((error: NodeJS.ErrnoException) => {
      // Some file systems cannot sync, and are none the worse for it.
      if (error.code !== "EINVAL" && error.code !== "ENOTSUP") this.fail(error);
    });
    this.syncing = undefined;
  }

  private fail(error: unknown): void {
    if (this.hasFailed) return;
    this.hasFailed = true;
    this.waiting.length = 0;
    this.onFailure(error);
  }
}
