import { createSocket } from "node:dgram";
import { once } from "node:events";
import { isIPv6 } from "node:net";
import { setImmediate as turn } from "node:timers/promises";
import { messageOf } from "../../compiler/ir/format.ts";
import type { Link } from "../../runtime/drivers/live.ts";

/** All that Skein serves listens here, where nothing but this computer can reach it. */
export const LOOPBACK = "127.0.0.1";

/** One packet a datagram. The socket is connected, so that only that peer is heard. */
export async function openUdp(host: string, port: number): Promise<Link> {
  const socket = createSocket(isIPv6(host) ? "udp6" : "udp4");
  try {
    socket.connect(port, host);
    await once(socket, "connect");
  } catch (cause) {
    socket.close();
    const reason = messageOf(cause);
    throw new Error(`cannot open udp://${host}:${port}: ${reason}`, { cause });
  }
  // A peer that is not there, or not yet, is the same as a lost packet.
  socket.on("error", () => {});
  let isOpen = true;
  return {
    send(packet) {
      if (isOpen) socket.send(packet);
    },
    listen(listener) {
      socket.removeAllListeners("message").on("message", listener);
    },
    async close() {
      if (!isOpen) return;
      isOpen = false;
      await turn();
      await new Promise<void>((closed) => socket.close(closed));
    },
  };
}
