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
const MOST_RECORD_BYTES = 256 * 2 ** 20;
const BLOCK = 1 << 16;

export function damaged(problem: string): FormatError {
  return new FormatError("damaged-file", `the log is damaged: ${problem}`, {
    hint: "copy it again from the computer that flew; `mcap recover` may save a part of it",
  });
}

export function foreign(reason: string): FormatError {
  return new FormatError("wrong-format", `this is not a flight log: ${reason}`, {
    hint: "give the `.mcap` file that `skein fly` wrote",
  });
}

/**
 * Visits every whole record before the summary, those within chunks too. Says whether the file has
 * its summary, and how many bytes at its end make no whole record. Throws a `FormatError`.
 */
export function readRecords(
  path: string,
  visit: (record: LogRecord) => void,
): { isIndexed: boolean; unread: number } {
  const file = new LogFile(path);
  try {
    if (file.size === 0) throw foreign("it is empty");
    if (!file.read(0, MAGIC.length).equals(MAGIC)) throw foreign("it is not an MCAP file");
    const isIndexed =
      file.size >= 2 * MAGIC.length && file.read(file.size - MAGIC.length).equals(MAGIC);
    // After a power cut, a file may be longer than what reached the disk, and end in zeros.
    const end = isIndexed ? file.size : file.endOfData();
    const reader = new McapStreamReader({ noMagicPrefix: true, includeChunks: true });
    let [offset, checksum] = [MAGIC.length, crc32(MAGIC)];
    while (offset + HEAD_BYTES <= end) {
      const length = HEAD_BYTES + Number(file.read(offset, HEAD_BYTES).readBigUInt64LE(1));
      if (length > MOST_RECORD_BYTES) throw damaged(`the record at byte ${offset} is too long`);
      if (offset + length > end) break;
      const bytes = file.read(offset, length);
      reader.append(bytes);
      for (let record; (record = nextOf(reader, offset));) {
        if (record.type !== "DataEnd") visit(record);
        else if ([0, checksum].includes(record.dataSectionCrc)) return { isIndexed, unread: 0 };
        else throw damaged("its checksum is wrong");
      }
      [offset, checksum] = [offset + length, crc32(bytes, checksum)];
    }
    if (isIndexed) throw damaged(`the record at byte ${offset} runs past the end of the file`);
    return { isIndexed, unread: file.size - offset };
  } finally {
    file.close();
  }
}

function nextOf(reader: McapStreamReader, offset: number): LogRecord | undefined {
  let record;
  try {
    record = reader.nextRecord();
  } catch {
    throw damaged(`the record at byte ${offset} is corrupt`);
  }
  if (record?.type === "Unknown" || record?.type === "Footer") {
    throw damaged(`the record at byte ${offset} does not belong there`);
  }
  if (record?.type === "Chunk" && record.compression !== "") {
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
