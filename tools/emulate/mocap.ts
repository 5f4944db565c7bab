// A motion-capture system: it sends the robots' true poses to `skein fly --mocap`.
import { createSocket, type Socket } from "node:dgram";
import { once } from "node:events";
import type { Mission } from "../../compiler/ir/mission.ts";
import type { Emulator } from "../../runtime/drivers/emulation/emulator.ts";
import { LOOPBACK } from "../links/udp.ts";

export interface Mocap {
  /** Where the poses are sent. */
  port: number;
  close(): Promise<void>;
}

/** The emulator's steps to a frame, which makes 50 frames a second. */
const STEPS_PER_FRAME = 2;

/** One JSON line a datagram, to a port of this computer: the one that is given, or a free one. */
export async function feedMocap(
  emulator: Emulator,
  mission: Mission,
  wanted?: number,
): Promise<Mocap> {
  const socket = await bindAnywhere();
  const port = wanted ?? (await findFreePort());
  // Nobody listens until the flight begins.
  socket.on("error", () => {});
  let [steps, isOpen] = [0, true];
  emulator.onStep(() => {
    if (!isOpen || steps++ % STEPS_PER_FRAME !== 0) return;
    for (const robot of emulator.robots) {
      const [x, y, z, yaw] = emulator.truthOf(robot).pose;
      const line = JSON.stringify({
        robot: mission.robots[robot].name,
        position: [x, y, z],
        orientation: [0, 0, Math.sin(yaw / 2), Math.cos(yaw / 2)],
      });
      socket.send(`${line}\n`, port, LOOPBACK);
    }
  });
  return {
    port,
    async close() {
      isOpen = false;
      await once(socket.close(), "close");
    },
  };
}

async function bindAnywhere(): Promise<Socket> {
  const socket = createSocket("udp4");
  await once(socket.bind(0, LOOPBACK), "listening");
  return socket;
}

async function findFreePort(): Promise<number> {
  const socket = await bindAnywhere();
  const { port } = socket.address();
  await once(socket.close(), "close");
  return port;
}
