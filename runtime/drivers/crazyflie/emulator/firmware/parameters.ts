import type { Random } from "../../../../planners/random.ts";
import { Contents } from "./contents.ts";
import { type Bytes, type Request, STATUS } from "./packet.ts";
import { decode, encode } from "./scalars.ts";
import { SINCE } from "./versions.ts";

const CODES = { uint8: 0x08, uint16: 0x09, uint32: 0x0a, float: 0x06 };
const FLAGS = { plain: 0, persistent: 0x10, "read-only": 0x40 };
const [CONTENTS, READ, WRITE] = [0, 1, 2];
const [SET_BY_NAME, EXTENDED_TYPE, STORE, STORED_STATE, CLEAR, DEFAULT] = [0, 2, 3, 4, 5, 6];
const [EXTENDED_TYPE_WITH_STATUS, DEFAULT_WITH_STATUS] = [7, 8];
/** In older protocols the setting exists, and the host cannot see it. */
const LISTED_SINCE: Record<string, number> = { "hlCommander.groupmask": SINCE.groupParameter };

export interface Parameter {
  name: string;
  type: keyof typeof CODES;
  access: keyof typeof FLAGS;
  value: number;
  initial: number;
  /** What it would be after a restart, if the host has said. */
  stored?: number;
}

/** Port 2: the drone's settings. */
export class Parameters {
  private readonly contents: Contents<Parameter>;
  private readonly byName: Map<string, Parameter>;
  private readonly version: number;
  private readonly ignore: (what: string) => void;

  constructor(table: Parameter[], version: number, random: Random, ignore: (what: string) => void) {
    const listed = table.filter(({ name }) => version >= (LISTED_SINCE[name] ?? 0));
    this.contents = new Contents(listed, ({ type, access }) => CODES[type] | FLAGS[access], random);
    this.byName = new Map(table.map((parameter) => [parameter.name, parameter]));
    this.version = version;
    this.ignore = ignore;
  }

  get(name: string): number {
    return this.byName.get(name)!.value;
  }

  set(name: string, value: number): void {
    this.byName.get(name)!.value = value;
  }

  handle(request: Request): Uint8Array | undefined {
    if (request.channel === CONTENTS) return this.contents.answer(request);
    if (request.channel !== READ && request.channel !== WRITE) return this.handleOther(request);
    const parameter = this.contents.entries.at(request.uint16(0));
    if (!parameter) return request.echo(2, STATUS.notFound);
    const { name, type, access, value } = parameter;
    if (request.channel === READ) return request.echo(2, STATUS.ok, encode(type, value));
    if (access === "read-only") {
      this.ignore(`a write to ${name}, which is read-only`);
      return undefined;
    }
    parameter.value = decode(type, request.data.subarray(2));
    return request.echo(request.size);
  }

  private handleOther(request: Request): Uint8Array | undefined {
    const [command] = request.data;
    if (command === SET_BY_NAME) return this.setByName(request);
    const hasStatus = command >= EXTENDED_TYPE_WITH_STATUS;
    if (command < EXTENDED_TYPE || command > DEFAULT_WITH_STATUS) return undefined;
    if (hasStatus && this.version < SINCE.parameterStatus) return undefined;
    const parameter = this.contents.entries.at(request.uint16(1));
    const answer = parameter && answerAbout(parameter, command);
    if (!answer) return request.echo(3, STATUS.notFound);
    return request.echo(3, hasStatus ? [STATUS.ok] : [], ...answer);
  }

  private setByName(request: Request): Uint8Array | undefined {
    const { data } = request;
    const [group, name = ""] = String.fromCharCode(...data.subarray(1)).split("\0");
    const typeAt = group.length + name.length + 3;
    if (typeAt >= request.size) return undefined;
    const parameter = this.contents.entries.find((each) => each.name === `${group}.${name}`);
    if (!parameter) return request.echo(typeAt, STATUS.notFound);
    if (data[typeAt] !== CODES[parameter.type]) return request.echo(typeAt, STATUS.invalid);
    if (parameter.access === "read-only") return request.echo(typeAt, STATUS.forbidden);
    parameter.value = decode(parameter.type, data.subarray(typeAt + 1));
    return request.echo(typeAt, STATUS.ok);
  }
}

/** Undefined where the command does not apply to this parameter. */
function answerAbout(parameter: Parameter, command: number): Bytes[] | undefined {
  const { type, access, value, initial, stored } = parameter;
  switch (command) {
    case STORE:
      if (access !== "persistent") return undefined;
      parameter.stored = value;
      return [STATUS.ok];
    case CLEAR:
      parameter.stored = undefined;
      return stored === undefined ? undefined : [STATUS.ok];
    case STORED_STATE:
      if (stored === undefined) return [0, encode(type, initial)];
      return [1, encode(type, initial), encode(type, stored)];
    case DEFAULT:
    case DEFAULT_WITH_STATUS:
      return access === "read-only" ? undefined : [encode(type, initial)];
    default:
      return access === "persistent" ? [1] : undefined;
  }
}
