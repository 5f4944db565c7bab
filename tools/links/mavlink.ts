// MAVLink's bytes, through `node-mavlink`. Its own splitter is a stream that logs bad frames and
// joins one datagram to the next, so frames are found here.
import { timingSafeEqual } from "node:crypto";
import type * as Library from "node-mavlink";
import {
  type Codec,
  type Frame,
  KINDS,
  type Message,
  type Outgoing,
  type Sender,
  type Signing,
} from "../../runtime/mavlink/messages.ts";

type Definition = Library.MavLinkDataConstructor<Library.MavLinkData>;

/** Imported by this name, so that no bundler follows it: it is under the LGPL, and optional. */
const PACKAGE = "node-mavlink";
const [VERSION_1, VERSION_2] = [0xfe, 0xfd];
const [CHECKSUM, SIGNATURE, SIGNED] = [2, 13, 1];
const INTEGER_PARAMETER = 6;

/** Rejects with a message for the operator. */
export async function loadMavlink(
  load: () => Promise<{ default: typeof Library }> = () => import(PACKAGE),
): Promise<Codec> {
  const { default: library } = await load().catch((cause: unknown) => {
    throw new Error(
      "MAVLink needs the optional package `node-mavlink`, which did not load: install Skein again without --omit=optional",
      { cause },
    );
  });
  return new LibraryCodec(library);
}

class LibraryCodec implements Codec {
  private readonly library: typeof Library;
  private readonly byKind = new Map<string, Definition>();
  private readonly byId = new Map<number, Definition>();
  private readonly writer: Library.MavLinkProtocolV2;
  private readonly readers: Record<number, Library.MavLinkProtocol>;

  constructor(library: typeof Library) {
    const { MavLinkProtocolV1, MavLinkProtocolV2 } = library;
    this.library = library;
    this.writer = new MavLinkProtocolV2();
    this.readers = { [VERSION_1]: new MavLinkProtocolV1(), [VERSION_2]: this.writer };
    for (const [kind, [dialect, name]] of Object.entries(KINDS)) {
      const definition: Definition = Reflect.get(library[dialect], name);
      this.byKind.set(kind, definition);
      this.byId.set(definition.MSG_ID, definition);
    }
  }

  encode(
    message: Outgoing,
    { system, component }: Sender,
    sequence: number,
    signing?: Signing,
  ): Uint8Array {
    const given: Record<string, unknown> = message;
    const definition = suited(this.byKind.get(message.kind)!, given.paramType);
    const data: Record<string, unknown> = { constructor: definition };
    for (const field of definition.FIELDS) data[field.name] = given[plain(field)] ?? zeroOf(field);
    const incompatibilityFlags = signing ? SIGNED : 0;
    Object.assign(this.writer, { sysid: system, compid: component, incompatibilityFlags });
    const frame = this.writer.serialize(data, sequence & 0xff);
    if (!signing) return frame;
    const signed = Buffer.concat([frame, Buffer.alloc(SIGNATURE)]);
    const signature = new this.library.MavLinkPacketSignature(signed);
    signature.timestamp = signing.timestamp;
    signature.signature = signature.calculate(Buffer.from(signing.key));
    return signed;
  }

  verify({ bytes }: Frame, key: Uint8Array): number | undefined {
    if (bytes[0] !== VERSION_2 || !(bytes[2] & SIGNED)) return undefined;
    const signature = new this.library.MavLinkPacketSignature(Buffer.from(bytes));
    const due = Buffer.from(signature.calculate(Buffer.from(key)), "hex");
    return timingSafeEqual(due, bytes.subarray(-due.length)) ? signature.timestamp : undefined;
  }

  decode(bytes: Uint8Array): { frames: Frame[]; rest: Uint8Array } {
    const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
    const frames: Frame[] = [];
    let unfinished = buffer.length;
    for (let at = 0; at < buffer.length; at++) {
      if (buffer[at] !== VERSION_1 && buffer[at] !== VERSION_2) continue;
      const isNew = buffer[at] === VERSION_2;
      const trailer = CHECKSUM + (isNew && buffer[at + 2] & SIGNED ? SIGNATURE : 0);
      const end = at + (isNew ? 10 : 6) + (buffer[at + 1] ?? 0) + trailer;
      if (end > buffer.length) {
        // It may be noise, so a whole frame that follows must not wait behind it.
        unfinished = Math.min(unfinished, at);
        continue;
      }
      const frame = this.read(buffer.subarray(at, end), trailer);
      if (!frame) continue;
      frames.push(frame);
      [at, unfinished] = [end - 1, buffer.length];
    }
    return { frames, rest: bytes.subarray(unfinished) };
  }

  private read(bytes: Buffer, trailer: number): Frame | undefined {
    const { MSG_ID_MAGIC_NUMBER, x25crc } = this.library;
    const reader = this.readers[bytes[0]];
    const { msgid, sysid, compid, seq, incompatibilityFlags } = reader.header(bytes);
    const extra = MSG_ID_MAGIC_NUMBER[msgid];
    if (extra === undefined || incompatibilityFlags & ~SIGNED) return undefined;
    if (x25crc(bytes, 1, trailer, extra) !== reader.crc(bytes)) return undefined;
    const frame: Frame = { system: sysid, component: compid, sequence: seq, bytes };
    const definition = this.byId.get(msgid);
    if (!definition) return frame;

    const payload = reader.payload(bytes);
    const type = definition.FIELDS.find(({ name }) => name === "paramType");
    const data = reader.data(payload, suited(definition, type && payload[type.offset]));
    const message: Record<string, unknown> = { kind: definition.MSG_NAME };
    for (const field of definition.FIELDS) message[plain(field)] = Reflect.get(data, field.name);
    return { ...frame, message: message as Message };
  }
}

/** A negative integer's bits are a NaN, which a float field would not keep. */
function suited(definition: Definition, parameterType: unknown): Definition {
  if (parameterType !== INTEGER_PARAMETER) return definition;
  const FIELDS = definition.FIELDS.map((field) =>
    field.name === "paramValue" ? Object.assign(Object.create(field), { type: "int32_t" }) : field,
  );
  return Object.assign(class extends definition {}, { FIELDS });
}

function plain({ name }: Library.MavLinkPacketField): string {
  return name.startsWith("_") ? name.slice(1) : name;
}

/** The library's own defaults for enumerations are their names. */
function zeroOf({ type }: Library.MavLinkPacketField): unknown {
  if (type.endsWith("[]")) return type === "char[]" ? "" : [];
  return type.includes("64") ? 0n : 0;
}
