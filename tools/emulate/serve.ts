import { createSocket, type RemoteInfo, type Socket } from "node:dgram";
import { once } from "node:events";
import type { Emulator } from "../../runtime/drivers/emulation/emulator.ts";
import { LOOPBACK } from "../links/udp.ts";

export interface Served {
  /** By robot. */
  ports: Map<number, number>;
  close(): Promise<void>;
}

/** Its cause is the system's error. */
export class PortError extends Error {
  readonly robot: number;
  readonly port: number;

  constructor(robot: number, port: number, cause: unknown) {
    super(`cannot listen on ${LOOPBACK}:${port}`, { cause });
    this.robot = robot;
    this.port = port;
  }
}

/**
 * Gives each robot a UDP port, with one packet a datagram. A robot sends to whoever spoke to it last.
 * `wanted` has ports by robot: one that is absent or 0 is any that is free.
 */
export async function serve(
  emulator: Pick<Emulator, "robots" | "receive" | "onPacket">,
  wanted: ReadonlyMap<number, number> = new Map(),
): Promise<Served> {
  const sockets = new Map<number, Socket>();
  const peers = new Map<number, RemoteInfo>();
  const close = async (): Promise<void> => {
    const open = [...sockets.values()];
    sockets.clear();
    await Promise.all(open.map((socket) => new Promise<void>((closed) => socket.close(closed))));
  };
  for (const robot of emulator.robots) {
    const [socket, port] = [createSocket("udp4"), wanted.get(robot) ?? 0];
    sockets.set(robot, socket);
    try {
      await once(socket.bind(port, LOOPBACK), "listening");
    } catch (cause) {
      await close();
      throw new PortError(robot, port, cause);
    }
    // A peer that has gone is the same as a lost packet.
    socket.on("error", () => {});
    socket.on("message", (packet, peer) => {
      peers.set(robot, peer);
      emulator.receive(robot, packet);
    });
  }
  emulator.onPacket((robot, packet) => {
    const peer = peers.get(robot);
    if (peer) sockets.get(robot)?.send(packet, peer.port, peer.address);
  });
  const ports = emulator.robots.map(
    (robot) => [robot, sockets.get(robot)!.address().port] as const,
  );
  return { ports: new Map(ports), close };
}
