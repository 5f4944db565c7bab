import type { Random } from "../../../../planners/random.ts";
import { type Bytes, join, type Request } from "./packet.ts";
import { encode } from "./scalars.ts";

const [ITEM, INFO] = [2, 3];

/** A table of contents. An entry's id is its place, which differs from one build to the next. */
export class Contents<Entry extends { name: string }> {
  readonly entries: readonly Entry[];
  private readonly descriptions: Uint8Array[];
  private readonly checksum: number;

  constructor(entries: readonly Entry[], typeOf: (entry: Entry) => number, random: Random) {
    this.entries = shuffled(entries, random);
    this.descriptions = this.entries.map((entry) =>
      join([typeOf(entry), entry.name.replace(".", "\0"), 0]),
    );
    this.checksum = crc32(join(this.descriptions));
  }

  /** `limits` follow the count and the checksum. The commands of the first edition get no answer. */
  answer(request: Request, ...limits: Bytes[]): Uint8Array | undefined {
    if (request.data[0] === INFO) {
      const count = encode("uint16", this.entries.length);
      return request.answer(1, count, encode("uint32", this.checksum), ...limits);
    }
    if (request.data[0] !== ITEM) return undefined;
    const description = this.descriptions.at(request.uint16(1));
    return description ? request.answer(3, description) : request.answer(1);
  }
}

export function shuffled<Item>(items: readonly Item[], random: Random): Item[] {
  return items
    .map((item) => ({ item, place: random() }))
    .sort((a, b) => a.place - b.place)
    .map(({ item }) => item);
}

function crc32(bytes: Uint8Array): number {
  let remainder = ~0;
  for (const byte of bytes) {
    remainder ^= byte;
    for (let bit = 0; bit < 8; bit++) remainder = (remainder >>> 1) ^ (remainder & 1 && 0xedb88320);
  }
  return ~remainder >>> 0;
}
