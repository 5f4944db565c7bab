// Reads an MCAP file a record at a time, so that no length in it is believed before it is checked.
import { closeSync, openSync, readSync, statSync } from "node:fs";
import { crc32 } from "node:zlib";
import { MCAP_MAGIC, McapStreamReader, type McapTypes } from "@mcap/core";
import { FormatError } from "../../compiler/formats/file.ts";
import { kindOf } from "../read-from-disk.ts";
import { systemReason } from "../system-error.ts";

export type LogRecord = McapTypes.TypedMcapRecord;

const MAGIC = Buffer.from(MCAP_MAGIC);
/** An opcode, and the length of what follows. */
const HEAD_BYTES = 9;
/** A footer is a head, two offsets and a checksum. */
const [FOOTER_BYTES, CHECKSUM_BYTES] = [29, 4];
const COMPRESSIONS = ["zstd", "lz4"];
const MOST_RECORD_BYTES = 256 * 2 ** 20;
const BLOCK = 1 << 16;

export class Damage extends FormatError {
  readonly problem: string;

  constructor(problem: string) {
    super("damaged-file", `the log is damaged: ${problem}`, {
      hint: "copy it again from the computer that flew",
    });
    this.problem = problem;
  }
}

/** Where and why the reading of a file stopped. */
export interface Ending {
  /** The file is whole, with its summary. */
  isIndexed: boolean;
  /** Bytes at the file's end of which nothing was used. */
  unread: number;
  /** What is wrong with it, other than that it ends too soon. */
  damage?: string;
}

export function foreign(reason: string): FormatError {
  return new FormatError("wrong-format", `this is not a flight log: ${reason}`, {
    hint: "give the `.mcap` file that `skein fly` wrote",
  });
}

/**
 * Visits every record before the summary, those within chunks too, as far as the first that is cut
 * short or damaged. `visit` may find `Damage` too. Throws a `FormatError` for any other fault.
 */
export function readRecords(path: string, visit: (record: LogRecord) => void): Ending {
  const file = new LogFile(path);
  let offset = 0;
  try {
    if (file.size === 0) throw foreign("it is empty");
    const start = file.read(0, MAGIC.length);
    if (!start.equals(MAGIC.subarray(0, start.length))) throw foreign("it is not an MCAP file");
    const isClosed =
      file.size >= 2 * MAGIC.length && file.read(file.size - MAGIC.length).equals(MAGIC);
    // After a power cut, a file may be longer than what reached the disk, and end in zeros.
    const end = isClosed ? file.size : file.endOfData();
    const reader = new McapStreamReader({ noMagicPrefix: true, includeChunks: true });
    let checksum = crc32(start);
    for (offset = start.length; offset + HEAD_BYTES <= end;) {
      const length = HEAD_BYTES + Number(file.read(offset, HEAD_BYTES).readBigUInt64LE(1));
      if (length > MOST_RECORD_BYTES) throw new Damage(`the record at byte ${offset} is too long`);
      if (offset + length > end) break;
      const bytes = file.read(offset, length);
      reader.append(bytes);
      for (let record; (record = nextOf(reader, offset));) {
        if (record.type === "DataEnd") {
          offset += length;
          if (![0, checksum].includes(record.dataSectionCrc)) {
            throw new Damage("the checksum of the whole file is wrong");
          }
          if (isClosed) checkSummary(file, offset);
          return { isIndexed: isClosed, unread: isClosed ? 0 : file.size - offset };
        }
        visit(record);
      }
      [offset, checksum] = [offset + length, crc32(bytes, checksum)];
    }
    if (isClosed) throw new Damage(`the record at byte ${offset} runs past the end of the file`);
    return { isIndexed: false, unread: file.size - offset };
  } catch (error) {
    if (!(error instanceof Damage)) throw error;
    return { isIndexed: false, unread: file.size - offset, damage: error.problem };
  } finally {
    file.close();
  }
}

/** Skein has no use for the summary, but other tools go by it. It should begin at `start`. */
function checkSummary(file: LogFile, start: number): void {
  const place = file.size - MAGIC.length - FOOTER_BYTES;
  if (place < start) throw new Damage("its index is corrupt");
  const footer = file.read(place, FOOTER_BYTES);
  const end = place + FOOTER_BYTES - CHECKSUM_BYTES;
  let checksum = 0;
  for (let offset = start; offset < end; offset += BLOCK) {
    checksum = crc32(file.read(offset, Math.min(BLOCK, end - offset)), checksum);
  }
  if (![0, checksum].includes(footer.readUInt32LE(FOOTER_BYTES - CHECKSUM_BYTES))) {
    throw new Damage("its index is corrupt, or more has been added after it");
  }
}

function nextOf(reader: McapStreamReader, offset: number): LogRecord | undefined {
  let record;
  try {
    record = reader.nextRecord();
  } catch {
    throw new Damage(`the record at byte ${offset} is corrupt`);
  }
  if (record?.type === "Unknown" || record?.type === "Footer") {
    throw new Damage(`the record at byte ${offset} does not belong there`);
  }
  if (record?.type === "Chunk" && COMPRESSIONS.includes(record.compression)) {
    throw new FormatError("wrong-format", "this file is compressed, which a flight log is not", {
      hint: "if it was one, `mcap decompress` makes it readable again",
    });
  }
  return record;
}

/** A regular file, as long as it was when it was opened: a flight may still be writing it. */
class LogFile {
  readonly size: number;
  private readonly path: string;
  private readonly descriptor: number;

  constructor(path: string) {
    this.path = path;
    const stats = this.attempt(() => statSync(path));
    if (!stats.isFile()) throw this.unreadable(`it is ${kindOf(stats)}, not a file`);
    this.size = stats.size;
    this.descriptor = this.attempt(() => openSync(path, "r"));
  }

  read(offset: number, length = this.size - offset): Buffer {
    const bytes = Buffer.allocUnsafe(length);
    const count = this.attempt(() => readSync(this.descriptor, bytes, 0, length, offset));
    return bytes.subarray(0, count);
  }

  /** Just past the last byte that is not zero. */
  endOfData(): number {
    for (let end = this.size; end > 0; end -= BLOCK) {
      const start = Math.max(0, end - BLOCK);
      const last = this.read(start, end - start).findLastIndex((byte) => byte !== 0);
      if (last >= 0) return start + last + 1;
    }
    return 0;
  }

  close(): void {
    closeSync(this.descriptor);
  }

  private attempt<Result>(work: () => Result): Result {
    try {
      return work();
    } catch (error) {
      const reason = systemReason(error);
      throw reason === undefined ? error : this.unreadable(reason);
    }
  }

  private unreadable(reason: string): FormatError {
    return new FormatError("unreadable-file", `cannot read \`${this.path}\`: ${reason}`);
  }
}
