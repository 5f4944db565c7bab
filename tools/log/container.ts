// Lays out an MCAP file with the library's record builders. Its own writer cannot be told to end a
// chunk, and awaits every message; a flight needs chunks that end on time, and a tick cannot wait.
import { crc32 } from "node:zlib";
import { McapChunkBuilder, McapRecordBuilder, type McapTypes, Opcode } from "@mcap/core";

/** The footer's checksum covers the summary, and all of the footer before it. */
const CHECKSUM_BYTES = 4;

export class Container {
  private readonly write: (bytes: Uint8Array) => void;
  private readonly records = new McapRecordBuilder();
  private readonly chunk = new McapChunkBuilder({ useMessageIndex: true });
  private readonly schemas: McapTypes.Schema[] = [];
  private readonly channels: McapTypes.Channel[] = [];
  private readonly chunks: McapTypes.ChunkIndex[] = [];
  private readonly attachments: McapTypes.AttachmentIndex[] = [];
  private readonly metadata: McapTypes.MetadataIndex[] = [];
  private readonly counts = new Map<number, bigint>();
  private written = 0;
  private checksum = 0;

  /** `write` may keep the bytes that it is given. */
  constructor(header: McapTypes.Header, write: (bytes: Uint8Array) => void) {
    this.write = write;
    this.records.writeMagic();
    this.records.writeHeader(header);
  }

  addMetadata(metadata: McapTypes.Metadata): void {
    const { offset } = this;
    const length = this.records.writeMetadata(metadata);
    this.metadata.push({ name: metadata.name, offset, length });
  }

  addAttachment(attachment: McapTypes.Attachment): void {
    const [{ offset }, { data, ...rest }] = [this, attachment];
    const length = this.records.writeAttachment(attachment);
    this.attachments.push({ ...rest, offset, length, dataSize: BigInt(data.length) });
  }

  addSchema(schema: McapTypes.Schema): void {
    this.schemas.push(schema);
    this.chunk.addSchema(schema);
  }

  addChannel(channel: McapTypes.Channel): void {
    this.channels.push(channel);
    this.chunk.addChannel(channel);
  }

  addMessage(message: McapTypes.Message): void {
    this.counts.set(message.channelId, (this.counts.get(message.channelId) ?? 0n) + 1n);
    this.chunk.addMessage(message);
  }

  /** Hands on all that has been added. The file can be read as far as this from now on. */
  flush(): void {
    if (this.chunk.numMessages > 0) this.endChunk();
    if (this.records.length === 0) return;
    const bytes = this.records.buffer.slice();
    this.records.reset();
    this.written += bytes.length;
    this.checksum = crc32(bytes, this.checksum);
    this.write(bytes);
  }

  /** Writes the summary and the index. */
  end(): void {
    const { records } = this;
    this.flush();
    records.writeDataEnd({ dataSectionCrc: this.checksum });
    this.flush();

    const summaryStart = this.offset;
    const groups = [
      this.group(Opcode.SCHEMA, this.schemas, (each) => records.writeSchema(each)),
      this.group(Opcode.CHANNEL, this.channels, (each) => records.writeChannel(each)),
      this.group(Opcode.STATISTICS, [this.statistics()], (each) => records.writeStatistics(each)),
      this.group(Opcode.METADATA_INDEX, this.metadata, (each) => records.writeMetadataIndex(each)),
      this.group(Opcode.ATTACHMENT_INDEX, this.attachments, (each) =>
        records.writeAttachmentIndex(each),
      ),
      this.group(Opcode.CHUNK_INDEX, this.chunks, (each) => records.writeChunkIndex(each)),
    ];
    const footer = { summaryStart, summaryOffsetStart: this.offset, summaryCrc: 0 };
    for (const group of groups) if (group.groupLength > 0n) records.writeSummaryOffset(group);
    const draft = new McapRecordBuilder();
    draft.writeFooter(footer);
    const summaryCrc = crc32(draft.buffer.subarray(0, -CHECKSUM_BYTES), crc32(records.buffer));
    records.writeFooter({ ...footer, summaryCrc });
    records.writeMagic();
    this.flush();
  }

  private get offset(): bigint {
    return BigInt(this.written + this.records.length);
  }

  private endChunk(): void {
    const { chunk, records, offset: chunkStartOffset } = this;
    const { messageStartTime, messageEndTime, buffer } = chunk;
    const size = BigInt(buffer.length);
    const shared = { messageStartTime, messageEndTime, compression: "", uncompressedSize: size };
    const chunkLength = records.writeChunk({
      ...shared,
      uncompressedCrc: crc32(buffer),
      records: buffer,
    });
    const messageIndexOffsets = new Map<number, bigint>();
    for (const index of chunk.indices) {
      messageIndexOffsets.set(index.channelId, this.offset);
      records.writeMessageIndex(index);
    }
    this.chunks.push({
      ...shared,
      chunkStartOffset,
      chunkLength,
      messageIndexOffsets,
      messageIndexLength: this.offset - chunkStartOffset - chunkLength,
      compressedSize: size,
    });
    chunk.reset();
  }

  private group<Entry>(
    groupOpcode: Opcode,
    entries: readonly Entry[],
    write: (entry: Entry) => void,
  ): McapTypes.SummaryOffset {
    const groupStart = this.offset;
    entries.forEach(write);
    return { groupOpcode, groupStart, groupLength: this.offset - groupStart };
  }

  /** Messages are added in order of time. */
  private statistics(): McapTypes.Statistics {
    const { counts, chunks } = this;
    return {
      messageCount: [...counts.values()].reduce((sum, count) => sum + count, 0n),
      schemaCount: this.schemas.length,
      channelCount: this.channels.length,
      attachmentCount: this.attachments.length,
      metadataCount: this.metadata.length,
      chunkCount: chunks.length,
      messageStartTime: chunks[0]?.messageStartTime ?? 0n,
      messageEndTime: chunks.at(-1)?.messageEndTime ?? 0n,
      channelMessageCounts: counts,
    };
  }
}
