import type { Content } from "../cli/files/write-files.ts";
import { Container } from "./container.ts";
import { readRecords } from "./records.ts";

/** A log's whole records, with the summary and the index that closing it would have written. */
export function repairedContent(path: string): Content {
  return (write) => {
    let container: Container | undefined;
    readRecords(path, (record) => {
      if (record.type === "Header") container = new Container(record, write);
      if (record.type === "Metadata") container?.addMetadata(record);
      if (record.type === "Attachment") container?.addAttachment(record);
      if (record.type === "Chunk") container?.flush();
      if (record.type === "Schema") container?.addSchema(record);
      if (record.type === "Channel") container?.addChannel(record);
      if (record.type === "Message") container?.addMessage(record);
    });
    container?.end();
  };
}
