import { createHash } from "node:crypto";
import type { McapTypes } from "@mcap/core";
import { Ajv } from "ajv";
import { FormatError } from "../../compiler/formats/file.ts";
import type { Plan } from "../../compiler/ir/plan.ts";
import { parsePlan } from "../verify/documents.ts";
import {
  FLIGHT_ATTACHMENT,
  type Heading,
  HEADING_SCHEMA,
  LOG_FORMAT,
  LOG_VERSION,
  type Messages,
  PLAN_ATTACHMENT,
  SKEIN_SCHEMAS,
} from "./format.ts";
import { type Entry, Recording } from "./recording.ts";
import { Damage, type Ending, foreign, type LogRecord, readRecords } from "./records.ts";

/** All that a log tells of its flight. */
export interface LoggedFlight
  extends
    Ending,
    Pick<
      Recording,
      "times" | "robots" | "legs" | "events" | "actions" | "diagnostics" | "notes" | "end"
    > {
  plan: Plan;
  planSha256: string;
  sources: ReadonlyMap<string, string>;
  virtual: number[];
  /** Of the first tick, if there was one. */
  startedAt?: Date;
}

const ajv = new Ajv({ meta: false, validateSchema: false });

/** Reads a log as far as it can be trusted. Throws a `FormatError` if that is short of its plan. */
export function readLog(path: string): LoggedFlight {
  const parser = new LogParser();
  const ending = readRecords(path, (record) => parser.take(record));
  return parser.flight(ending);
}

class LogParser {
  private isTagged = false;
  private isForeign = false;
  private contents: { recording: Recording; planSha256: string } | undefined;
  private heading: Heading | undefined;
  private startedAt: Date | undefined;
  private readonly schemas = new Map<number, string>();
  /** The name of each channel's schema, and the number that its next message must have. */
  private readonly channels = new Map<number, { name?: string; next: number }>();
  /** Tools that rewrite an MCAP file may put its attachments and metadata last. */
  private readonly early: McapTypes.Message[] = [];

  take(record: LogRecord): void {
    if (record.type === "Header") this.isForeign = !record.library.startsWith("skein ");
    if (record.type === "Metadata" && record.name === LOG_FORMAT) this.checkTag(record.metadata);
    if (record.type === "Attachment") this.attach(record);
    if (record.type === "Schema") this.schemas.set(record.id, record.name);
    if (record.type === "Channel" && !this.channels.has(record.id)) {
      this.channels.set(record.id, { name: this.schemas.get(record.schemaId), next: 0 });
    }
    if (record.type === "Message") this.receive(record);
  }

  flight(ending: Ending): LoggedFlight {
    const { contents, heading } = this;
    if (!this.isTagged && this.isForeign) throw foreign("it is an MCAP file of another kind");
    if (!this.isTagged || !contents || !heading) {
      const lack = this.isTagged ? "it lacks its plan" : "its format or its version is missing";
      throw new Damage(ending.damage ?? (ending.isIndexed ? lack : "it ends before its plan does"));
    }
    const { recording, planSha256 } = contents;
    for (const message of this.early) this.decode(message, recording);
    const { plan, times, robots, legs, events, actions, diagnostics, notes, end } = recording;
    const virtual = recording.known(heading.virtual);
    const sources = new Map(heading.sources.map(({ file, text }) => [file, text]));
    const flown = { times, robots, legs, events, actions, diagnostics, notes, end };
    return { plan, planSha256, sources, virtual, startedAt: this.startedAt, ...flown, ...ending };
  }

  private checkTag(tag: Map<string, string>): void {
    const version = tag.get("version") ?? "";
    if (tag.get("format") !== LOG_FORMAT || !/^[1-9]\d{0,8}$/.test(version)) {
      throw new Damage("its format or its version is missing");
    }
    if (Number(version) > LOG_VERSION) {
      const message = `this flight log has version ${version} and needs a newer Skein: this one reads version ${LOG_VERSION}`;
      throw new FormatError("newer-format", message, { hint: "update Skein" });
    }
    this.isTagged = true;
  }

  private attach({ name, data }: McapTypes.Attachment): void {
    if (name === FLIGHT_ATTACHMENT) this.heading ??= parse(data, HEADING_SCHEMA, `\`${name}\``);
    if (name !== PLAN_ATTACHMENT || this.contents) return;
    const planSha256 = createHash("sha256").update(data).digest("hex");
    try {
      this.contents = { recording: new Recording(parsePlan(textOf(data))), planSha256 };
    } catch (error) {
      if (!(error instanceof FormatError) || error.code === "newer-format") throw error;
      throw new Damage(`its plan cannot be used (${error.message})`);
    }
  }

  private receive(message: McapTypes.Message): void {
    const { name = "" } = this.channels.get(message.channelId)!;
    if (!Object.hasOwn(SKEIN_SCHEMAS, name)) return;
    if (this.contents && this.early.length === 0) this.decode(message, this.contents.recording);
    else this.early.push(message);
  }

  private decode(message: McapTypes.Message, recording: Recording): void {
    const channel = this.channels.get(message.channelId)!;
    const name = channel.name as keyof Messages;
    if (message.sequence !== channel.next++) throw new Damage(`a ${name} message is missing`);
    const body = parse(message.data, SKEIN_SCHEMAS[name], `a ${name} message`);
    if (name === "skein.Tick") this.startedAt ??= new Date(Number(message.logTime / 1_000_000n));
    recording.add({ name, body } as Entry);
  }
}

function textOf({ buffer, byteOffset, length }: Uint8Array): string {
  return Buffer.from(buffer, byteOffset, length).toString();
}

function parse<Shape>(data: Uint8Array, schema: object, what: string): Shape {
  let value: unknown;
  try {
    value = JSON.parse(textOf(data));
  } catch {
    throw new Damage(`${what} is not JSON`);
  }
  // Ajv keeps what it has compiled.
  const validate = ajv.compile<Shape>(schema);
  if (validate(value)) return value;
  throw new Damage(`in ${what}, ${ajv.errorsText(validate.errors, { dataVar: "it" })}`);
}
