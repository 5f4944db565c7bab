// Where a tracker's lines come from. Nothing here blocks, and no port is open beyond this machine.
import { createSocket } from "node:dgram";
import { once } from "node:events";
import { constants, openSync, statSync } from "node:fs";
import { connect, createServer, Socket } from "node:net";
import type { Readable } from "node:stream";
import { messageOf } from "../../../compiler/ir/format.ts";
import { UsageError } from "../../cli/problem.ts";
import { LOOPBACK } from "../../links/udp.ts";
import { systemReason } from "../../system-error.ts";
import { LineSplitter } from "./line-splitter.ts";

/** `-` for standard input, a port, `tcp://` or `udp://` and a loopback address, a pipe's path, or a stream. */
export type ChannelName = string | Stream;

/** What is used of a Node `Readable`. The library's types then need no other package's. */
interface Stream {
  on(event: "data", listener: (chunk: Uint8Array | string) => void): unknown;
  on(event: "end" | "error", listener: () => void): unknown;
  destroy(): unknown;
}

type OnLine = (line: string) => void;
type Close = () => void;

const ADDRESS = /^(?:(tcp|udp):\/\/)?(?:(?:localhost|127\.0\.0\.1)?:)?(\d+)\/?$/i;

/** Gives the way to close it. Rejects with a message for the operator. */
export async function openChannel(name: ChannelName, onLine: OnLine): Promise<Close> {
  if (typeof name !== "string") return follow(name, onLine);
  try {
    if (name === "-") return follow(process.stdin, onLine);
    const [, protocol, port] = ADDRESS.exec(name) ?? [];
    if (port !== undefined) return await listen(protocol?.toLowerCase(), Number(port), onLine);
    if (/^\w+:\/\/|^[\w.-]+:\d+$/.test(name)) {
      throw new Error("only a port of this machine can be listened on, as in udp://127.0.0.1:9870");
    }
    return follow(openPipe(name), onLine);
  } catch (cause) {
    const reason = systemReason(cause) ?? messageOf(cause);
    throw new UsageError("bad-usage", `cannot read \`${name}\`: ${reason}`);
  }
}

function follow(stream: Stream, onLine: OnLine): Close {
  const lines = new LineSplitter(onLine);
  stream.on("data", (chunk: Uint8Array | string) => lines.write(Buffer.from(chunk)));
  stream.on("end", () => lines.end());
  // A channel that breaks is a tracker that is silent, and is dealt with as that.
  stream.on("error", () => {});
  return () => void stream.destroy();
}

function openPipe(path: string): Readable {
  if (path.startsWith("\\\\.\\pipe\\")) return connect(path);
  if (!statSync(path).isFIFO()) {
    throw new Error("it is not a pipe, and poses must be live: make one with `mkfifo`");
  }
  // As a writer too, it stays open while the tracker is not yet started, or starts again.
  const access = path.startsWith("/dev/") ? constants.O_RDONLY : constants.O_RDWR;
  return new Socket({ fd: openSync(path, access | constants.O_NONBLOCK), writable: false });
}

/** With no protocol, on both. */
async function listen(protocol: string | undefined, port: number, onLine: OnLine): Promise<Close> {
  if (port < 1 || port > 65535) throw new Error("a port is from 1 to 65535");
  const closers: Close[] = [];
  const close = (): void => closers.splice(0).forEach((each) => each());
  try {
    if (protocol !== "udp") {
      const server = createServer((socket) => closers.push(follow(socket, onLine)));
      closers.push(() => server.close());
      await once(server.listen(port, LOOPBACK), "listening");
      server.on("error", () => {});
    }
    if (protocol !== "tcp") {
      const socket = createSocket("udp4", (datagram) => {
        const lines = new LineSplitter(onLine);
        lines.write(datagram);
        lines.end();
      });
      closers.push(() => socket.close());
      await once(socket.bind(port, LOOPBACK), "listening");
      socket.on("error", () => {});
    }
    return close;
  } catch (error) {
    close();
    throw error;
  }
}
