// Links that carry a stream of bytes: TCP, and serial ports.
import { once } from "node:events";
import { connect } from "node:net";
import type { Duplex } from "node:stream";
import { promisify } from "node:util";
import type * as Library from "serialport";
import { messageOf } from "../../compiler/ir/format.ts";
import type { Link } from "../../runtime/drivers/live.ts";
import { systemReason } from "../system-error.ts";

/** Imported by this name, so that no bundler follows it: it is native, and optional. */
const PACKAGE = "serialport";
const CONNECTING_MS = 5000;
/** Bytes that may wait to be sent. More would be stale by the time that they went. */
const BACKLOG = 1024;

export async function openTcp(host: string, port: number): Promise<Link> {
  const socket = connect({ host, port, noDelay: true });
  try {
    await once(socket, "connect", { signal: AbortSignal.timeout(CONNECTING_MS) });
  } catch (cause) {
    socket.destroy();
    const isLate = cause instanceof Error && cause.name === "AbortError";
    const reason = isLate ? "no answer" : (systemReason(cause) ?? messageOf(cause));
    throw new Error(`cannot connect to tcp://${host}:${port}: ${reason}`, { cause });
  }
  return linkOver(socket, async () => void socket.destroy());
}

export async function openSerial(
  path: string,
  baudRate: number,
  load: () => Promise<Pick<typeof Library, "SerialPort">> = () => import(PACKAGE),
): Promise<Link> {
  const { SerialPort } = await load().catch((cause: unknown) => {
    throw new Error(
      "a serial link needs the optional package `serialport`, which did not load: install Skein again without --omit=optional",
      { cause },
    );
  });
  const port = new SerialPort({ path, baudRate, autoOpen: false });
  try {
    await promisify(port.open.bind(port))();
  } catch (cause) {
    const reason = messageOf(cause).replace(/^Error:? /, "");
    throw new Error(`cannot open the serial port ${path}: ${reason}`, { cause });
  }
  return linkOver(port, () => new Promise((closed) => port.close(() => closed())));
}

function linkOver(stream: Duplex, close: () => Promise<void>): Link {
  // A stream that breaks is the same as a robot that falls silent.
  stream.on("error", () => {});
  let closed: Promise<void> | undefined;
  return {
    send(packet) {
      if (!closed && stream.writable && stream.writableLength < BACKLOG) stream.write(packet);
    },
    listen(listener) {
      stream.removeAllListeners("data").on("data", listener);
    },
    close: () => (closed ??= close()),
  };
}
