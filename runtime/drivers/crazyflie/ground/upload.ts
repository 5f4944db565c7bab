import { RobotFault } from "../../checklist.ts";
import type { Session } from "../link/session.ts";
import { startsWith } from "../protocol/packet.ts";
import {
  CHUNK,
  memoryCount,
  memoryDetails,
  readMemory,
  TRAJECTORY_MEMORY,
  writeMemory,
} from "../protocol/queries.ts";

/** Times that a chunk is written before the drone is blamed, and not a garbled packet. */
const ATTEMPTS = 3;

/** Writes to the trajectory memory, one confirmed chunk at a time, and reads each back. */
export async function upload(session: Session, image: Uint8Array): Promise<void> {
  const { id, size } = await findMemory(session);
  if (image.length > size) {
    throw new RobotFault(`its trajectory memory has ${size} bytes, and ${image.length} are needed`);
  }
  for (let address = 0; address < image.length; address += CHUNK) {
    await store(session, id, address, image.subarray(address, address + CHUNK));
  }
}

async function store(
  session: Session,
  id: number,
  address: number,
  chunk: Uint8Array,
): Promise<void> {
  for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
    if ((await session.ask(writeMemory(id, address, chunk))) !== 0) continue;
    if (startsWith(await session.ask(readMemory(id, address, chunk.length)), chunk)) return;
  }
  throw new RobotFault(`its memory does not keep what is written at byte ${address}: restart it`);
}

async function findMemory(session: Session): Promise<{ id: number; size: number }> {
  const count = await session.ask(memoryCount());
  for (let id = 0; id < count; id++) {
    const { type, size } = await session.ask(memoryDetails(id));
    if (type === TRAJECTORY_MEMORY) return { id, size };
  }
  throw new RobotFault("it has no trajectory memory: flash Bitcraze's own build");
}
