import type { Random } from "../../../../planners/random.ts";
import { shuffled } from "./contents.ts";
import { FirmwareFault, MOST_PAYLOAD, type Request, STATUS } from "./packet.ts";
import { encode } from "./scalars.ts";

const SIZE = 4096;
const [TRAJECTORY, TESTER] = [0x12, 0x15];
const [SETTINGS, READ, WRITE] = [0, 1, 2];
const [COUNT, INFO] = [1, 2];
/** The bytes of an id and an address. */
const PLACE = 5;

/** Port 4: the trajectory memory, and the firmware's test memory, in either order. */
export class Memories {
  readonly trajectories = new Uint8Array(SIZE);
  private readonly memories: { type: number; bytes: Uint8Array }[];

  constructor(random: Random) {
    const tester = { type: TESTER, bytes: Uint8Array.from({ length: SIZE }, (_, at) => at) };
    this.memories = shuffled([{ type: TRAJECTORY, bytes: this.trajectories }, tester], random);
  }

  handle(request: Request): Uint8Array | undefined {
    const { channel, data, size } = request;
    if (channel === SETTINGS) return this.describe(request);
    if (channel !== READ && channel !== WRITE) return undefined;
    const memory = this.memories.at(data[0]);
    const address = request.uint32(1);
    const length = channel === READ ? data[PLACE] : size - PLACE;
    if (!memory || length < 0 || address + length > SIZE) {
      return request.answer(PLACE, STATUS.outOfRange);
    }
    if (channel === WRITE) {
      if (memory.type === TRAJECTORY) memory.bytes.set(data.subarray(PLACE, size), address);
      return request.answer(PLACE, STATUS.ok);
    }
    if (PLACE + 1 + length > MOST_PAYLOAD) {
      throw new FirmwareFault(`a read of ${length} bytes of memory does not fit a packet`);
    }
    return request.answer(PLACE, STATUS.ok, memory.bytes.subarray(address, address + length));
  }

  private describe(request: Request): Uint8Array | undefined {
    const [command, id] = request.data;
    if (command === COUNT) return request.answer(1, this.memories.length);
    if (command !== INFO) return undefined;
    const memory = this.memories.at(id);
    if (!memory) return request.answer(2);
    return request.answer(2, memory.type, encode("uint32", SIZE), new Uint8Array(8));
  }
}
