import type { Random } from "../../../../planners/random.ts";
import { Contents } from "./contents.ts";
import { packetOf, PORT, type Request, STATUS } from "./packet.ts";
import { encode, type Scalar, SIZES } from "./scalars.ts";
import { SINCE } from "./versions.ts";

export interface Variable {
  name: string;
  type: Scalar;
  read(): number;
}

interface Block {
  fields: { variable: Variable; type: Scalar }[];
  /** Seconds. */
  period: number;
  /** Infinite while it is stopped. */
  due: number;
}

/** By their codes, from 1. */
const TYPES: Scalar[] = ["uint8", "uint16", "uint32", "int8", "int16", "int32", "float", "half"];
const [MOST_BLOCKS, MOST_FIELDS, MOST_BYTES] = [16, 128, 26];
const [CONTENTS, CONTROL, DATA] = [0, 1, 2];
const [DELETE, START, STOP, RESET, CREATE, APPEND, START_FINE] = [2, 3, 4, 5, 6, 7, 8];
/** Seconds without a packet from the host, after which every block is deleted. */
const PATIENCE = 1;
const ROUNDING = 1e-6;

/** Port 5: blocks of variables that the drone sends unasked. */
export class Logging {
  private readonly contents: Contents<Variable>;
  private readonly version: number;
  private readonly blocks = new Map<number, Block>();

  constructor(variables: readonly Variable[], version: number, random: Random) {
    this.contents = new Contents(variables, ({ type }) => TYPES.indexOf(type) + 1, random);
    this.version = version;
  }

  handle(request: Request, now: number): Uint8Array | undefined {
    if (request.channel === CONTENTS)
      return this.contents.answer(request, MOST_BLOCKS, MOST_FIELDS);
    return request.channel === CONTROL ? request.echo(2, this.control(request, now)) : undefined;
  }

  /** The packets that are due. Times are seconds since boot. */
  sample(now: number, lastHeard: number): Uint8Array[] {
    const packets: Uint8Array[] = [];
    for (const [id, block] of this.blocks) {
      if (block.due > now + ROUNDING) continue;
      if (now - lastHeard >= PATIENCE) {
        this.blocks.clear();
        break;
      }
      block.due = block.period > 0 ? Math.max(now, block.due + block.period) : Infinity;
      const stamp = encode("uint32", Math.round(now * 1e3)).subarray(0, 3);
      const values = block.fields.map(({ variable, type }) => encode(type, variable.read()));
      packets.push(packetOf(PORT.log, DATA, id, stamp, ...values));
    }
    return packets;
  }

  private control(request: Request, now: number): number {
    const [command, id] = request.data;
    if (command === RESET) {
      this.blocks.clear();
      return STATUS.ok;
    }
    if (command === CREATE) return this.create(id, request);
    const isFine = command === START_FINE && this.version >= SINCE.logPeriodInMilliseconds;
    if (![DELETE, START, STOP, APPEND].includes(command) && !isFine) return STATUS.notExecutable;
    const block = this.blocks.get(id);
    if (!block) return STATUS.notFound;
    if (command === APPEND) return this.append(block, request);
    if (command === DELETE) this.blocks.delete(id);
    else if (command === STOP) block.due = Infinity;
    else {
      block.period = isFine ? request.uint16(2) / 1e3 : request.data[2] / 100;
      block.due = now + block.period;
    }
    return STATUS.ok;
  }

  /** A block that fails half-way stays, with the fields that it got. */
  private create(id: number, request: Request): number {
    if (this.blocks.has(id)) return STATUS.exists;
    if (this.blocks.size === MOST_BLOCKS) return STATUS.noRoom;
    const block: Block = { fields: [], period: 0, due: Infinity };
    this.blocks.set(id, block);
    return this.append(block, request);
  }

  private append({ fields }: Block, request: Request): number {
    for (let offset = 2; offset + 3 <= request.size; offset += 3) {
      const type: Scalar | undefined = TYPES[(request.data[offset] & 15) - 1];
      const used = fields.reduce((sum, field) => sum + SIZES[field.type], 0);
      if (type === undefined || used + SIZES[type] > MOST_BYTES) return STATUS.tooBig;
      if ([...this.blocks.values()].flatMap((block) => block.fields).length === MOST_FIELDS) {
        return STATUS.noRoom;
      }
      const variable = this.contents.entries.at(request.uint16(offset + 1));
      if (!variable) return STATUS.notFound;
      fields.push({ variable, type });
    }
    return STATUS.ok;
  }
}
