import { createSocket, type Socket } from "node:dgram";
import { once } from "node:events";
import { isIPv6 } from "node:net";
import { setImmediate as turn } from "node:timers/promises";
import { messageOf } from "../../compiler/ir/format.ts";
import type { Link } from "../../runtime/drivers/live.ts";
import { systemReason } from "../system-error.ts";

/** All that Skein serves listens here, where nothing but this computer can reach it. */
export const LOOPBACK = "127.0.0.1";
/** The local ports that are kept from run to run. They are below those that a system hands out. */
const [FIRST_STEADY, STEADY_PORTS] = [22000, 8000];

/**
 * One packet a datagram. The socket is connected, so that only that peer is heard. PX4 answers the
 * first port that spoke to it for as long as it runs, so with `isSteady` each run uses the same one.
 */
export async function openUdp(host: string, port: number, isSteady = false): Promise<Link> {
  const own = isSteady
    ? await bind(host, steadyPortOf(host, port)).catch(() => undefined)
    : undefined;
  const socket = own ?? socketFor(host);
  try {
    socket.connect(port, host);
    await once(socket, "connect");
  } catch (cause) {
    socket.close();
    const reason = messageOf(cause);
    throw new Error(`cannot open udp://${host}:${port}: ${reason}`, { cause });
  }
  const { send, close } = guard(socket);
  return {
    send: (packet) => send(packet),
    listen(listener) {
      socket.removeAllListeners("message").on("message", (packet) => listener(packet));
    },
    close,
  };
}

/** Hears anyone. What is not sent as a reply goes to the last sender. */
export async function listenUdp(host: string, port: number): Promise<Link> {
  const socket = await bind(host, port, host).catch((cause: unknown) => {
    const reason = systemReason(cause) ?? messageOf(cause);
    throw new Error(`cannot listen on udpin://${host}:${port}: ${reason}`, { cause });
  });
  const { send, close } = guard(socket);
  let reply: Link["send"] | undefined;
  return {
    send: (packet) => reply?.(packet),
    listen(listener) {
      socket.removeAllListeners("message").on("message", (packet, sender) => {
        reply = (answer) => send(answer, sender);
        listener(packet, reply);
      });
    },
    close,
  };
}

export interface Guarded {
  send(this: void, packet: Uint8Array, to?: { address: string; port: number }): void;
  close(this: void): Promise<void>;
}

/** A peer that is not there, or not yet, is the same as a lost packet. So is a closed socket. */
export function guard(socket: Socket): Guarded {
  socket.on("error", () => {});
  let isOpen = true;
  return {
    send(packet, to) {
      if (isOpen && to) socket.send(packet, to.port, to.address);
      else if (isOpen) socket.send(packet);
    },
    async close() {
      if (!isOpen) return;
      isOpen = false;
      await turn();
      await new Promise<void>((closed) => socket.close(closed));
    },
  };
}

/** A socket of the same family as `host`. Rejects with the system's error. */
export async function bind(
  host: string,
  port: number,
  address?: string,
  reuseAddr = false,
): Promise<Socket> {
  const socket = socketFor(host, reuseAddr);
  try {
    await once(socket.bind(port, address), "listening");
    return socket;
  } catch (error) {
    socket.close();
    throw error;
  }
}

function socketFor(host: string, reuseAddr = false): Socket {
  return createSocket({ type: isIPv6(host) ? "udp6" : "udp4", reuseAddr });
}

function steadyPortOf(host: string, port: number): number {
  const sum = Buffer.from(host).reduce((hash, byte) => (131 * hash + byte) % STEADY_PORTS, 0);
  return FIRST_STEADY + ((97 * sum + port) % STEADY_PORTS);
}
