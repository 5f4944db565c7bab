import type { Socket } from "node:dgram";
import type { Emulator } from "../../runtime/drivers/emulation/emulator.ts";
import { bind, guard, type Guarded, LOOPBACK } from "../links/udp.ts";

/** Where a robot is served. */
export interface Outlet {
  /** It listens here. 0 is any port that is free, and robots that name the same one share it. */
  port: number;
  /** It sends to this port unprompted, until it is spoken to. */
  target?: number;
  /** It answers the first to have spoken to it, as PX4 does, and not the last. */
  isFaithful?: boolean;
}

export interface Served {
  /** By robot, with the ports that they were given. */
  outlets: Map<number, Outlet>;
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

/** Gives each robot a UDP port, with one packet a datagram. `wanted` is by robot. */
export async function serve(
  emulator: Pick<Emulator, "robots" | "receive" | "onPacket">,
  wanted: ReadonlyMap<number, Outlet> = new Map(),
): Promise<Served> {
  const sockets = new Map<number, Guarded & { socket: Socket }>();
  const outlets = new Map<number, Outlet>();
  const peers = new Map<number, { address: string; port: number }>();
  const close = async (): Promise<void> => {
    await Promise.all(Array.from(sockets.values(), (each) => each.close()));
  };
  for (const robot of emulator.robots) {
    const outlet = wanted.get(robot) ?? { port: 0 };
    const socket =
      sockets.get(outlet.port)?.socket ??
      (await bind(LOOPBACK, outlet.port, LOOPBACK).catch(async (cause: unknown) => {
        await close();
        throw new PortError(robot, outlet.port, cause);
      }));
    const { port } = socket.address();
    if (!sockets.has(port)) sockets.set(port, { ...guard(socket), socket });
    outlets.set(robot, { ...outlet, port });
    socket.setMaxListeners(0).on("message", (packet, peer) => {
      if (!outlet.isFaithful || !peers.has(robot)) peers.set(robot, peer);
      emulator.receive(robot, packet);
    });
  }
  emulator.onPacket((robot, packet) => {
    const { port, target } = outlets.get(robot)!;
    const peer = peers.get(robot) ?? (target && { address: LOOPBACK, port: target });
    if (peer) sockets.get(port)!.send(packet, peer);
  });
  return { outlets, close };
}
